













from.._base.clock import WRAP
from.._platform import const
from._decoder import check_setting,packets
from._universes import LOST_MS,NOTHING,READY,Universes,header_form





__all__=["PORT","Decoder"]

PORT=5568


_PREAMBLE=b"\x00\x10\x00\x00ASC-E1.17\x00\x00\x00"



_ROOT_VECTOR=const(21)
_SOURCE_ID=const(22)
_FRAMING_VECTOR=const(43)

_SYNC_SEQUENCE=const(44)
_SYNCED_UNIVERSE=const(45)
_SYNC_SIZE=const(49)

_PRIORITY=const(108)
_SYNC_UNIVERSE=const(109)
_SEQUENCE=const(111)
_OPTIONS=const(112)
_UNIVERSE=const(113)
_DMP_VECTOR=const(117)
_VALUE_COUNT=const(123)
_START_CODE=const(125)
_HEADER=const(126)
_MOST_SLOTS=const(512)

_PREVIEW=const(0x80)
_TERMINATED=const(0x40)
_LATE=const(20)


_MOST_COPIES=const(2)
_COPY_MS=const(100)
_RETURN_MS=const(100)


class _Backup:


 def __init__(self):
  self.packet=bytearray(_HEADER+_MOST_SLOTS)
  self.size=0
  self.heard_ms=0
  self.ousted=False

 def is_live(self,now_ms):
  return self.size>0 and now_ms-self.heard_ms&WRAP<LOST_MS

 def may_return(self,now_ms):

  silence_ms=now_ms-self.heard_ms&WRAP
  return self.size>0 and silence_ms<(_RETURN_MS if self.ousted else LOST_MS)

 def sent(self,data):

  return packets.matches(data,_SOURCE_ID,self.packet,_SOURCE_ID,16)

 def keep(self,data,start,size,heard_ms,ousted):
  packets.copy(self.packet,0,data,start,size)
  self.size,self.heard_ms,self.ousted=size,heard_ms,ousted


class Decoder(Universes):














 _FORM=header_form(
size=_HEADER,
universe_high_at=_UNIVERSE,
universe_low_at=_UNIVERSE+1,
sequence_at=_SEQUENCE,
least_step=1,
)
 _LAST=63999
 _SYNC_MS=LOST_MS

 def __init__(
self,
strip,
*,
universe=1,
slots=None,
channels=None,
start_channel=1,
):
  check_setting("universe",universe,1,self._LAST)
  super().__init__(strip,universe,slots,channels,start_channel)
  self._backups={}


  self._repeated=bytearray(self._needed+1)
  self._repeats=bytearray(self._needed+1)
  self._sync_universe=-1
  self._synced_on=-1
  self._last_sync=bytearray(_SYNC_SIZE)
  self._last_sync_ms=-1

 def _wait(self,now_ms):
  ready=False
  for index in self._backups:
   if not self._heard(index,now_ms):
    ready=self._fall_back(index,now_ms)or ready
  return Universes._wait(self,now_ms)or ready

 def _examine(self,data,size,sender,now_ms):
  if size<_SYNC_SIZE or not packets.matches(data,0,_PREAMBLE,0,16):
   return self._reject()
  if data[_ROOT_VECTOR]==8 and data[_FRAMING_VECTOR]==1:
   return self._sync(data,now_ms)
  if(
size<_HEADER
or data[_ROOT_VECTOR]!=4
or data[_FRAMING_VECTOR]!=2
or data[_DMP_VECTOR]!=2
):
   return self._reject()
  index=(data[_UNIVERSE]<<8|data[_UNIVERSE+1])-self._first
  length=(data[_VALUE_COUNT]<<8|data[_VALUE_COUNT+1])-1
  if not 0<=index<self._needed or data[_OPTIONS]&_PREVIEW or data[_START_CODE]:
   return self._reject()
  if not 0<=length<=_MOST_SLOTS or _HEADER+length>size:
   return self._reject()

  heard,backup=self._heard(index,now_ms),self._backups.get(index)
  owns=heard and self._is_owner(index,data)
  signs_off=data[_OPTIONS]&_TERMINATED
  if backup and(signs_off or not heard)and backup.sent(data):
   backup.size=0
  if signs_off:
   return self._terminate(index,now_ms)if owns else self._reject()
  if owns:
   last=self._headers[index*_HEADER+_SEQUENCE]
   if self._is_stale(index,last,data[_SEQUENCE],self._silence_ms(index,now_ms)):
    return self._reject()
  elif heard and not self._contest(index,data,_HEADER+length,now_ms):
   return self._reject()
  self._sender,self.ended=sender,False
  self._sync_universe=data[_SYNC_UNIVERSE]<<8|data[_SYNC_UNIVERSE+1]
  if self._sync_universe!=self._synced_on:
   self._end_sync()
  return self._admit(index,data,size,length,now_ms)

 def _is_owner(self,index,data):

  return packets.matches(data,_SOURCE_ID,self._headers,index*_HEADER+_SOURCE_ID,16)

 def _is_stale(self,index,last,number,after_ms):

  if number!=last:
   return last-number&255<_LATE
  if number!=self._repeated[index]:
   self._repeated[index],self._repeats[index]=number,0
  if self._repeats[index]>=_MOST_COPIES:
   return False
  self._repeats[index]+=1
  return after_ms<_COPY_MS

 def _contest(self,index,data,size,now_ms):





  at=index*_HEADER
  lead=data[_PRIORITY]-self._headers[at+_PRIORITY]
  backup=self._backups.get(index)
  if backup is None:
   try:
    backup=self._backups[index]=_Backup()
   except MemoryError:
    return lead>0
  live=backup.is_live(now_ms)
  known=live and backup.sent(data)
  if known and 0<backup.packet[_SEQUENCE]-data[_SEQUENCE]&255<_LATE:
   return False
  wins_a_tie=backup.ousted if known else not backup.may_return(now_ms)
  if lead>0 or(lead==0 and wins_a_tie):
   heard_ms=now_ms-self._silence_ms(index,now_ms)
   backup.keep(self._headers,at,_HEADER,heard_ms,not known)
   return True
  if known or not live or data[_PRIORITY]>backup.packet[_PRIORITY]:
   backup.keep(data,0,size,now_ms,False)
  return False

 def _fall_back(self,index,now_ms):

  backup=self._backups.get(index)
  if backup is None or backup.size<=_HEADER or not backup.is_live(now_ms):
   return False
  self._end_sync()
  self.packets-=1
  return self.feed(backup.packet,backup.size,self._sender,now_ms)

 def _sync(self,data,now_ms):

  named,last=self._sync_universe,self._last_sync
  universe=data[_SYNCED_UNIVERSE]<<8|data[_SYNCED_UNIVERSE+1]
  from_owner=self._highest>=0 and self._is_owner(self._highest,data)
  is_named=universe and(named<0 or named==universe)

  if not(is_named or(named==0 and from_owner)):
   return self._reject()
  after_ms=now_ms-self._last_sync_ms&WRAP
  if self._last_sync_ms>=0 and after_ms<LOST_MS:
   if not packets.matches(data,_SOURCE_ID,last,_SOURCE_ID,16):
    if not from_owner:
     return self._reject()
   elif self._is_stale(self._needed,last[_SYNC_SEQUENCE],data[_SYNC_SEQUENCE],after_ms):
    return self._reject()
  packets.copy(last,0,data,0,_SYNC_SIZE)
  self._last_sync_ms=now_ms
  if not is_named:
   return self._finish_if_begun()
  self._synced_on=universe
  return self._release(now_ms)

 def _terminate(self,index,now_ms):

  self._forget(index)
  if self._fall_back(index,now_ms):
   return READY
  for other in range(self._needed):
   backup=self._backups.get(other)
   if self._heard(other,now_ms)or(backup and backup.is_live(now_ms)):
    return NOTHING
  self.ended=True
  self._end_sync()
  return NOTHING
