

import gc

from..import _kernels,effects
from.._base.checks import flag,whole
from.._pixels import Pixels
from.._platform import const
from..effects._controls import Controlled
from..effects._effect import Effect,period_of
from._loop import LONGEST_MS,Loop








__all__=["Player","Zones","open_player"]

_GARBAGE_BYTES=const(8000)

_mix=_kernels.load("bulk").mix


def _wrapped_age(effect,age_ms):





 while age_ms>=1<<29:
  if isinstance(effect,Controlled)and not isinstance(effect,Effect):
   break
  period_ms=period_of(effect)
  age_ms-=(1<<28)//period_ms*period_ms
 return age_ms


def _maker_of(effect,options):

 if isinstance(effect,str):
  return effects.find(effect)
 if isinstance(effect,type):
  return effect
 if options:
  raise TypeError("options go with an effect's name or class; this one is already made")
 return lambda _:effect


def _checked(effect):
 if not hasattr(effect,"draw"):
  raise TypeError("an effect is a name, or has a method draw(time_ms)")
 return effect


class Player(Loop):












 names=staticmethod(effects.names)

 find=staticmethod(effects.find)


 def __init__(self,strip,*,fps=50):
  if not(isinstance(strip,Pixels)and hasattr(strip,"show")):
   raise TypeError("a player needs a Strip, a Parallel or a layout")
  super().__init__(getattr(strip,"strips",(strip,)),fps)
  self.strip=strip
  self._effect=None


  self._leaving=None
  self._before=bytearray()
  self._age_ms=self._leaving_age_ms=self._fade_ms=0
  self._fresh=False
  self._playlist=None


  self._drawing=False
  self._next=None
  self._next_fade_ms=0
  self._after_error=False

 @property
 def effect(self):

  return self._effect if self._next is None else self._next

 @property
 def name(self):




  effect=self.effect
  if effect is None:
   return None
  kind=type(effect)
  package,_,name=getattr(kind,"__module__","").rpartition(".")
  return name if package==effects.__name__ else kind.__name__

 @property
 def fading(self):

  return(self._fade_ms if self._next is None else self._next_fade_ms)>0

 def play(self,effect,*,fade_ms=0,**options):






  fade_ms=whole("fade_ms",fade_ms,0,LONGEST_MS)
  make=_maker_of(effect,options)
  self._start(_checked(make(self.strip,**options)),fade_ms)
  self._playlist=None

 def fade_to(self,color,duration_ms=1000):

  from..effects.solid import Solid

  self.play(Solid,fade_ms=whole("duration_ms",duration_ms,0,LONGEST_MS),color=color)

 def playlist(
self,
entries,
*,
duration_ms=30000,
fade_ms=1000,
shuffle=False,
repeat=True,
):









  from._playlist import Playlist,read_entries

  shuffle,repeat=flag("shuffle",shuffle),flag("repeat",repeat)

  made=[]
  for effect,options,lasts_ms,fades_ms in read_entries(entries,duration_ms,fade_ms):
   make=_maker_of(effect,options)
   made.append((_checked(make(self.strip,**options)),lasts_ms,fades_ms))
  playlist=Playlist(made,shuffle,repeat)
  if playlist.fades:
   self._make_room()
  self._start(playlist.effect,playlist.fade_ms)
  self._playlist=playlist

 def skip(self):

  playlist=self._playlist
  if playlist and playlist.advance():
   self._start(playlist.effect,playlist.fade_ms)

 def _make_room(self):

  if len(self._before)<len(self.strip._buffer):
   self._before=bytearray(len(self.strip._buffer))

 def _keep_picture(self):

  self.strip._pull()
  pixels=self.strip._buffer
  _kernels.copy(self._before,0,pixels,0,min(len(pixels),len(self._before)))

 def _start(self,effect,fade_ms):
  if fade_ms:
   self._make_room()
  self._next,self._next_fade_ms=effect,fade_ms
  if not self._drawing:
   self._take_next()

 def _take_next(self):
  effect,fade_ms,self._next=self._next,self._next_fade_ms,None
  if effect is not None:
   self._switch(effect,fade_ms)

 def _switch(self,effect,fade_ms):
  if fade_ms:
   self._keep_picture()


  from_still=self._fade_ms or self._after_error
  self._leaving=self._effect if fade_ms and not from_still else None
  self._leaving_age_ms=self._age_ms
  self._effect,self._fade_ms=effect,fade_ms
  self._age_ms,self._fresh=0,True

 def _advance(self,elapsed_ms):
  self._after_error=self._drawing
  if self._after_error:
   self._leaving=None
  self._drawing=True
  if self._next is not None:
   self._take_next()
  if self._effect is not None:
   self._keep_time(elapsed_ms)
   self._paint(self._age_ms,self._fade_ms)
  self._drawing=self._after_error=False

 def _keep_time(self,elapsed_ms):

  if self._leaving is not None:
   self._leaving_age_ms=_wrapped_age(self._leaving,self._leaving_age_ms+elapsed_ms)
  if not self._fresh:
   self._age_ms=_wrapped_age(self._effect,self._age_ms+elapsed_ms)
  if self._age_ms>=self._fade_ms:
   self._fade_ms,self._leaving=0,None
  playlist=self._playlist
  if playlist and self._age_ms>=playlist.duration_ms and self._next is None:
   over_ms=self._age_ms-playlist.duration_ms
   if playlist.advance():
    self._switch(playlist.effect,playlist.fade_ms)


    self._age_ms=over_ms if over_ms<playlist.duration_ms else 0
  self._fresh=False

 def _paint(self,age_ms,fade_ms):
  if self._leaving is not None:
   self._leaving.draw(self._leaving_age_ms)
   self._keep_picture()
  self._effect.draw(age_ms)
  if age_ms<fade_ms:
   coarse=5 if fade_ms>>21 else 0
   weight=256-(age_ms>>coarse<<8)//(fade_ms>>coarse)
   self._mix_in(self.strip,weight)

 def _mix_in(self,strip,weight):
  strip._pull()
  _mix(strip._buffer,self._before,min(len(strip._buffer),len(self._before)),weight)
  strip._push()


class Zones(Loop):





 def __init__(self,*players,fps=50):
  if not players or not all(isinstance(player,Player)for player in players):
   raise TypeError("give one or more players, as in Zones(left, right)")
  strips=[]
  for player in players:
   if players.count(player)>1:
    raise ValueError("a player is given twice; give each once")
   strips+=[strip for strip in player._strips if strip not in strips]
  super().__init__(tuple(strips),fps)
  self.players=players

 def _advance(self,elapsed_ms):
  for player in self.players:
   player._advance(elapsed_ms)


def _with_classes(entries,own,layered):




 found=[]
 for entry in entries:
  found.append(dict(entry,name=own.get(entry["name"],entry["name"])))
  if entry["name"]in layered:
   found[-1]["layers"]=_with_classes(entry["layers"],own,layered)
 return found


def open_player():

 from..import profile

 if not(profile.section("player",{}).get("has_media")and hasattr(gc,"threshold")):
  return _open(profile)


 before=gc.threshold()
 gc.threshold(_GARBAGE_BYTES)
 try:
  return _open(profile)
 finally:
  gc.threshold(before)


def _open(profile):
 from._playlist import TOUR,default_targets

 layouts=[name for name,_,_,_ in profile.section("layouts",())]

 section=profile.section("player")or{
"fps":50,
"zones":[(name,TOUR,{})for name in default_targets(profile.names(),layouts)],
}

 own={}
 for name,module in section.get("modules",{}).items():
  own[name]=getattr(__import__(module),name)
 players=[]
 for target,entries,options in section["zones"]:
  if layouts:
   from..layout import open_layout

   strip=open_layout(target)
  else:
   strip=profile.open_strip(target)
  if own:
   entries=_with_classes(entries,own,section.get("layered",()))
  players.append(Player(strip,fps=section["fps"]))
  players[-1].playlist(entries,**options)
 player=players[0]if len(players)==1 else Zones(*players,fps=section["fps"])
 if profile.section("time"):
  from..timekeeper import open_timekeeper

  player.timekeeper=open_timekeeper()
 return player
