

from._controls import Option
from._effect import DAY_MS
from._field import Field
from.waves import Waves






__all__=["Plasma"]


class Plasma(Waves):








 _GAIN=110

 palette=Option("palette","palette","rainbow")
 size=Option("size","whole",22,2,4096)
 period_ms=Option("period_ms","whole",8000,20,DAY_MS)

 def __init__(
self,
strip,
*,
palette="rainbow",
size=22,
period_ms=8000,
):

  Field.__init__(self,strip,palette=palette,size=size,period_ms=period_ms)
