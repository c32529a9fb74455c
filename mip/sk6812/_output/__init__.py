



















from array import array

from..import _kernels,_platform
from.._pixels import Pixels









DEFAULTS={}


class Option:


 def __init__(self,name,default):
  self.name=name
  DEFAULTS[name]=default

 def __get__(self,owner,_=None):
  return self if owner is None else owner._output.get(self.name)

 def __set__(self,owner,value):
  owner._output.set(self.name,value)


class Adjustable(Pixels):


 brightness=Option("brightness",1.0)

 gamma=Option("gamma",1.0)

 level=Option("level",1.0)

 max_ma=Option("max_ma",None)

 white=Option("white","none")

 white_die=Option("white_die","neutral")





 correction=Option("correction",None)

 white_point=Option("white_point",None)

 dither=Option("dither",False)

 keep_lit=Option("keep_lit",False)



class TablePass:


 bytewise=True
 limit=None

 def __init__(self,order,scale,curve):
  self.order=order
  self.levels=bytearray(256)
  _kernels.scale_curve(self.levels,curve,round(scale*65536))

 def render(self,wire,pixels):
  _apply_levels(wire,pixels,self.levels,self.order,len(self.order),len(pixels))



_apply_levels=_kernels.apply_levels


def _gamma_curve(gamma):

 curve,top=array("H",bytes(512)),255*256/255.0**gamma


 half,nearest=0.5**gamma,round
 for i in range(255,0,-1):
  curve[i]=nearest(i**gamma*top if i>127 else curve[2*i]*half)
 return curve


class Output:






 def __init__(self,variant,order,count):
  self.variant,self.count=variant,count
  self.order=bytes(map("RGBW".index,order))
  self.wire_size=count*len(order)
  self.sender=None
  self._extras=None
  self._ulab=None
  self._curve=1,None
  if _platform.implementation=="circuitpython":
   from.circuitpython import create

   self._ulab=create(self.order,count)
  self.options=dict(DEFAULTS)
  if variant.name=="SK6812RGBWP8-BW-A":
   self.options["white_die"]="cool"

 def attach(self,sender):

  self.sender=sender

 def configure(self,options):

  for name in options:
   self.options[name]=self._checked(name,options[name])
  self.current=Output._build(self,"")

 def _checked(self,name,value):

  if name not in DEFAULTS:
   from.._base.errors import unknown_option

   raise unknown_option(name,DEFAULTS)
  if value is self.options[name]:
   return value
  if isinstance(value,(int,float))and(
0<=value<=1 if name=="brightness" else name=="gamma" and 0.1<=value<=10
):
   return value
  from.options import Extras,check,load_for

  load_for(name,value)
  self._extras=self._extras or Extras(self,self._ulab is not None)
  return check(name,value,self.variant,len(self.order),self.count)

 def get(self,name):
  return self.options[name]

 def set(self,name,value):

  value,old=self._checked(name,value),self.options[name]
  if value==old:
   return
  try:
   self.options[name]=value
   last=self.current
   new=self._build(name)


   self.current=(self.current,new)[self.current is last]
  except BaseException:
   self.options[name]=old
   raise

 def _build(self,name):

  gamma,curve=self._curve
  if gamma!=self.options["gamma"]:
   gamma=self.options["gamma"]
   curve=None if gamma==1 else _gamma_curve(gamma)
   self._curve=gamma,curve
  build=self._extras.build if self._extras else self.bytewise_pass
  return build(self.options["brightness"],curve)

 def bytewise_pass(self,scale,curve):

  if self._ulab:
   return self._ulab.pass_for(scale,self.options["gamma"],curve,TablePass)
  return TablePass(self.order,scale,curve)
