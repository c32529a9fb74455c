





from.._base.checks import in_range
from.._colors import Palette,palette,palette_names,parse
from.._platform import const








__all__=[
"Palette",
"blend",
"hsv",
"kelvin",
"palette",
"palette_names",
"parse",
"to_hex",
"to_hsv",
]









_float,_int,_len,_tuple=float,int,len,tuple

_MOST_HUE=const(1_000_000_000)

_BITS=const(16)
_MIX_BITS=const(21)
_FULL_LEVEL,_FULL_WEIGHT=float(255<<_BITS),float(1<<_MIX_BITS)

_HALF=const((1<<_MIX_BITS-1)+256)

_ROW_K=const(50)
_tables={}


def to_hex(color):

 values=parse(color)
 return "#"+"".join(f"{value:02x}" for value in values[3:]+values[:3])


def hsv(hue,saturation=1.0,value=1.0):






 if not(
(hue.__class__ is _float or hue.__class__ is _int)
and(value.__class__ is _float or value.__class__ is _int)
and(saturation.__class__ is _float or saturation.__class__ is _int)
and-_MOST_HUE<=hue<=_MOST_HUE
and 0<=value<=1
and 0<=saturation<=1
):
  hue=float(in_range("hue",hue,-1e9,1e9))
  value=float(in_range("value",value,0,1))
  saturation=float(in_range("saturation",saturation,0,1))
 hue%=360
 value*=_FULL_LEVEL
 depth=value*saturation
 value=_int(value)+(1<<_BITS-1)
 least=(value-_int(depth))>>_BITS


 if hue<120:
  if hue<60:
   return value>>_BITS,(value-_int((60-hue)*depth)//60)>>_BITS,least
  return(value-_int((hue-60)*depth)//60)>>_BITS,value>>_BITS,least
 if hue<240:
  if hue<180:
   return least,value>>_BITS,(value-_int((180-hue)*depth)//60)>>_BITS
  return least,(value-_int((hue-180)*depth)//60)>>_BITS,value>>_BITS
 if hue<300:
  return(value-_int((300-hue)*depth)//60)>>_BITS,least,value>>_BITS
 return value>>_BITS,least,(value-_int((hue-300)*depth)//60)>>_BITS


def kelvin(temperature,linear=False):







 if not(
(temperature.__class__ is _int or temperature.__class__ is _float)
and 1000<=temperature<=15000
):
  temperature=float(in_range("kelvin",temperature,1000,15000))
 place=_int(temperature/_ROW_K*256)
 table,at=_tables.get(not linear),3*(place>>8)
 if not(table and table[at]and table[at+3]):
  table=_fill_rows(place>>8,not linear)
 place&=255
 return(
((table[at+3]-table[at])*place+128>>8)+table[at],
((table[at+4]-table[at+1])*place+128>>8)+table[at+1],
((table[at+5]-table[at+2])*place+128>>8)+table[at+2],
)


def _fill_rows(first,has_curve):





 from.._base.blackbody import linear_rgb,to_srgb

 if has_curve not in _tables:
  _tables[has_curve]=bytearray(3*(15000//_ROW_K+2))
 table=_tables[has_curve]
 for row in first,first+1:
  if not table[3*row]:
   lights=linear_rgb(row*_ROW_K)
   for channel in 2,1,0:
    light=to_srgb(lights[channel])if has_curve else lights[channel]
    table[3*row+channel]=int(255*light+0.5)
 return table


def to_hsv(color):

 red,green,blue=parse(color)[:3]
 most=max(red,green,blue)
 depth=most-min(red,green,blue)
 if not depth:
  return 0.0,0.0,most/255
 if most==red:
  sector=(green-blue)/depth
 else:
  sector=(blue-red)/depth+2 if most==green else(red-green)/depth+4
 return sector%6*60,depth/most,most/255


def blend(first,second,amount=0.5):

 if not((amount.__class__ is _float or amount.__class__ is _int)and 0<=amount<=1):
  amount=float(in_range("amount",amount,0,1))
 weight=_int(amount*_FULL_WEIGHT)
 bits=_all_bits(first,second)if first.__class__ is second.__class__ is _tuple else-1
 if bits.__class__ is not _int or bits>>8:
  first,second=parse(first),parse(second)


  if(_len(first),_len(second))!=(3,3):
   return _mix_four(first+(0,),second+(0,),weight)
 return _mix_three(first,second,weight)


def _all_bits(one,other):

 try:
  if _len(one)==_len(other)==3:
   return one[0]|one[1]|one[2]|other[0]|other[1]|other[2]
 except Exception:
  pass
 return-1


def _mix_three(first,second,weight):
 return(
((second[0]-first[0])*weight+_HALF>>_MIX_BITS)+first[0],
((second[1]-first[1])*weight+_HALF>>_MIX_BITS)+first[1],
((second[2]-first[2])*weight+_HALF>>_MIX_BITS)+first[2],
)


def _mix_four(first,second,weight):
 white=((second[3]-first[3])*weight+_HALF>>_MIX_BITS)+first[3]
 return _mix_three(first,second,weight)+(white,)
