









from.._platform import const
from._decoder import check_setting,packets
from._universes import NOTHING,Universes,header_form





__all__=["PORT","Decoder"]

PORT=6454



STOPPED_MS=10_000

_ID=b"Art-Net\x00\x00"


_OPCODE=const(9)
_SEQUENCE=const(12)
_PHYSICAL=const(13)
_UNIVERSE=const(14)
_LENGTH=const(16)
_HEADER=const(18)


_POLL_FLAGS=const(12)
_TARGET_TOP=const(14)
_TARGET_BOTTOM=const(16)

_TARGETED=const(0x20)
_MOST_REPLIES=const(255)

_POLL=const(0x20)
_DMX=const(0x50)
_SYNC=const(0x52)


_REPLY_ADDRESS=const(10)
_REPLY_PORT=const(14)
_REPLY_NET=const(18)
_REPLY_OEM=const(21)
_REPLY_STATUS=const(23)
_REPLY_SHORT_NAME=const(26)
_REPLY_LONG_NAME=const(44)
_REPLY_REPORT=const(108)
_REPLY_PORT_COUNT=const(173)
_REPLY_PORT_TYPE=const(174)
_REPLY_GOOD_OUTPUT=const(182)
_REPLY_SWITCH_OUT=const(190)
_REPLY_MAC=const(201)
_REPLY_BIND_ADDRESS=const(207)
_REPLY_BIND_INDEX=const(211)
_REPLY_STATUS_2=const(212)
_REPLY_SIZE=const(239)


class Decoder(Universes):

















 _FORM=header_form(
size=_HEADER,
universe_high_at=_UNIVERSE+1,
universe_low_at=_UNIVERSE,
sequence_at=_SEQUENCE,
least_step=0,
)
 _LAST=32767
 _SYNC_MS=4000

 def __init__(
self,
strip,
*,
universe=0,
slots=None,
channels=None,
start_channel=1,
):
  check_setting("universe",universe,0,self._LAST)
  super().__init__(strip,universe,slots,channels,start_channel)
  self._host=None
  self._owners=[None]*self._needed

  self._reply_index=self._reply_end=0
  self._answer=answer=bytearray(_REPLY_SIZE)
  answer[:10]=_ID+b"\x21"
  answer[_REPLY_PORT:_REPLY_PORT+2]=bytes((PORT&255,PORT>>8))
  answer[_REPLY_OEM]=0xFF
  answer[_REPLY_STATUS]=0xD0
  answer[_REPLY_REPORT:_REPLY_REPORT+16]=b"#0001 [0000] OK\x00"
  answer[_REPLY_PORT_COUNT],answer[_REPLY_PORT_TYPE]=1,0x80
  answer[_REPLY_STATUS_2]=0x08
  self.describe("0.0.0.0")

 def describe(self,address,mac=bytes(6),name="sk6812"):






  numbers=bytes(int(part)for part in address.split("."))
  if len(numbers)!=4 or len(mac)!=6:
   raise ValueError("give an address such as '192.168.1.40', and six bytes of MAC")
  answer,text=self._answer,name.encode()
  answer[_REPLY_ADDRESS:_REPLY_ADDRESS+4]=numbers
  answer[_REPLY_BIND_ADDRESS:_REPLY_BIND_ADDRESS+4]=numbers
  answer[_REPLY_MAC:_REPLY_MAC+6]=bytes(mac)
  answer[_REPLY_SHORT_NAME:_REPLY_SHORT_NAME+17]=(text+bytes(17))[:17]
  answer[_REPLY_LONG_NAME:_REPLY_LONG_NAME+63]=(text+bytes(63))[:63]

 def next_reply(self):




  index=self._reply_index
  if self.reply is None or index>=self._reply_end:
   self.reply=None
   return None
  answer,universe=self._answer,self._first+index
  answer[_REPLY_NET],answer[_REPLY_NET+1]=universe>>8,universe>>4&15
  answer[_REPLY_SWITCH_OUT]=universe&15
  answer[_REPLY_GOOD_OUTPUT]=0x80 if self._seen_in[index]>=0 else 0
  answer[_REPLY_BIND_INDEX]=self._reply_index=index+1
  return answer

 def _examine(self,data,size,sender,now_ms):
  if size<14 or not packets.matches(data,0,_ID,0,9):
   return self._reject()
  host=sender[0]if type(sender)is tuple else sender
  if data[_OPCODE]==_POLL:
   self._answer_poll(data,size)
   return NOTHING
  if data[_OPCODE]==_SYNC and(host==self._host or self._host is None):
   self._host=host
   return self._release(now_ms)
  if data[_OPCODE]!=_DMX or size<=_HEADER:
   return self._reject()
  index=(data[_UNIVERSE+1]<<8|data[_UNIVERSE])-self._first

  length=min(data[_LENGTH]<<8|data[_LENGTH+1],size-_HEADER)
  if not 0<=index<self._needed or not length:
   return self._reject()

  owner,physical=self._owners[index],self._headers[index*_HEADER+_PHYSICAL]
  is_rival=owner is not None and(host!=owner or data[_PHYSICAL]!=physical)
  if is_rival and self._silence_ms(index,now_ms)<STOPPED_MS:
   return self._reject()
  if host!=self._host:

   for other in range(self._needed):
    self._forget(other)
   if self._host is not None:
    self._end_sync()
  self._sender=sender
  self._host=self._owners[index]=host


  sequence,last=data[_SEQUENCE],self._headers[index*_HEADER+_SEQUENCE]
  if last and sequence>1 and 0<last-sequence&255<20 and self._heard(index,now_ms):
   self._forget(index)
   return self._reject()
  return self._admit(index,data,size,length,now_ms)

 def _answer_poll(self,data,size):
  bottom,top=0,self._LAST
  if data[_POLL_FLAGS]&_TARGETED:
   top,bottom=_target(data,size,_TARGET_TOP),_target(data,size,_TARGET_BOTTOM)
  self._reply_index=max(bottom-self._first,0)
  self._reply_end=min(top+1-self._first,self._needed,_MOST_REPLIES)
  self.reply=self._answer
  self.next_reply()


def _target(data,size,at):

 return data[at]<<8|data[at+1]if at+2<=size else 0





def lacks_address(reply):

 return not any(reply[_REPLY_ADDRESS:_REPLY_ADDRESS+4])


def with_address(reply,address):

 copy=bytearray(reply)
 for at in _REPLY_ADDRESS,_REPLY_BIND_ADDRESS:
  copy[at:at+4]=bytes(int(part)for part in address.split("."))
 return copy
