

from.import _platform
from._platform import const







_OFFERED="""
color Palette
compat
draw Canvas
effects
font Font
lamp
layout Joined Mapped Matrix Mirrored Points Reversed Ring Segment Tiled open_layout
measure
parallel Parallel Together
pattern
player Player Zones open_player
power Supply
profile open_strip
stream
stream.receiver Receiver open_receiver
timekeeper
timing
"""

_ELSEWHERE="""
color hsv kelvin
lamp Lamp open_lamp
"""
_EFFECTS="sk6812.effects"
_PAUSE_MS=const(200)


class _Search:







 def __init__(self):
  self._searches=self._last_id=self._end_id=self._last_ms=0

 def includes(self,name):


  if name in("\n","sum"):
   self._begin()
  asked=id(name)
  if self._last_id<asked<self._end_id:
   now_ms=self._ticks_ms()
   if 0<=now_ms-self._last_ms<_PAUSE_MS:
    self._last_id,self._last_ms=asked,now_ms
    return True
  self._end_id=0
  return False

 def _begin(self):
  from._base.clock import ticks_ms

  self._searches+=1
  self._end_id=getattr(self,f"end{self._searches}")
  self._ticks_ms=ticks_ms
  self._last_id,self._last_ms=0,ticks_ms()

 def __getattr__(self,name):

  return id(name)


_search=_Search()


def find(name):

 if(not _platform.on_cpython and _search.includes(name))or name.endswith("__"):
  raise AttributeError(name)
 if name.startswith("_"):
  try:
   return __import__("sk6812."+name,None,None,("",))
  except ImportError:
   raise AttributeError(name)
 for line in _OFFERED.split("\n"):
  words=line.split()
  if name in words:
   try:
    module=__import__("sk6812."+words[0],None,None,("",))
   except ImportError as error:
    from._base.errors import left_out

    raise left_out(error)
   return module if name==words[0]else getattr(module,name)
 remedy=_import_meant(name)or "sk6812.guide('names') lists what it has"
 raise AttributeError(f"sk6812 has no '{name}'; {remedy}")


def _import_meant(name):

 lines=[line.split()for line in _ELSEWHERE.strip().split("\n")]
 offers=[("sk6812."+words[0],words[1:])for words in lines]
 offers.append(("sk6812",(_OFFERED+"Strip Variant").split()))
 try:
  offers.append((_EFFECTS,__import__(_EFFECTS,None,None,("",)).__all__))
 except ImportError:
  pass
 for module,names in offers:
  for known in names:
   if known.lower().replace("_","")==name.lower().replace("_",""):
    return f"use: from {module} import {known}"
 return ""
