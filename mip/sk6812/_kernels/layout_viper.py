


import micropython

from.core_viper import copy






@micropython.viper
def transfer(layout,links,start:int,stop:int,outward:int):


 own=layout._buffer
 channels=int(layout._channels)
 for i in range(int(len(links))):
  strip,begin,end,places,origin=links[i if outward else-1-i]
  first=int(begin)
  low=start if start>first else first
  count=(stop if stop<int(end)else int(end))-low
  if count<=0:
   continue
  if int(origin)<0:
   loop=scatter if outward else gather
   loop(own,places,strip._buffer,low,low-first,count,channels,strip._channels)
   continue
  at=(int(origin)+low-first)*channels
  if outward:
   copy(strip._buffer,at,own,low*channels,count*channels)
  else:
   copy(own,low*channels,strip._buffer,at,count*channels)


@micropython.viper
def scatter(
own:ptr8,
places:ptr16,
strip:ptr8,
start:int,
skip:int,
count:int,
channels:int,
strip_channels:int,
):
 base=uint(strip)
 own=ptr8(uint(own)+start*channels)
 places=ptr16(uint(places)+2*skip)
 end=uint(places)+2*count
 while uint(places)<end:
  if not(places[0]+1)>>16:
   strip=ptr8(base+places[0]*strip_channels)
   strip[0]=own[0]
   strip[1]=own[1]
   strip[2]=own[2]
   if strip_channels==4:
    strip[3]=own[3]if channels==4 else 0
  own=ptr8(uint(own)+channels)
  places=ptr16(uint(places)+2)


@micropython.viper
def gather(
own:ptr8,
places:ptr16,
strip:ptr8,
start:int,
skip:int,
count:int,
channels:int,
strip_channels:int,
):
 base=uint(strip)
 own=ptr8(uint(own)+start*channels)
 places=ptr16(uint(places)+2*skip)
 end=uint(places)+2*count
 while uint(places)<end:
  if not(places[0]+1)>>16:
   strip=ptr8(base+places[0]*strip_channels)
   own[0]=strip[0]
   own[1]=strip[1]
   own[2]=strip[2]
   if channels==4:
    own[3]=strip[3]
  own=ptr8(uint(own)+channels)
  places=ptr16(uint(places)+2)


@micropython.viper
def stamp(pixels:ptr8,stencil:ptr16,ink:ptr8,channels:int,count:int):
 end=uint(stencil)+2*count
 while uint(stencil)<end:
  if stencil[0]==1:
   pixels[0]=ink[0]
   pixels[1]=ink[1]
   pixels[2]=ink[2]
   if channels==4:
    pixels[3]=ink[3]
  pixels=ptr8(uint(pixels)+channels)
  stencil=ptr16(uint(stencil)+2)


@micropython.viper
def expand(pixels:ptr8,image:ptr16,skip:int,channels:int,count:int):
 end=uint(image)+2*count
 while uint(image)<end:
  value=image[0]
  if value!=skip:
   pixels[0]=(value>>11)*527+23>>6
   pixels[1]=(value>>5&63)*259+33>>6
   pixels[2]=(value&31)*527+23>>6
   if channels==4:
    pixels[3]=0
  pixels=ptr8(uint(pixels)+channels)
  image=ptr16(uint(image)+2)


@micropython.viper
def paste(
pixels:ptr8,
at:int,
channels:int,
image:ptr8,
start:int,
image_channels:int,
count:int,
key:ptr8,
is_keyed:int,
):
 for _ in range(count):
  same=0
  while same<image_channels and image[start+same]==key[same]:
   same+=1
  if same<image_channels or not is_keyed:
   for i in range(channels):
    pixels[at+i]=image[start+i]if i<image_channels else 0
  at+=channels
  start+=image_channels


@micropython.viper
def move(pixels:ptr8,to:int,start:int,size:int):
 if to<start:
  for i in range(size):
   pixels[to+i]=pixels[start+i]
 else:
  while size>0:
   size-=1
   pixels[to+size]=pixels[start+size]
