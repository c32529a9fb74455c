

import time

from.._base.clock import WRAP,ticks_ms
from.._pixels import Pixels
from.._platform import const
from..font import ADVANCE,LEFT,NAMES,Font
from._controls import Option
from._lettering import Lettering,Line,as_align,as_font,as_valign,lit_rows,margin









__all__=["Clock"]

CHARACTERS="0123456789:"

_SIZES=(4,5,2,1),(5,7,2,1),(7,7,3,1),(7,14,3,1)

_SUBSCRIPTS,_TINY="₀₁₂₃₄₅₆₇₈₉:",(4,4,2,1)

_FORMS,_TIGHT_FORMS=("::",":/","//"),("  "," /")
_MOST_SCALE=const(16)

_SECOND_MS=const(995)
_RETRY_MS=const(100)
_DAY_S=const(86400)
_COLUMN_MS=const(120)


class Clock(Lettering):






























 font=Option("font","text",None,1,255,as_font)
 color=Option("color","color",0xFFFFFF)
 twelve_hour=Option("twelve_hour","flag",False)
 seconds=Option("seconds","flag",False)
 blink=Option("blink","flag",False)
 stacked=Option("stacked","flag",None)
 align=Option("align","text","center",4,6,as_align)
 valign=Option("valign","text","middle",3,6,as_valign)
 scale=Option("scale","whole",None,1,_MOST_SCALE)

 def __init__(
self,
strip,
*,
font=None,
color=0xFFFFFF,
twelve_hour=False,
seconds=False,
blink=False,
stacked=None,
align="center",
valign="middle",
scale=None,
):
  self._time_of_day=_TimeOfDay()
  super().__init__(
strip,
font=font,
color=color,
twelve_hour=twelve_hour,
seconds=seconds,
blink=blink,
stacked=stacked,
align=align,
valign=valign,
scale=scale,
)

 def _take_options(self,options):
  font,width,height=options["font"],self._width,self._height
  if font:
   glyphs=font._glyphs(CHARACTERS)
   size=_size_of(glyphs,font._gap)
   size,form,scale=_choose(width,height,options,(size,),size)
  else:
   size,form,scale=_choose(width,height,options,_SIZES,_TINY)
   font=Font(NAMES[0 if size is _TINY else _SIZES.index(size)])
   glyphs=font._glyphs(_SUBSCRIPTS if size is _TINY else CHARACTERS)
  self._clock_face=_Face(width,height,options,glyphs,size,form,scale)

 def draw(self,time_ms):

  face=self._clock_face
  face.set(self._time_of_day.second())
  self._show_lines(face.lines,hash(int(time_ms)//_COLUMN_MS%face.lap))


class _TimeOfDay:


 def __init__(self):
  self._second,self._read_ms,self._wait_ms=0,0,0

 def second(self):

  now_ms=ticks_ms()
  if now_ms-self._read_ms&WRAP>=self._wait_ms:
   now=time.localtime()
   second=now[3]*3600+now[4]*60+now[5]
   if self._wait_ms and(second-self._second)%_DAY_S==1:

    self._read_ms,self._wait_ms=self._read_ms+self._wait_ms&WRAP,_SECOND_MS
   else:
    self._read_ms,self._wait_ms=now_ms,_RETRY_MS
   self._second=second
  return self._second


class _Face:





 def __init__(
self,
width,
height,
options,
glyphs,
size,
form,
scale,
):
  self._width,self._height,self._options=width,height,options
  self._size,self._form,self._scale=size,form,scale
  self._digits=[_widened(glyph,size[0])for glyph in glyphs[:10]]
  self._colon,self._top=glyphs[10],lit_rows(glyphs[:10])[0]
  self._step_s=1 if options["seconds"]or options["blink"]else 60
  self._shown=-1
  self.lines=[]
  self.lap=width+_width(size,form)*scale

 def set(self,second):

  if second//self._step_s!=self._shown:
   self.lines=self._placed(self._rows(second))
   self._shown=second//self._step_s

 def _rows(self,second):
  options,digits=self._options,self._digits
  hour=(second//3600+11)%12+1 if options["twelve_hour"]else second//3600
  rows=[[digits[hour//10],digits[hour%10]]]
  if options["twelve_hour"]and hour<10:
   rows[0].pop(0)
  colon=_blank(self._colon[ADVANCE])if options["blink"]and second&1 else self._colon
  for mark,value in zip(self._form,(second//60%60,second%60)):
   if mark=="/":
    rows.append([])
   else:
    rows[-1].append(colon if mark==":" else _blank(1))
   rows[-1]+=digits[value//10],digits[value%10]
  return rows

 def _placed(self,rows):
  options,scale,(_,height,_,gap)=self._options,self._scale,self._size
  spare,between=self._height-len(rows)*height*scale,len(rows)-1
  apart=max(min(spare//max(between,1),2*scale),0)
  y=margin(spare-apart*between,options["valign"])-self._top*scale
  lines=[]
  for i,row in enumerate(rows):
   ink=options["color"]
   if i==1 and not apart:
    ink=bytearray(value+1>>1 for value in ink)
   line=Line(row,gap,scale,ink)
   line.y=y+i*(height*scale+apart)
   if line.width<=self._width:
    line.x=margin(self._width-line.width,options["align"])
   lines.append(line)
  return lines


def _blank(advance):
 return bytes((advance,128,0,0,0))


def _widened(glyph,advance):

 left=min(glyph[LEFT]+(advance-glyph[ADVANCE])//2,255)
 return bytes((advance,left))+glyph[LEFT+1:]


def _size_of(glyphs,gap):
 top,bottom=lit_rows(glyphs[:10])
 return max(glyph[ADVANCE]for glyph in glyphs[:10]),bottom-top,glyphs[10][ADVANCE],gap


def _width(size,form):

 digit,_,colon,gap=size
 marks=form.split("/")[0]
 return max(2*digit*(len(marks)+1)+colon*marks.count(":")+marks.count(" ")-gap,1)


def _choose(
width,height,options,sizes,last_resort
):

 marks,stacked=2 if options["seconds"]else 1,options["stacked"]
 least=options["scale"]or 1
 most=options["scale"]or(1 if options["font"]else _MOST_SCALE)

 ways=(sizes,_FORMS,1),(sizes,_TIGHT_FORMS,1),((last_resort,),_FORMS+_TIGHT_FORMS,0)
 for candidates,forms,apart in ways:
  best,best_area=None,0
  for form in forms:
   form=form[:marks]
   rows=form.count("/")+1
   if stacked is not None and stacked!=(form[0]=="/"):
    continue
   for size in candidates:
    down=(height-apart*(rows-1))//max(rows*size[1],1)
    scale=min(width//_width(size,form),down,most)
    area=size[0]*size[1]*scale*scale
    if scale>=least and area>best_area:
     best,best_area=(size,form,scale),area
  if best:
   return best
 return sizes[0],("//" if stacked else "::")[:marks],least
