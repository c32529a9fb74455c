




import sys

from..import _platform
from.._base.clock import WRAP,sleep_ms,ticks_ms
from.._platform import const
from._decoder import packets
from.adalight import ESCAPE,bytes_due,in_escape,in_frame





_PIECE=const(512)
_QUIET_MS=const(1000)
_PATIENCE_MS=const(100)
_FEW=const(12)
_CTRL_C=const(3)
_RETURN=const(13)


def create(decoder):

 if hasattr(getattr(sys.stdin,"buffer",None),"raw"):
  return Pipe()
 if _platform.implementation=="circuitpython":
  return DataPort()
 return(Rp2Console if _platform.chip().startswith("rp2")else Console)(decoder)


class Port:


 sender=None

 def __init__(self):
  self.data=bytearray(_PIECE)

 def _watch(self,stream,for_room=False):

  import select

  if not hasattr(select,"poll"):
   raise OSError("Adalight needs a board, Linux or macOS; try DDP on this computer")
  poll=select.poll()
  poll.register(stream,select.POLLOUT if for_room else select.POLLIN)
  return poll

 def maintain(self,now_ms):
  pass

 def close(self):
  pass


class Pipe(Port):


 def open(self):
  buffer=sys.stdin.buffer
  self._stream=buffer.raw
  self._poll=self._watch(self._stream)

 def read(self,wait_ms):
  if not self._poll.poll(wait_ms):
   return-1
  size=self._stream.readinto(self.data)
  if not size:
   sleep_ms(wait_ms)
  return size or-1

 def answer(self,reply):
  if self._stream.writable():
   self._stream.write(reply)
  else:
   print(reply.decode(),end="",flush=True)


class DataPort(Port):


 def open(self):
  try:
   import usb_cdc

   self._port=usb_cdc.data
  except ImportError:
   raise OSError("this board has no second USB port for Adalight; use MicroPython")
  if self._port is None:
   raise OSError("put usb_cdc.enable(console=True, data=True) in boot.py, then replug")
  self._port.timeout=self._port.write_timeout=0

 def read(self,wait_ms):
  size=self._port.readinto(self.data)
  if not size and wait_ms:
   sleep_ms(1)
  return size or-1

 def answer(self,reply):
  self._port.write(reply)


class Console(Port):






 def __init__(self,decoder):
  super().__init__()
  self._decoder=decoder
  self._byte=bytearray(1)

 def open(self):
  self._stream=sys.stdin.buffer
  self._poll=self._watch(self._stream)
  self._heard_ms=ticks_ms()
  self._quiet=False
  self._set_interrupt(-1)

 def _set_interrupt(self,character):
  if _platform.chip()!="pc":
   import micropython

   micropython.kbd_intr(character)

 def read(self,wait_ms):
  decoder=self._decoder
  if decoder.escaped:
   decoder.escaped=False
   raise KeyboardInterrupt
  size=self._gather(wait_ms,1 if self._quiet or in_escape(decoder)else _PIECE)
  if not size:
   self._quiet=self._quiet or ticks_ms()-self._heard_ms&WRAP>=_QUIET_MS
   return-1
  self._heard_ms=ticks_ms()
  if self._quiet:
   if self.data[0]==_CTRL_C and not in_frame(decoder):
    raise KeyboardInterrupt
   self._quiet=self.data[0]==_RETURN
  return size

 def _gather(self,wait_ms,limit):





  data,byte,size=self.data,self._byte,0
  ready,read=self._poll.ipoll,self._stream.readinto
  while size<limit:

   for _ in ready(0 if size else wait_ms):
    break
   else:
    break
   if not read(byte):
    sleep_ms(wait_ms)
    break
   data[size]=value=byte[0]
   size+=1

   if value==_CTRL_C and size>=6 and packets.matches(data,size-6,ESCAPE,0,6):
    break
  return size

 def answer(self,reply):
  sys.stdout.buffer.write(reply)

 def close(self):
  self._set_interrupt(_CTRL_C)


class Rp2Console(Console):







 def open(self):
  import io
  import os

  from machine import Timer

  self._dupterm=os.dupterm
  self._filler=io.BytesIO(bytes(_PIECE))
  self._timer,self._on_timer=Timer(),self._unblock
  self._reading=False
  self._filling=False
  self._stalled=False
  self._room=self._watch(sys.stdout.buffer,True)
  super().open()

 def answer(self,reply):

  for _ in self._room.ipoll(0):
   Console.answer(self,reply)

 def _unblock(self,_):
  if self._reading:
   self._filling,self._terminal=True,self._dupterm(self._filler)

 def _gather(self,wait_ms,limit):
  size=min(bytes_due(self._decoder),limit)
  stale=self._stalled or ticks_ms()-self._heard_ms&WRAP>=_PATIENCE_MS
  if size<_FEW or stale:
   size=Console._gather(self,wait_ms,min(limit,_FEW))
   self._stalled=self._stalled and not size
   return size
  for _ in self._poll.ipoll(wait_ms):
   break
  else:
   return 0
  self._reading=True
  self._timer.init(mode=self._timer.ONE_SHOT,period=_PATIENCE_MS,callback=self._on_timer)
  try:
   self._stream.readinto(self.data,size)
  finally:
   self._reading=False
   self._timer.deinit()
   if self._filling:
    self._dupterm(self._terminal)
    size-=self._filler.tell()
    self._filler.seek(0)
    self._filling,self._stalled=False,True
  return size
