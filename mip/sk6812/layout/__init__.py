






from._lines import Joined,Mapped,Mirrored,Reversed,Ring,Segment
from._matrix import Matrix,Tiled







__all__=[
"Joined",
"Mapped",
"Matrix",
"Mirrored",
"Points",
"Reversed",
"Ring",
"Segment",
"Tiled",
"open_layout",
]


_opened={}


def open_layout(name=None):




 from._named import open_named

 return open_named(name,_opened)


def __getattr__(name):

 if name!="Points":
  raise AttributeError(f"sk6812.layout has no '{name}'")
 from._points import Points

 return Points
