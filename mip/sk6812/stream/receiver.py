

from..import _kernels
from.._base.clock import WRAP,ticks_ms
from._decoder import check_setting,repaint_next





__all__=["Receiver","open_receiver"]


PROTOCOLS=("ddp","e131","artnet","adalight")
ON_LOSS=("hold","fade","effect")
LIMITS={
"timeout_ms":(100,86_400_000),
"fade_ms":(0,60_000),
"port":(1,65535),
"sync_universe":(1,63999),
}

_WAIT_MS=10
_IDLE_FRAME_MS=20
_DRAIN_MS=20


class _Default(int):
 pass


_TIMEOUT_MS=_Default(2500)


class Receiver:























 def __init__(
self,
strip,
protocol="ddp",
*,
on_loss=None,
timeout_ms=_TIMEOUT_MS,
fade_ms=1000,
effect=None,
port=None,
bind=None,
allow=None,
wifi=None,
multicast=True,
sync_universe=None,
**settings,
):
  if protocol not in PROTOCOLS:
   raise ValueError(f"no protocol {protocol!r}; use one of {PROTOCOLS}")
  on_loss=on_loss or("hold" if effect is None else "effect")
  if on_loss not in ON_LOSS:
   raise ValueError(f"no on_loss {on_loss!r}; use one of {ON_LOSS}")
  self._fade_ms=_checked("fade_ms",fade_ms)
  self._strip=strip
  module=__import__("sk6812.stream."+protocol,None,None,("",))
  if timeout_ms is _TIMEOUT_MS:
   timeout_ms=getattr(module,"STOPPED_MS",2500)
  self._timeout_ms=_checked("timeout_ms",timeout_ms)
  self.decoder=decoder=module.Decoder(strip,**settings)
  if on_loss=="effect" and not hasattr(effect,"draw"):

   from..effects import find

   is_pair=isinstance(effect,(tuple,list))
   name,options=effect if is_pair else(effect or "rainbow",{})
   effect=find(name)(strip,**options)
  self._effect=effect if on_loss=="effect" else None
  self._levels=bytearray(256 if on_loss=="fade" else 0)
  self._last=bytearray(len(strip._buffer)if on_loss=="fade" else 0)






  self._transport:"Any"
  if protocol=="adalight":
   from._serial import create

   self._transport=create(decoder)
  else:
   from._network import Network

   groups=list(decoder.universes)if protocol=="e131" and multicast else[]
   if groups and sync_universe is not None:
    groups.insert(0,_checked("sync_universe",sync_universe))
   port=_checked("port",module.PORT if port is None else port)
   self._transport=Network(decoder,port,bind,allow,wifi,groups)

  self.live=False
  self.shown=self.refused=0
  self._waiting=False
  self._fading=False
  self._frame_ms=self._lost_ms=self._drawn_ms=ticks_ms()
  self._transport.open()

 def run(self):

  try:
   while True:
    self.step()
  finally:
   self.close()

 def step(self,wait_ms=_WAIT_MS):

  decoder,strip=self.decoder,self._strip
  ready=self._drain(min(wait_ms,1)if self._waiting else wait_ms)
  now_ms=ticks_ms()
  if ready or decoder.poll(now_ms):
   self._waiting=self.live=True
   self._frame_ms=now_ms
  if decoder.reply is not None:
   self._answer()
  if self._waiting:

   if not strip.busy:
    self._waiting=False
    self.shown=self.shown+1&WRAP
    strip.show()
  elif not self.live:
   self._idle(now_ms)
  elif decoder.ended or now_ms-self._frame_ms&WRAP>=self._timeout_ms:
   self._lose(now_ms)
  self._transport.maintain(now_ms)

 def _drain(self,wait_ms):

  decoder,transport=self.decoder,self._transport
  size=transport.read(wait_ms)
  ready=False
  began_ms=now_ms=ticks_ms()
  while size>=0:
   if not size:
    self.refused=self.refused+1&WRAP
   else:
    ready=decoder.feed(transport.data,size,transport.sender,now_ms)or ready
    if decoder.reply is not None:
     self._answer()
   now_ms=ticks_ms()
   if now_ms-began_ms&WRAP>=_DRAIN_MS:
    break
   size=transport.read(0)
  return ready

 def _answer(self):
  decoder=self.decoder
  while decoder.reply is not None:
   self._transport.answer(decoder.reply)
   decoder.next_reply()

 def _lose(self,now_ms):

  self.live=False
  self._lost_ms=now_ms
  if self._levels:
   self._strip._pull()
   _kernels.copy(self._last,0,self._strip._buffer,0,len(self._last))
   self._fading=True

 def _idle(self,now_ms):

  strip,decoder=self._strip,self.decoder
  if not(self._effect or self._fading):
   return
  if now_ms-self._drawn_ms&WRAP<_IDLE_FRAME_MS or strip.busy:
   return
  self._drawn_ms=now_ms
  elapsed_ms=now_ms-self._lost_ms&WRAP
  if self._effect:
   self._effect.draw(elapsed_ms)
  elif elapsed_ms>=self._fade_ms:
   self._fading=False
   strip.fill(0)
  else:
   left=(self._fade_ms-elapsed_ms<<12)//self._fade_ms
   _kernels.scale_curve(self._levels,None,left<<4)
   frame,channels=self._last,strip._channels
   _kernels.apply_levels(
strip._buffer,frame,self._levels,b"\0\1\2\3",channels,len(frame)
)
   strip._push()


  repaint_next(decoder)
  strip.show()

 def close(self):

  self._transport.close()

 def __enter__(self):
  return self

 def __exit__(self,*exception):
  self.close()


def _checked(name,value):
 return check_setting(name,value,*LIMITS[name])


def open_receiver(**overrides):

 from..import profile

 settings=dict(profile.section("receiver",{}),**overrides)
 name=settings.pop("target",None)
 if profile.section("layouts"):
  from..layout import open_layout

  return Receiver(open_layout(name),**settings)
 return Receiver(profile.open_strip(name),**settings)
