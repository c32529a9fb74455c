

import time
from array import array

from..import _kernels
from..variants import check_order
from._line import Line





__all__=["Neopixel","slice_maker"]

_unpack=_kernels.load("words").unpack


def _put(wire,pixels):
 _unpack(wire,pixels,len(pixels),len(wire)//max(len(pixels),1))


class slice_maker_class:


 def __getitem__(self,index):
  return index


slice_maker=slice_maker_class()



class _MachineLine(Line):


 machine=0

 def machines(self):
  from rp2 import StateMachine

  StateMachine(self.machine)
  return[self.machine]+super().machines()


class Neopixel:
















 def __init__(
self,
num_leds,
state_machine,
pin,
mode="RGB",
delay=0.0003,
transfer_mode="PUT",
*,
variant="any",
background=False,
):
  if transfer_mode not in("PUT","PUT_CRITICAL","DMA"):
   raise ValueError(f"unknown transfer_mode {transfer_mode}; use PUT, PUT_CRITICAL or DMA")
  order=check_order(mode)
  if "R" not in order or len(order)>4:
   raise ValueError(f"mode {mode!r} must arrange RGB or RGBW; for others, use Strip")
  self.num_leds,self.mode,self.delay=num_leds,mode,delay
  self.transfer_mode=transfer_mode
  self.W_in_mode="W" in order
  self.shift=tuple(
8*(len(order)-1-order.index(channel))if channel in order else 0
for channel in "RGBW"
)
  self.brightnessvalue=255
  self.clear()
  self._known_words=self.pixels
  self._pin,self._channels=pin,len(order)
  self._line=_MachineLine(variant,order,background or transfer_mode=="DMA")
  self._line.machine=state_machine
  self._line.connect(pin,len(self.pixels)*len(order))

 @property
 def sm(self):

  return self._line.backend.feeders[0].machine

 @property
 def dma(self):

  return self._line.backend.feeders[0].dma

 def brightness(self,brightness=None):




  if brightness is None:
   return self.brightnessvalue
  self.brightnessvalue=min(max(brightness,1),255)
  return None

 def _word(self,color,how_bright):
  scale=(self.brightness()if how_bright is None else how_bright)/255
  word=0
  for channel in range(4 if self.W_in_mode and len(color)==4 else 3):

   word|=round(color[channel]*scale)<<self.shift[channel]
  return word if 0<=word<=0xFFFFFFFF else word&0xFFFFFFFF

 def set_pixel(self,pixel_num,rgb_w,how_bright=None):




  word,pixels=self._word(rgb_w,how_bright),self.pixels
  if isinstance(pixel_num,slice):
   for i in range(*pixel_num.indices(self.num_leds)):
    pixels[i]=word
  else:
   pixels[pixel_num]=word

 def get_pixel(self,pixel_num):

  word,level=self.pixels[pixel_num],self.brightness()
  return tuple([int((word>>at&255)*255/level)for at in self.shift[:self._channels]])

 def set_pixel_line(
self,pixel1,pixel2,rgb_w,how_bright=None
):




  if pixel1<=pixel2:
   self.set_pixel(slice_maker[pixel1:pixel2+1],rgb_w,how_bright)

 def set_pixel_line_gradient(
self,
pixel1,
pixel2,
left_rgb_w,
right_rgb_w,
how_bright=None,
):





  steps,first=abs(pixel2-pixel1),min(pixel1,pixel2)
  if not steps:
   return
  channels=4 if self.W_in_mode and len(left_rgb_w)==4 else 3
  ramps=[(left_rgb_w[i],right_rgb_w[i]-left_rgb_w[i])for i in range(channels)]
  for step in range(steps+1):
   color=tuple([round(rise*(step/steps)+start)for start,rise in ramps])
   self.set_pixel(first+step,color,how_bright)

 def fill(self,rgb_w,how_bright=None):




  self.set_pixel(slice_maker[:],rgb_w,how_bright)

 def clear(self):

  self.pixels=array("I",bytearray(4*self.num_leds))

 def __len__(self):
  return self.num_leds

 def __getitem__(self,idx):
  return self.get_pixel(idx)

 def __setitem__(self,idx,rgb_w):
  if not isinstance(rgb_w,list):
   self.set_pixel(idx,rgb_w)
  elif not isinstance(idx,slice):
   raise ValueError("a list holds the colors of a slice; give one pixel a tuple")
  else:
   places=range(*idx.indices(self.num_leds))
   for i in range(len(places)):
    self.set_pixel(places[i],rgb_w[i])

 def colorHSV(self,hue,sat,val):


  position=((hue%65536 if hue>0 else hue)*1530+32768)//65536
  if position<0:
   pure=[255,position,0]
  else:
   distances=[abs((position-peak+765)%1530-765)for peak in(0,510,1020)]
   pure=[min(255,max(0,510-distance))for distance in distances]
  return tuple([((level*(sat+1)>>8)+255-sat)*(val+1)>>8 for level in pure])

 def rotate_left(self,num_of_pixels=None):

  self._begin_at(1 if num_of_pixels is None else num_of_pixels)

 def rotate_right(self,num_of_pixels=None):

  self._begin_at(-1 if num_of_pixels is None else-num_of_pixels)

 def _begin_at(self,first):
  pixels=self.pixels
  self.pixels=pixels[first:]+pixels[:first]

 def show(self):

  words=self._words()
  self._line.write(self._pin,len(words)*self._channels,None,_put,words)
  time.sleep(self.delay)

 def _words(self):

  pixels=self.pixels
  if pixels is not self._known_words:
   if type(pixels)is not array or len(bytes(pixels[:1]))!=4:
    return array("I",[word&0xFFFFFFFF for word in pixels])
   self._known_words=pixels
  return pixels

 def wait(self):

  self._line.wait()
