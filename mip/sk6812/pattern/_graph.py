








import gc







COLUMN,ROW,PIXEL=1,2,3
TIME=4
ENDLESS=8
EXACT=16

ONE=65536
LARGEST=1e9
ANY=2e9
_MOST_NODES=1000
_MOST_TERMS=8
_AMPLE_HEAP=80_000


class Node:


 def __init__(
self,number,op,args,data,varies,low,high
):
  self.number,self.op,self.args,self.data,self.varies=number,op,args,data,varies
  self.size=high if high>-low else-low
  if not self.size<=LARGEST:
   self.size=ANY
   if op not in("min","max"):
    low,high=-ANY,ANY
  self.low,self.high=low,high


class Graph:


 def __init__(self):
  self.nodes=[]
  self.known={}

  self.choices=[]
  self.laps=[]
  self._is_heap_short=hasattr(gc,"mem_free")and gc.mem_free()<_AMPLE_HEAP

 def tidy(self):

  if self._is_heap_short:
   gc.collect()

 def node(
self,
op,
args,
low,
high,
data=None,
varies=0,
loses=0,
):

  key=op,tuple(args),data
  node=self.known.get(key)
  if node is None:
   if len(self.nodes)==_MOST_NODES:
    raise ValueError(f"it has over {_MOST_NODES} operations; shorten its loops")
   if not len(self.nodes)%8:
    self.tidy()
   for arg in args:
    varies|=arg.varies
   node=Node(len(self.nodes),op,key[1],data,varies&~loses,low,high)
   self.known[key]=node
   self.nodes.append(node)
  return node

 def total(self,terms,constant=0):

  while len(terms)>_MOST_TERMS:
   terms=[(self.total(terms[:_MOST_TERMS]),1)]+terms[_MOST_TERMS:]
  low=constant
  high=constant
  args,factors=[],[]
  for node,factor in terms:
   if abs(factor-round(factor))*node.size<0.5:
    factor=round(factor)
   else:
    low,high=low-16,high+16
   if factor:
    low+=factor*(node.low if factor>0 else node.high)
    high+=factor*(node.high if factor>0 else node.low)
    args.append(node)
    factors.append(factor)
  if factors==[1]and not constant:
   return args[0]
  return self.node("total",args,low,high,(constant,tuple(factors)))

 def product(self,a,b):

  if a.number>b.number:
   a,b=b,a
  low,high=product_range(a,b)
  slack=0 if a.low>=0 and b.low>=0 else 64
  low=0 if not slack else low/ONE-slack
  return self.node("product",(a,b),low,high/ONE+slack)

 def select(self,flag,yes,no):

  if yes is no or flag.low==flag.high:
   return yes if flag.low else no
  return self.node("select",(flag,yes,no),min(yes.low,no.low),max(yes.high,no.high))

 def needed_by(self,results,given=()):

  needed=set(results)
  for node in reversed(self.nodes):
   if node in needed and node not in given:
    needed.update(node.args)
  return[node for node in self.nodes if node in needed]


def product_range(a,b):
 corners=a.low*b.low,a.low*b.high,a.high*b.low,a.high*b.high
 return 0 if a is b else min(corners),max(corners)


def is_constant(node):
 return node.op=="total" and not node.args
