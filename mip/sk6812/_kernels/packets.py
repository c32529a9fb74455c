

from.._platform import const
from.core import copy







_NEW_START=const(0)
_NEW_END=const(1)
_PIXELS=const(2)
_CHANNELS=const(3)



_FIRST_UNIVERSE=const(0)
_UNIVERSES=const(1)
_HEADER_BYTES=const(2)
_UNIVERSE_HIGH_AT=const(3)
_UNIVERSE_LOW_AT=const(4)
_SEQUENCE_AT=const(5)
_LEAST_STEP=const(6)
_ROWS=const(7)
_ROW_WORDS=const(2)
_ROW_SIZE=const(0)
_ROW_HEARD_MS=const(1)

_LOST_MS=const(2500)
_LATE_STEP=const(237)
_TICKS_MASK=const(0x1FFFFFFF)


def matches(data,start,pattern,offset,size):

 return bytes(data[start:start+size])==bytes(pattern[offset:offset+size])


def _convert(
frame,position,data,start,size,width
):

 channels=4 if width==3 else 3
 for first in range(start,start+min(size,width)):
  pixel,channel=divmod(position+first-start,width)
  if channel<3:
   to=pixel*channels+channel
   darken=channel==2 and width==3
   for at in range(first,start+size,width):
    frame[to]=data[at]
    if darken:
     frame[to+1]=0
    to+=channels


def store(
span,
frame,
position,
data,
start,
size,
width,
):





 low,high,count,channels=span
 clipped=position+size>count*width
 end=count*width if clipped else position+size
 if position<0:
  start-=position
  position=0
 if position<end:
  if width==channels:
   copy(frame,position,data,start,end-position)
  else:
   _convert(frame,position,data,start,end-position,width)
   position=position//width*channels
   end=(end+width-1)//width*channels
  span[_NEW_START]=min(low,position)if high else position
  span[_NEW_END]=max(high,end)
 return clipped


def holds(
span,
frame,
position,
data,
start,
size,
width,
):

 channels,shift=span[_CHANNELS],start-position
 first,end=max(position,0),min(position+size,span[_PIXELS]*width)
 if width==channels:
  return first>=end or matches(frame,first,data,first+shift,end-first)
 for at in range(first,end):
  if at%width<3 and frame[at//width*channels+at%width]!=data[at+shift]:
   return False
 return True


def recognize(data,size,headers,table,now_ms):






 length,place=table[_HEADER_BYTES],table[_SEQUENCE_AT]
 if size<length:
  return-1
 index=(data[table[_UNIVERSE_HIGH_AT]]<<8|data[table[_UNIVERSE_LOW_AT]])-table[
_FIRST_UNIVERSE
]
 if not 0<=index<table[_UNIVERSES]:
  return-1
 row,at=_ROWS+_ROW_WORDS*index,index*length
 if(
size!=table[row+_ROW_SIZE]
or now_ms-table[row+_ROW_HEARD_MS]&_TICKS_MASK>=_LOST_MS
):
  return-1
 last=headers[at+place]
 if not table[_LEAST_STEP]<=data[place]-last&255<_LATE_STEP:
  return-1
 headers[at+place]=data[place]
 if not matches(data,0,headers,at,length):
  headers[at+place]=last
  return-1
 table[row+_ROW_HEARD_MS]=now_ms
 return index
