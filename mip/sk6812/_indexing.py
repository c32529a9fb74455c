

from.import _kernels





_WHOLE=int,bool
_NUMBERS=int,bool,float
_TEXT=str


def _is_number(value):

 return isinstance(value,_NUMBERS)or getattr(value,"ndim",1)==0


def position(index,count):

 if not isinstance(index,_WHOLE):
  if not hasattr(index,"__index__"):
   raise TypeError(f"pixel index {index!r} is no whole number or slice")
  index=index.__index__()
 if not-count<=index<count:
  raise IndexError(f"pixel {index} out of range; use 0 to {count - 1}")
 return index%count


def _channel(value):
 if not _is_number(value):
  raise TypeError(f"color value {value!r} is no number; use 0 to 255")
 if not 0<=value<256:
  raise ValueError(f"color value {value} out of range; use 0 to 255")
 return int(value)


def parse(color,channels):

 if isinstance(color,str):
  from._base.color_text import parse_text

  color=parse_text(color)
  if color[3:]==(0,):
   color=color[:3]
 if _is_number(color)and not isinstance(color,float):
  color=int(color)
  if not 0<=color<1<<8*channels:
   raise ValueError(f"color {hex(color)} out of range; use 0 to 0x"+"FF"*channels)
  return[color>>16&255,color>>8&255,color&255,color>>24][:channels]
 try:
  size=-1 if isinstance(color,(dict,set))else len(color)
 except TypeError:
  size=-1
 if size<0:
  raise TypeError(f"{color!r} is no color; use a name, (r, g, b) or 0xRRGGBB")
 if not 3<=size<=channels:
  need="3 or 4" if channels==4 else "3; for white, use order='GRBW'" if size==4 else "3"
  raise ValueError(f"color has {size} values, but this strip takes {need}")
 return list(map(_channel,color))+[0]*(channels-size)


def read(pixels,index):

 if isinstance(index,slice):
  return[pixels[i]for i in range(*index.indices(pixels._count))]
 return pixels[position(index,pixels._count)]


def write(pixels,index,color,row_class):

 buffer,channels=pixels._buffer,pixels._channels
 if not isinstance(index,slice):
  at=position(index,pixels._count)*channels
  _kernels.copy(buffer,at,bytes(parse(color,channels)),0,channels)
  return
 span=range(*index.indices(pixels._count))
 first=color[0]if isinstance(color,tuple)and color else color
 single=_is_number(first)or isinstance(color,str)

 staged=_stage((color,)if single else color,row_class(1 if single else len(span),channels))
 start=0
 for i in span:
  _kernels.copy(buffer,i*channels,staged,start,channels)
  start+=0 if single else channels


def write_first(pixels,red,green,blue,white):

 if green is None or blue is None:
  raise TypeError("fill takes one color, or 3 or 4 values, as in fill(255, 0, 0)")
 if white is not None and pixels._channels==3:
  parse((red,green,blue,white),3)
 red,green,blue=_channel(red),_channel(green),_channel(blue)
 white=0 if white is None else _channel(white)
 _kernels.set_pixel(pixels,0,red<<16|green<<8|blue)
 if white:
  pixels._buffer[3]=white


def _stage(colors,staged):
 if colors is None or isinstance(colors,(dict,set)):
  raise TypeError(f"{colors!r} is no color or sequence of colors")
 count,given=len(staged),0
 for color in colors:
  given+=1
  if given>count:
   break

  staged[given-1]=parse(color,staged._channels)if color.__class__ is _TEXT else color
 if given!=count:
  raise ValueError(f"the slice needs {count} colors; a strip never resizes")
 return staged._buffer


def as_bytes(data):

 try:
  view=None if isinstance(data,str)else memoryview(data)
 except TypeError:
  view=None

 if view is not None and(getattr(view,"itemsize",0)or len(bytes(view[:1])))<=1:
  return view if getattr(view,"ndim",1)==1 else bytes(view)
 raise TypeError("data must be bytes, a bytearray or another buffer of bytes")
