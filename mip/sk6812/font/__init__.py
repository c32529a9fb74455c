

from..import _kernels
from.._base.checks import width_of
from.._pixels import Pixels
from.._platform import const







__all__=["Font"]

NAMES="small","medium","bold","large"
ALIGNS="left","center","right"


_VERSION=const(1)
_HEADER_BYTES=const(13)
_ENTRY_BYTES=const(6)
_GLYPH_HEAD_BYTES=const(5)
ADVANCE,LEFT,TOP,COLUMNS,ROWS=range(5)

_KEPT_BYTES=const(4096)
_BYTES_TO_KEEP_ONE=const(40)
_FAR=const(0x100000)

paint=_kernels.load("glyph").paint


class Font:









 def __init__(self,name_or_path="medium"):
  name=name_or_path
  if not isinstance(name,str):
   if not hasattr(name,"__fspath__"):
    raise TypeError("a font takes a name, such as 'small', or a .font file's path")
   name=str(name)
  self._name,self._data=name,()
  if name.strip().lower()in NAMES:
   self._data=__import__(f"{__name__}._{name.strip().lower()}",None,None,("",)).DATA
  self._kept={}
  self._kept_bytes=0
  self._ink=Pixels(1,4)
  with _Reader(name,self._data)as reader:
   self.height,self._gap,self._entries=reader.header()

 def __repr__(self):
  return f"Font({self._name!r})"

 def width(self,text):

  total=0
  for character in check_text(text):
   total+=self._glyph(character)[ADVANCE]
  return max(total-self._gap,0)

 def missing(self,text):

  found=""
  with _Reader(self._name,self._data)as reader:
   for character in check_text(text):
    if character not in found and not reader.find(character,self._entries):
     found+=character
  return found

 def draw(
self,pixels,text,x,y,color,align="left"
):








  if not isinstance(pixels,Pixels):
   raise TypeError("a font draws on a matrix or a Canvas")
  if not(isinstance(x,int)and isinstance(y,int)):
   raise TypeError("x and y must be whole numbers; use int() or round()")
  check_text(text)
  if align!="left":
   x+=-self.width(text)*ALIGNS.index(check_choice("align",align,ALIGNS))//2
  channels,width=pixels._channels,width_of(pixels)
  if self._ink._channels!=channels:
   self._ink=Pixels(1,channels)
  self._ink[0]=color
  buffer,ink,height=pixels._buffer,self._ink._buffer,pixels._count//width
  pixels._pull()
  for character in text:
   glyph=self._glyph(character)
   if-_FAR<x<_FAR and-_FAR<y<_FAR:
    paint(buffer,glyph,ink,channels,width,height,x,y,1)
   x+=glyph[ADVANCE]
  pixels._push()

 def _glyph(self,character):

  code=ord(character)
  glyph=self._kept.get(code)
  if glyph is None:
   (glyph,)=self._glyphs(character)
   if self._kept_bytes>_KEPT_BYTES:
    self._kept,self._kept_bytes={},0
   self._kept[code]=glyph
   self._kept_bytes+=len(glyph)+_BYTES_TO_KEEP_ONE
  return glyph

 def _glyphs(self,text):

  found,stand_in={},_HEADER_BYTES+_ENTRY_BYTES*self._entries
  with _Reader(self._name,self._data)as reader:
   for character in set(text):
    found[character]=reader.glyph(reader.find(character,self._entries)or stand_in)
  return[found[character]for character in text]


class _Reader:





 def __init__(self,path,data):
  self._path,self._data=path,data
  self._file=None

 def __enter__(self):
  try:
   self._file=None if self._data else open(self._path,"rb")
  except OSError:
   raise self._error("is no font or file; use "+", ".join(NAMES)+" or a .font file")
  return self

 def __exit__(self,*exception):
  if self._file:
   self._file.close()

 def _error(self,what):
  return ValueError(f"{self._path[-80:]!r} {what}")

 def _read(self,at,size):
  if self._file:
   self._file.seek(at)
   data=self._file.read(size)
  else:
   piece,at=divmod(at,len(self._data[0]))
   data=self._data[piece][at:at+size]
   if len(data)<size:
    data+=self._data[piece+1][:size-len(data)]
  if len(data)!=size:
   raise self._error("is damaged or cut short; convert and copy it again")
  return data

 def header(self):

  if self._file and self._file.read(4)!=b"SKFT":
   raise self._error("is not a .font file; make one with sk6812 convert")
  header=self._read(0,_HEADER_BYTES)
  if header[4]!=_VERSION:
   raise self._error(f"is a font of version {header[4]}; update the library")
  self._read(max(_number(header,10)-1,0),1)
  return header[5],header[6],_number(header,7)

 def find(self,character,entries):

  code,low,high=max(ord(character),32),0,entries
  while low<high:
   middle=low+high>>1
   entry=self._read(_HEADER_BYTES+_ENTRY_BYTES*middle,_ENTRY_BYTES)
   found=_number(entry,0)
   if found==code:
    return _number(entry,3)
   if found<code:
    low=middle+1
   else:
    high=middle
  return 0

 def glyph(self,at):
  head=self._read(at,_GLYPH_HEAD_BYTES)
  return self._read(at,_GLYPH_HEAD_BYTES+head[COLUMNS]*(head[ROWS]+7>>3))


def _number(data,at):
 return data[at]|data[at+1]<<8|data[at+2]<<16


def check_text(text):
 if not isinstance(text,str):
  raise TypeError("text must be a string; use str()")
 return text


def check_choice(name,value,choices):
 if value not in choices:
  raise ValueError(f"unknown {name} {value!r}; use one of "+", ".join(choices))
 return value
