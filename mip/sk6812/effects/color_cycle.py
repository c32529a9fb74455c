

from._controls import Option
from._effect import DAY_MS
from._moving import Moving







__all__=["ColorCycle"]


class ColorCycle(Moving):







 palette=Option("palette","palette","rainbow")
 period_ms=Option("period_ms","whole",8000,20,DAY_MS)

 def __init__(
self,strip,*,palette="rainbow",period_ms=8000
):
  super().__init__(strip,palette=palette,period_ms=period_ms)

 def _take_options(self,options):
  self._slide_table(options["palette"],1,True)
