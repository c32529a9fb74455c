

from time import ticks_diff,ticks_us

import rp2
from machine import Pin,freq,mem32

from..import _platform
from.._platform import const













_PIO_CTRL=const(0x50200000)
_PIO_TXF=const(0x50200010)
_PIO_STRIDE=const(0x100000)
_DMA_WRITE_ADDR=const(0x50000004)
_DMA_CTRL=const(0x50000010)
_DMA_STRIDE=const(0x40)

_feeders=[]


def gpio_number(pin):
 try:

  for number in range(48 if _platform.version>=(1,27)else 32):
   if Pin(number)is pin:
    return number
 except ValueError:
  pass
 from.._base.errors import bad_pin

 raise bad_pin(pin)


def usable_machines():

 if _platform.chip()!="rp2350":
  return 0,1,2,3,5,6,7,4

 return(0,1,2,3,4,5,6,7,9,10,11,8)if _platform.version>=(1,26)else range(8)


def _assemble(words,lanes):
 for feeder in _feeders:
  if feeder.words==words and feeder.lanes==lanes:
   return feeder.program



 emit="word(%d)," if lanes else "word(%d).side(0),"
 source=eval(f"lambda: ({emit * len(words) % words})",{})
 low=rp2.PIO.OUT_LOW
 return rp2.asm_pio(
out_init=(low,)*lanes or None,
sideset_init=None if lanes else low,
autopull=True,
pull_thresh=32 if lanes else 8,
fifo_join=rp2.PIO.JOIN_TX,
)(source)


class Feeder:






 idle=0

 def __init__(
self,program,words,gpio,lanes,numbers
):
  self.program,self.words,self.gpio,self.lanes=program,words,gpio,lanes
  try:
   self.dma=rp2.DMA()
  except OSError:
   from.._base.errors import no_channel

   raise no_channel()
  self.dma.active(0)
  try:
   self.number=self._find_machine(numbers)
  except BaseException:
   self.dma.close()
   raise

  self.machine=rp2.StateMachine(self.number)
  _feeders.append(self)

 def _is_loaded(self,block):
  for other in _feeders:
   if other.program is self.program and other.number>>2==block:
    return True
  return False

 def _find_machine(self,numbers):

  cause=None
  for number in numbers:
   block=number>>2
   if mem32[_PIO_CTRL+block*_PIO_STRIDE]>>(number&3)&1:
    continue
   try:
    rp2.StateMachine(number)
    unit=rp2.PIO(block)
    if hasattr(unit,"gpio_base"):
     base=gpio_number(unit.gpio_base())
     if not base<=self.gpio<=base+32-max(self.lanes,1):
      unit.gpio_base(16-base)
    if not self._is_loaded(block):
     unit.add_program(self.program)
    return number
   except ValueError:
    pass
   except OSError as error:
    cause=error
  from.._base.errors import no_machine

  raise no_machine(cause,self.gpio)

 def aim(self,count):

  dma,block,index=self.dma,self.number>>2,self.number&3
  fifo=_PIO_TXF+block*_PIO_STRIDE+4*index
  for channel in range(16 if _platform.chip()=="rp2350" else 12):

   if mem32[_DMA_WRITE_ADDR+channel*_DMA_STRIDE]==fifo:
    mem32[_DMA_CTRL+channel*_DMA_STRIDE]=0
  control=dma.pack_ctrl(
size=2 if self.lanes else 0,
inc_write=False,
treq_sel=8*block+index,
chain_to=dma.channel,
ring_size=0,
ring_sel=0,
)
  dma.config(write=fifo,count=count,ctrl=control)

 def run(self,pio_hz):

  pins={"out_base" if self.lanes else "sideset_base":Pin(self.gpio)}
  self.machine.init(self.program,pio_hz,**pins)
  self.machine.active(1)

 def close(self):

  self.dma.active(0)
  self.dma.close()
  _feeders.remove(self)
  if not self._is_loaded(self.number>>2):
   rp2.PIO(self.number>>2).remove_program(self.program)


def _closed():

 return False


class Backend:





 uses_pio=True
 choices=()
 feeder_class=Feeder

 def __init__(self,pin,size,variant):
  self.pins=(_platform.resolve_pin(pin),)
  gpio_number(self.pins[0])
  self._variant=variant
  self._fit()
  self.wire=bytearray(size)
  self._size=size
  self.feeders=[]

 def _fit(self):
  from.._pio import fit

  found=fit(self._variant,freq())
  if not found:
   from..timing import solve

   solve(self._variant,freq())
  self._divider,self._cycles=found
  self._clock_hz=freq()

 @property
 def timing(self):
  from..timing import solve

  return solve(self._variant,freq())

 def _lines(self):

  from.._pio import strip_program

  return[(strip_program(self._cycles),gpio_number(self.pins[0]),0,self._size)]

 def open(self):
  from.._pio import RESET_SLACK_US

  numbers=list(self.choices or usable_machines())
  try:
   for words,gpio,lanes,count in self._lines():
    feeder=self.feeder_class(_assemble(words,lanes),words,gpio,lanes,numbers)
    self.feeders.append(feeder)
    numbers.remove(feeder.number)
    feeder.aim(count)
   for feeder in self.feeders:

    feeder.run(self._clock_hz//self._divider)
  except BaseException:
   self._free()
   raise
  reset_us=self._variant.reset_us+RESET_SLACK_US

  clocks=(8*self._size+1)*sum(self._cycles)*self._divider
  self._frame_us=clocks*1_000_000//self._clock_hz+1+reset_us

  self.started_us,self._busy_us=ticks_us(),reset_us
  self._dma=self.feeders[0].dma
  self._reading=self._dma.active

 def _free(self):
  self._dma,self._reading=None,_closed
  while self.feeders:

   if self.feeders[-1].machine:
    self.feeders[-1].machine.active(0)
   self.feeders.pop().close()

 def close(self):
  self._free()
  for pin in self.pins:
   pin.init(Pin.OUT,value=self.feeder_class.idle)

 def busy(self):

  return 0<=ticks_diff(ticks_us(),self.started_us)<self._busy_us or self._reading()

 def wait(self):
  while self.busy():
   pass

 def wait_for_wire(self):
  while self._reading():
   pass

 def start(self,trigger=True):






  if freq()!=self._clock_hz or not self._dma:
   self.wait()
   self._fit()
   if self.wire:
    self.close()
    self.open()
  while self.busy():
   pass


  self.started_us,self._busy_us=ticks_us(),self._frame_us
  self._dma.config(read=self.wire,trigger=trigger)
  self.started_us=ticks_us()
