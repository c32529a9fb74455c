






from struct import pack_into

from.import _kernels
from._base.checks import any_integer,in_range,integer,width_of
from._canvas import Canvas,checked
from._pixels import Pixels







__all__=["Canvas","blend","blur","fade","gradient","palette_fill","rotate"]

_bulk,_gradient=_kernels.load("bulk"),_kernels.load("gradient")
_converter=None
_pairs=Pixels(2,3),Pixels(2,4)
_float=bytearray(4)
_NUMBERS=int,float


def _colors():

 global _converter
 if _converter is None:
  from.import _colors as module

  _converter=module
 return _converter


def _pair(strip,first,second):

 pair=_pairs[checked(strip)._channels-3]
 pair[0]=_colors().parse(first)if isinstance(first,str)else first
 pair[1]=_colors().parse(second)if isinstance(second,str)else second
 return pair._buffer


def _weight(amount):




 if not isinstance(amount,_NUMBERS):
  raise TypeError("amount must be a number")
 if not in_range("amount",amount,0.0,1.0):
  return 0
 pack_into("<f",_float,0,amount)
 exponent=_float[3]<<1|_float[2]>>7
 mantissa=(_float[2]|128)<<8|_float[1]
 return max((mantissa>>min(133-exponent,16))+1>>1,1)


def gradient(strip,first,last):

 ends=_pair(strip,first,last)
 _gradient.ramp(strip._buffer,ends,strip._channels,0,strip._count-1)
 strip._push()


def palette_fill(
strip,
palette,
offset=0,
length=None,
):







 count,channels=checked(strip)._count,strip._channels
 table=_colors().table(strip,palette)
 if length is None:
  step=(255<<16)//max(count-1,1)
 else:
  step=(1<<24)//integer("length",length,1,65535)


 position=(any_integer("offset",offset)&255)<<16|count-1
 swept=min(length or count,count)*channels
 _gradient.sweep(strip._buffer,position,table,step,channels,swept)
 _gradient.tile(strip._buffer,swept,count*channels)
 strip._push()


def fade(strip,amount,color=0):




 goal,weight=_pair(strip,color,0),_weight(amount)
 strip._pull()
 _bulk.fade(strip._buffer,goal,strip._channels,strip._count*strip._channels,weight)
 strip._push()


def blur(strip,amount=1.0):




 count,channels,weight=checked(strip)._count,strip._channels,_weight(amount)
 width=width_of(strip)
 height,pitch=count//width,width*channels
 strip._pull()
 _bulk.blur(strip._buffer,channels,height,pitch,width,channels,weight)
 if height>1:
  _bulk.blur(strip._buffer,channels,width,channels,height,pitch,weight)
 strip._push()


def rotate(strip,steps=1):

 count,channels=checked(strip)._count,strip._channels
 by=any_integer("steps",steps)%count*channels
 strip._pull()
 _bulk.rotate(strip._buffer,count*channels,by)
 strip._push()


def blend(strip,other,amount=0.5):




 count,channels,weight=checked(strip)._count,strip._channels,_weight(amount)
 if checked(other)._count!=count or other._channels!=channels:
  raise ValueError("the two differ in length or channels; use Canvas(strip)")
 strip._pull()
 other._pull()
 _bulk.mix(strip._buffer,other._buffer,count*channels,weight)
 strip._push()
