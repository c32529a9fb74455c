


import micropython








@micropython.viper
def noise(
buffer:ptr8,
random:ptr8,
channels:int,
width:int,
height:int,
left:int,
y:int,
step_x:int,
step_y:int,
weight:int,
):
 at=before=after=0
 for _ in range(height):
  row=y>>8
  down=y&255
  down=down*down*(768-2*down)>>16
  x=left
  known=256
  end=at+width*channels
  while at<end:
   cell=x>>8&255
   if cell!=known:
    known=cell
    key=random[cell]+row
    before=random[key&255]
    before+=(random[key+1&255]-before)*down>>8
    key=random[cell+1&255]+row
    after=random[key&255]
    after+=(random[key+1&255]-after)*down>>8
   across=x&255
   shade=before+((after-before)*across*across*(384-across>>2)>>21)
   buffer[at]+=(shade-buffer[at])*weight>>8
   x+=step_x
   at+=channels
  y+=step_y


@micropython.viper
def waves(
buffer:ptr8,
sine:ptr8,
channels:int,
width:int,
height:int,
phase:int,
step:int,
gain:int,
):
 at=0
 for row in range(height):
  down=(row*(step>>3)&0xFFFF)<<3
  first=(sine[(down*5>>3)+phase>>8&255]<<7)-phase
  second=down-phase
  third=(down*3>>3)+2*phase
  bend=phase
  for _ in range(width):
   total=sine[first>>8&255]+sine[third>>8&255]
   total+=sine[(second>>8)+(sine[bend>>8&255]*3>>2)&255]
   buffer[at]=total*gain>>8&255
   first=first+step&0xFFFF
   third=third+(step*9>>4)&0xFFFF
   bend=bend+(step*11>>4)&0xFFFF
   at+=channels


@micropython.viper
def polar(
buffer:ptr8,
channels:int,
width:int,
height:int,
center_y:int,
span:int,
arms:int,
offset:int,
):
 at=0
 for row in range(height):
  down=2*row-center_y
  tall=0-down if down<0 else down
  for column in range(width):
   across=2*column+1-width
   wide=0-across if across<0 else across
   long=wide if wide>tall else tall
   short=wide+tall-long

   distance=256*long+40*short
   if 4*short>long+(long>>1):
    distance=216*long+142*short
   shade=distance//span+offset
   if arms*long:
    slope=(short<<8)//long
    angle=slope*(11008-11*slope)>>16
    if tall>wide:
     angle=64-angle
    if across<0:
     angle=128-angle
    shade+=(256-angle if down<0 else angle)*arms
   buffer[at]=shade&255
   at+=channels


@micropython.viper
def rain(
buffer:ptr8,
random:ptr8,
size:int,
lanes:int,
pitch:int,
length:int,
stride:int,
clock:int,
chance:int,
):
 for lane in range(lanes):
  key=random[random[lane>>8]+lane&255]
  time=(clock*(5+(key&7))>>3)+(random[key]<<4)
  lot=random[random[(time>>12)+lane&255]+key&255]
  tail=2+(length*(8+(lot&7))>>4)
  behind=(time&4095)*(length+tail+1)>>4
  fall=(1<<20)//tail
  at=lane*pitch
  for _ in range(length):
   shade=0
   if lot<chance and behind>0 and behind>>8<=tail:
    shade=behind if behind<256 else 255-((behind-256)*fall>>20)
   if at<size:
    buffer[at]=shade
   behind-=256
   at+=stride


@micropython.viper
def colorize(
buffer:ptr8,
table:ptr8,
channels:int,
width:int,
height:int,
gain:int,
bias:int,
climb:int,
):
 at=0
 for _ in range(height):
  end=at+width*channels
  offset=bias>>8
  while at<end:
   entry=buffer[at]*gain+offset>>8
   if entry>>8:
    entry=0 if entry<0 else 255
   entry<<=2
   buffer[at]=table[entry]
   buffer[at+1]=table[entry+1]
   buffer[at+2]=table[entry+2]
   if channels==4:
    buffer[at+3]=table[entry+3]
   at+=channels
  bias+=climb
