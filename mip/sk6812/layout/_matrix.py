

from.._base.checks import flag,integer,width_of
from.._drawable import Drawable,coordinate
from.._indexing import position
from._base import Layout,check_count,check_source,loops,place_array
from._lines import Segment









ORIGINS=("top-left","top-right","bottom-left","bottom-right")


_index_of,_plot,_isinstance,_tuple=Drawable._index_of,loops.plot,isinstance,tuple


def _along(x,y,width,height,vertical,serpentine):

 if vertical:
  x,y,width=y,x,height
 return y*width+(width-1-x if serpentine and y&1 else x)


class _Grid(Layout,Drawable):


 def __init__(self,width,height,parts):
  self.width,self.height=width,height
  super().__init__(width*height,parts)


  self._cell_places=self._places if type(self).__setitem__ is loops.store else None

 def pixel(self,x,y,color=None):
  if color is None or not _plot(self,x,y,color):
   return Drawable.pixel(self,x,y,color)
  return None

 def _position(self,index):
  if _isinstance(index,_tuple):
   index=_index_of(self,index)
   if index<self._count:
    return index
  return position(index,self._count)

 def _home(self):
  return(self._first_strip if self._places else self),self._places

 def _exchange(self,start,stop,outward):
  loops.transfer(self,self._links,start,stop,outward)

 def row(self,y):

  return Segment(self,coordinate("y",y,self.height)*self.width,self.width)

 def column(self,x):

  return Segment(self,coordinate("x",x,self.width),step=self.width)

 def window(self,x,y,width,height):

  integer("x",x,0,self.width-1)
  integer("y",y,0,self.height-1)
  integer("width",width,1,self.width-x)
  integer("height",height,1,self.height-y)
  places=place_array(range(width*height))
  for i in range(width*height):
   places[i]=(y+i//width)*self.width+x+i%width
  return _Grid(width,height,[(self,0,places)])

 def __repr__(self):
  return f"<Matrix of {self.width} by {self.height} pixels>"


def grid_of(strip,width,places):

 return _Grid(width,len(places)//width,[(strip,0,places)])


class Matrix(_Grid):















 def __init__(
self,
strip,
width,
height,
*,
serpentine=False,
vertical=False,
origin="top-left",
rotate=0,
tile=None,
tile_serpentine=False,
tile_vertical=False,
):
  length=check_source(strip)
  count=integer("width",width,1,65535)*integer("height",height,1,65535)
  if count>length:
   raise ValueError(f"{width} by {height} needs {count} pixels; the strip has {length}")
  flag("serpentine",serpentine)
  flag("tile_serpentine",tile_serpentine)
  flag("vertical",vertical)
  flag("tile_vertical",tile_vertical)
  if origin not in ORIGINS:
   raise ValueError("unknown origin; use one of "+", ".join(ORIGINS))
  if rotate not in(0,90,180,270):
   raise ValueError(f"cannot rotate by {rotate!r}; use 0, 90, 180 or 270")
  if tile is None:
   tile=width,height
  if not isinstance(tile,(tuple,list))or len(tile)!=2:
   raise TypeError("tile must be the (width, height) of one panel")
  across=integer("tile width",tile[0],1,width)
  down=integer("tile height",tile[1],1,height)
  if width%across or height%down:
   raise ValueError(f"tiles of {across} by {down} do not fill {width} by {height}")

  turned=rotate in(90,270)
  mirror_x=(rotate in(90,180))!=origin.endswith("right")
  mirror_y=(rotate in(180,270))!=origin.startswith("bottom")
  columns,rows=width//across,height//down
  places=place_array(range(count))
  for i in range(count):
   x,y=(i//height,i%height)if turned else(i%width,i//width)
   x=width-1-x if mirror_x else x
   y=height-1-y if mirror_y else y
   panel=_along(x//across,y//down,columns,rows,tile_vertical,tile_serpentine)
   inside=_along(x%across,y%down,across,down,vertical,serpentine)
   places[i]=panel*across*down+inside
  if turned:
   width,height=height,width
  super().__init__(width,height,[(strip,0,places)])


 __setitem__,pixel=_Grid.__setitem__,_Grid.pixel


class Tiled(_Grid):






 def __init__(self,rows):
  if not isinstance(rows,(tuple,list))or not rows:
   raise TypeError("Tiled takes a list of rows, such as [[left, right]]")
  parts=[]
  width=top=0
  for row in rows:
   if not isinstance(row,(tuple,list))or not row:
    raise TypeError("Tiled takes a list of rows, such as [[left, right]]")
   if not all(isinstance(panel,_Grid)for panel in row):
    raise TypeError("each tile must be a matrix")
   if not all(width_of(panel)*panel.height==panel._count for panel in row):
    raise ValueError("a tile's width or height was changed; create it anew")
   width=width or sum(panel.width for panel in row)
   height,left=row[0].height,0
   check_count(width*(top+height))
   for panel in row:
    if panel.height!=height:
     raise ValueError(f"tiles {height} and {panel.height} high share a row")
    for y in range(height):
     places=range(y*panel.width,(y+1)*panel.width)
     parts.append((panel,(top+y)*width+left,places))
    left+=panel.width
   if left!=width:
    raise ValueError(f"rows are {width} and {left} wide; make them equal")
   top+=height
  super().__init__(width,top,parts)
