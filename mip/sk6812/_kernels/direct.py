




from struct import pack_into,unpack_from

from.._platform import const






_SIZE=const(0)
_CHANNELS=const(1)
_THRESHOLD=const(2)
_THRESHOLD_RISE=const(3)
_TABLE_STARTS=const(8)
_SUMS=const(12)
_SCALE=const(16)



_RECORD=const(8)
_RUN_FIRST=const(0)
_RUN_END=const(1)
_RUN_WORD=const(2)
_RUN_LIT=const(3)
_RUN_LANES=const(4)
_RUN_COUNT=const(7)



_WORK_RECORD=const(16)

_LINE_COUNT=const(0)
_LINE_STRIDE=const(1)
_LINE_THRESHOLD=const(2)
_LINE_RISE=const(3)
_LINE_SCALE=const(4)
_LINE_CARRY=const(5)
_LINE_SUM=const(6)
_LINE_MASK=const(7)


def add_up(pixels,tables,job,work):

 size,channels=job[_SIZE],job[_CHANNELS]
 for channel in range(channels):
  start,total=job[_TABLE_STARTS+channel],0
  for pixel in range(16):
   threshold=job[_THRESHOLD]+pixel*job[_THRESHOLD_RISE]&255
   for i in range(pixel*channels+channel,size,16*channels):
    total+=tables[start+pixels[i]]+threshold>>8
  job[_SUMS+channel]=total


def paint(
wire,
pixels,
tables,
job,
work,
table,
order,
runs,
start,
stop,
):





 channels,rise,scale=job[_CHANNELS],job[_THRESHOLD_RISE],job[_SCALE]
 if not start:
  for channel in range(channels):
   job[_SUMS+channel]=0
 for number in range(1,runs[_RUN_COUNT]+1):
  run=_RECORD*number
  first,end=max(runs[run+_RUN_FIRST],start),min(runs[run+_RUN_END],stop)
  if first>=end:
   continue

  word,lit=runs[run+_RUN_WORD]+first*channels,runs[run+_RUN_LIT]
  for lane in range(4):
   pixel=runs[run+_RUN_LANES+lane]//channels+first
   for position in range(channels if lit>>lane&1 else 0):
    channel,slot=order[position],_WORK_RECORD*number+4*lane+position
    carry=work[slot]if first>runs[run+_RUN_FIRST]else 0
    source,target=pixel*channels+channel,4*(word+position)+lane
    threshold=job[_THRESHOLD]+pixel*rise
    light,total=job[_TABLE_STARTS+channel],0
    for i in range(0,(end-first)*channels,channels):
     value=tables[light+pixels[source+i]]+(threshold&255)>>8
     total+=value
     carry+=value*scale
     wire[target+4*i]=carry>>22
     carry&=0x3FFFFF
     threshold+=rise
    work[slot]=carry
    job[_SUMS+channel]+=total
  for at in range(4*word,4*(word+(end-first)*channels),4):
   value=table[wire[at]]|table[wire[at+1]]<<1
   value|=table[wire[at+2]]<<2|table[wire[at+3]]<<3
   pack_into("<I",wire,at,value&0x11111111*lit)


def shrink(wire,job,runs):

 channels,scale=job[_CHANNELS],job[_SCALE]
 for run in range(_RECORD,_RECORD+_RECORD*runs[_RUN_COUNT],_RECORD):
  first=runs[run+_RUN_WORD]+runs[run+_RUN_FIRST]*channels
  end=runs[run+_RUN_WORD]+runs[run+_RUN_END]*channels
  for lane in range(4):
   for position in range(channels):
    carry=0
    for i in range(first+position,end,channels):
     (word,)=unpack_from("<I",wire,4*i)

     bits=word>>lane&0x11111111
     word^=bits<<lane
     bits=(bits|bits>>3)&0x03030303
     bits|=bits>>6
     carry=(carry&0x3FFFFF)+(bits&15|bits>>12&240)*scale
     bits=carry>>22&15|carry>>26<<16
     bits=(bits|bits<<6)&0x03030303
     pack_into("<I",wire,4*i,word|((bits|bits<<3)&0x11111111)<<lane)
