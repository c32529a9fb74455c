

from..import _platform







def set_pixel(pixels,index,color):







 channels,kind=pixels._channels,type(color)
 try:
  if kind is int:
   red,green,blue,white=color>>16&255,color>>8&255,color&255,color>>24
   if white and channels==3:
    white=-1
  elif kind is not tuple and kind is not list:
   red=green=blue=white=-1
  elif channels==3 or len(color)==3:
   red,green,blue=color
   white=0
  else:
   red,green,blue,white=color
  if type(index)is int and not(red|green|blue|white)>>8:
   buffer,at=pixels._buffer,index*channels
   buffer[at]=red
   buffer[at+1]=green
   buffer[at+2]=blue
   if channels==4:
    buffer[at+3]=white
   return
 except(TypeError,ValueError,IndexError,OverflowError):
  pass
 pixels._assign(index,color)


def _set_pixel_on_circuitpython(pixels,index,color):









 try:
  if color.__class__ is pixels._quick:
   red,green,blue=color
   if not(green|blue)>>8:
    buffer=pixels._buffer
    at=3*index
    buffer[at]=red
    buffer[at+1]=green
    buffer[at+2]=blue
    return
  elif pixels._quick:
   buffer=pixels._buffer
   at=3*index
   buffer[at]=color>>16
   buffer[at+1]=color>>8&255
   buffer[at+2]=color&255
   return
  elif _store_rgbw(pixels._buffer,4*index,color):
   return
 except Exception:
  pixels._quick=tuple if pixels._channels==3 else None
 _set_any_pixel(pixels,index,color)


def _store_rgbw(buffer,at,color):




 if color.__class__ is not _tuple:
  buffer[at+3]=color>>24
  buffer[at]=color>>16&255
  buffer[at+1]=color>>8&255
  buffer[at+2]=color&255
  return True
 if _len(color)==4:
  red,green,blue,white=color
 else:
  red,green,blue=color
  white=0
 if(green|blue|white)>>8:
  return False
 buffer[at]=red
 buffer[at+1]=green
 buffer[at+2]=blue
 buffer[at+3]=white
 return True


_tuple,_len=tuple,len
_set_any_pixel=set_pixel
if _platform.implementation=="circuitpython":
 set_pixel=_set_pixel_on_circuitpython


def repeat(buffer,channels,size):



 view=memoryview(buffer)
 done=channels
 while done+done<size:
  view[done:done+done][:]=view[:done]
  done+=done
 if done<size:
  view[done:size][:]=view[:size-done]


def copy(target,offset,source,start,size):

 memoryview(target)[offset:offset+size][:]=memoryview(source)[start:start+size]


def scale_curve(levels,curve,scale):

 high,low=scale>>8,scale&255
 for i in range(256):
  value=curve[i]if curve else i<<8
  levels[i]=(value*high+(value*low>>8)+0x8000)>>16


def apply_levels(
wire,pixels,levels,order,channels,size
):

 for position in range(channels):
  shift=order[position]-position
  for i in range(position,size,channels):
   wire[i]=levels[pixels[i+shift]]
