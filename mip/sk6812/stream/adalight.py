

from..import _kernels
from.._base.clock import WRAP
from.._platform import const
from._decoder import Base,packets





__all__=["ESCAPE","Decoder"]

ESCAPE=b"AWA\x03\x03\x03"*3


_GREETING=b"Ada\n"
_GREETING_MS=const(1000)
_HANDSHAKE=b"AwA\x2a\xa2\x15"
_HANDSHAKE_ANSWER=b"\r\nAwa driver sk6812\r\n"
_STALLED_MS=const(500)


_KIND=const(1)
_CALIBRATION=const(2)
_COUNT=const(3)
_CHECK=const(5)
_HEADER=const(6)

loops=_kernels.load("packets_serial")


class Decoder(Base):










 def __init__(self,strip):
  super().__init__(strip,None)
  self.escaped=False
  self._recent=bytearray(_HEADER)
  self._sums=bytearray(4)
  self._field=-1
  self._exact_field=-1
  self._short_field=-1


  self._position=self._pixels_end=self._summed_end=self._end=0
  self._open=False

  self._escapes=self._escape_end=0
  self._quiet_since_ms=-1

 def _wait(self,now_ms):

  if self._quiet_since_ms<0 or now_ms-self._quiet_since_ms&WRAP>=_GREETING_MS:
   self.reply,self._quiet_since_ms=_GREETING,now_ms
  elif self.reply is _GREETING:
   self.reply=None
  return False

 def _decode(self,data,size,sender,now_ms):
  if size<=0:
   return False
  if self._open and now_ms-self._heard_ms&WRAP>=_STALLED_MS:
   self._abandon()
  self._heard_ms=self._quiet_since_ms=now_ms
  frames,at=self.frames,0
  while at<size:
   end=loops.find_header(self._recent,data,at,size)
   if end<0:
    self._read(data,at,size)
    break
   self._examine(data,at,end)
   at=end
  return self.frames!=frames

 def _examine(self,data,at,end):

  header=self._recent
  field=header[_COUNT]<<8|header[_COUNT+1]
  valid=header[_COUNT]^header[_COUNT+1]^0x55==header[_CHECK]

  valid=valid and(header[_CALIBRATION]==0x61 or header[_KIND]==0x77)
  begins=self._position+end-at-_HEADER


  likely=field==self._field or 0<=self._count-field<=1
  if valid and(likely or not self._open or begins+_HEADER>self._end):
   self._read(data,at,end-_HEADER)
   self._close(begins)
   self._begin(field)
   return
  self._read(data,at,end)
  if packets.matches(header,0,ESCAPE,0,_HEADER):
   self._escapes=self._escapes+1 if begins==self._escape_end else 1
   self._escape_end=self._position
   self.escaped=self.escaped or self._escapes*_HEADER>=len(ESCAPE)
  elif begins>=self._end:
   self._drop()
  if packets.matches(header,0,_HANDSHAKE,0,_HEADER):
   self.reply=_HANDSHAKE_ANSWER

 def _close(self,length):



  field,short_before=self._field,self._short_field
  self._short_field=field if length==3*field and not self._summed_end else-1
  if self._short_field==short_before>0 and field!=self._exact_field:
   self._exact_field=field

   packets.store(self._span,self._frame,length,b"\0\0\0",0,3,3)
   if self._open:
    self._finish()
    self._open=False
  elif length==3*field+3:
   self._exact_field=-1
  if self._open:
   self._abandon()

 def _begin(self,field):

  kind,calibrated=self._recent[_KIND],self._recent[_CALIBRATION]==0x41
  self._width=4 if kind==0x57 else 3
  self._field=field
  self._position=self._escapes=0
  self._open=True
  if kind==0x64:
   exact=field==self._count or field==self._exact_field
   self._end=self._pixels_end=3*(field if exact else field+1)
   self._summed_end=0
   return
  self._pixels_end=self._width*(field+1)

  self._summed_end=self._pixels_end+(4 if calibrated else 0)
  self._end=self._summed_end+3
  sums=self._sums
  sums[0]=sums[1]=sums[2]=sums[3]=0

 def _read(self,data,at,end):

  size,position=end-at,self._position
  if size<=0:
   return
  self._position=position+size&WRAP
  if not self._open:
   return
  if position<self._pixels_end:
   length=min(size,self._pixels_end-position)
   packets.store(self._span,self._frame,position,data,at,length,self._width)
  summed_end,sums=self._summed_end,self._sums
  if position<summed_end:
   loops.add_sums(sums,data,at,at+min(size,summed_end-position))
  if summed_end:
   for place in range(max(position,summed_end),min(position+size,self._end)):
    expected=sums[place-summed_end]
    if expected==0x41 and place-summed_end==2:
     expected=0xAA
    if data[at+place-position]!=expected:
     self._abandon()
     return
  if position+size>=self._end:
   self._open=False
   if self._pixels_end>self._count*self._width:
    self.clipped=self.clipped+1&WRAP
   self._finish()

 def _abandon(self):

  self._open=False
  self._discard()





def in_frame(decoder):

 return decoder._open


def bytes_due(decoder):

 return decoder._end-decoder._position if decoder._open else 0


def in_escape(decoder):

 return decoder._escapes>0
