

from.import _backends,_kernels,_platform,variants
from._output import Adjustable,Output
from._output.sender import Sender










class Strip(Adjustable):



















 def __init__(
self,
pin,
count,
*,
variant="any",
order=None,
brightness=1.0,
gamma=1.0,
max_ma=None,
backend=None,
power_pin=None,
power_active_high=True,
invert=False,
**options,
):
  self._check_count(count)
  self._variant=variants.get(variant)
  self._order=variants.check_order(self._variant.order if order is None else order)
  options=dict(brightness=brightness,gamma=gamma,max_ma=max_ma,**options)
  try:
   self._output=self._make_output(count)
   self._output.configure(options)
   chosen=self._make_buffers(pin,count,backend,invert)
  except MemoryError:
   import gc



   self._buffer=bytearray()
   gc.collect()
   from._base.errors import no_memory
   from._base.orders import buffer_bytes,runs_of

   raise no_memory(count,buffer_bytes(runs_of(self._order,count)))
  self._frame_sender=Sender(self,self._buffer,self._output,chosen)

  if power_pin is None:
   _backends.claim(chosen)
  else:
   from._output.switch import attach

   attach(self._frame_sender,power_pin,power_active_high)
  if _platform.on_leds:
   _platform.on_leds(chosen.pins,self._variant,self._order,True,invert)

 @staticmethod
 def _check_count(count):
  if not(isinstance(count,int)and 0<count<=65535):
   from._base.errors import bad_count

   raise bad_count(count)

 def _make_output(self,count):
  if "R" in self._order and len(self._order)<5:
   return Output(self._variant,self._order,count)
  from._output import options,run
  from._output.mixed import MixedOutput

  return MixedOutput(self._variant,self._order,count)

 def _make_buffers(
self,pin,count,backend,invert
):

  super().__init__(count,len(self._output.order))
  return _backends.create(backend,pin,self._output.wire_size,self._variant,invert)

 __setitem__=_kernels.set_pixel

 @property
 def variant(self):

  return self._variant

 @property
 def order(self):

  return self._order

 @property
 def timing(self):

  return self._frame_sender.backend.timing

 @property
 def current_ma(self):

  from._output.limit import estimate_ma

  return estimate_ma(self._output,self._buffer)

 @property
 def busy(self):

  return self._frame_sender.backend.busy()

 def show(self):





  self._frame_sender.show()

 def write(self):

  self.show()

 def wait(self):

  self._frame_sender.wait()

 def off(self):




  from._output.switch import set_power

  set_power(self._frame_sender,False)

 def on(self):

  from._output.switch import set_power

  set_power(self._frame_sender,True)

 def deinit(self):





  self._frame_sender.close()

 def __enter__(self):
  return self

 def __exit__(self,*_):
  self.deinit()

 def __repr__(self):
  return f"<{type(self).__name__} {self._count} {self._order} {self._variant.name}>"
