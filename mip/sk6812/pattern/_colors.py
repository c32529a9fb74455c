






from._functions import clamp,floor
from._graph import ONE
from._value import DIM,Value,traced









class Hsv:


 def __init__(self,turns,s,v):
  self.parts=turns,clamp(s),clamp(v)

 def __iter__(self):
  turns,s,v=self.parts
  for ahead in(0,2/3,1/3):
   dip=clamp(2-abs((turns+ahead)%1*6-3))
   yield(v-v*s*dip)*255

 def __getitem__(self,index):
  return tuple(self)[index]

 def __mul__(self,_):
  raise TypeError("a color cannot be multiplied; "+DIM)

 __rmul__=__mul__


class PaletteControl:


 def __init__(self,graph,name,channels):
  self.graph,self.name,self.channels=graph,name,channels


def hsv(hue,s=1,v=1):






 values=traced(hue,s,v)
 if values:
  return Hsv(values[0].scaled(1/360).wrapped(1),values[1],values[2])
 return tuple(int(channel+0.5)for channel in Hsv(hue/360,s,v))


def rgb(r,g,b,w=0):




 return _color([clamp(level)*255 for level in(r,g,b,w)])


def palette(colors,position,v=1):






 entry,v=floor(clamp(position)*255+0.5),clamp(v)
 table:"Any"
 if isinstance(colors,PaletteControl):
  table,entry=colors.name,Value(colors.graph,{}).lift(entry)
  channels=colors.channels
 else:
  from.._colors import table as table_of

  if isinstance(colors,list)and any(traced(*channels_of(each))for each in colors):
   raise TypeError("a palette's colors cannot come from p; use mix() for those")
  table=bytes(table_of(None,colors))
  channels=4 if any(table[at]for at in range(3,1024,4))else 3
 if not isinstance(entry,Value):
  return _color([level*v for level in table[4*entry:4*entry+4]])
 index=(entry/ONE).fixed()
 nodes=[entry.graph.node("lookup",(index,),0,ONE,(table,at))for at in range(channels)]
 return tuple(entry.of(node)*v*255 for node in nodes)


def mix(first,second,amount):




 if isinstance(first,(Value,int,float,bool)):
  return first+(second-first)*amount
 pairs,amount=zip(channels_of(first),channels_of(second)),clamp(amount)
 return _color([mix(one,other,amount)for one,other in pairs])


def _color(levels):

 if not traced(*levels):
  levels=[int(clamp(level,0,255)+0.5)for level in levels]
 return tuple(levels if may_be_lit(levels[3])else levels[:3])


def may_be_lit(level):
 return bool((level.terms or level.constant)if isinstance(level,Value)else level)


def channels_of(color):

 if color is None:
  raise TypeError("None is no color; return hsv(...) or rgb(...) after every `if`")
 if isinstance(color,(Value,float,PaletteControl)):
  raise TypeError(
"a number or a palette is no color; return hsv(...), rgb(...) or palette(...), "
"and give mix() its colors as '#ff8000'"
)
 if isinstance(color,Hsv)or(isinstance(color,(tuple,list))and len(color)in(3,4)):
  return(tuple(color)+(0,))[:4]
 from.._colors import parse

 return(parse(color)+(0,))[:4]
