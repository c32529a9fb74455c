

from..import _kernels
from._line import Line





__all__=["NeoPixel"]

_GRBW=(1,0,2,3)
_AT_400_KHZ=(800,1700,1600,900)


def _put(wire,buf):
 _kernels.copy(wire,0,buf,0,len(wire))


def _bytes_of(buf):

 try:
  view=buf if type(buf)is memoryview else memoryview(buf)
 except TypeError:
  raise TypeError("buf must be a bytearray or another buffer")
 return view if getattr(view,"itemsize",0)==1 else bytes(view)


class NeoPixel:














 ORDER=_GRBW


 def __init__(
self,
pin,
n,
bpp=3,
timing=1,
*,
variant="any",
background=False,
):
  self.pin,self.n,self.bpp=pin,n,bpp
  self.buf=bytearray(n*bpp)
  self._line=Line(variant,"GRBW" if bpp==4 else "GRB",background)
  self._solved=None
  if isinstance(timing,int):
   timing=None if timing else _AT_400_KHZ
  backend=self._line.connect(pin,len(self.buf),timing)
  if timing is None:
   made=backend.timing
   widths=made.t0h_ns,made.t0l_ns,made.t1h_ns,made.t1l_ns
   timing=self._solved=tuple(round(width)for width in widths)
  self.timing=timing

 def __len__(self):
  return self.n

 def __getitem__(self,i):
  buf,order,first=self.buf,self.ORDER,i*self.bpp
  return tuple([buf[first+order[channel]]for channel in range(self.bpp)])

 def __setitem__(self,i,v):
  buf,order,first=self.buf,self.ORDER,i*self.bpp
  for channel in range(self.bpp):
   buf[first+order[channel]]=v[channel]&255

 def fill(self,v):

  buf,order,bpp=self.buf,self.ORDER,self.bpp
  size=len(buf)

  if size>4 and order is _GRBW and 3<=bpp<=4 and type(buf)is bytearray:
   try:
    merged=v[0]|v[1]|v[2]|v[bpp-1]
   except(TypeError,IndexError):
    merged=None
   if merged is not None:
    NeoPixel.__setitem__(self,0,v)
    _kernels.repeat(buf,bpp,size)
    return
  for channel in range(bpp):
   value,at=v[channel],order[channel]
   while at<size:
    buf[at]=value&255
    at+=bpp

 def write(self):

  buf,timing=self.buf,self.timing
  if type(buf)is not bytearray:
   buf=_bytes_of(buf)
  self._line.write(self.pin,len(buf),None if timing is self._solved else timing,_put,buf)

 def wait(self):

  self._line.wait()
