

import gc
from time import ticks_us

from machine import mem32

from..import _backends,_pio,_platform
from.._platform import const
from.import rp2_pio
from.rp2_pio import gpio_number







__all__=["MAX_LANES","WIDTH","Backend","gpio_number","start_together"]

MAX_LANES=26
WIDTH=4
_LAG_BYTES=const(4)


_MULTI_CHAN_TRIGGER=0x50000450 if _platform.chip()=="rp2350" else 0x50000430


def start_together(backends):





 seen=-1
 while seen!=_backends.disturbances:
  for backend in backends:
   backend.wait()
  seen,channels=_backends.disturbances,0
  for backend in backends:
   backend.start(False)
   for feeder in backend.feeders:
    channels|=1<<feeder.dma.channel
  try:

   mem32[_MULTI_CHAN_TRIGGER]=channels*(seen==_backends.disturbances)
   _note_start(backends)
  except BaseException:
   _note_start(backends)
   raise


def _note_start(backends):
 for backend in backends:
  backend.started_us=ticks_us()


class Backend(rp2_pio.Backend):






 def __init__(self,machines,variant):
  first_gpio,_,longest=machines[0]
  super().__init__(first_gpio,WIDTH*sum(size for _,_,size in machines),variant)
  self._size=longest
  self._machines=machines
  self.pins=[
_platform.resolve_pin(gpio+i)for gpio,lanes,_ in machines for i in range(lanes)
]
  self._alone=(self,)

 def _lines(self):
  words=_pio.lanes_program(self._cycles,WIDTH)
  rest=memoryview(self.wire)
  self._parts=[]
  for gpio,lanes,size in self._machines:
   gc.collect()
   yield words,gpio,lanes,size
   self._parts.append(rest)
   rest=rest[WIDTH*size:]

 def wait_for_wire(self):
  pass

 def bytes_sent(self):

  if self._reading():
   return self._size-self._dma.count-_LAG_BYTES
  for i in range(1,len(self.feeders)):
   while self.feeders[i].dma.active():
    pass
  return self._size

 def start(self,trigger=True):
  if trigger:
   return start_together(self._alone)
  rp2_pio.Backend.start(self,False)
  for i in range(1,len(self.feeders)):
   self.feeders[i].dma.read=self._parts[i]

 def _free(self):
  super()._free()
  self._parts=[]
