





from..import _kernels
from.._base.checks import number
from.._kernels.job import SCALE,SIZE,SUMS,new_job







loops=_kernels.load("light")

UNITS_PER_MA=128
_SCALE_BITS=22
_ONE=1<<_SCALE_BITS
_CHUNK_PIXELS=256


def check_budget(max_ma,idle_ma):

 number("max_ma",max_ma,0,1_000_000," mA, or None")
 check_idle(max_ma,idle_ma)


def check_idle(max_ma,idle_ma):
 if max_ma<idle_ma*0.999999:
  raise ValueError(f"max_ma {max_ma} is below the idle current; use {idle_ma:g} or more")


def pool_of(max_ma):

 return getattr(max_ma,"_current_pool",None)


class Limit:






 def __init__(self,output,budget):
  self.output,self.budget=output,budget
  self.idle_ma=output.variant.idle_ma*output.count
  self.idle=int(self.idle_ma*UNITS_PER_MA)+1
  currents=output.variant.channel_ma[:len(output.order)]

  self._weights=[int(ma*UNITS_PER_MA*1024/255)+1 for ma in currents]

  is_small=max(self._weights)*(output.count+4)<1<<29
  self._portion=loops.portion if is_small else portion

  self.demand=0
  self.claim=0
  self.last_claim=0
  self._pool=pool_of(budget)
  self._room=0
  if not self._pool:
   self._room=max(int((budget-self.idle_ma)*UNITS_PER_MA),0)

 def _weigh(self,job):

  whole,part=0,1023
  channel=len(self._weights)
  while channel:
   channel-=1
   whole+=(job[SUMS+channel]>>10)*self._weights[channel]
   part+=(job[SUMS+channel]&1023)*self._weights[channel]
  return whole+(part>>10)

 def apply(self,wire,stage):

  demand=self._weigh(stage.job)
  room=self._pool.allot(self,demand)if self._pool else self._room
  if demand>room:
   self.shrink(wire,stage,demand,room)

 def is_dimmed_too_much(self):

  share=self._pool.fair_share(self,self.demand)if self._pool else 0
  return self.claim<share-(share>>4)

 def shrink(self,wire,stage,demand,room):

  if stage.lit:
   stage.lit.count_lit(wire,stage.job)
   least=self._weigh(stage.job)
   if least<=room:
    room,demand=room-least,demand-least
    stage.job[SCALE]=self._portion(_ONE,room,demand)
    stage.lit.shrink_lit(wire,stage.job)
    return
  stage.job[SCALE]=self._portion(_ONE,room,demand)
  stage.kernels.shrink(wire,stage.job)

 def predict(self,sums,counts):




  demand=self._weigh(sums)
  room=self._pool.predict(self,demand)if self._pool else self._room
  if demand<=room:
   return sums
  if self._weigh(counts)>room:
   counts=[0]*len(sums)
  least=self._weigh(counts)
  scale=portion(_ONE,room-least,demand-least)
  return[kept+((total-kept)*scale>>_SCALE_BITS)for total,kept in zip(sums,counts)]


def portion(amount,part,whole):

 if(whole|amount)>>30:
  return amount*part//whole
 return loops.portion(amount,part,whole)


def estimate_ma(output,pixels):


 current=getattr(output.current,"inner",output.current)
 whole=[(current,output.order,pixels,False)]
 sums,counts=[0]*(SUMS+4),[0]*(SUMS+4)
 for color_pass,order,source,is_white in(
current.pieces()if hasattr(current,"pieces")else whole
):
  bytewise=color_pass.bytewise
  job=new_job(order)if bytewise else color_pass.job[:]
  step=_CHUNK_PIXELS*len(order)
  scratch=memoryview(bytearray(min(step,len(source))))
  for start in range(0,len(source),step):
   chunk=memoryview(source)[start:start+step]
   if bytewise:
    job[SIZE]=len(chunk)
    color_pass.render(scratch,chunk)
    loops.add_up(scratch,job)
   else:
    color_pass.convert(scratch,chunk,job)
   add_sums(sums,job,is_white)
   if not bytewise and color_pass.lit:
    loops.count_lit(scratch,job)
    add_sums(counts,job,is_white)
 if current.limit:
  sums=current.limit.predict(sums,counts)
 currents=output.variant.channel_ma
 lit_ma=sum(sums[SUMS+channel]*currents[channel]for channel in range(len(output.order)))
 return output.variant.idle_ma*output.count+lit_ma/255


def add_sums(totals,job,is_white):

 for at in range(SUMS,SUMS+4):
  totals[SUMS+3 if is_white else at]+=job[at]
