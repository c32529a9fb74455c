

from.._base.checks import flag,integer,width_of
from._base import Layout,check_count,check_source,loops,place_array
from._lines import Segment










_TEXTS,_NO_ARRAYS=(str,bytes),(list,tuple,str)

ORIGINS=("top-left","top-right","bottom-left","bottom-right")


def _along(x,y,width,height,vertical,serpentine):

 if vertical:
  x,y,width=y,x,height
 return y*width+(width-1-x if serpentine and y&1 else x)


def _coordinate(name,value,size):

 if not isinstance(value,int):
  if not hasattr(value,"__index__"):
   raise TypeError(f"{name} must be a whole number; for an area use window()")
  value=value.__index__()
 if not-size<=value<size:
  raise IndexError(f"{name} {value} out of range; use 0 to {size - 1}")
 return value%size


class _Grid(Layout):


 def __init__(self,width,height,parts):
  self.width,self.height=width,height
  self._painter=None
  super().__init__(width*height,parts)

 def _position(self,index):
  if not isinstance(index,tuple):
   return super()._position(index)
  if len(index)!=2:
   raise TypeError("a matrix takes [x, y] or [index]")
  x=_coordinate("x",index[0],self.width)
  return _coordinate("y",index[1],self.height)*self.width+x

 def row(self,y):

  return Segment(self,_coordinate("y",y,self.height)*self.width,self.width)

 def column(self,x):

  return Segment(self,_coordinate("x",x,self.width),step=self.width)

 def window(self,x,y,width,height):

  integer("x",x,0,self.width-1)
  integer("y",y,0,self.height-1)
  integer("width",width,1,self.width-x)
  integer("height",height,1,self.height-y)
  places=place_array(range(width*height))
  for i in range(width*height):
   places[i]=(y+i//width)*self.width+x+i%width
  return _Grid(width,height,[(self,0,places)])



 def _paint(self):
  if self._painter is None:
   from._drawing import Painter

   self._painter=Painter(self)
  return self._painter

 def text(self,text,x,y,color):

  if not isinstance(text,_TEXTS):
   raise TypeError("text must be a string; use str()")
  self._paint().begin(color,x,y).text(text,x,y,1)
  self._painter.finish()

 def pixel(self,x,y,color=None):





  try:
   inside=0<=x<self.width and 0<=y<self.height
  except TypeError:
   raise TypeError("x and y must be whole numbers")
  if inside:
   if color is None:
    return self[y*self.width+x]
   self[y*self.width+x]=color
  return None

 def hline(self,x,y,width,color):

  self.rect(x,y,width,1,color,True)

 def vline(self,x,y,height,color):

  self.rect(x,y,1,height,color,True)

 def fill_rect(self,x,y,width,height,color):

  self.rect(x,y,width,height,color,True)

 def line(self,x1,y1,x2,y2,color):

  self._paint().begin(color,x1,y1,x2,y2).line(x1,y1,x2,y2,1)
  self._painter.finish()

 def rect(
self,x,y,width,height,color,fill=False
):




  self._paint().begin(color,x,y,width,height).rect(x,y,width,height,1,fill)
  self._painter.finish()

 def ellipse(
self,x,y,x_radius,y_radius,color,fill=False
):




  stencil=self._paint().begin(color,x,y,x_radius,y_radius)
  if x_radius or y_radius:
   stencil.ellipse(x,y,x_radius,y_radius,1,fill)
  else:
   stencil.pixel(x,y,1)
  self._painter.finish()

 def poly(self,x,y,corners,color,fill=False):




  if isinstance(corners,_NO_ARRAYS):
   raise TypeError("corners must be an array, such as array('h', [x1, y1, x2, y2])")
  self._paint().begin(color,x,y).poly(x,y,corners,1,fill)
  self._painter.finish()

 def blit(
self,image,x=0,y=0,key=-1,palette=None
):






  self._paint().blit(image,x,y,key,palette)

 def scroll(self,right,down):




  width,channels=width_of(self),self._channels
  height=self._count//width
  integer("right",right,-65535,65535)
  integer("down",down,-65535,65535)
  size,rows=(width-abs(right))*channels,height-abs(down)
  if size>0:
   self._pull()
   for row in range(rows):
    y=height-1-row if down>0 else row
    to=(y*width+max(right,0))*channels
    loops.move(self._buffer,to,to-(down*width+right)*channels,size)
   self._push()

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
