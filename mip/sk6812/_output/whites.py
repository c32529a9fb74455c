





from array import array

from..import _kernels
from.._base.blackbody import linear_rgb,to_srgb
from.run import Run
from.tint import DIES







loops=_kernels.load("dies")

_SCREEN_WHITE=154


def _mireds(kelvin):
 return round(1e6/kelvin)


def _shares(mireds,amber,warm,cool):

 if mireds>=amber:
  return 0,0,256
 if mireds>=warm:
  share=256*(mireds-warm)//(amber-warm)
  return 256-share,0,share
 if mireds>cool:
  share=256*(warm-mireds)//(warm-cool)
  return 256-share,share,0
 return 0,256,0


def _mireds_of_w(white_die,warm,cool):

 if isinstance(white_die,tuple):
  return(warm+cool)//2
 return _mireds(DIES.get(white_die,white_die))


def _mireds_by_coolness():

 found=array("H")
 last_mireds,last_coolness=1000,-1.0
 for mireds in range(1000,60,-20):
  red,green,blue=map(to_srgb,linear_rgb(1e6/mireds))
  coolness=100*(green+blue)/red-0.5
  while len(found)<min(coolness,256):
   part=(len(found)-last_coolness)/(coolness-last_coolness)
   found.append(round(last_mireds+(mireds-last_mireds)*part))
  last_mireds,last_coolness=mireds,coolness
 while len(found)<256:
  found.append(last_mireds)
 return found


class WhitesOnly(Run):





 is_white=True

 def __init__(self,variant,dies,count):
  order="".join("RGB"["WCA".index(die)]for die in dies)if "C" in dies else "RGB"
  super().__init__(variant,dies,count,order)
  self.source=bytearray(3*count)
  if dies=="W":
   self.levels,self._plan=bytearray(3*count),array("H",(1,3,0,256,0))
  self._whites=tuple(map(_mireds,variant.white_k))
  self._by_coolness=_mireds_by_coolness()if "C" in dies else None

  self._values=None,b""
  self._rows=None,b""

 def _make_rows(self,temperatures,shift,gamma):

  if self._values[0]!=gamma:
   root=1/gamma
   self._values=gamma,bytes([int(255*(i/256)**root+0.5)for i in range(257)])
  values,rows=self._values[1],bytearray()
  amber,warm,cool=self._whites
  for mireds in temperatures:
   for share in _shares(mireds+shift,amber,warm,cool):
    rows.append(values[share])
  return bytes(rows)

 def _mixes(self,options):

  if "C" not in self.dies:
   return(b"\xff\0\0" if self.dies=="W" else b"\xff\xff\xff")*257
  gamma,point=key=options["gamma"],options["white_point"]
  if self._rows[0]!=key:
   shift=_mireds(point)-_SCREEN_WHITE if point else 0
   self._rows=key,self._make_rows(self._by_coolness,shift,gamma)
  own=_mireds_of_w(options["white_die"],*self._whites[1:])
  return self._rows[1]+self._make_rows((own,),0,gamma)

 def adapt(self,options):
  mixes=self._mixes(options)
  trim=(options["correction"]or())[3:]
  options.update(white="none",white_point=None,correction=trim*3 or None)
  return mixes

 def gather(self,mixes):
  loops.mix_whites(self.source,self.pixels,mixes,self.count)

 def spread(self,mixes):
  if self.levels is not self.wire:
   loops.rearrange(self.wire,self.levels,self._plan,self.count)


class TwoWhites(Run):


 def __init__(self,variant,dies,count):
  super().__init__(variant,dies,count,"RGBW")
  self.levels=bytearray(4*count)

 def adapt(self,options):
  _,warm,cool=map(_mireds,self.variant.white_k)
  mireds=min(max(_mireds_of_w(options["white_die"],warm,cool),cool),warm)
  if not isinstance(options["white_die"],tuple):
   options["white_die"]=1e6/mireds
  share=_shares(mireds,warm+1,warm,cool)[0]

  whites={"W":(3,share,128),"C":(3,256-share,127)}
  plan=array("H",(5,4))
  for die in self.dies:
   plan.extend(array("H",whites.get(die)or("RGB".index(die),256,0)))
  return plan

 def spread(self,plan):
  loops.rearrange(self.wire,self.levels,plan,self.count)
