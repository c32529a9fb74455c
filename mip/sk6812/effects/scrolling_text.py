

from..import _kernels
from.._base.checks import width_of
from.._pixels import Pixels
from._controls import Option
from._effect import Effect,plain_table
from._font import columns






__all__=["ScrollingText"]

_text=_kernels.load("points").text

_SQUEEZED=(8,),(15,112),(7,8,112),(1,14,48,64),(1,6,8,48,64),(1,2,4,8,48,64)


class ScrollingText(Effect):













 _ON_POINTS="picture"

 text=Option("text","text","Hello!",0,1000,columns)
 color=Option("color","color",None,convert=plain_table)
 palette=Option("palette","palette","rainbow")
 background=Option("background","color",0)
 column_ms=Option("column_ms","whole",80,1,10000)

 def __init__(
self,
strip,
text="Hello!",
*,
color=None,
palette="rainbow",
background=0,
column_ms=80,
):
  if color is not None and palette is None:
   palette="rainbow"
  super().__init__(
strip,
text=text,
color=color,
palette=palette,
background=background,
column_ms=column_ms,
)

 def _fit_shape(self):
  self._width=width_of(self._strip)
  height=self._count//self._width
  self._scale=max(height//8,1)
  self._masks=_masks(height,self._scale)
  self._scroll_pace=1,0

 def _take_options(self,options):
  self._table=options["color"]or options["palette"]
  self._columns,self._background=options["text"],options["background"]
  column_ms,time_ms=options["column_ms"],self._picture_ms
  old_ms,lead=self._scroll_pace
  if time_ms is not None and column_ms!=old_ms:
   lap=len(self._columns)*self._scale+self._width
   lead=hash((time_ms//old_ms+lead-time_ms//column_ms)%lap)
  self._scroll_pace=column_ms,lead

 def draw(self,time_ms):

  buffer,channels,width=self._strip._buffer,self._channels,self._width
  bits,scale=self._columns,self._scale
  column_ms,lead=self._scroll_pace
  lap=len(bits)*scale+width
  self._picture_ms=time_ms=int(time_ms)

  moved=(hash(time_ms//column_ms%lap)+lead)%lap
  _kernels.copy(buffer,0,self._background,0,channels)
  _kernels.repeat(buffer,channels,self._size)
  _text(
buffer,
bits,
self._masks,
self._table,
channels,
width,
len(self._masks),
moved+1-width,
len(bits),
scale,
)
  self._strip._push()


def _masks(height,scale):

 if height<7:
  return bytearray(_SQUEEZED[height-1])
 top=max(height-8*scale,0)+1>>1
 return bytearray(1<<(y-top)//scale&255 if y>=top else 0 for y in range(height))
