

from..import _kernels
from.._base.checks import integer,width_of
from.._canvas import Canvas
from.._pixels import Pixels
from.import find
from._controls import Controlled,Option
from._effect import share









__all__=["Layer","Layers"]

_lay=_kernels.load("layers").lay
_MODES="cover","add","mask"
_MOST_LAYERS=16
_FARTHEST=65535
_BLACK=bytearray(4)
_OTHER_PIXELS="a layer's effect must be made on that layer's canvas"


def _mode_number(mode):
 if not isinstance(mode,str)or mode.lower()not in _MODES:
  raise ValueError("unknown mode; use 'cover', 'add' or 'mask'")
 return _MODES.index(mode.lower())


class Layer(Controlled):












 x=Option("x","whole",0,-_FARTHEST,_FARTHEST)
 y=Option("y","whole",0,-_FARTHEST,_FARTHEST)
 mode=Option("mode","text","cover",convert=_mode_number)
 opacity=Option("opacity","number",1.0,0,1,share)
 key=Option("key","color",None)
 opaque=Option("opaque","flag",False)

 def __init__(
self,
canvas,
*,
x=0,
y=0,
mode="cover",
opacity=1.0,
key=None,
opaque=False,
):
  super().__init__(canvas,x=x,y=y,mode=mode,opacity=opacity,key=key,opaque=opaque)
  self.canvas=canvas
  self._effect=None

 @property
 def effect(self):

  return self._effect

 @effect.setter
 def effect(self,effect):
  if effect is not None and not hasattr(effect,"draw"):
   raise TypeError("a layer's effect is None, or has a method draw(time_ms)")
  if hasattr(getattr(effect,"_strip",None),"show"):
   raise ValueError(_OTHER_PIXELS)
  self._effect=effect

 def _fit_shape(self):
  self._width=width_of(self._strip)
  self._height=self._count//self._width

 def _take_options(self,options):
  self._x,self._y=options["x"],options["y"]
  self._mode,self._weight=options["mode"],options["opacity"]
  self._key,self._opaque=options["key"],options["opaque"]

 def _draw_over(
self,below,width,height,time_ms,is_first
):

  effect,weight=self._effect,self._weight
  if not weight:
   return
  if effect is not None:
   effect.draw(time_ms)
  coverage=None if self._opaque else getattr(effect,"_coverage",None)
  if coverage and len(coverage)!=self._count:
   raise ValueError(_OTHER_PIXELS)
  key=None if self._opaque else self._key or(None if coverage else _BLACK)

  x,y=self._x,self._y
  pixels,channels=self._strip._buffer,self._channels
  left=max(x,0)
  count=min(x+self._width,width)-left

  is_copy=is_first and weight==256 and _MODES[self._mode]!="mask" and not self._key
  for row in range(max(y,0),min(y+self._height,height)if count>0 else 0):
   to,start=row*width+left,(row-y)*self._width+left-x
   if is_copy:
    _kernels.copy(below,to*channels,pixels,start*channels,count*channels)
    continue
   _lay(
below,
pixels,
coverage or _BLACK,
key or _BLACK,
channels,
to,
start,
count,
self._mode,
weight,
1 if coverage else 0,
1 if key else 0,
)


class Layers:









 def __init__(self,strip,layers=()):
  if not isinstance(strip,Pixels):
   raise TypeError("an effect draws on a Strip, a Parallel or a layout")
  if not isinstance(layers,(list,tuple)):
   raise TypeError("layers is a list, such as ['fire', 'clock']")
  self._strip,self._width=strip,width_of(strip)
  self._height=strip._count//self._width
  self._layers=()
  for entry in layers:
   options=dict(entry)if isinstance(entry,dict)else{"name":entry}
   if "name" not in options:
    raise ValueError("a layer has no 'name'; say which effect it is")
   self.add(options.pop("name"),**options)

 @property
 def layers(self):

  return self._layers

 def add(
self,
effect=None,
*,
area=None,
mode="cover",
opacity=1.0,
key=None,
opaque=False,
**options,
):








  if len(self._layers)>=_MOST_LAYERS:
   raise ValueError(f"too many layers; use at most {_MOST_LAYERS}")
  make=find(effect)if isinstance(effect,str)else effect
  if not(callable(make)or(make is None and not options)):
   raise TypeError("give a layer an effect's name or class, so that it draws on the layer")
  x,y,canvas=self._canvas_for(area)
  layer=Layer(canvas,x=x,y=y,mode=mode,opacity=opacity,key=key,opaque=opaque)
  if make is not None:
   layer.effect=make(canvas,**options)
  self._layers+=(layer,)
  return layer

 def _canvas_for(self,area):
  if area is None:
   return 0,0,Canvas(self._strip)
  if getattr(self._strip,"_is_scattered",False):
   raise ValueError("points have no rows for an area; leave it out, or use a mask")
  sizes=(4,)if self._height>1 else(2,4)
  if not isinstance(area,(list,tuple))or len(area)not in sizes:
   raise TypeError("area is (x, y, width, height), or on a strip (start, count)")
  x,y,width,height=area if len(area)==4 else(area[0],0,area[1],1)
  integer("the area's width",width,1,_FARTHEST)
  integer("the area's height",height,1,_FARTHEST//width)
  return x,y,Canvas(self._strip,width=width,height=height)

 def remove(self,layer):

  if layer not in self._layers:
   raise ValueError("that is none of these layers")
  self._layers=tuple(other for other in self._layers if other is not layer)

 def draw(self,time_ms):

  strip,is_first=self._strip,True
  _kernels.copy(strip._buffer,0,_BLACK,0,strip._channels)
  _kernels.repeat(strip._buffer,strip._channels,strip._count*strip._channels)
  for layer in self._layers:
   layer._draw_over(strip._buffer,self._width,self._height,time_ms,is_first)
   is_first=False
  strip._push()
