








from.._platform import const








_MOST=const(0x3FFFFFFF)

_HIGHEST=const(0b00_10_10_01_01_00)
_MIDDLE=const(0b10_00_01_10_00_01)
_LOWEST=const(0b01_01_00_00_10_10)


def hsv(
m,n,at,hue,s,v,out,channels
):

 whites=channels-3
 at+=n*channels
 while n:
  n-=1
  at-=channels
  sixths=(m[hue+n]&0xFFFF)*6
  top=m[v+n]*255>>8
  depth=top*(m[s+n]>>2)>>14
  top+=128
  digit=sixths>>16<<1

  ramp=(sixths if digit&2 else 0xFFFF-sixths)>>2&0x3FFF
  out[at+(_HIGHEST>>digit&3)]=top>>8
  out[at+(_MIDDLE>>digit&3)]=top-(depth*ramp>>14)>>8
  out[at+(_LOWEST>>digit&3)]=top-depth>>8
  if whites:
   out[at+3]=0


def rgb(
m,n,at,r,g,b,w,out,channels
):

 whites=channels-3
 for i in range(n):
  out[at]=m[r+i]*255+0x8000>>16
  out[at+1]=m[g+i]*255+0x8000>>16
  out[at+2]=m[b+i]*255+0x8000>>16
  if whites:
   out[at+3]=m[w+i]*255+0x8000>>16
  at+=channels


def noise(m,n,result,x,y,z,table):




 for i in range(n):

  f=m[x+i]>>1&0x7FFF
  ease_x=(f*f>>15)*(24575-(f>>1))>>14
  f=m[y+i]>>1&0x7FFF
  ease_y=(f*f>>15)*(24575-(f>>1))>>14
  f=m[z+i]>>1&0x7FFF
  ease_z=(f*f>>15)*(24575-(f>>1))>>14
  cell_x=m[x+i]>>16
  cell_y=m[y+i]>>16
  cell_z=m[z+i]>>16
  total=0
  weight=16384-ease_z
  while weight:
   layer=table[cell_z&255]+cell_y
   line=table[layer&255]+cell_x
   left=table[line&255]
   near=(left<<8)+((table[line+1&255]-left)*ease_x>>6)
   line=table[layer+1&255]+cell_x
   left=table[line&255]
   far=(left<<8)+((table[line+1&255]-left)*ease_x>>6)
   total+=(near+((far-near)*ease_y>>14))*weight
   weight=ease_z
   ease_z=0
   cell_z+=1
  m[result+i]=total>>14


def scramble(m,n,result,state,key):

 for i in range(n):
  bits=m[key+i]+8
  mixed=(m[state+i]&0xFFFF^bits>>16&4095)*13477+52711
  mixed=((mixed^mixed>>11)&0xFFFF^bits>>4&4095)*10957+31337
  mixed=((mixed^mixed>>13)&0xFFFF)*14321
  m[result+i]=(mixed^mixed>>14)&0xFFFF


def divide(m,n,result,top,bottom):

 for i in range(n):
  rest=m[top+i]&_MOST
  by=m[bottom+i]&_MOST
  quotient=0
  if by:
   quotient=rest//by
   rest-=quotient*by
   while by>>22:
    by>>=1
    rest>>=1
   if quotient>>13:
    quotient=8192<<16
   else:
    byte=(rest<<8)//by
    rest=(rest<<8)-byte*by
    quotient=(quotient<<16)+(byte<<8)+(rest<<8)//by
  m[result+i]=quotient


def sqrt(m,n,result,x):

 for i in range(n):
  square=m[x+i]&_MOST
  root=0
  if square:
   shift=0
   while square<0x10000000:
    square<<=2
    shift+=1
   root=(square>>16)*4//3+11600
   root=root+square//root>>1
   root=root+square//root<<7>>shift
  m[result+i]=root


def hypot(m,n,result,x,y):

 for i in range(n):
  a=m[x+i]&_MOST
  b=m[y+i]&_MOST
  shift=0
  while(a|b)>>shift+14:
   shift+=1
  a=a+(1<<shift>>1)>>shift
  b=b+(1<<shift>>1)>>shift
  root=a+(b*3>>3)if a>b else b+(a*3>>3)
  if root:
   square=a*a+b*b
   root=root+square//root>>1
   root=root+square//root<<shift>>1
  m[result+i]=root&_MOST


def atan(m,n,result,y,x):

 for i in range(n):
  rise=m[y+i]&_MOST
  run=m[x+i]&_MOST
  while(rise|run)>>15:
   rise>>=1
   run>>=1
  angle=0
  if rise:
   slope=(run<<15)//rise if rise>run else(rise<<15)//run
   square=(slope>>1)*slope>>14
   angle=(686*square>>15)-2798
   angle=(angle*square>>15)+5911
   angle=(angle*square>>15)-10827
   angle=((angle*square>>15)+32764)*slope>>14
   if rise>run:
    angle=102944-angle
  m[result+i]=angle


def log2(m,n,result,x):

 for i in range(n):
  f=m[x+i]&_MOST
  logarithm=0
  if f:
   whole=256+13
   while f<0x20000000:
    f<<=1
    whole-=1
   f=f>>14&0x7FFF
   part=(741*f>>15)-3170
   part=(part*f>>15)+6803
   part=(part*f>>15)-11614
   logarithm=(whole<<16)+(((part*f>>15)+23626)*f>>13)
  m[result+i]=logarithm


def exp2(m,n,result,x):

 for i in range(n):
  f=m[x+i]>>1&0x7FFF
  part=(445*f>>15)+1702
  part=(part*f>>15)+7912
  part=(((part*f>>15)+22710)*f>>15)+32768
  m[result+i]=part<<14>>30-(m[x+i]>>16&31)
