




from..import _kernels
from.._base.checks import width_of
from._controls import Controlled













DAY_MS=86_400_000

_sine=bytearray()

_random,_random_seed=bytearray(),-1


class Effect(Controlled):












 _ON_POINTS=""
 _point_space=None

 _clock_pace=(1,0,1,0)
 _period_option_ms=None

 def _surface_for(self,strip):
  if not(self._ON_POINTS and getattr(strip,"_is_scattered",False)):
   return strip
  _kernels.load("scattered")
  from._space import Space

  if not hasattr(strip,"_effects_space"):
   strip._effects_space=Space(strip)
  if self._ON_POINTS!="field":
   return strip._effects_space.screen(self._ON_POINTS=="line")
  self._point_space=strip._effects_space
  return strip

 def _follow_options(self,options,changed):
  if changed is None:
   self._picture_ms=None
  self._take_options(options)
  period_ms,shift=self._clock_period_ms(options),0

  while period_ms>>shift>16383:
   shift+=1


  old,old_ms,new_ms=self._clock_pace,self._period_option_ms,options.get("period_ms")
  pace=period_ms,shift,(period_ms-1>>shift)+1,old[3]
  if self._picture_ms is not None and new_ms!=old_ms:
   pace=self._continued_pace(old,pace,self._picture_ms)
  self._clock_pace,self._period_option_ms=pace,new_ms

 def _clock_period_ms(self,options):

  return options.get("period_ms",1000)

 def _continued_pace(self,old,pace,time_ms):

  lead=pace[3]+_clock(old,time_ms)-_clock(pace,time_ms)

  return pace[:3]+(-hash(-lead&0x3FFFFFFF),)

 def _rows_and_columns(self):

  width=width_of(self._strip)
  return(self._count//width,width)if width>1 else(1,self._count)

 def draw(self,time_ms):

  self._picture_ms=time_ms=int(time_ms)
  clock=_clock(self._clock_pace,time_ms)
  self._paint(self._strip._buffer,clock>>16,clock&0xFFFF)
  self._strip._push()

 def _paint(self,buffer,cycle,phase):




  raise NotImplementedError


def _clock(pace,time_ms):

 period_ms,shift,divisor,lead=pace
 phase=(time_ms%period_ms>>shift<<16)//divisor



 return hash((time_ms//period_ms&0x3FFF)<<16|phase)+lead&0x3FFFFFFF


def period_of(effect):

 return effect._clock_pace[0]if isinstance(effect,Effect)else 1


def swing(phase):

 rise=(~phase if phase&0x8000 else phase)>>3&4095
 return(rise*rise>>8)*(12288-2*rise)>>12


def along(fraction,length):




 return(fraction>>8)*length+((fraction&255)*length>>8)


def share(value):

 return int(value*256+0.5)


def plain_table(color):

 return bytearray(bytes(color)*256)


def sine_table():

 global _sine
 _sine=_sine or bytearray(swing(i<<8)>>8 for i in range(256))
 return _sine


def random_table(seed):

 global _random,_random_seed
 state=seed=seed%65521
 if seed!=_random_seed:
  table=bytearray(range(256))
  for i in range(255,0,-1):
   state=(state*3989+1)%65521
   j=(state^state>>7)%(i+1)
   table[i],table[j]=table[j],table[i]
  _random,_random_seed=table,seed
 return _random
