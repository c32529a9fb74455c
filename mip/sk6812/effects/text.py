

from.._pixels import Pixels
from..font import Font,check_text
from._controls import Option
from._lettering import Lettering,Line,as_align,as_font,as_valign,lit_rows,margin






__all__=["Text"]

_LONGEST=1000


def _split(text):
 if len(check_text(text))>_LONGEST:
  raise ValueError(f"text has {len(text)} characters; use at most {_LONGEST}")
 return text.replace("\r\n","\n").rstrip("\n").split("\n")


class Text(Lettering):














 text=Option("text","text","Hello!",0,_LONGEST,_split)
 font=Option("font","text",None,1,255,as_font)
 color=Option("color","color",0xFFFFFF)
 align=Option("align","text","center",4,6,as_align)
 valign=Option("valign","text","middle",3,6,as_valign)
 scale=Option("scale","whole",1,1,16)
 scroll=Option("scroll","flag",True)
 column_ms=Option("column_ms","whole",80,1,10000)



 _lettering=[],1,1,0
 _default_font="",None

 def __init__(
self,
strip,
text="Hello!",
*,
font=None,
color=0xFFFFFF,
align="center",
valign="middle",
scale=1,
scroll=True,
column_ms=80,
):
  super().__init__(
strip,
text=text,
font=font,
color=color,
align=align,
valign=valign,
scale=scale,
scroll=scroll,
column_ms=column_ms,
)

 def _take_options(self,options):
  texts,font,scale=options["text"],options["font"],options["scale"]
  if font is None:
   name="medium" if self._height+1>=8*scale*len(texts)else "small"
   if self._default_font[0]!=name:
    self._default_font=name,Font(name)
   font=self._default_font[1]
  lines=[]
  for text in texts:
   lines.append(Line(font._glyphs(text),font._gap,scale,options["color"]))
  self._stack_lines(lines,font.height,options["valign"])
  for line in lines:
   if line.width<=self._width or not options["scroll"]:
    line.x=margin(self._width-line.width,options["align"])

  lap=self._width+max(line.width for line in lines)
  column_ms,time_ms=options["column_ms"],self._picture_ms
  _,_,old_ms,lead=self._lettering
  if time_ms is not None and column_ms!=old_ms:
   lead=hash((time_ms//old_ms+lead-time_ms//column_ms)%lap)
  self._lettering=lines,lap,column_ms,lead

 def _stack_lines(self,lines,height,valign):

  scale,count,top=lines[0].scale,len(lines),0
  room=self._height//scale
  if height*count>room:
   top,bottom=lit_rows([glyph for line in lines for glyph in line.glyphs])
   height=bottom-top
  gap=1 if(height+1)*count-1<=room else 0
  y=margin(self._height-((height+gap)*count-gap)*scale,valign)-top*scale
  for line in lines:
   line.y=y
   y+=(height+gap)*scale

 def draw(self,time_ms):

  lines,lap,column_ms,lead=self._lettering
  self._picture_ms=time_ms=int(time_ms)

  self._show_lines(lines,(hash(time_ms//column_ms%lap)+lead)%lap)
