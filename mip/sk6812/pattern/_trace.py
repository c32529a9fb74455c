




from.import _builtins
from._colors import Hsv,channels_of,may_be_lit
from._functions import clamp
from._graph import PIXEL,TIME,Graph
from._pixel import Pixel
from._value import NO_NUMBER,SWAP,Value












_MOST_WAYS=64


def trace(
function,shape,controls
):

 graph=Graph()
 _builtins.replace()
 try:
  ways=_each_way(graph,lambda:function(Pixel(graph,shape,controls)))
 except TypeError as error:
  raise _explained(error)
 finally:
  _builtins.restore()
 is_hsv=all(_suits_hsv(color)for _,color in ways)
 zero=Value(graph,{})
 lowered=[]
 for choices,color in ways:
  if is_hsv:
   parts=color.parts if isinstance(color,Hsv)else[zero]*3
  else:
   levels=(channels_of(color)[:shape.channels]+(0,))[:4]
   parts=[clamp(zero.lift(level).scaled(1/255))for level in levels]
  lowered.append((choices,[part.fixed()for part in parts]))
 op="hsv" if is_hsv else "rgb"
 return graph,graph.node(op,_merged(graph,lowered),0,0,varies=PIXEL|TIME)


def _suits_hsv(color):

 return isinstance(color,Hsv)or not any(map(may_be_lit,channels_of(color)))


def _each_way(graph,call):

 ways=[]
 choices=graph.choices
 while True:
  color=call()
  ways.append((choices[:],color))
  while choices and not choices[-1][1]:
   choices.pop()
  if not choices:
   return ways
  if len(ways)==_MOST_WAYS:
   raise ValueError(
f"it has too many branches, with over {_MOST_WAYS} ways through; "
"use min, max, clamp or mix, or multiply by a comparison, as in v * (x > 0.5)"
)
  choices[-1]=choices[-1][0],False


def _merged(graph,ways):

 waiting=[]
 for choices,parts in ways:
  while choices and not choices[-1][1]:
   flag=choices.pop()[0]
   parts=[_choose(graph,flag,yes,no)for yes,no in zip(waiting.pop(),parts)]
  waiting.append(parts)
 return waiting[0]


def _choose(graph,flag,yes,no):




 shared=[]

 while yes.op==no.op and yes.data==no.data and not flag.varies&PIXEL&~yes.varies:
  differing=[at for at,arg in enumerate(yes.args)if arg is not no.args[at]]
  if len(differing)!=1 or yes.op=="input":
   break
  shared.append((yes,no,differing[0]))
  yes,no=yes.args[differing[0]],no.args[differing[0]]
 node=_select_terms(graph,flag,yes,no)
 for yes,no,at in reversed(shared):
  args=yes.args[:at]+(node,)+yes.args[at+1:]
  node=graph.node(yes.op,args,min(yes.low,no.low),max(yes.high,no.high),yes.data)
 return node


def _select_terms(graph,flag,yes,no):

 (first,ours),(second,theirs)=_terms(yes),_terms(no)
 common=[term for term in ours if term in theirs]
 if yes is no or not common:
  return graph.select(flag,yes,no)
 yes=graph.total([term for term in ours if term not in common],first)
 no=graph.total([term for term in theirs if term not in common],second)
 return graph.total(common+[(graph.select(flag,yes,no),1)])


def _terms(node):
 if node.op=="total":
  return node.data[0],list(zip(node.args,node.data[1]))
 return 0,[(node,1)]


def _explained(error):

 text=str(error)
 if "Value" not in text:
  return error
 is_comparison=any(name in text for name in("__lt__","__gt__","__le__","__ge__"))
 return TypeError(SWAP if is_comparison else NO_NUMBER)
