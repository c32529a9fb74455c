

from..import _kernels
from.import Output






class Group:


 def __init__(self,gpio):
  self.gpio=gpio
  self.starts=[]
  self.lengths=[]


def group_lanes(gpios,lengths,width):

 groups=[]
 last=-2
 for gpio,lane in sorted((gpio,lane)for lane,gpio in enumerate(gpios)):
  if gpio==last:
   raise ValueError(f"GPIO {last} is given twice; use a pin for one lane")
  if gpio!=last+1 or len(groups[-1].lengths)==width:
   groups.append(Group(gpio))
  groups[-1].starts.append(sum(lengths[:lane]))
  groups[-1].lengths.append(lengths[lane])
  last=gpio
 return sorted(groups,key=lambda group:(-max(group.lengths),group.gpio))


class Spreader:






 def __init__(self,groups,order,backend):
  self._groups,self._order,self._backend=groups,order,backend

 def spread(self,wire,source,color_pass):

  raise NotImplementedError


class LaneOutput(Output):


 is_large=False

 def direct_class(self,inner):

  if not self.is_large or inner.bytewise or inner.mixes_channels:
   return None
  try:
   _kernels.load("direct")
   from.lanes_direct_micropython import DirectPass
  except ImportError:
   self.is_large=False
   return None
  return DirectPass

 def spread_with(self,spreader):
  self._spreader=spreader
  self.current=self._wrap(self.current,None,"")

 def _build(self,name):
  return self._wrap(super()._build(name),self.current,name)

 def _wrap(self,inner,last,name):

  spreader,direct_class=self._spreader,self.direct_class(inner)
  if direct_class:
   return direct_class(inner,spreader)
  if inner.bytewise:
   return LanePass(inner,spreader,None)
  try:
   new=LanePass(inner,spreader,(last and last.scratch)or bytearray(self.wire_size))
  except MemoryError:
   raise MemoryError(f"{name} needs {self.wire_size} more bytes of heap; use fewer pixels")
  if last and last.direct:
   new.direct=type(last.direct)(inner,spreader)
  return new


class LanePass:






 def __init__(self,inner,spreader,scratch):
  self.inner,self._spreader,self.scratch=inner,spreader,scratch
  self.limit,self.bytewise=inner.limit,inner.bytewise

  self.direct=None

 def render(self,wire,pixels):
  if self.scratch:
   self.inner.render(self.scratch,pixels)
   self.direct=None
   self._spreader.spread(wire,self.scratch,None)
  else:
   self._spreader.spread(wire,pixels,self.inner)

 def dim(self,wire,share):
  if self.direct:
   return self.direct.dim(wire,share)
  scratch=self.scratch
  self.inner.dim(scratch,share)
  self._spreader.spread(wire,scratch,None)
