

from.._base.checks import flag,integer
from._base import NOWHERE,Layout,check_source,place_array









_int=int


class Segment(Layout):







 def __init__(
self,strip,start,count=None,*,step=1
):
  length=check_source(strip)
  integer("start",start,0,length-1)
  integer("step",step,1,65535)
  most=(length-start+step-1)//step
  count=most if count is None else integer("count",count,1,most)
  super().__init__(count,[(strip,0,range(start,start+count*step,step))])


class Reversed(Layout):


 def __init__(self,strip):
  count=check_source(strip)
  super().__init__(count,[(strip,0,range(count-1,-1,-1))])


class Mirrored(Layout):


 def __init__(self,strip):
  length=check_source(strip)
  count=(length+1)//2

  far=range(length-1,count-1,-1)
  parts=[(strip,0,range(count)),(strip,0,far)]
  super().__init__(count,parts if len(far)else parts[:1])


class Joined(Layout):


 def __init__(self,*strips):
  if not strips:
   raise ValueError("nothing to join; give one strip or more")
  parts,count=[],0
  for strip in strips:
   length=check_source(strip)
   parts.append((strip,count,range(length)))
   count+=length
  super().__init__(count,parts)


class Mapped(Layout):


 def __init__(self,strip,indexes):
  last=check_source(strip)-1
  places=place_array(())
  if indexes is None or isinstance(indexes,(str,int,float)):
   raise TypeError("indexes must be a list of the strip's pixels, such as [2, 0, 1]")
  for index in indexes:
   if len(places)==65535:
    raise ValueError("too many indexes; the most is 65535")
   places.append(NOWHERE if index is None else integer("index",index,0,last))
  super().__init__(len(places),[(strip,0,places)])


class Ring(Layout):






 def __init__(self,strip,start=0,*,reverse=False):
  count=check_source(strip)
  integer("start",start,0,count-1)
  flag("reverse",reverse)
  if reverse:
   head,tail=range(start,-1,-1),range(count-1,start,-1)
  else:
   head,tail=range(start,count),range(start)
  parts=[(strip,0,head),(strip,len(head),tail)]
  super().__init__(count,parts if len(tail)else parts[:1])

 def _position(self,index):
  if index.__class__ is not _int and not isinstance(index,int):
   if not hasattr(index,"__index__"):
    return super()._position(index)
   index=index.__index__()
  return index%self._count

 def index_at(self,degrees):

  if isinstance(degrees,str)or degrees is None:
   raise TypeError("degrees must be a number")
  return int((degrees%360*self._count+180)//360)%self._count

 @property
 def points(self):

  from._points import circle

  return circle(self._count)

 def _geometry(self):

  from._points import circle_geometry

  return circle_geometry(self._count)
