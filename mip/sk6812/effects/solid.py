

from..import _kernels
from.._pixels import Pixels
from._controls import Option
from._effect import Effect






__all__=["Solid"]


class Solid(Effect):






 color=Option("color","color",0xFFA050)

 def __init__(self,strip,*,color=0xFFA050):
  super().__init__(strip,color=color)

 def _take_options(self,options):
  self._color=options["color"]

 def _paint(self,buffer,cycle,phase):
  _kernels.copy(buffer,0,self._color,0,self._channels)
  _kernels.repeat(buffer,self._channels,self._size)
