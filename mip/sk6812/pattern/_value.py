

from.import _arithmetic as arithmetic
from._graph import ENDLESS
from._sums import Sum








_MOST_CHOICES=32
DIM="to dim a color, use mix('black', color, v)"
NO_NUMBER=(
"a value of p is no plain number, as math, int(), range(), an index, a set and & need; use "
"sk6812.pattern's functions, floor(), a loop of fixed length, palette(), a tuple and %; "+DIM
)
SWAP=(
"a board cannot compare a plain number with a value of p on its right; write x > 0.2 for "
"0.2 < x, and x > 0.2 and x < 0.8 for 0.2 < x < 0.8; and give range() a fixed length"
)


class Value(Sum):


 def lift(self,other):

  if isinstance(other,Value):
   return other
  if not isinstance(other,(int,float,bool)):
   raise TypeError(f"{type(other).__name__} is not a number; {DIM}")
  if not-1e12<other<1e12:
   raise ValueError(f"the number {other} is too large; keep values under 8000")
  return Value(self.graph,{},other+0)

 def __add__(self,other):
  return self.plus(self.lift(other))

 def __sub__(self,other):
  return arithmetic.subtract(self,self.lift(other))

 def __rsub__(self,other):
  return self.lift(other).plus(self,-1)

 def __mul__(self,other):
  return arithmetic.multiply(self,self.lift(other))

 __radd__,__rmul__=__add__,__mul__

 def __truediv__(self,other):
  return arithmetic.divide(self,self.lift(other))

 def __rtruediv__(self,other):
  return self.lift(other)/self

 def __floordiv__(self,other):
  return arithmetic.floor_divide(self,self.lift(other))

 def __rfloordiv__(self,other):
  return self.lift(other)//self

 def __mod__(self,other):
  return arithmetic.modulo(self,self.lift(other))

 def __rmod__(self,other):
  return self.lift(other)%self

 def __divmod__(self,other):
  return self//other,self%other

 def __pow__(self,other):
  return arithmetic.power(self,self.lift(other))

 def __rpow__(self,other):
  return self.lift(other)**self

 def __pos__(self):
  return self

 def __neg__(self):
  return self.scaled(-1)

 def __abs__(self):
  if self.varies()&ENDLESS:
   return-self if self<0 else self
  return arithmetic.magnitude(self)

 def __lt__(self,other):
  return arithmetic.less(self,self.lift(other))

 def __gt__(self,other):
  return arithmetic.less(self.lift(other),self)

 def __le__(self,other):
  return(self>other).scaled(-1,1)

 def __ge__(self,other):
  return(self<other).scaled(-1,1)

 def __eq__(self,other):
  if not isinstance(other,(Value,int,float,bool)):
   return False
  return arithmetic.equal(self,self.lift(other))

 def __ne__(self,other):
  return 1-(self==other)

 def __bool__(self):

  terms=self.in_order()
  is_flag=len(terms)==1 and terms[0][0].op in("negative","zero")
  if terms and not is_flag:
   return bool(self!=0)
  if not terms:
   return bool(self.constant)
  (flag,factor),choices=terms[0],self.graph.choices
  is_set=dict(choices).get(flag)
  if is_set is None:
   if len(choices)==_MOST_CHOICES:
    raise ValueError(
f"it makes over {_MOST_CHOICES} choices for one pixel, as a loop does that "
"depends on a value of p; use a short loop of fixed length"
)
   is_set=True
   choices.append((flag,True))
  return bool(self.constant+factor*is_set)

 def __int__(self):
  raise TypeError(NO_NUMBER)

 __index__=__hash__=__int__

 def __repr__(self):
  return "<a value of p, unknown until a pixel is drawn>"


def traced(*numbers):

 for number in numbers:
  if isinstance(number,Value):
   return[number.lift(each)for each in numbers]
 return[]
