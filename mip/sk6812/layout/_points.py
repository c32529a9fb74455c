

from array import array
from math import cos,pi,sin

from.._indexing import position
from._base import Layout,check_source,place_array















_FARTHEST=1e30
_NOISE=1e-6
_NUMBERS,_TEXTS=(int,float),(str,bytes)


def _numbers(point,index):

 try:
  if len(point)in(2,3)and not isinstance(point,_TEXTS):

   return[value if isinstance(value,_NUMBERS)else value+0.0 for value in point]
 except TypeError:
  pass
 raise TypeError(f"point {index} must be two or three numbers: (x, y) or (x, y, z)")


def _offsets(points,count):

 try:
  points=iter(points)
 except TypeError:
  raise TypeError("points must be a list of (x, y) or (x, y, z), one for each pixel")
 first=[]
 offsets=[]
 found=0
 for point in points:
  if found==count:
   raise ValueError(f"more points than the {count} pixels; give one for each")
  values=_numbers(point,found)
  if not found:
   first,offsets=values,[array("f",range(count))for _ in values]
  if len(values)!=len(first):
   raise ValueError(f"point {found} has {len(values)} numbers, but point 0 {len(first)}")
  for axis,value in enumerate(values):
   offset=value-first[axis]
   if not-_FARTHEST<offset<_FARTHEST:
    raise ValueError(f"point {found} has {value}; use finite numbers under 1e30")
   offsets[axis][found]=offset
  found+=1
 if found<count:
  raise ValueError(f"{found} points for {count} pixels; give one for each, or use a Segment")
 return first,offsets


def measure(points,count):

 first,offsets=_offsets(points,count)
 ends=[(min(values),max(values))for values in offsets]
 longest=max(most-least for least,most in ends)
 axes=[]
 for origin,(least,most)in zip(first,ends):
  values=offsets.pop(0)
  length,steps=0.0,None
  if most-least>longest*_NOISE:
   length,steps=most-least,place_array(range(count))
   for i in range(count):
    steps[i]=int((values[i]-least)/length*65535+0.5)
  axes.append((origin+least,length,steps))
 return axes


def _geometry_of(axes,center):
 axes=(axes+[(0,0,None)])[:3]
 longest=max(length for _,length,_ in axes)or 1
 return(
tuple(steps for _,_,steps in axes),
tuple(length/longest for _,length,_ in axes),
tuple(center),
)


class _Coordinates:


 def __init__(self,count,point_at):
  self._count,self._point_at=count,point_at

 def __len__(self):
  return self._count

 def __getitem__(self,index):
  return self._point_at(position(index,self._count))

 def __iter__(self):
  for i in range(self._count):
   yield self._point_at(i)

 def __repr__(self):
  return f"<{self._count} points>"


def circle(count):

 step=2*pi/count
 return _Coordinates(count,lambda i:(cos(i*step),sin(i*step)))


def circle_geometry(count):

 axes=measure(circle(count),count)
 center=[-least/length if length else 0.5 for least,length,_ in axes]
 return _geometry_of(axes,center+[0.5])


class _Measured:


 def __init__(self,axes):
  self.axes=axes


class Points(Layout):






 _is_scattered=True

 def __init__(self,strip,points):
  count=check_source(strip)
  self._axes=points.axes if isinstance(points,_Measured)else measure(points,count)
  super().__init__(count,[(strip,0,range(count))])

 def _geometry(self):

  return _geometry_of(self._axes,(0.5,0.5,0.5))

 def _point_at(self,index):
  return tuple(
least+steps[index]/65535*length if steps else least
for least,length,steps in self._axes
)

 @property
 def points(self):

  return _Coordinates(self._count,self._point_at)


def stored_points(strip,axes,leds=None):

 if leds:
  places=place_array(leds)
  strip=Layout(len(places),[(strip,0,places)])
 measured=_Measured(
[(least,length,steps and place_array(steps))for least,length,steps in axes]
)
 return Points(strip,measured)
