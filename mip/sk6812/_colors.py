




from.import _kernels
from._base.checks import in_range

TYPE_CHECKING=False









_built_in={}
_SEQUENCES=list,tuple


def _squash(name):

 return name.strip().lower().replace(" ","").replace("_","").replace("-","")


def parse(color):





 if isinstance(color,str):
  word=color.strip().lower()if len(color)<40 else ""
  if word.endswith("k")and _is_decimal(word[:-1].strip()):
   return kelvin(int(word[:-1]))
  return _parse_word(word,color)
 if isinstance(color,int)and not isinstance(color,bool):
  if color<0 or color>>32:
   raise ValueError(f"color {color} out of range; use 0 to 0xFFFFFFFF")
  rgb=(color>>16&255,color>>8&255,color&255)
  return rgb+(color>>24,)if color>>24 else rgb
 if not isinstance(color,(tuple,list,bytes,bytearray)):
  raise TypeError(f"{color!r} is no color; use a name, (r, g, b) or 0xRRGGBB")
 if not 3<=len(color)<=4:
  raise ValueError(f"color has {len(color)} values; use 3 or 4")
 for value in color:
  in_range("color value",value,0,255)
 return tuple(map(int,color))


def _is_decimal(text):
 return bool(text)and not text.strip("0123456789")


def _parse_word(word,text):

 digits=word[1:]if word.startswith("#")else word[2:]if word.startswith("0x")else word
 if len(digits)in(3,6,8)and all(digit in "0123456789abcdef" for digit in digits):
  if len(digits)>3:
   values=tuple(int(digits[at:at+2],16)for at in range(0,len(digits),2))
   return values[-3:]+values[:-3]
  if word.startswith("#"):
   return tuple(17*int(digit,16)for digit in digits)
 values_text=(word[3:]if word.startswith("rgb")else word).strip("( )")
 parts=[part.strip()for part in values_text.split("," if "," in word else None)]
 if len(parts)>1 and all(_is_decimal(part)for part in parts):
  return parse([int(part)for part in parts])
 from._color_names import NAMES

 key=" "+_squash(word)+":"
 at=NAMES.find(key)
 if at<0:
  raise ValueError(f"'{text[:40]}' is no color; use a CSS name, '#ff8800' or '2700K'")
 return parse(int(NAMES[at+len(key):at+len(key)+6],16))


def _rgbw(values):
 return bytearray((values+(0,))[:4])


def check_several(colors):

 could_be_one=isinstance(colors,tuple)and 3<=len(colors)<=4
 if could_be_one and all(isinstance(color,int)and color<256 for color in colors):
  raise ValueError(f"{colors} is one color; give a list of colors")


def _check_white(channels,white):
 if white and channels==3:
  raise ValueError("a color has a white value, but this strip is RGB; leave it out")


def kelvin(temperature,linear=False):





 from._base.blackbody import linear_rgb,to_srgb

 lights=linear_rgb(in_range("kelvin",temperature,1000,15000))
 if not linear:
  lights=list(map(to_srgb,lights))
 return tuple(int(255*light+0.5)for light in lights)


class Palette:







 def __init__(self,colors,positions=None):
  if not isinstance(colors,(list,tuple)):
   raise TypeError("a palette takes a list of colors")
  if not 1<=len(colors)<=256:
   raise ValueError(f"a palette takes 1 to 256 colors, not {len(colors)}")
  check_several(colors)
  if positions is None:

   gaps=max(len(colors)-1,1)
   entries=[(510*i+gaps)//(2*gaps)for i in range(len(colors))]
  elif isinstance(positions,(int,float)):
   raise TypeError("positions must be a list, with one for each color")
  else:
   entries=[int(255*in_range("position",place,0,1)+0.5)for place in positions]
  if len(entries)!=len(colors)or entries!=sorted(entries):
   raise ValueError("positions must rise, one for each color")
  self._table=bytearray(1024)
  self._white=0
  ramp=_kernels.load("gradient").ramp
  at,before=0,_rgbw(parse(colors[0]))
  for entry,color in zip(entries+[255],list(colors)+[colors[-1]]):
   after=_rgbw(parse(color))

   ramp(self._table,(before if entry>at else after)+after,4,at,entry-at)
   at,before=entry,after
   self._white|=after[3]

 def __len__(self):
  return 256

 def __iter__(self):
  return(self[index]for index in range(256))

 def __getitem__(self,index):

  try:
   table,at=self._table,(index&255)<<2
  except TypeError:
   raise TypeError("a palette's index must be a whole number, from 0 to 255")
  return table[at+3]<<24|table[at]<<16|table[at+1]<<8|table[at+2]


def palette_names():

 from._palettes import PALETTES

 return[line[:line.find(" ")]for line in PALETTES.split("\n")if line]


def palette(source):




 if isinstance(source,Palette):
  return source
 if not isinstance(source,str):
  return Palette(source)
 name=source if source in _built_in else _squash(source)
 if name not in _built_in:
  from._palettes import PALETTES

  start=PALETTES.find(f"\n{name} ")
  if start<0:
   raise ValueError(
f"no palette is called '{source[:40]}'; color.palette_names() lists them"
)
  stops=PALETTES[start:PALETTES.find("\n",start+1)].split()[1:]
  _built_in[name]=Palette([int(stop,16)for stop in stops])
 return _built_in[name]


def forget_palettes():

 _built_in.clear()


def ink(strip,color):

 values=_rgbw(parse(color))
 _check_white(getattr(strip,"channels",4),values[3])
 return values


def inks(strip,colors):

 if not isinstance(colors,(list,tuple)):
  raise TypeError("colors must be a list, such as ['red', 'blue']")
 if not 1<=len(colors)<=16:
  raise ValueError(f"colors takes 1 to 16 colors, not {len(colors)}")
 check_several(colors)
 return[ink(strip,color)for color in colors]


def table(strip,source):





 _kernels.load("gradient")
 if isinstance(source,_SEQUENCES):
  check_several(source)
  source=list(source)
  for i,color in enumerate(source):
   if isinstance(color,str):
    source[i]=parse(color)
 found=palette(source)
 _check_white(getattr(strip,"channels",4),found._white)
 return found._table
