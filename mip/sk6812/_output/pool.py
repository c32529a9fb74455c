

from..import _backends
from.limit import UNITS_PER_MA,check_budget,check_idle,pool_of,portion








def _in_use(limit):

 output=limit.output
 if output.sender is None or output.current.limit is not limit:
  return False
 return output.sender.backend in _backends.opened


def _drawn(limit):

 sender=limit.output.sender
 if limit.last_claim>limit.claim:
  if sender.sending or sender.backend.busy():
   return limit.last_claim
  limit.last_claim=0
 return limit.claim


def total_ma(strips):




 totals={}
 for strip in strips:
  pool=pool_of(strip.max_ma)
  totals[pool]=totals.get(pool,0)+strip.current_ma
 return sum(min(ma,pool.max_ma)if pool else ma for pool,ma in totals.items())


class Pool:


 def __init__(self):
  self.max_ma=0
  self._budget=0
  self._limits=[]
  self._allotting=False

 def set_budget(self,max_ma):
  check_budget(max_ma,sum(limit.idle_ma for limit in self._limits if _in_use(limit)))
  self.max_ma,self._budget=max_ma,int(max_ma*UNITS_PER_MA)

 def strips(self):
  return tuple(limit.output.sender.strip for limit in self._limits if _in_use(limit))

 def join(self,limit):
  limits,idle_ma=[],limit.idle_ma
  for other in self._limits:
   if _in_use(other):
    limits.append(other)
    idle_ma+=other.idle_ma
  check_idle(self.max_ma,idle_ma)
  self._limits=limits+[limit]

 def fair_share(self,limit,demand):

  room,total=self._budget-limit.idle,demand
  for other in self._limits:
   if other is not limit and _in_use(other):
    room-=other.idle
    total+=other.demand
  return demand if total<=room else portion(demand,room,total)if room>0 else 0

 def _free(self,limit):

  free=self._budget-limit.idle
  for other in self._limits:
   if other is not limit and _in_use(other):
    free-=other.idle+_drawn(other)
  return free

 def predict(self,limit,demand):

  return limit.claim if demand==limit.demand else self.fair_share(limit,demand)

 def allot(self,limit,demand):

  in_callback=self._allotting
  try:
   self._allotting=True

   if limit not in self._limits:
    self._limits.append(limit)
   limit.demand=demand
   share=self.fair_share(limit,demand)
   if in_callback:

    share=min(share,limit.claim)
   else:
    free=self._free(limit)

    if free<share-(share>>4):
     self._dim_others(limit)
     free=self._free(limit)
    share=max(min(share,free),0)
   limit.last_claim,limit.claim=limit.claim,share
   return share
  finally:
   self._allotting=in_callback

 def _dim_others(self,limit):

  together=limit.output.sender.grouped
  for other in self._limits:
   if other is limit or not _in_use(other):
    continue
   sender=other.output.sender
   if sender.sending and not(together and sender.grouped):
    continue
   share=self.fair_share(other,other.demand)


   if share<other.claim or(sender.sending and other.claim<other.last_claim):
    sender.send_dimmed(share)
   sender.backend.wait()
   if sender.sending:
    other.last_claim=0
