

















from..import __version__
from.._base.clock import WRAP
from.._platform import const
from._decoder import BURST_MS,PATIENCE_MS,Base,check_setting,packets





__all__=["PORT","Decoder"]

PORT=4048



_NEW_END=const(1)



_FLAGS=const(0)
_SEQUENCE=const(1)
_TYPE=const(2)
_DESTINATION=const(3)
_OFFSET=const(4)
_LENGTH=const(8)
_HEADER=const(10)

_PUSH=const(0x01)
_QUERY=const(0x02)
_REPLY=const(0x04)
_TIMECODE=const(0x10)
_VERSION_1=const(0x40)

_STATUS=const(251)
_NOT_PIXELS=(246,250,_STATUS,254)



_OLD_RGB=const(0x01)
_WIDTHS={
0x00:0,
0x03:0,
_OLD_RGB:3,
0x08:3,
0x0A:3,
0x0B:3,
0x0D:3,
0x18:4,
0x1A:4,
0x1B:4,
0x1E:4,
}

_USUAL_SPLIT=const(1440)
_LEAST_SPLIT=const(256)


def _reply(source,text=""):
 header=_VERSION_1|_REPLY|_PUSH,0,0,source,0,0,0,0,0,len(text)
 return bytearray(bytes(header)+text.encode())


class Decoder(Base):














 def __init__(
self,strip,*,channels=None,start_channel=1
):
  self._skip=check_setting("start_channel",start_channel,1,1<<28)-1
  super().__init__(strip,channels)
  self._usual_old_width=self._old_width=channels or 3
  self._lowest=-1

  self._last_marks,self._last_offset,self._last_length=_PUSH<<8,-1,0


  self._unpushed_end=0
  self._never_pushes=False
  self._split=0
  status='{"status":{"man":"sk6812","mod":"receiver","ver":"'+__version__
  self._status,self._empty_reply=_reply(_STATUS,status+'","push":true}}'),_reply(0)

 def _decode(self,data,size,sender,now_ms):
  if size<_HEADER:
   return self._drop()
  flags=data[_FLAGS]

  if flags&0xCE!=_VERSION_1 or data[_DESTINATION]in _NOT_PIXELS:
   return self._answer(data,size)if flags&0xC6==_VERSION_1|_QUERY else self._drop()
  start=_HEADER+4 if flags&_TIMECODE else _HEADER
  length=data[_LENGTH]<<8|data[_LENGTH+1]
  kind=data[_TYPE]&0x3F
  if start+length>size or(length and kind not in _WIDTHS):
   return self._drop()

  offset=(data[_OFFSET]if data[_OFFSET]<0x20 else 0x20)<<24|data[_OFFSET+1]<<16
  offset|=data[_OFFSET+2]<<8|data[_OFFSET+3]
  position,pushed,span=offset-self._skip,flags&_PUSH,self._span
  width=_WIDTHS[kind if length else 0]or self._width
  if kind==_OLD_RGB and length:
   width=self._guess_width(offset,position+length,pushed)



  marks=flags<<8|data[_SEQUENCE]
  if(
offset==self._last_offset
and marks==self._last_marks
and self._may_be_copy(data[_SEQUENCE],now_ms)
and packets.holds(span,self._frame,position,data,start,length,width)
):
   return self._drop()

  ready=False
  if length:
   if offset==self._lowest and span[_NEW_END]:
    ready=self._finish_unmarked()
   if offset<self._lowest or not span[_NEW_END]:
    self._lowest=offset
   if packets.store(span,self._frame,position,data,start,length,width):
    self.clipped=self.clipped+1&WRAP
   if pushed and self._last_marks>>8&_PUSH:
    pushed=self._ends_frame(offset,length,kind,width,now_ms)
   self._heard_ms=now_ms
  self._last_marks,self._last_offset,self._last_length=marks,offset,length
  if pushed:
   self._unpushed_end,self._never_pushes=0,False
   return self._finish()
  if self._never_pushes and span[_NEW_END]>=self._unpushed_end:
   self._unpushed_end=span[_NEW_END]
   return self._finish()
  return ready

 def _may_be_copy(self,sequence,now_ms):

  after_ms=now_ms-self._heard_ms&WRAP
  if self._span[_NEW_END]:
   return after_ms<PATIENCE_MS
  return sequence>0 and after_ms<BURST_MS

 def _guess_width(self,offset,end,pushed):





  if offset and self._last_offset<offset and self._last_marks>>8&_PUSH and pushed:
   self._old_width=self._usual_old_width
  elif end==self._count*self._width or(pushed and end%3 and not end%4):
   self._old_width=self._width
  elif pushed:
   self._old_width=self._usual_old_width
  return self._old_width

 def _ends_frame(self,offset,length,kind,width,now_ms):




  last,is_soon=self._last_length,now_ms-self._heard_ms&WRAP<PATIENCE_MS
  if offset==self._last_offset+last and last>=_LEAST_SPLIT and is_soon:
   self._split=last
   if not self._span[_NEW_END]:
    return False
  is_full=length==self._split or(length==_USUAL_SPLIT and kind==_OLD_RGB)
  return not is_full or offset-self._skip+length>=self._count*width

 def _finish_unmarked(self):
  self._never_pushes=self._span[_NEW_END]==self._unpushed_end
  self._unpushed_end=self._span[_NEW_END]
  return self._finish()

 def _answer(self,data,size):

  if data[_DESTINATION]==_STATUS:
   self.reply=self._status
  elif size==_HEADER:
   self._empty_reply[_DESTINATION]=data[_DESTINATION]
   self.reply=self._empty_reply
  else:
   self._drop()
  return False
