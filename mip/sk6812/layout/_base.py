

from array import array

from..import _kernels
from.._indexing import as_bytes,position,read
from.._output import Adjustable
from.._pixels import Pixels















NOWHERE=0xFFFF
_MOST_LINKS=4

loops=_kernels.load("layout")
_transfer=loops.transfer
_int,_slice=int,slice


def check_source(source):

 if not isinstance(source,Pixels):
  raise TypeError(f"a layout needs a strip or a layout, not {type(source).__name__}")
 return source._count


def check_count(count):

 if not 0<count<=65535:
  raise ValueError(f"a layout of {count} pixels; use 1 to 65535")
 return count


def place_array(places):

 return array("H",places)


def _through(part,link):




 strip,start,stop,targets,_=link
 _,first,places=part
 low,high=0,len(places)

 def target(i):
  place=places[i]
  return targets[place-start]if start<=place<stop else NOWHERE

 while low<high and target(low)==NOWHERE:
  low+=1
 while low<high and target(high-1)==NOWHERE:
  high-=1
 if low==high:
  return None

 found=place_array(range(high-low))
 for i in range(low,high):
  found[i-low]=target(i)
 return strip,first+low,found


def _link(part,channels):

 strip,first,places=part
 origin,count=places[0],len(places)
 in_line=origin!=NOWHERE and places[-1]==origin+count-1!=NOWHERE
 if in_line and not isinstance(places,range):
  in_line=all(places[i]==origin+i for i in range(count))
 if in_line and strip._channels==channels:
  return strip,first,first+count,range(origin,origin+count),origin
 if not isinstance(places,array):
  places=place_array(places)
 return strip,first,first+count,places,-1


def _strip_of(link):
 strip,_,_,_,_=link
 return strip


def _merged(links,strip,channels):




 own=[link for link in links if _strip_of(link)is strip]
 if len(own)<=_MOST_LINKS:
  return links
 first=min(start for _,start,_,_,_ in own)
 found=place_array(range(max(stop for _,_,stop,_,_ in own)-first))
 for i in range(len(found)):
  found[i]=NOWHERE
 for _,start,_,places,_ in own:
  for i,place in enumerate(places,start-first):
   if place!=NOWHERE:
    if found[i]!=NOWHERE:
     return links
    found[i]=place
 whole=_link((strip,first,found),channels)
 kept=[link for link in links if _strip_of(link)is not strip or link is own[0]]
 return[whole if link is own[0]else link for link in kept]


class _Outputs:


 def __init__(self,strips):
  self._strips=strips

 def get(self,name):
  return getattr(self._strips[0],name)

 def set(self,name,value):
  strips=self._strips
  if name=="max_ma" and len(strips)>1 and isinstance(value,(int,float)):
   from..power import Supply

   supply=strips[0].max_ma
   if isinstance(supply,Supply)and set(supply.strips)==set(strips):
    supply.max_ma=value
    return
   value=Supply(value)

  before=[getattr(strip,name)for strip in strips]
  done=0
  try:
   for strip in strips:
    setattr(strip,name,value)
    done+=1
  finally:
   if done<len(strips):
    for i in range(done):
     setattr(strips[i],name,before[i])


class Layout(Adjustable):







 def __init__(self,count,parts):
  channels=min(source._channels for source,_,_ in parts)
  super().__init__(check_count(count),channels)
  links=[]
  strips=[]
  for part in parts:
   source,_,_=part
   if isinstance(source,Layout):
    for link in source._links:
     share=_through(part,link)
     if share:
      links.append(_link(share,channels))
   else:
    links.append(_link(part,channels))
  for link in links:
   if _strip_of(link)not in strips:
    strips.append(_strip_of(link))
  for strip in strips:
   links=_merged(links,strip,channels)
  if not strips:


   source,_,_=parts[0]
   strips=list(source.strips)
  self._links=tuple(links)
  self._strips=tuple(strips)
  self._output=_Outputs(self._strips)


  self._first_strip=strips[0]
  self._places=None
  if len(links)==1:
   strip,_,_,places,_=links[0]
   if len(places)==count and strip._channels==channels and max(places)!=NOWHERE:
    self._places=places
  self._pull()

 def _pull(self):
  _transfer(self,self._links,0,self._count,False)

 def _push(self):
  _transfer(self,self._links,0,self._count,True)

 def _position(self,index):

  return position(index,self._count)

 def __getitem__(self,index):
  if index.__class__ is not _int or not 0<=index<self._count:
   if index.__class__ is _slice:
    return read(self,index)
   index=self._position(index)
  if self._places is None:
   _transfer(self,self._links,index,index+1,False)
   buffer=self._buffer
  else:
   buffer,index=self._first_strip._buffer,self._places[index]
  at=index*self._channels
  if self._channels==3:
   return buffer[at],buffer[at+1],buffer[at+2]
  return buffer[at],buffer[at+1],buffer[at+2],buffer[at+3]

 __setitem__=loops.store

 def _set_slice(self,index,colors):
  self._assign(index,colors)
  start,stop,step=index.indices(self._count)
  if step==1:
   _transfer(self,self._links,start,stop,True)
  else:
   for i in range(start,stop,step):
    _transfer(self,self._links,i,i+1,True)

 _fill_buffer=Pixels.fill

 def fill(
self,
color,
green=None,
blue=None,
white=None,
):

  self._fill_buffer(color,green,blue,white)
  self._push()

 def load(self,data,offset=0):

  if type(data)is not bytes and type(data)is not bytearray:
   data=as_bytes(data)
  super().load(data,offset)
  _transfer(self,self._links,offset,offset+len(data)//self._channels,True)

 @property
 def strips(self):

  return self._strips

 def show(self):

  strips=self._strips
  for strip in strips:
   strip.show()
  if len(strips)>1:


   for strip in strips:
    if strip._frame_sender.deserves_more_current():
     strip.show()

 write=show


 def wait(self):

  for strip in self._strips:
   strip.wait()

 @property
 def busy(self):

  for strip in self._strips:
   if strip.busy:
    return True
  return False

 @property
 def current_ma(self):

  from.._output.pool import total_ma

  return total_ma(self._strips)

 @property
 def variant(self):

  return self._strips[0].variant

 @property
 def order(self):

  return self._strips[0].order

 @property
 def timing(self):

  return self._strips[0].timing

 def off(self):

  for strip in self._strips:
   strip.off()

 def on(self):

  for strip in self._strips:
   strip.on()

 def deinit(self):

  for strip in self._strips:
   strip.deinit()

 def __enter__(self):
  return self

 def __exit__(self,*exception):
  self.deinit()

 def __repr__(self):
  return f"<{type(self).__name__} of {self._count} pixels>"
