

import math
from array import array

from..import _kernels
from.import _arithmetic as arithmetic
from._graph import ONE
from._sums import LONGEST_PERIOD
from._value import Value,traced





_NOISE_PERIOD,_NOISE_TOP=256,255*256
_TURN=2*math.pi


def wave(x):

 if not isinstance(x,Value):
  return 0.5-0.5*math.cos(x%1*_TURN)
 return x.of(x.graph.node("wave",(x.wrapped(1).fixed(),),0,ONE))


def triangle(x):

 return 1-abs(x%1*2-1)


def sin(x):

 if not isinstance(x,Value):
  return math.sin(x)
 return wave(x.scaled(1/_TURN,0.25)).scaled(2,-1)


def cos(x):

 if not isinstance(x,Value):
  return math.cos(x)
 return wave(x.scaled(1/_TURN)).scaled(-2,1)


def floor(x):

 return arithmetic.floor(x)if isinstance(x,Value)else math.floor(x)


def sqrt(x):

 return arithmetic.sqrt(x)if isinstance(x,Value)else math.sqrt(x)


def exp(x):

 return arithmetic.exp2(x/math.log(2))if isinstance(x,Value)else math.exp(x)


def log(x):

 return arithmetic.log2(x)*math.log(2)if isinstance(x,Value)else math.log(x)


def hypot(*sides):

 values=traced(*sides)
 if not values:
  return math.sqrt(sum(side*side for side in sides))
 length=arithmetic.magnitude(values[0])
 for side in map(arithmetic.magnitude,values[1:]):
  a,b=length.fixed(),side.fixed()
  if a.high and b.high:
   high=hypot(a.high/ONE,b.high/ONE)*ONE*1.001+2
   length=side.of(side.graph.node("hypot",(a,b),0,high))
  else:
   length+=side
 return length


def atan2(y,x):

 if not traced(y,x):
  return math.atan2(y,x)
 y,x=traced(y,x)
 sides=arithmetic.magnitude(y).fixed(),arithmetic.magnitude(x).fixed()
 angle=x.of(x.graph.node("atan",sides,0,1.571*ONE))
 angle=arithmetic.select(x<0,math.pi-angle,angle)
 return arithmetic.select(y<0,-angle,angle)


def clamp(x,least=0,most=1):

 values=traced(x,least,most)
 return arithmetic.clamp(*values)if values else min(max(x,least),most)


def smoothstep(start,end,x):

 along=clamp((x-start)/(end-start))
 return along*along*(3-2*along)


def noise(x,y=0,z=0):




 values=traced(x,y,z)
 if not values:
  return _once("noise",_NOISE_PERIOD,(x,y,z),noise_table())/_NOISE_TOP
 args=[value.wrapped(_NOISE_PERIOD).fixed()for value in values]
 return values[0].of(values[0].graph.node("noise",args,0,_NOISE_TOP),1/_NOISE_TOP)


def noise_table():
 from..effects._effect import random_table

 return random_table(0)


def random(key,*keys):





 state=0
 for each in(key,)+keys:
  values=traced(state,each)
  if values:
   args=[values[0].fixed(),values[1].wrapped(LONGEST_PERIOD).fixed()]
   state=values[0].of(values[0].graph.node("scramble",args,0,ONE-1))
  else:
   state=_once("scramble",LONGEST_PERIOD,(state,each))/ONE
 return state


def _once(kernel,period,numbers,*tables):

 memory=array("i",[int(number%period*ONE+0.5)for number in numbers])
 places=tuple(range(len(numbers)))
 getattr(_kernels.load("pattern"),kernel)(memory,1,0,*(places+tables))
 return memory[0]
