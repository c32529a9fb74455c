


import micropython






@micropython.viper
def set_pixel(pixels,index,color):



 shape=int(pixels._shape)
 try:
  kind=color.__class__
  merged=index

  if kind is().__class__ or(kind is not index.__class__ and kind is list):
   value=0
   if shape&1 or int(len(color))==3:
    red,green,blue=color
    merged=red|green|blue
   else:
    red,green,blue,white=color
    merged=red|green|blue|white
    value=int(white)<<24
   value|=int(red)<<16|int(green)<<8|int(blue)
   if int(merged)>>8:
    shape=0
  else:
   value=int(color)
   least,most=pixels._color_range
   if color<least or color>most:
    shape=0



  merged|=index
  if merged|merged is merged and uint(index)<uint(shape>>3):
   data=ptr8(int(ptr8(pixels._buffer))+int(index)*(shape&7))
   data[0]=value>>16
   data[1]=value>>8
   data[2]=value
   if shape&4:
    data[3]=value>>24
   return
 except Exception:
  pass
 pixels._assign(index,color)


@micropython.viper
def repeat(buffer:ptr8,channels:int,size:int):

 at=channels
 while at<size and at<12:
  buffer[at]=buffer[at-channels]
  at+=1
 if size>=24:
  words=ptr32(buffer)
  first=words[0]
  second=words[1]
  third=words[2]
  while at+12<=size:
   words=ptr32(uint(words)+12)
   words[0]=first
   words[1]=second
   words[2]=third
   at+=12
 while at<size:
  buffer[at]=buffer[at-12]
  at+=1


@micropython.viper
def copy(target:ptr8,offset:int,source:ptr8,start:int,size:int):

 target=ptr8(uint(target)+offset)
 source=ptr8(uint(source)+start)
 offset=size
 if not(uint(target)|uint(source))&3:
  while offset>=4:
   ptr32(target)[0]=ptr32(source)[0]
   target=ptr8(uint(target)+4)
   source=ptr8(uint(source)+4)
   offset-=4
 while offset>0:
  offset-=1
  target[offset]=source[offset]


@micropython.viper
def scale_curve(levels:ptr8,curve,scale:int):
 values=ptr16(curve)if curve else ptr16(0)
 for i in range(256):
  value=values[i]if uint(values)else i<<8
  levels[i]=(value*(scale>>8)+(value*(scale&255)>>8)+0x8000)>>16


@micropython.viper
def apply_levels(wire:ptr8,pixels:ptr8,levels:ptr8,order:ptr8,channels:int,size:int):
 first=order[0]
 second=order[1]
 third=order[2]
 size+=int(pixels)
 if channels&4:
  fourth=order[3]
  while int(pixels)!=size:
   wire[0]=levels[pixels[first]]
   wire[1]=levels[pixels[second]]
   wire[2]=levels[pixels[third]]
   wire[3]=levels[pixels[fourth]]
   wire=ptr8(int(wire)+4)
   pixels=ptr8(int(pixels)+4)
 while int(pixels)!=size:
  wire[0]=levels[pixels[first]]
  wire[1]=levels[pixels[second]]
  wire[2]=levels[pixels[third]]
  wire=ptr8(int(wire)+3)
  pixels=ptr8(int(pixels)+3)
