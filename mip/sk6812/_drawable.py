





from.import _kernels,_platform
from._base.checks import integer,width_of
from._pixels import Pixels









_TEXTS,_NO_ARRAYS=(str,bytes),(list,tuple,str)
_loaded_placing=None


def coordinate(name,value,size):

 if not isinstance(value,int):
  if not hasattr(value,"__index__"):
   raise TypeError(f"{name} must be a whole number; for an area use window()")
  value=value.__index__()
 if not-size<=value<size:
  raise IndexError(f"{name} {value} out of range; use 0 to {size - 1}")
 return value%size


def _placer():
 global _loaded_placing
 if _loaded_placing is None:
  from.import _placing

  _loaded_placing=_placing
 return _loaded_placing


class Drawable(Pixels):




 _painter=None

 def _index_of(self,place):

  if len(place)!=2:
   raise TypeError("a matrix takes [x, y] or [index]")
  x,y=place
  width=self.width
  if not(type(x)is type(y)is int and 0<=x<width and 0<=y<self.height):
   x,y=coordinate("x",x,width),coordinate("y",y,self.height)
  return y*width+x

 def _home(self):

  return self,range(self._count)

 def _exchange(self,start,stop,outward):
  pass

 def _paint(self,x,y,across=0,down=0):

  if not(
isinstance(x,int)
and isinstance(y,int)
and isinstance(across,int)
and isinstance(down,int)
):
   raise TypeError("positions and sizes must be whole numbers; use int() or round()")
  if self._painter is None:
   if _platform.implementation=="micropython":
    from._stencil import Stencil

    self._painter=Stencil(self)
   else:
    from._brush import Brush

    self._painter=Brush(self,*self._home())
  return self._painter

 def text(
self,
text,
x,
y,
color,
*,
font=None,
align="left",
):







  if not isinstance(text,_TEXTS):
   raise TypeError("text must be a string; use str()")
  if font is not None:
   _placer().open_font(font).draw(self,text,x,y,color,align)
   return
  painter=self._paint(x,y)
  if align!="left":
   x=_placer().first_cell(text,x,align)
  painter.begin(color).text(text,x,y,1)
  painter.finish()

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

  self._paint(x1,y1,x2,y2).begin(color).line(x1,y1,x2,y2,1)
  self._painter.finish()

 def rect(
self,x,y,width,height,color,fill=False
):




  self._paint(x,y,width,height).begin(color).rect(x,y,width,height,1,fill)
  self._painter.finish()

 def ellipse(
self,x,y,x_radius,y_radius,color,fill=False
):




  surface=self._paint(x,y,x_radius,y_radius).begin(color)
  if x_radius or y_radius:
   surface.ellipse(x,y,x_radius,y_radius,1,fill)
  else:
   surface.rect(x,y,1,1,1,True)
  self._painter.finish()

 def poly(self,x,y,corners,color,fill=False):




  if isinstance(corners,_NO_ARRAYS):
   raise TypeError("corners must be an array, such as array('h', [x1, y1, x2, y2])")
  self._paint(x,y).begin(color).poly(x,y,corners,1,fill)
  self._painter.finish()

 def blit(
self,image,x=0,y=0,key=-1,palette=None
):



















  if isinstance(image,Pixels):
   _placer().paste(self,image,x,y,key,palette)
  elif isinstance(key,int):
   self._paint(x,y).blit(image,x,y,key,palette)
  else:
   raise TypeError("key must be a whole number: one of the image's values, or -1")

 def scroll(self,right,down):




  width,channels=width_of(self),self._channels
  height=self._count//width
  integer("right",right,-65535,65535)
  integer("down",down,-65535,65535)
  size,rows=(width-abs(right))*channels,height-abs(down)
  if size>0:
   move=_kernels.load("drawing").move
   self._pull()
   for row in range(rows):
    y=height-1-row if down>0 else row
    to=(y*width+max(right,0))*channels
    move(self._buffer,to,to-(down*width+right)*channels,size)
   self._push()
