

from..import _kernels
from.._base.checks import width_of
from.._pixels import Pixels
from._controls import Option
from._effect import DAY_MS,Effect







__all__=["Clip"]

_place=_kernels.load("clip").place


from._clip_file import ClipFile


class Clip(Effect):
























 _ON_POINTS="picture"

 repeat=Option("repeat","flag",True)
 start_ms=Option("start_ms","whole",0,0,DAY_MS)

 _coverage=None

 def __init__(self,strip,file,*,repeat=True,start_ms=0):
  if not isinstance(file,str):
   raise TypeError("file is the path of a clip, such as 'show.clip'")
  clip=ClipFile(file)
  self._clip_file=clip
  self._clip_path,self._clip_ms=file,clip.length_ms
  self._clip_width,self._clip_height=clip.width,clip.height
  self._frame_colors=clip.picture
  self._color_surface=None
  self._alpha_surface=None
  try:
   super().__init__(strip,repeat=repeat,start_ms=start_ms)
   if clip.channels>self._channels:
    raise ValueError(f"'{file}' has white, but this strip is RGB; convert it as RGB")
   if not self._is_made_to_measure(clip):
    self._frame_colors,self._color_surface=self._new_plane(self._channels)
   if clip.depth>clip.channels:
    self._coverage,self._alpha_surface=self._new_plane(1)
   clip.go_to(self._clip_time_ms(0))
   self._place_frame(clip)
  except BaseException:
   clip.close()
   raise
  if clip.frames==1:
   clip.close()
   self._clip_file=None

 @property
 def file(self):

  return self._clip_path

 @property
 def length_ms(self):

  return self._clip_ms

 @property
 def width(self):

  return self._clip_width

 @property
 def height(self):

  return self._clip_height

 def close(self):

  if self._clip_file:
   self._clip_file.close()

 def _surface_for(self,strip):
  return strip

 def _new_plane(self,channels):




  plane=Pixels(self._count,channels)
  strip=self._strip
  if self._clip_height>1 and getattr(strip,"_is_scattered",False):
   plane._geometry,plane._is_scattered=strip._geometry,True
  else:
   plane.width=width_of(strip)if self._clip_height>1 else self._count
  return plane._buffer,Effect._surface_for(self,plane)

 def _is_made_to_measure(self,clip):

  strip=self._strip
  if not clip.depth==clip.channels==self._channels or len(clip.picture)!=self._size:
   return False
  is_scattered=getattr(strip,"_is_scattered",False)
  return clip.height==1 or(clip.width==width_of(strip)and not is_scattered)

 def _place_frame(self,clip):

  surface,alphas=self._color_surface,self._alpha_surface
  if surface is None:
   return
  width,height=surface.width,surface._count//surface.width
  columns,rows=min(width,clip.width),min(height,clip.height)
  to=start=0
  if clip.height>1:
   to=(height-rows)//2*width+(width-columns)//2
   start=(clip.height-rows)//2*clip.width+(clip.width-columns)//2
  target,channels=surface._buffer,surface._channels
  coverage=target if alphas is None else alphas._buffer
  picture,colors,depth=clip.picture,clip.channels,clip.depth
  for _ in range(rows):
   _place(target,coverage,to,channels,picture,start,colors,depth,columns)
   to+=width
   start+=clip.width
  surface._push()
  if alphas is not None:
   alphas._push()

 def _take_options(self,options):
  self._clip_repeats,self._clip_start_ms=options["repeat"],options["start_ms"]

 def _clock_period_ms(self,options):
  return self._clip_ms

 def _clip_time_ms(self,time_ms):
  time_ms+=self._clip_start_ms
  if self._clip_repeats:
   time_ms%=self._clip_ms

  return hash(min(max(time_ms,0),self._clip_ms-1))

 def draw(self,time_ms):

  clip=self._clip_file
  if clip and clip.go_to(self._clip_time_ms(int(time_ms))):
   self._place_frame(clip)
  _kernels.copy(self._strip._buffer,0,self._frame_colors,0,self._size)
  self._strip._push()
