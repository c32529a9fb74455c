


import micropython

from.core_viper import copy,set_pixel





_int,_len,_slice,_tuple=int,len,slice,tuple






@micropython.viper
def store(layout,index,color):
 kind=index.__class__
 if kind is _tuple:
  try:
   x,y=index
   cells=layout._cell_places
   if cells and x|x is x and y|y is y:
    column,row,width=uint(x),uint(y),uint(layout.width)
    if column<width and row<uint(layout.height):
     set_pixel(layout._first_strip,cells[row*width+column],color)
     return
  except Exception:
   pass
 if not(kind is _int and index|index is index and uint(index)<uint(layout._count)):
  if kind is _slice:
   layout._set_slice(index,color)
   return
  index=layout._position(index)
 places=layout._places
 if places:
  set_pixel(layout._first_strip,places[index],color)
 else:
  set_pixel(layout,index,color)
  transfer(layout,layout._links,index,int(index)+1,True)


@micropython.viper
def plot(grid,x,y,color)->bool:
 try:
  cells=grid._cell_places
  if cells and x|x is x and y|y is y:
   column,row,width=uint(x),uint(y),uint(grid.width)
   if column<width and row<uint(grid.height):
    set_pixel(grid._first_strip,cells[row*width+column],color)
   return True
 except Exception:
  pass
 return False


@micropython.viper
def transfer(layout,links,start:int,stop:int,outward:int):


 own=layout._buffer
 channels=int(layout._channels)
 for i in range(int(_len(links))):
  strip,begin,end,places,origin=links[i if outward else-1-i]
  first=int(begin)
  low=start if start>first else first
  count=(stop if stop<int(end)else int(end))-low
  if count<=0:
   continue
  if int(origin)<0:
   loop=scatter if outward else gather
   loop(own,places,strip._buffer,low,low-first,count,channels,strip._channels)
   continue
  at=(int(origin)+low-first)*channels
  if outward:
   copy(strip._buffer,at,own,low*channels,count*channels)
  else:
   copy(own,low*channels,strip._buffer,at,count*channels)


@micropython.viper
def scatter(
own:ptr8,
places:ptr16,
strip:ptr8,
start:int,
skip:int,
count:int,
channels:int,
strip_channels:int,
):
 base=uint(strip)
 own=ptr8(uint(own)+start*channels)
 places=ptr16(uint(places)+2*skip)
 end=uint(places)+2*count
 while uint(places)<end:
  if not(places[0]+1)>>16:
   strip=ptr8(base+places[0]*strip_channels)
   strip[0]=own[0]
   strip[1]=own[1]
   strip[2]=own[2]
   if strip_channels==4:
    strip[3]=own[3]if channels==4 else 0
  own=ptr8(uint(own)+channels)
  places=ptr16(uint(places)+2)


@micropython.viper
def gather(
own:ptr8,
places:ptr16,
strip:ptr8,
start:int,
skip:int,
count:int,
channels:int,
strip_channels:int,
):
 base=uint(strip)
 own=ptr8(uint(own)+start*channels)
 places=ptr16(uint(places)+2*skip)
 end=uint(places)+2*count
 while uint(places)<end:
  if not(places[0]+1)>>16:
   strip=ptr8(base+places[0]*strip_channels)
   own[0]=strip[0]
   own[1]=strip[1]
   own[2]=strip[2]
   if channels==4:
    own[3]=strip[3]
  own=ptr8(uint(own)+channels)
  places=ptr16(uint(places)+2)
