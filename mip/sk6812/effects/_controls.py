

from.._base.checks import any_integer,flag,number,whole
from.._pixels import Pixels








class Option:






 def __init__(
self,
name,
kind,
default,
least=None,
most=None,
convert=None,
):
  self.name,self.kind,self.default=name,kind,default
  self.least,self.most,self._convert=least,most,convert

 def as_dict(self):

  return{key:getattr(self,key)for key in("name","kind","default","least","most")}

 def __repr__(self):
  return "Option"+repr((self.name,self.kind,self.default,self.least,self.most))

 def _check(self,strip,value):
  name,kind=self.name,self.kind
  if value is None and self.default is None:
   return None
  if kind=="number":
   value=number(name,value,self.least,self.most)
  elif kind=="whole" and self.least is None:
   value=any_integer(name,value)
  elif kind=="whole":
   value=whole(name,value,self.least,self.most)
  elif kind=="flag":
   value=flag(name,value)
  elif kind!="text":
   from.._colors import ink,inks,table

   value=(ink if kind=="color" else inks if kind=="colors" else table)(strip,value)
  return self._convert(value)if self._convert else value

 def __get__(self,effect,_=None):
  if effect is None:
   return self
  if self.name not in effect._given_options:
   raise AttributeError(self.name)
  value=effect._given_options[self.name]
  return _copy(value)if effect._checked_options else value

 def __set__(self,effect,value):
  if effect._checked_options:
   effect._change_option(self.name,self._check(effect._strip,value),_copy(value))
  else:
   effect._given_options=effect._given_options or{}
   effect._given_options[self.name]=value


def _copy(value):

 kind=type(value)
 return kind(map(_copy,value))if kind in(list,tuple,bytearray)else value


def _lineage(kind):

 classes=[kind]
 for each in classes:
  classes+=each.__bases__
 return classes


def _declared(kind,name):

 for each in _lineage(kind):
  option=getattr(each,name,None)
  if isinstance(option,Option):
   return option
 raise TypeError(f"{kind.__name__} has no option '{name}'")


class Controlled:







 _given_options={}
 _checked_options={}

 def __init__(self,strip,**given):
  if not isinstance(strip,Pixels):
   raise TypeError("an effect draws on a Strip, a Parallel or a layout")
  self._strip=strip=self._surface_for(strip)
  self._count,self._channels=strip._count,strip._channels
  self._size=self._count*self._channels
  checked={}
  for name,value in given.items():
   checked[name]=_declared(type(self),name)._check(strip,value)
   given[name]=self._given_options.get(name,_copy(value))
  self._fit_shape()
  self._follow_options(checked,None)
  self._given_options,self._checked_options=given,checked

 @classmethod
 def options(cls):


















  names={name for each in _lineage(cls)for name in getattr(each,"__dict__",())}
  members=[getattr(cls,name,None)for name in sorted(names)]
  return[member for member in members if isinstance(member,Option)]

 def _change_option(self,name,checked,as_written):
  options,given,taken=self._checked_options,self._given_options,None
  before=options[name],given[name]
  options[name],given[name]=checked,as_written
  try:
   while taken!=options:
    taken=options.copy()
    self._follow_options(taken,name)
  except Exception:
   options[name],given[name]=before
   self._follow_options(options,name)
   raise

 def _follow_options(self,options,changed):

  self._take_options(options)

 def _surface_for(self,strip):

  return strip

 def _fit_shape(self):
  pass

 def _take_options(self,options):
  pass
