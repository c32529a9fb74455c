

from array import array

from..import _kernels
from.._base.checks import any_integer,number
from.._base.clock import WRAP,ticks_ms
from.._pixels import Pixels
from.._platform import const






_NEW_START=const(0)
_NEW_END=const(1)


PATIENCE_MS=const(40)
BURST_MS=const(10)

packets=_kernels.load("packets")


def check_setting(name,value,least,most):

 return number(name,any_integer(name,value),least,most)


def repaint_next(decoder):

 decoder._repaint=True


class Base:







 def __init__(self,strip,channels):
  if not hasattr(strip,"_buffer"):
   raise TypeError("strip must be a Strip, a Parallel or a layout")
  self._strip=strip
  self._count=strip._count
  self._channels=strip._channels

  self._width=check_setting(
"channels",self._channels if channels is None else channels,3,4
)

  self._is_layout=type(strip)._push is not Pixels._push
  strip._pull()
  self._frame=bytearray(strip._buffer)

  new_start=new_end=0
  self._span=array("i",(new_start,new_end,self._count,self._channels))
  self._repaint=False
  self._started_ms=ticks_ms()
  self._heard_ms=0
  self._patience_ms=PATIENCE_MS
  self.reply=None
  self.ended=False
  self.packets=self.frames=self.dropped=self.clipped=0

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
  now_ms=ticks_ms()-self._started_ms if now_ms is None else int(now_ms)
  return self._decode(data,size,sender,now_ms&WRAP)

 def poll(self,now_ms=None):





  now_ms=ticks_ms()-self._started_ms if now_ms is None else int(now_ms)
  return self._wait(now_ms&WRAP)

 def next_reply(self):

  self.reply=None

 def _decode(self,data,size,sender,now_ms):

  raise NotImplementedError

 def _wait(self,now_ms):

  if self._span[_NEW_END]and now_ms-self._heard_ms&WRAP>=self._patience_ms:
   return self._finish_unmarked()
  return False

 def _drop(self):

  self.dropped=self.dropped+1&WRAP
  return False

 def _finish(self):

  strip,span,frame=self._strip,self._span,self._frame
  low,high,size=span[_NEW_START],span[_NEW_END],len(frame)
  if self._repaint:
   low,high,self._repaint=0,size,False
  if self._is_layout and high-low<size:
   strip._pull()
  packets.copy(strip._buffer,low,frame,low,high-low)
  if self._is_layout:
   strip._push()
  span[_NEW_START]=span[_NEW_END]=0
  self.frames=self.frames+1&WRAP
  return True

 def _discard(self):

  self._span[_NEW_START]=self._span[_NEW_END]=0
  self._drop()

 def _finish_unmarked(self):

  return self._finish()
