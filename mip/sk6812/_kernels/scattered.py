













def noise(
buffer,
places,
random,
channels,
count,
left,
top,
step_x,
step_y,
weight,
):

 at=0
 for place in range(0,3*count,3):
  x=left+(places[place]*step_x>>5)
  y=top+(places[place+1]*step_y>>5)
  z=places[place+2]*step_x>>5
  across=x&255
  across=across*across*(384-across>>2)
  down=y&255
  down=down*down*(768-2*down)>>16
  deep=z&255
  deep=deep*deep*(768-2*deep)>>16

  cell=(x>>8)+59*(z>>8)
  row=(y>>8)+97*(z>>8)
  shade=0
  share=256-deep
  while share:
   key=random[cell&255]+row
   before=random[key&255]
   before+=(random[key+1&255]-before)*down>>8
   key=random[cell+1&255]+row
   after=random[key&255]
   after+=(random[key+1&255]-after)*down>>8
   shade+=(before+((after-before)*across>>21))*share
   share=deep
   deep=0
   cell+=59
   row+=97
  buffer[at]+=((shade>>8)-buffer[at])*weight>>8
  at+=channels


def waves(
buffer,
places,
sine,
channels,
count,
phase,
step,
gain,
):

 at=0
 for place in range(0,3*count,3):
  x=places[place]
  down=places[place+1]*(step>>3)>>2
  deep=places[place+2]*step>>5
  first=(sine[(down*5>>3)+phase>>8&255]<<7)-phase
  first+=(x*step>>5)-(deep*5>>4)
  second=down-phase+(deep*7>>4)
  third=(down*3>>3)+2*phase+(x*(step*9>>4)>>5)+(deep*13>>4)
  bend=phase+(x*(step*11>>4)>>5)
  total=sine[first>>8&255]+sine[third>>8&255]
  total+=sine[(second>>8)+(sine[bend>>8&255]*3>>2)&255]
  buffer[at]=total*gain>>8&255
  at+=channels


def polar(
buffer,
places,
center,
channels,
count,
axle,
span,
arms,
offset,
):




 at=0
 for place in range(0,3*count,3):
  across=places[place]-center[0]
  aside=places[place+3-axle]-center[3-axle]
  along=places[place+axle]-center[axle]
  wide=0-across if across<0 else across
  tall=0-aside if aside<0 else aside
  long=wide if wide>tall else tall
  short=wide+tall-long
  shade=offset
  if arms*long:
   slope=(short<<8)//long
   angle=slope*(11008-11*slope)>>16
   if tall>wide:
    angle=64-angle
   if across<0:
    angle=128-angle
   shade+=(256-angle if aside<0 else angle)*arms

  distance=256*long+40*short
  if 4*short>long+(long>>1):
   distance=216*long+142*short
  if along:
   wide=distance>>8
   tall=0-along if along<0 else along
   long=wide if wide>tall else tall
   short=wide+tall-long
   distance=256*long+40*short
   if 4*short>long+(long>>1):
    distance=216*long+142*short
  buffer[at]=shade+(distance>>4)//span&255
  at+=channels


def colorize(
buffer,
places,
table,
channels,
count,
axis,
gain,
bias,
climb,
):

 at=0
 climb>>=5
 for place in range(axis,3*count,3):
  entry=buffer[at]*gain+(bias+climb*places[place]>>8)>>8
  if entry>>8:
   entry=0 if entry<0 else 255
  entry<<=2
  buffer[at]=table[entry]
  buffer[at+1]=table[entry+1]
  buffer[at+2]=table[entry+2]
  if channels==4:
   buffer[at+3]=table[entry+3]
  at+=channels


def sample(
buffer,
places,
picture,
channels,
count,
width,
axis,
left,
step_x,
step_y,
):





 at=0
 for place in range(0,3*count,3):
  x=left+(places[place+axis]*step_x>>12)
  y=places[place+1]*step_y>>12
  source=((y>>5)*width+(x>>5))*channels
  x&=31
  y&=31

  right=channels if x else 0
  end=at+channels
  while at<end:
   value=picture[source]
   value=(value<<5)+(picture[source+right]-value)*x
   if y:
    below=source+width*channels
    lower=picture[below]
    lower=(lower<<5)+(picture[below+right]-lower)*x
    value+=(lower-value)*y>>5
   buffer[at]=value+16>>5
   source+=1
   at+=1


def neighbors(found,places,count,x,y,z):




 first=second=0x3FFFFFFF
 for pixel in range(count):
  across=places[3*pixel]-x
  down=places[3*pixel+1]-y
  deep=places[3*pixel+2]-z
  square=across*across+down*down+deep*deep
  if square>0 and square<second:
   found[1]=pixel
   second=square
   if square<first:
    if first<0x3FFFFFFF:
     found[1]=found[0]
    found[0]=pixel
    second=first
    first=square
