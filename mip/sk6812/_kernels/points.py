






def burst(
buffer,
tables,
table,
entry,
channels,
width,
height,
x,
y,
radius,
level,
key,
sparks,
):





 corners=4 if height>1 else 2
 for spark in range(sparks):
  lot=tables[spark+key&255]
  angle=(spark<<8)//sparks+key
  reach=radius*(100+(lot*5>>3))>>8
  across=x+(reach*(tables[256+(angle&255)]-128)>>7)
  down=y+(reach*(tables[256+(angle+64&255)]-128)>>7)if height>1 else 0
  light=level
  if level<160 and radius>0:
   light+=level*((tables[lot+(level>>3)&255]&128)-64)>>7
  color=(entry+(lot&31)&255)<<2 if radius>0 else entry<<2
  for corner in range(corners):
   column=(across>>8)+(corner&1)
   row=(down>>8)+(corner>>1)
   if column>=0 and column<width and row>=0 and row<height:


    off_x=across-(column<<8)
    off_y=down-(row<<8)
    part=(256-(off_x*off_x>>8))*(256-(off_y*off_y>>8))*light>>16
    at=(row*width+column)*channels
    for channel in range(channels):
     value=table[color+channel]*part>>8
     if value>buffer[at+channel]:
      buffer[at+channel]=value


def twinkle(
buffer,
random,
table,
background,
channels,
count,
clock,
chance,
peak,
):





 rise=65536//peak
 fall=65536//(256-peak)
 at=0
 for pixel in range(count):
  key=random[random[pixel>>8]+pixel&255]
  time=(clock*(6+(key&3))>>3)+random[key]
  lot=random[random[(time>>8)+pixel&255]+key&255]
  if lot<chance:
   age=time&255
   light=age*rise>>8 if age<peak else(256-age)*fall>>8
   entry=random[lot+key&255]<<2
   for channel in range(channels):
    value=background[channel]
    buffer[at+channel]=value+((table[entry+channel]-value)*light>>8)
  at+=channels


def text(
buffer,
columns,
masks,
table,
channels,
width,
height,
first,
total,
scale,
):





 for x in range(width):
  column=(first+x)//scale
  if column>=0 and column<total:
   bits=columns[column]
   entry=column*24&1020
   for y in range(height):
    if bits&masks[y]:
     at=(y*width+x)*channels
     for channel in range(channels):
      buffer[at+channel]=table[entry+channel]
