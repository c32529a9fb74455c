

from..import _kernels
from.._pio import LEAST_PERIOD_NS
from..timing import Timing
from.blocking import Blocking,shortest_one_ns
from.spi_bus import Bus








_FEWEST_BYTES=96
_FEWEST_BITS,_MOST_BITS=3,16

_ENOUGH_MARGIN_NS=20

_spread=_kernels.load("spi").spread


class Pattern:


 def __init__(self,variant,clock_hz,width,zero,one):
  self.clock_hz=self.request_hz=clock_hz
  self.width,self.zero,self.one=width,zero,one
  tick=1e9/clock_hz
  self.timing=Timing(
variant,zero*tick,(width-zero)*tick,one*tick,(width-one)*tick
)

 def lead(self):


  return max(self.timing.reset_us,0)*(self.clock_hz//1000)//8000+1

 def table(self):

  width=self.width
  symbols=[(1<<width)-(1<<width-high)for high in(self.zero,self.one)]
  table=bytearray(256*width)
  at=held=count=0
  for value in range(256):
   for bit in range(7,-1,-1):
    held=held<<width|symbols[value>>bit&1]
    count+=width
    while count>=8:
     count-=8
     table[at]=held>>count
     held&=(1<<count)-1
     at+=1
  return table


def _shapes(variant):

 one_ns=shortest_one_ns(variant),variant.t1h_ns[1]
 period_ns=variant.period_ns
 if period_ns[1]>LEAST_PERIOD_NS:
  period_ns=(
max(period_ns[0],LEAST_PERIOD_NS),
min(period_ns[1],max(1850,2*period_ns[0])),
)
 for width in range(_FEWEST_BITS,_MOST_BITS+1):
  for zero in range(1,width//2+1):
   for one in range(zero+1,width):
    limits=(variant.t0h_ns,variant.t0l_ns,one_ns,variant.t1l_ns,period_ns)
    least,most=0.0,1e6
    for(low,high),bits in zip(limits,(zero,width-zero,one,width-one,width)):
     least,most=max(least,low/bits),min(most,high/bits)
    if least<=most:
     yield width,zero,one,least,most


def _kept_pattern(variant,set_clock):

 try:
  other=best_pattern(variant._preferred,set_clock)
 except ValueError:
  return None
 kept=Pattern(variant,other.clock_hz,other.width,other.zero,other.one)
 kept.request_hz=other.request_hz
 return kept if kept.timing.legal else None


def best_pattern(variant,set_clock):




 best=_kept_pattern(variant,set_clock)if variant._preferred else None
 if best:
  return best
 for width,zero,one,least,most in _shapes(variant):
  request_hz=int(2e9/(least+most))

  for asked_hz in(request_hz,int(1e9/least)):
   clock_hz=set_clock(asked_hz)
   if least-0.001<=1e9/clock_hz<=most+0.001:
    pattern=Pattern(variant,clock_hz,width,zero,one)
    pattern.request_hz=asked_hz
    if pattern.timing.margin_ns>=_ENOUGH_MARGIN_NS:
     return pattern
    if not best or pattern.timing.margin_ns>best.timing.margin_ns+1:
     best=pattern
 if not best:
  raise ValueError(f"no clock of this SPI bus meets {variant.name}; use another backend")
 return best


class Backend(Blocking):





 def __init__(self,pin,size,variant):
  self.bus=Bus(pin)
  self.pins=(self.bus.pin,)
  self._variant=variant
  super().__init__(size)

 def _connect(self):
  bus,size=self.bus,len(self.wire)
  bus.open()
  try:
   self._pattern=pattern=best_pattern(self._variant,bus.set_clock)
   self.timing=pattern.timing
   self._lead=lead=pattern.lead()

   bus.check_size(lead+size*pattern.width,lead,pattern.width)
   self._table=pattern.table()
   needed=max(2*lead+size*pattern.width,_FEWEST_BYTES)
   try:
    self._transfer=bytearray(needed)
   except MemoryError:
    raise MemoryError(f"SPI needs {needed} more bytes of heap; use fewer pixels")
  except BaseException:
   bus.close()
   raise

 def _begin_gap(self):
  pass

 def _send(self):
  wire,pattern=self.wire,self._pattern
  _spread(self._transfer,self._lead,wire,len(wire),self._table,pattern.width)
  self.bus.write(pattern.request_hz,self._transfer)

 def close(self):
  self.bus.close()
  self._transfer=self._table=bytearray()
