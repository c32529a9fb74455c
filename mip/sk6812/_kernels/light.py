






from.._platform import const






_SIZE=const(0)
_CHANNELS=const(1)
_THRESHOLD=const(2)
_THRESHOLD_RISE=const(3)
_PLACES=const(4)
_TABLE_STARTS=const(8)
_SUMS=const(12)
_SCALE=const(16)
_WHITE_REPLACES=const(17)
_WHITE_MASK=const(20)
_WHITE_MOST=const(21)
_LIT_WEIGHTS=const(22)
_LIT_ONE_STEP=const(26)
_LIT_SHARE=const(27)



def make_table(tables,start,curve,gain):




 high,low=gain>>8,gain&255
 for i in range(256):
  value=curve[i]if curve else i<<8
  value=value*high+(value*low>>8)>>8
  tables[start+i]=value if value<65535 else 65535


def convert(wire,pixels,tables,job):





 size,channels=job[_SIZE],job[_CHANNELS]
 phases=16 if job[_THRESHOLD_RISE]else 1
 for channel in range(channels):
  shift,start=job[_PLACES+channel]-channel,job[_TABLE_STARTS+channel]
  total=0
  for pixel in range(phases):
   threshold=job[_THRESHOLD]+pixel*job[_THRESHOLD_RISE]&255
   for i in range(pixel*channels+channel,size,phases*channels):
    wire[i+shift]=value=tables[start+pixels[i]]+threshold>>8
    total+=value
  job[_SUMS+channel]=total


def add_up(wire,job):

 for channel in range(job[_CHANNELS]):
  total=0
  for i in range(job[_PLACES+channel],job[_SIZE],job[_CHANNELS]):
   total+=wire[i]
  job[_SUMS+channel]=total


def shrink(wire,job):





 channels,scale=job[_CHANNELS],job[_SCALE]
 for place in range(channels):
  carry=0
  for i in range(job[_SIZE]-1-place,-1,-channels):
   carry=(carry&0x3FFFFF)+wire[i]*scale
   wire[i]=carry>>22


def portion(amount,part,whole):




 result=rest=0
 bit=29
 while bit>=0:
  result+=result
  if rest>=whole-rest:
   result+=1
   rest-=whole-rest
  else:
   rest+=rest
  if amount>>bit&1:
   rest-=whole-part
   if rest<0:
    rest+=whole
   else:
    result+=1
  bit-=1
 return result


def convert_white(
wire,pixels,tables,job
):





 threshold,rise=job[_THRESHOLD],job[_THRESHOLD_RISE]
 mask,most=job[_WHITE_MASK],job[_WHITE_MOST]
 red_at,green_at=job[_PLACES],job[_PLACES+1]
 blue_at,white_at=job[_PLACES+2],job[_PLACES+3]
 less_red,less_green=job[_WHITE_REPLACES],job[_WHITE_REPLACES+1]
 less_blue=job[_WHITE_REPLACES+2]
 reds=greens=blues=whites=0
 for i in range(0,job[_SIZE],4):

  red,green,blue=pixels[i],pixels[i+1],pixels[i+2]
  own=tables[pixels[i+3]]
  white=min(most-own,tables[256+red],tables[512+green],tables[768+blue])

  white=white+2&mask
  wire[i+white_at]=value=own+white+threshold>>8
  whites+=value
  value=tables[1024+red]-(white*less_red>>14)
  wire[i+red_at]=value=value+threshold>>8 if value>0 else 0
  reds+=value
  value=tables[1280+green]-(white*less_green>>14)
  wire[i+green_at]=value=value+threshold>>8 if value>0 else 0
  greens+=value
  value=tables[1536+blue]-(white*less_blue>>14)
  wire[i+blue_at]=value=value+threshold>>8 if value>0 else 0
  blues+=value
  threshold=threshold+rise&255
 job[_SUMS],job[_SUMS+1],job[_SUMS+2],job[_SUMS+3]=reds,greens,blues,whites


def lift(wire,pixels,job):




 channels=job[_CHANNELS]
 for i in range(0,job[_SIZE],channels):
  shown=wire[i]|wire[i+1]|wire[i+2]|wire[i+channels-1]
  if shown>1:
   continue
  most=max(
pixels[i]*job[_LIT_WEIGHTS],
pixels[i+1]*job[_LIT_WEIGHTS+1],
pixels[i+2]*job[_LIT_WEIGHTS+2],
)
  if channels==4:
   most=max(most,pixels[i+3]*job[_LIT_WEIGHTS+3])
  if most and(most<job[_LIT_ONE_STEP]or not shown):
   least=most*job[_LIT_SHARE]>>8
   for channel in range(channels):
    at=i+job[_PLACES+channel]
    value=1 if pixels[i+channel]*job[_LIT_WEIGHTS+channel]>least else 0
    job[_SUMS+channel]+=value-wire[at]
    wire[at]=value


def count_lit(wire,job):

 for channel in range(job[_CHANNELS]):
  count=0
  for i in range(job[_PLACES+channel],job[_SIZE],job[_CHANNELS]):
   if wire[i]:
    count+=1
  job[_SUMS+channel]=count


def shrink_lit(wire,job):

 channels,scale=job[_CHANNELS],job[_SCALE]
 for place in range(channels):
  carry=0
  for i in range(job[_SIZE]-1-place,-1,-channels):
   value=wire[i]-1
   if value>0:
    carry=(carry&0x3FFFFF)+value*scale
    wire[i]=(carry>>22)+1
