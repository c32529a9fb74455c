





from.._platform import const
from.import copy,set_pixel






_NOWHERE=const(0xFFFF)
_int,_len,_slice,_tuple=int,len,slice,tuple


def store(layout,index,color):

 if index.__class__ is _tuple:
  try:
   x,y=index
   cells,width=layout._cell_places,layout.width
   are_ints=x.__class__ is y.__class__ is _int
   if cells and are_ints and 0<=x<width and 0<=y<layout.height:
    set_pixel(layout._first_strip,cells[y*width+x],color)
    return
  except Exception:
   pass
 if index.__class__ is not _int or not 0<=index<layout._count:
  if index.__class__ is _slice:
   layout._set_slice(index,color)
   return
  index=layout._position(index)
 places=layout._places
 if places:
  set_pixel(layout._first_strip,places[index],color)
 else:
  set_pixel(layout,index,color)
  transfer(layout,layout._links,index,index+1,True)


def plot(grid,x,y,color):

 try:
  cells,width=grid._cell_places,grid.width
  if cells and x.__class__ is y.__class__ is _int:
   if 0<=x<width and 0<=y<grid.height:
    set_pixel(grid._first_strip,cells[y*width+x],color)
   return True
 except Exception:
  pass
 return False


def transfer(layout,links,start,stop,outward):




 own,channels=layout._buffer,layout._channels
 for i in range(_len(links)):

  strip,first,end,places,origin=links[i if outward else-1-i]
  low=start if start>first else first
  count=(stop if stop<end else end)-low
  if count<=0:
   continue
  if origin<0:
   loop=scatter if outward else gather
   loop(own,places,strip._buffer,low,low-first,count,channels,strip._channels)
   continue
  at=(origin+low-first)*channels
  if outward:
   copy(strip._buffer,at,own,low*channels,count*channels)
  else:
   copy(own,low*channels,strip._buffer,at,count*channels)


def scatter(
own,
places,
strip,
start,
skip,
count,
channels,
strip_channels,
):

 at=start*channels
 for i in range(skip,skip+count):
  to=places[i]
  if to!=_NOWHERE:
   to*=strip_channels
   strip[to]=own[at]
   strip[to+1]=own[at+1]
   strip[to+2]=own[at+2]
   if strip_channels==4:
    strip[to+3]=own[at+3]if channels==4 else 0
  at+=channels


def gather(
own,
places,
strip,
start,
skip,
count,
channels,
strip_channels,
):

 to=start*channels
 for i in range(skip,skip+count):
  at=places[i]
  if at!=_NOWHERE:
   at*=strip_channels
   own[to]=strip[at]
   own[to+1]=strip[at+1]
   own[to+2]=strip[at+2]
   if channels==4:
    own[to+3]=strip[at+3]
  to+=channels
