

from array import array

from.._base.clock import WRAP,ticks_ms
from.._platform import const
from._decoder import BURST_MS,PATIENCE_MS,Base,check_setting,packets






_NEW_END=const(1)
_HEADER_BYTES=const(2)
_SEQUENCE_AT=const(5)
_LEAST_STEP=const(6)
_ROWS=const(7)
_ROW_WORDS=const(2)
_ROW_SIZE=const(0)
_ROW_HEARD_MS=const(1)
_LOST_MS=const(2500)


LOST_MS=_LOST_MS
_SYNC_PATIENCE_MS=const(250)


NOTHING=const(-1)
READY=const(-2)


def header_form(
*,size,universe_high_at,universe_low_at,sequence_at,least_step
):




 return size,universe_high_at,universe_low_at,sequence_at,least_step


class Universes(Base):












 def __init__(
self,
strip,
universe,
slots,
channels,
start_channel,
):
  super().__init__(strip,channels)
  if slots is None:
   slots=510 if self._width==3 else 512
  self._slots=check_setting("slots",slots,1,512)
  self._skip=check_setting("start_channel",start_channel,1,slots)-1
  needed=(self._skip+self._count*self._width+slots-1)//slots
  if universe+needed-1>self._LAST:
   raise ValueError(f"{needed} universes from {universe} pass {self._LAST}; start lower")
  self._first,self._needed=universe,needed
  self.universes=range(universe,universe+needed)


  self._table=array("i",(universe,needed)+self._FORM+(0,0)*needed)
  self._start,self._sequence_at=self._table[_HEADER_BYTES],self._table[_SEQUENCE_AT]
  self._headers=bytearray(self._start*needed)
  self._lengths=[0]*needed
  self._sender=None

  self._seen_in=[-1]*needed
  self._highest=-1
  self._unfinished_at=-1
  self._final=needed-1

  self._shown_sequence=self._shown_from=-1
  self._sync_ms=-1

 def feed(
self,
data,
size=None,
sender=None,
now_ms=None,
):










  self.reply=None
  self.packets=self.packets+1&WRAP
  if size is None or size>len(data):
   size=len(data)
  if now_ms is None:
   now_ms=ticks_ms()-self._started_ms
  try:
   now_ms&=WRAP
  except TypeError:
   now_ms=int(now_ms)&WRAP
  index=-1
  if sender==self._sender:
   index=packets.recognize(data,size,self._headers,self._table,now_ms)
  if index<0:
   index=self._examine(data,size,sender,now_ms)
   if index<0:
    return index==READY
  hold=self._sync_ms>=0
  if hold and now_ms-self._sync_ms&WRAP>=self._SYNC_MS:
   hold=self._end_sync()

  span,ready,straggler=self._span,False,False
  if not span[_NEW_END]:



   if data[self._sequence_at]==self._shown_sequence:
    is_soon=now_ms-self._heard_ms&WRAP<BURST_MS
    straggler=is_soon and self._seen_in[index]<self._shown_from
   self._highest=index
  elif index>self._highest:
   self._highest=index
  elif self._seen_in[index]==self.frames and not hold:
   if index==self._highest and self._is_copy(index,data,now_ms):
    return self._drop()
   ready=self._finish_unmarked()
   self._highest=index
  self._seen_in[index]=self.frames
  self._heard_ms=now_ms
  position,size=index*self._slots-self._skip,self._lengths[index]
  if packets.store(span,self._frame,position,data,self._start,size,self._width):
   self.clipped=self.clipped+1&WRAP
  if hold:
   return False
  if index>=self._final:
   self._final,self._unfinished_at=index,-1
   self._shown_sequence,self._shown_from=data[self._sequence_at],self.frames
   if not(self._shown_sequence or self._table[_LEAST_STEP]):
    self._shown_sequence=-1
   return self._finish()
  return self._finish()if straggler else ready

 def _examine(self,data,size,sender,now_ms):

  raise NotImplementedError

 def _is_copy(self,index,data,now_ms):

  if now_ms-self._heard_ms&WRAP>=BURST_MS:
   return False
  at,size=index*self._slots-self._skip,self._lengths[index]
  return packets.holds(self._span,self._frame,at,data,self._start,size,self._width)

 def _reject(self):
  self._drop()
  return NOTHING

 def _heard(self,index,now_ms):

  table,row=self._table,_ROWS+_ROW_WORDS*index
  return table[row+_ROW_SIZE]>0 and now_ms-table[row+_ROW_HEARD_MS]&WRAP<LOST_MS

 def _silence_ms(self,index,now_ms):

  return now_ms-self._table[_ROWS+_ROW_WORDS*index+_ROW_HEARD_MS]&WRAP

 def _forget(self,index):

  self._table[_ROWS+_ROW_WORDS*index+_ROW_SIZE]=0

 def _admit(self,index,data,size,length,now_ms):

  packets.copy(self._headers,index*self._start,data,0,self._start)
  row=_ROWS+_ROW_WORDS*index
  self._table[row+_ROW_SIZE],self._table[row+_ROW_HEARD_MS]=size,now_ms
  self._lengths[index]=min(length,self._slots)
  return index

 def _release(self,now_ms):

  self._sync_ms,self._patience_ms=now_ms,_SYNC_PATIENCE_MS
  return self._finish_if_begun()

 def _finish_if_begun(self):

  return READY if self._span[_NEW_END]and self._finish()else NOTHING

 def _end_sync(self):

  self._sync_ms,self._patience_ms=-1,PATIENCE_MS
  return False

 def _finish_unmarked(self):


  if self._highest==self._unfinished_at:
   self._final=self._highest
  self._unfinished_at=self._highest
  return self._finish()
