

from._kernels import copy,repeat,set_pixel






write_first=None


class Pixels:











 def __init__(self,count,channels):
  self._buffer=bytearray(count*channels)
  self._count=count
  self._channels=channels



  self._shape=count<<3|channels
  self._color_range=(0,0xFFFFFF)if channels==3 else(0,0xFFFFFFFF)

 @property
 def channels(self):

  return self._channels

 @channels.setter
 def channels(self,channels):

  if channels!=getattr(self,"_channels",channels):
   from._base.errors import fixed_channels

   raise fixed_channels()

 def _pull(self):
  pass

 def _push(self):
  pass

 def __len__(self):
  return self._count

 def __iter__(self):
  for i in range(self._count):
   yield self[i]

 def __getitem__(self,index):
  if type(index)is not int or not-self._count<=index<self._count:
   from._indexing import read

   return read(self,index)
  buffer,at=self._buffer,index*self._channels
  if self._channels==3:
   return buffer[at],buffer[at+1],buffer[at+2]
  return buffer[at],buffer[at+1],buffer[at+2],buffer[at+3]


 __setitem__=set_pixel

 def _assign(self,index,color):

  if type(index)is int and-self._count<=index<0:
   set_pixel(self,index+self._count,color)
  else:
   from._indexing import write

   write(self,index,color,Pixels)

 def fill(
self,
color,
green=None,
blue=None,
white=None,
):




  global write_first
  if green is blue is white is None:
   set_pixel(self,0,color)
  else:
   if not write_first:
    from._indexing import write_first
   write_first(self,color,green,blue,white)
  repeat(self._buffer,self._channels,self._count*self._channels)

 def clear(self):

  self.fill(0)

 def load(self,data,offset=0):

  if type(data)is not bytes and type(data)is not bytearray:
   from._indexing import as_bytes

   data=as_bytes(data)
  channels,size=self._channels,len(data)
  room=self._count-size//channels
  if size%channels or not(isinstance(offset,int)and 0<=offset<=room):
   from._base.errors import bad_data

   raise bad_data(self,size,offset)
  copy(self._buffer,offset*channels,data,0,size)
