

from array import array

from..import _kernels
from.._kernels import job as word






loops=_kernels.load("light")


_THRESHOLDS=b"\x08\x88\x48\xc8\x28\xa8\x68\xe8\x18\x98\x58\xd8\x38\xb8\x78\xf8"
_STAGGER=7*16
_FAINT=1/32
UNTINTED=[1.0]*4,None,None


class Dither:


 def __init__(self):
  self.frame=0


def _tables(curve,gains):

 tables=array("H",bytearray(512*len(gains)))
 for i in range(len(gains)):
  loops.make_table(tables,256*i,curve,round(min(gains[i],63)*65536))
 return tables


class Stage:


 bytewise=False
 kernels=loops

 def __init__(
self,
options,
order,
scale,
curve,
shares,
limit,
dither,
):
  self.limit,self._dither=limit,dither
  self.job=job=word.new_job(order)
  self.lit=None
  if dither:
   job[word.THRESHOLD],job[word.THRESHOLD_RISE]=_THRESHOLDS[dither.frame],_STAGGER
  gains,allows,replaces=shares
  gains=gains[:len(order)]
  self.mixes_channels=bool(allows or options["keep_lit"])
  factors=self._plan_white(gains,allows,replaces)if allows else self._plan_tint(gains)
  self.tables=_tables(curve,[scale*factor for factor in factors])
  job[word.WHITE_MOST]=self.tables[255]
  if min(gains[:3])<max(gains[:3]):
   self._keep_grays(gains[:3],allows)
  if options["keep_lit"]and scale*max(gains):
   self._plan_keep_lit(gains,scale,options["gamma"])

 def _plan_tint(self,gains):

  self._convert=loops.convert
  factors=sorted(set(gains))
  for channel in range(len(gains)):
   self.job[word.TABLE_STARTS+channel]=256*factors.index(gains[channel])
  return factors

 def _plan_white(
self,gains,allows,replaces
):

  self._convert=loops.convert_white
  for channel in range(3):
   self.job[word.TABLE_STARTS+channel]=256*(4+channel)
   self.job[word.WHITE_REPLACES+channel]=round(replaces[channel]*(1<<14))

  self.job[word.WHITE_MASK]=0xFFF0 if self._dither else 0xFF00
  return gains[3:]+list(allows)+gains[:3]

 def _keep_grays(self,gains,allows):

  most,bits=max(gains),4 if self._dither else 8
  white,lit=0,1<<16
  if allows:
   white,lit=256*(1+allows.index(min(allows))),(1<<bits)-2
  starts=self.job[word.TABLE_STARTS:word.TABLE_STARTS+3]
  follow,lead=_kernels.load("gray").follow,starts[gains.index(most)]
  for start,gain in zip(starts,gains):
   if _FAINT*most<gain<most:
    follow(self.tables,start,lead,round(256*gain/most),bits,white,lit)

 def _plan_keep_lit(self,gains,scale,gamma):

  self.lit=loops
  job,root,most=self.job,1/gamma,max(gains)
  strongest=max(gains[:3])
  for channel,gain in enumerate(gains):
   if channel<3 and gain>_FAINT*strongest:
    gain=strongest
   job[word.LIT_WEIGHTS+channel]=max(int(4096*(gain/most)**root),gain>0)
  job[word.LIT_ONE_STEP]=int(255*4096/max(255*scale*most,0.9)**root)
  job[word.LIT_SHARE]=int(256*0.5**root)

 def convert(self,wire,pixels,job):

  job[word.SIZE]=len(pixels)
  self._convert(wire,pixels,self.tables,job)
  if self.lit:
   self.lit.lift(wire,pixels,job)

 def next_frame(self):

  dither=self._dither
  if dither:
   dither.frame=dither.frame+1&15
   self.job[word.THRESHOLD]=_THRESHOLDS[dither.frame]

 def render(self,wire,pixels):
  if self._dither:
   self.next_frame()
  self.convert(wire,pixels,self.job)
  if self.limit:
   self.limit.apply(wire,self)

 def dim(self,wire,share):

  limit,claim=self.limit,self.limit.claim
  if share<claim:
   self.job[word.SIZE]=len(wire)
   limit.shrink(wire,self,claim,share)
   limit.last_claim,limit.claim=max(limit.last_claim,limit.claim),share
