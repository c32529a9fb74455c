

from.._base.checks import width_of
from._colors import PaletteControl
from._functions import atan2,hypot
from._graph import ANY,COLUMN,ENDLESS,EXACT,PIXEL,ROW,TIME
from._value import Value









EPOCH_MS=16000
NAMES="t","x","y","z","index","count","angle","radius","clock"
_RUN=32


class Shape:





 def __init__(self,strip):
  self.count,self.channels=strip._count,strip._channels
  self.geometry=strip._geometry()if hasattr(strip,"_geometry")else None
  self.columns=self.count if self.geometry else width_of(strip)
  self.rows=-(-self.count//self.columns)
  self.is_grid=self.columns>1 and self.rows>1
  self.width=self.columns if self.is_grid else min(self.count,_RUN)
  self.height=-(-self.count//self.width)
  self._farthest=0.0

 def farthest(self):

  if not self.geometry:
   return hypot(self.columns-1,self.rows-1)/2
  self._farthest=self._farthest or _farthest(self.geometry,self.count)
  return self._farthest


class Pixel:


 def __init__(self,graph,shape,controls):
  self._graph,self._shape,self._controls=graph,shape,controls
  self._zero=Value(graph,{})

 def __getattr__(self,name):
  if name in self._controls:
   value=self._control(self._controls[name])
  elif name in("x","y","z"):
   value=self._axis("xyz".index(name))
  elif name in NAMES:
   value=getattr(self,"_make_"+name)()
  else:
   raise AttributeError(
f"p has no '{name}'; it has {', '.join(NAMES)}. "
+f"For a control, write @pattern({name}=1.0)"
)
  setattr(self,name,value)
  return value

 def clock(self,rate):

  rate=self._zero.lift(rate)
  if not rate.is_exact()or rate.varies()&TIME:
   raise ValueError(
"p.clock takes controls and numbers, with + - * /; else use p.t * rate"
)
  lead=self._graph.node("lead",(rate.exact(),),-ANY,ANY,varies=TIME|ENDLESS)
  return self.t*rate+rate.of(lead,1)

 def _leaf(
self,op,high,varies,factor=1,data=None
):
  return self._zero.of(self._graph.node(op,(),0,high,data,varies),factor)

 def _control(self,option):
  name,channels=option.name,self._shape.channels
  if option.kind=="palette":
   return PaletteControl(self._graph,name,channels)
  if option.kind=="color":
   return tuple(self._leaf("control",255,EXACT,1,(name,at))for at in range(channels))
  low,high=(0,1)if option.kind=="flag" else(option.least,option.most)
  return self._zero.of(self._graph.node("control",(),low,high,(name,None),EXACT),1)

 def _make_t(self):
  epoch=self._leaf("epoch",ANY,EXACT|TIME|ENDLESS)
  return epoch+self._leaf("elapsed",EPOCH_MS,TIME,0.001)

 def _make_count(self):
  return self._shape.count

 def _make_index(self):
  column,row=self._place()
  return column+row*self._shape.columns

 def _place(self):

  shape=self._shape
  if shape.is_grid:
   column=self._leaf("column",shape.columns-1,COLUMN)
   return column,self._leaf("row",shape.rows-1,ROW)
  index=self._leaf("index",shape.count-1,PIXEL)
  return(index,self._zero)if shape.rows==1 else(self._zero,index)

 def _axis(self,axis):
  shape=self._shape
  if shape.geometry and shape.geometry[0][axis]:
   return self._leaf("axis",65535,PIXEL,1/65535,axis)
  if shape.geometry or axis==2:
   return self._zero
  return self._place()[axis]/((shape.columns,shape.rows)[axis]-1)

 def _offsets(self):

  shape=self._shape
  if shape.geometry:
   _,extents,center=shape.geometry
   return[(self._axis(axis)-center[axis])*extents[axis]for axis in range(3)]
  column,row=self._place()
  return[column-(shape.columns-1)/2,row-(shape.rows-1)/2]

 def _make_angle(self):
  x,y=self._offsets()[:2]
  return atan2(y,x)

 def _make_radius(self):
  return hypot(*self._offsets())/self._shape.farthest()


def _farthest(geometry,count):
 axes=[(steps,extent/65535,middle*65535)for steps,extent,middle in zip(*geometry)]
 most=0.0
 for i in range(count):
  square=0.0
  for steps,scale,middle in axes:
   if steps:
    offset=(steps[i]-middle)*scale
    square+=offset*offset
  most=max(most,square)
 return most**0.5
