






from._graph import COLUMN,EXACT,PIXEL,ROW,TIME,is_constant








FRAME=0
STILL=4
KERNELS="atan","divide","exp2","hsv","hypot","log2","noise","rgb","scramble","sqrt"
_MOST_STILLS=3

_MOST_WEIGHT=24


class Loop:


 def __init__(self,domain):
  self.domain,self.weight=domain,0
  self.nodes=[]
  self.stores=[]
  self.inputs=[]

 def use(self,node):
  if not(node in self.inputs or node in self.nodes or is_constant(node)):
   self.inputs.append(node)

 def compute(self,node):
  for arg in node.args:
   self.use(arg)
  self.nodes.append(node)

 def store(self,node,place):
  self.use(node)
  self.stores.append((node,place))


class Call:


 def __init__(self,node,places):
  self.domain,self.node,self.places=node.varies&PIXEL,node,places


class Memory:


 def __init__(self,shape):
  self._lengths=1,shape.width,shape.height,shape.width,shape.count
  self.places={}
  self.size=1

 def copy(self,shape):

  other=Memory(shape)
  other.places,other.size=self.places.copy(),self.size
  return other

 def take(self,domain):
  self.size+=self._lengths[domain]
  return self.size-self._lengths[domain],domain

 def keep(self,node,domain):
  self.places[node]=self.take(domain)
  return self.places[node]


def find_stills(nodes):

 costly,stills=set(),[]
 for node in nodes:
  uses=[arg for arg in node.args if arg in costly]
  if node.varies==PIXEL and(uses or node.op in KERNELS or node.op=="wave"):
   costly.add(node)
  elif node.varies&TIME:
   stills+=[arg for arg in set(uses)if arg not in stills]
 return sorted(stills,key=lambda node:node.number)[:_MOST_STILLS]


def schedule(
graph,results,memory
):

 given=set(memory.places)
 nodes=[
node
for node in graph.needed_by(results,given)
if not(node in given or node.varies&EXACT or is_constant(node))
]
 planner=_Planner(memory)
 for domain in(FRAME,ROW,COLUMN,PIXEL):
  graph.tidy()
  planner.add_domain(domain,[node for node in nodes if node.varies&PIXEL==domain])
 return planner.finish(results)


class _Planner:
 def __init__(self,memory):
  self._memory=memory
  self._steps=[]
  self._homes={}
  self._last={}

 def _loop(self,domain,weight):

  loop=self._last.get(domain)
  if loop is None or loop.weight+weight>_MOST_WEIGHT:
   loop=self._last[domain]=Loop(domain)
   self._steps.append(loop)
  loop.weight+=weight
  return loop

 def add_domain(self,domain,waiting):

  while waiting:
   ready,later,unknown=[],[],set()
   for node in waiting:
    if not unknown.isdisjoint(node.args):
     later.append(node)
     unknown.add(node)
    elif node.op in KERNELS:
     ready.append(node)
     unknown.add(node)
    else:
     self._homes[node]=self._loop(domain,_weight(node))
     self._homes[node].compute(node)
   calls=[Call(node,[self._feed(arg,domain)for arg in node.args])for node in ready]
   for call in calls:
    if call.node.op not in("hsv","rgb"):
     self._memory.keep(call.node,domain)
    self._steps.append(call)
    self._last.pop(domain,None)
   waiting=later

 def _feed(self,node,domain):

  if domain==PIXEL and not node.varies&ROW:
   domain=COLUMN
  place=self._memory.places.get(node)
  if place and place[1]in(domain,STILL):
   return place
  if node in self._homes and self._homes[node].domain==domain:
   return self._stored(node)
  place=self._memory.take(domain)
  self._loop(domain,1).store(node,place)
  return place

 def _stored(self,node):

  if node not in self._memory.places:
   home=self._homes[node]
   home.store(node,self._memory.keep(node,home.domain))
  return self._memory.places[node]

 def finish(self,results):
  for node,place in results.items():
   if place:
    self._loop(PIXEL,1).store(node,place)
  for step in self._steps:
   if isinstance(step,Loop):
    for node in step.inputs:
     self._stored(node)
  order=FRAME,ROW,COLUMN,PIXEL
  return[step for domain in order for step in self._steps if step.domain==domain]


def _weight(node):

 if node.op=="total":
  return sum([1 if isinstance(factor,int)else 2 for factor in node.data[1]])
 return 3 if node.op in("product","low_product","wave")else 1
