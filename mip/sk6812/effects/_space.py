

from array import array

from..import _kernels
from.._pixels import Pixels







_loops=_kernels.load("scattered")
_ACROSS,_DOWN,_DEEP=0,1,2
_MOST_PITCHES=1023
_MEASURING_SIZE=16383
_SAMPLES=15
_PICTURE_PIXELS=4


class Space:







 def __init__(self,layout):
  self._layout,self._count,self._channels=layout,layout._count,layout._channels
  self._screens={}
  self._axes,self._extents,_=layout._geometry()
  self._places=array("H",range(3*self._count))
  self._lay_out((0,1,2),_MEASURING_SIZE)
  size=32*min(max(int(_MEASURING_SIZE/self._pitch()+0.5),1),_MOST_PITCHES)

  self._extents=[extent if extent*size>=16 else 0 for extent in self._extents]
  has_x,has_y,self._stands=map(bool,self._extents)
  order=(0,1,2)if not self._stands else(0,2,1)if has_x else(1,2,0)
  self._ends=self._lay_out(order,size)
  self.width,self.height,self.depth=((end+48)//32 for end in self._ends)
  self._is_solid=has_x and has_y and self._stands
  across,down,deep=(end//2 for end in self._ends)
  self.middle=array("H",(across,down,deep))
  self.bottom=array("H",(across,self._ends[_DOWN],deep))

  self.hub=array("H",(across,0,deep))if self._is_solid else self.middle

 def _lay_out(self,order,size):

  places,ends=self._places,[]
  for direction,axis in enumerate(order):
   steps,end=self._axes[axis],int(self._extents[axis]*size+0.5)
   flip=0xFFFF if direction==_DOWN and axis==2 else 0
   for i in range(self._count):
    step=(steps[i]^flip)>>1 if steps else 0
    places[3*i+direction]=(step*end+16383)//32767
   ends.append(end)
  return ends

 def _pitch(self):

  places=self._places

  samples={}
  for at in range(0,len(places),3):
   x,y,z=places[at],places[at+1],places[at+2]
   key=(x*7919+y*6007+z*4001)%16381
   key=key*(key+5003)%65521
   point=key,x,y,z
   if point<=samples.get(key%_SAMPLES,point):
    samples[key%_SAMPLES]=point
  squares,found=[],array("H",(0,0))
  for _,x,y,z in samples.values():
   _loops.neighbors(found,places,self._count,x,y,z)
   at=3*found[1]
   x,y,z=places[at]-x,places[at+1]-y,places[at+2]-z
   squares.append(x*x+y*y+z*z)
  return sorted(squares)[(len(squares)-1)//2]**0.5 or _MEASURING_SIZE

 def noise(self,buffer,random,layer,x,y):
  _,_,step_x,step_y,weight=layer
  channels,count=self._channels,self._count
  _loops.noise(buffer,self._places,random,channels,count,x,y,step_x,step_y,weight)

 def waves(self,buffer,sine,phase,step,gain):
  _loops.waves(buffer,self._places,sine,self._channels,self._count,phase,step,gain)

 def polar(self,buffer,center,span,arms,offset):

  places,axle=self._places,_DOWN if self._is_solid else _DEEP
  _loops.polar(buffer,places,center,self._channels,self._count,axle,span,arms,offset)

 def colorize(
self,buffer,table,gain,bias,climb
):

  places,axis=self._places,_DOWN if self.height>1 else _ACROSS
  _loops.colorize(buffer,places,table,self._channels,self._count,axis,gain,bias,climb)

 def screen(self,is_line):




  if is_line not in self._screens:
   upright=is_line and(self._stands or self.width==1)
   self._screens[is_line]=Screen(
self._layout,
self._places,
_DOWN if upright else _ACROSS,
(self._ends[_DOWN if upright else _ACROSS],0 if is_line else self._ends[_DOWN]),
is_line and self._stands,
)
  return self._screens[is_line]


class Screen(Pixels):






 def __init__(
self,layout,places,axis,ends,backward
):
  step=4096
  while True:
   last_x,last_y=ends[0]*step+4095>>12,ends[1]*step+4095>>12
   self.width,self.height=(last_x+63)//32,(last_y+63)//32
   if self.width*self.height<=min(_PICTURE_PIXELS*layout._count,65535):
    break
   step=step*15//16
  Pixels.__init__(self,self.width*self.height,layout._channels)
  self._layout,self._places,self._axis=layout,places,axis
  self._left,self._step_x=(last_x,-step)if backward else(0,step)
  self._step_y=step if last_y else 0

 def _push(self):
  layout=self._layout
  _loops.sample(
layout._buffer,
self._places,
self._buffer,
self._channels,
layout._count,
self.width,
self._axis,
self._left,
self._step_x,
self._step_y,
)
  layout._push()
