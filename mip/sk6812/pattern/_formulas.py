







from math import frexp

from._arithmetic import NUDGE,TIE
from._graph import LARGEST,is_constant







_TEMPLATES={
"column":b"i",
"row":b"i",
"index":b"start + i",
"axis":b"T[start + i]",
"abs":b"A if A > 0 else 0 - A",
"min":b"A if A < B else B",
"max":b"A if A > B else B",
"select":b"B if A else C",
"signed":b"A if B ^ C >= 0 else 0 - A",
"negative":b"1 if A < %d else 0"%-TIE,
"zero":b"0 if A < %d else 0 if A > %d else 1"%(-TIE,TIE),
"floor":b"A + %d >> 16"%NUDGE,
"floor_over":b"(A + %d) // K"%NUDGE,
"mask":b"A + %d & K"%NUDGE,
"lookup":b"T[(A & 255) * 4 + K] * 257",


"wave":b"k = A >> 8 & 255; V = T[k + 0]; V += (T[k + 1] - V) * (A & 255) >> 8",

"low_product":b"((A >> 14) * (B & 16383) + (A & 16383) * (B >> 14 & 16383) & 16383) * 16384"
b" + (A & 16383) * (B & 16383) & 268435455",
}
_LONG_PRODUCT=(
b"(A >> 16) * B + (A & 65535) * (B >> 16) + ((A >> 1 & 32767) * (B >> 1 & 32767) >> 14)"
)


def name_of(node):

 return b"%d"%node.data[0]if is_constant(node)else b"v%d_"%node.number


def formula(node,table):

 op=node.op
 if op=="total":
  return b"%s = %s"%(name_of(node),_total(node))
 text=_product(*node.args)if op=="product" else _TEMPLATES[op]
 if b"V" not in text:
  text=b"V = "+text
 for letter,arg in zip((b"A",b"B",b"C"),node.args):
  text=text.replace(letter,name_of(arg))
 if b"K" in text:
  text=text.replace(b"K",b"%d"%(node.data[1]if op=="lookup" else node.data))
 return text.replace(b"T",table).replace(b"V",name_of(node))


def _total(node):
 constant,factors=node.data
 parts=[]
 for arg,factor in zip(node.args,factors):
  parts+=_scaled(name_of(arg),arg.size,factor)
 if constant or not parts:
  parts.append(b"%d"%constant)
 return b" + ".join(parts)


def _scaled(name,size,factor):

 whole=round(factor)
 if abs(factor-whole)*size<0.5:
  return[]if not whole else[name if whole==1 else b"%s * %d"%(name,whole)]
 mantissa,exponent=frexp(factor)
 if mantissa==0.5:
  return[b"(%s >> %d)"%(name,1-exponent)]

 shift=min(29,30-frexp(max(size,1)*abs(factor)*1.05)[1])
 if shift>0:
  times=round(factor*(1<<shift))
  if abs(factor-times/(1<<shift))*size<=2:
   return[b"(%s * %d >> %d)"%(name,times,shift)]
 if whole:
  return _scaled(name,size,whole)+_scaled(name,size,factor-whole)
 high=_scaled(b"(%s >> 15)"%name,size/32768+1,factor*32768)
 return high+_scaled(b"(%s & 32767)"%name,32767,factor)


def _product(a,b):

 a_size,b_size=a.size,b.size
 a_drops=b_drops=0
 while a_size*b_size>LARGEST:
  if a_drops+b_drops==4:
   return _LONG_PRODUCT
  if a_size>b_size:
   a_size,a_drops=a_size/2,a_drops+1
  else:
   b_size,b_drops=b_size/2,b_drops+1
 left=b"(A >> %d)"%a_drops if a_drops else b"A"
 right=b"(B >> %d)"%b_drops if b_drops else b"B"
 return b"%s * %s >> %d"%(left,right,16-a_drops-b_drops)
