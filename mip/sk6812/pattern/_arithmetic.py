

from math import log

from._graph import ANY,ENDLESS,EXACT,LARGEST,ONE,product_range
from._sums import LONGEST_PERIOD,Spin












NUDGE,TIE=3,8
_RANGE=8000
_LARGEST_QUOTIENT=8192*ONE+ONE


def subtract(a,b):
 gap=a.plus(b,-1)
 if gap.varies()&ENDLESS and any(node in gap.terms for node in a.graph.laps):
  return gap.wrapped(LONGEST_PERIOD)
 return gap


def multiply(a,b):
 if not b.terms:
  return a.scaled(b.constant)
 if not a.terms:
  return b.scaled(a.constant)
 if a.is_exact()and b.is_exact():
  left,right=a.exact(),b.exact()
  return a.of(a.graph.node("times",(left,right),*product_range(left,right)),1)
 if(a.varies()^b.varies())&ENDLESS:
  return _times_time(a,b)if a.varies()&ENDLESS else _times_time(b,a)
 return a.of(a.graph.product(a.fixed(),b.fixed()))


def _times_time(time,rate):

 exact,rest=time.split(EXACT)
 spins,rest=rest.split(ENDLESS)
 if rate.is_exact():

  first,second=_gain(exact),_gain(rate)
  small=multiply(rest.scaled(1/first),rate.scaled(1/second))
  result=multiply(exact,rate).plus(small,first*second)
 else:
  result=_spin(exact.plus(rest),rate)
 for node,factor in spins.in_order():
  result=result.plus(_spin(node.data.time,multiply(node.data.rate,rate)),factor)
 return result


def _gain(value):
 return max([1.0]+[abs(factor)for factor in value.terms.values()])


def _spin(time,rate):

 if not time.varies()&ENDLESS:
  return multiply(time,rate)
 varies=(time.varies()|rate.varies())&~EXACT
 return time.of(time.graph.node("spin",(),-ANY,ANY,Spin(time,rate),varies),1)


def divide(a,b):

 graph,is_endless=a.graph,a.varies()&ENDLESS
 if not b.terms and not(is_endless and b.constant):
  return a.scaled(1/b.constant if b.constant else 0)
 if a.is_exact()and b.is_exact():
  return a.of(graph.node("over",(a.exact(),b.exact()),-ANY,ANY),1)
 if is_endless and not b.varies()&ENDLESS:
  exact,rest=a.split(EXACT)
  if b.is_exact()and exact.terms:
   return divide(exact,b).plus(divide(rest,b))
  return multiply(a,divide(a.number(1),b))
 top,bottom=a.fixed(),b.fixed()
 sizes=magnitude(a).fixed(),magnitude(b).fixed()
 high=top.size/sizes[1].low*ONE+2 if sizes[1].low>0 else ANY
 quotient=graph.node("divide",sizes,0,min(high,_LARGEST_QUOTIENT))
 if top.low<0 or bottom.low<0:
  quotient=graph.node("signed",(quotient,top,bottom),-quotient.high,quotient.high)
 return a.of(quotient)


def floor(a):
 if not a.varies()&ENDLESS:
  return _floor_over(a,ONE)
 if any(node.op=="spin" for node in a.terms):
  laps=_floor_over(a.wrapped(LONGEST_PERIOD),ONE)
  a.graph.laps.extend(laps.terms)
  return laps
 whole,rest=a.exact_floor()
 return whole.plus(_floor_over(rest,ONE))


def _floor_over(a,by):
 node=a.fixed()
 low,high=(round(node.low)+NUDGE)//by,(round(node.high)+NUDGE)//by
 return a.of(a.graph.node("floor" if by==ONE else "floor_over",(node,),low,high,by),1)


def floor_divide(a,b):
 by=b.constant*ONE
 if b.terms or by%1 or not 0<by<LARGEST or a.varies()&ENDLESS:
  return floor(divide(a,b))
 return _floor_over(a,int(by))


def modulo(a,b):
 if not b.terms and b.constant in(1,2,4,8,16):
  mask=int(b.constant)*ONE-1
  node=a.wrapped(mask+1>>16).fixed()
  return a.of(a.graph.node("mask",(node,),0,mask,mask))
 if a.varies()&ENDLESS and not b.varies()&ENDLESS:
  exact,rest=a.split(EXACT)
  if rest.varies()&ENDLESS or not b.is_exact()or abs(b.constant)>_RANGE:
   return multiply(modulo(divide(a,b),a.number(1)),b)
  a=rest.plus(exact.exact_modulo(b))
 bottom=b.fixed()
 rest=a.plus(multiply(floor_divide(a,b),b),-1)
 return clamp(rest,a.number(min(bottom.low,0)/ONE),a.number(max(bottom.high,0)/ONE))


def _flag(op,node,value,may_be,must_be):
 return value.of(value.graph.node(op,(node,),int(must_be),int(may_be)),1)


def _gap(a,b):

 gap=a.plus(b,-1)
 if len(gap.terms)==1:
  [(node,factor)]=gap.terms.items()
  reach=abs(factor)*node.size
  if node.size!=ANY and reach>_RANGE:
   gap=gap.scaled(_RANGE/reach)
 return gap.fixed()


def less(a,b):

 gap=_gap(a,b)
 return _flag("negative",gap,a,gap.low<-TIE,gap.high<-TIE)


def equal(a,b):
 gap=_gap(a,b)
 return _flag("zero",gap,a,gap.low<=TIE and gap.high>=-TIE,gap.size<=TIE)


def select(flag,yes,no):

 for node in flag.terms:
  return flag.of(flag.graph.select(node,yes.fixed(),no.fixed()))
 return yes if flag.constant else no


def magnitude(a):
 node=a.fixed()
 if node.low>=0:
  return a
 return a.of(a.graph.node("abs",(node,),max(0,-node.high),node.size))


def least(a,b):
 x,y=a.fixed(),b.fixed()
 if x.high<=y.low or y.high<=x.low:
  return a if x.high<=y.low else b
 return a.of(a.graph.node("min",(x,y),min(x.low,y.low),min(x.high,y.high)))


def greatest(a,b):
 x,y=a.fixed(),b.fixed()
 if x.low>=y.high or y.low>=x.high:
  return a if x.low>=y.high else b
 return a.of(a.graph.node("max",(x,y),max(x.low,y.low),max(x.high,y.high)))


def clamp(a,low,high):
 return least(greatest(a,low),high)


def sqrt(a):

 node=greatest(a,a.number(0)).fixed()
 high=(min(node.high,1.1e9)*ONE)**0.5*1.001+2
 low=0 if node.size==ANY else node.low**0.5*255
 return a.of(a.graph.node("sqrt",(node,),low,high))


def log2(a):

 node=greatest(a,a.number(0)).fixed()
 return a.of(a.graph.node("log2",(node,),0,271*ONE),1/ONE,-256)


def exp2(a):
 node=clamp(a.scaled(1,17),a.number(0),a.number(30)).fixed()
 return a.of(a.graph.node("exp2",(node,),0,2**(node.high/ONE-1)*1.001+1))


def _signed_power(a,b):

 is_known=a.constant and not a.terms
 bits=a.number(log(abs(a.constant))/log(2))if is_known else log2(magnitude(a))
 size,is_negative=exp2(multiply(bits,b)),less(a,a.number(0))
 if not(b.terms and(is_negative.terms or is_negative.constant)):
  return size
 is_even=less(modulo(b.scaled(1,0.5),a.number(2)),a.number(1))
 return select(is_negative,select(is_even,size,size.scaled(-1)),size)


def power(a,b):
 if b.terms or b.constant%1:
  if not b.terms and b.constant==0.5:
   return sqrt(a)
  return _signed_power(a,b)
 result,count=a.number(1),int(abs(b.constant))
 while count:
  if count&1:
   result=multiply(result,a)
  count>>=1
  if count:
   a=multiply(a,a)
 return result if b.constant>=0 else divide(a.number(1),result)
