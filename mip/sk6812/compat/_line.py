






from..import _backends,_platform,variants
from.._platform import const






_MACHINES=(11,10,9,7,6,5,3,2,1,0,4)
_PIO_PINCTRL=const(0x502000DC)
_PIO_STRIDE=const(0x100000)
_MACHINE_STRIDE=const(0x18)

_holders=[]
_taken=[]
_writing=False
_postponed={}


def copy(wire,data):
 wire[:]=data


class Line:


 def __init__(
self,variant,order,background,backend=None
):
  self.variant=variants.get(variant)
  self.backend=None
  self.parked=None
  self._order,self._background,self._backend_name=order,background,backend
  self._pin=None
  self._pulses=None
  self._watch=None

 def connect(self,pin,size,pulses=None):

  self.write(pin,size,pulses,None,None)

  backend=self.backend or self._create(pin,size,pulses)
  if _platform.on_leds:
   _platform.on_leds(backend.pins,self.variant,self._order,False)
  return backend

 def write(self,pin,size,pulses,put,data):




  global _writing
  if _writing:
   return self._write_from_callback(pin,size,pulses,put,data)
  if _postponed:
   _catch_up()
  try:
   _writing=True
   self._send(pin,size,pulses,put,data)
   _writing=False
  except BaseException:
   _writing=False
   raise
  if _postponed:
   _catch_up()
  if put and not self._background:
   self.backend.wait()

 def _write_from_callback(
self,pin,size,pulses,put,data
):
  if self._holds(pin,size,pulses):
   self._send(pin,size,pulses,put,data)
   self.wait()
  elif put:
   frame=bytearray(size)
   put(frame,data)
   _postponed[id(pin)]=self,(pin,size,pulses,copy,frame)

 def wait(self):
  if self.backend:
   self.backend.wait()

 def close(self):
  _give_way()
  _backends.release(self.backend)

 def park(self):

  if _platform.implementation=="micropython":
   _backends.release(self.backend)
  else:
   self.parked=Parked(self.backend.pins[0])
   _backends.claim(self.parked)

 def machines(self):

  from.._backends.rp2_pio import usable_machines

  usable=usable_machines()
  return[number for number in _MACHINES if number in usable and number not in _taken]

 def _holds(self,pin,size,pulses):

  wire=self.backend and self.backend.wire
  if wire is None or len(wire)!=size or pin is not self._pin or pulses!=self._pulses:
   return False
  return not self._watch or self._watch.is_intact()

 def _send(self,pin,size,pulses,put,data):
  if not self._holds(pin,size,pulses):
   self._open(pin,size,pulses)
  if put and size:
   backend=self.backend
   backend.wait_for_wire()
   put(backend.wire,data)
   backend.start()

 def _create(self,pin,size,pulses):
  if pulses is None:
   return _backends.create(self._backend_name,pin,size,self.variant)
  backend=_backends.create("bitstream",pin,size,self.variant)
  backend.use_pulses(_checked(pulses))
  return backend

 def _open(self,pin,size,pulses):
  backend=self._create(pin,size,pulses)
  _give_way()

  exposed=backend.uses_pio and _platform.implementation=="micropython"
  if exposed:
   backend.choices=self.machines()
  _backends.release(self.backend)
  if not _claim(backend):
   backend,exposed=_backends.create("bitstream",pin,size,self.variant),False
   _backends.claim(backend)
  watch=_Watch(backend.feeders[0])if exposed else None
  kept=list(pulses)if isinstance(pulses,list)else pulses
  self.backend,self._watch,self._pin,self._pulses=backend,watch,pin,kept
  self.parked=None
  if backend.uses_pio:
   _holders.append(self)


def _catch_up():

 global _writing
 try:
  _writing=True
  for pin in list(_postponed):
   line,arguments=_postponed.pop(pin)
   line._send(*arguments)
   line.wait()
  _writing=False
 except BaseException:
  _writing=False
  raise


class _Watch:





 def __init__(self,feeder):
  from machine import mem32

  self.number=number=feeder.number
  io_bank=0x40014000 if _platform.chip()=="rp2040" else 0x40028000
  self._memory=mem32
  self._gpio_ctrl=io_bank+8*feeder.gpio+4
  self._pinctrl=_PIO_PINCTRL+(number>>2)*_PIO_STRIDE+(number&3)*_MACHINE_STRIDE
  self._function,self._pins=mem32[self._gpio_ctrl],mem32[self._pinctrl]

 def has_machine(self):
  return self._memory[self._pinctrl]==self._pins

 def is_intact(self):
  return self._memory[self._gpio_ctrl]==self._function and self.has_machine()


def _give_way():

 for line in _holders:
  watch,backend=line._watch,line.backend
  if watch and backend.feeders and not watch.has_machine():
   feeder=backend.feeders[0]
   if feeder.number==watch.number:
    feeder.dma.active(0)
    feeder.machine=None
   _taken.append(watch.number)
   _backends.release(backend)


def _claim(backend):

 _holders[:]=[line for line in _holders if line.backend.wire is not None]
 while True:
  try:
   _backends.claim(backend)
   return True
  except OSError:
   if backend.uses_pio and _holders:


    _holders.pop().park()
   elif backend.uses_pio and _platform.implementation=="micropython":
    return False
   else:
    raise


def _checked(pulses):
 if not(isinstance(pulses,(tuple,list))and all(isinstance(ns,int)for ns in pulses)):
  raise TypeError("timing must be 1, 0 or four whole numbers of ns")
 if len(pulses)!=4:
  raise ValueError("timing must have four times: T0H, T0L, T1H and T1L")
 return tuple(pulses)


class Parked:


 def __init__(self,pin):
  self.pins=(pin,)
  self.wire=b""

 def open(self):
  from digitalio import DigitalInOut

  self.output=DigitalInOut(self.pins[0])
  self.output.switch_to_output(False)

 def wait(self):
  pass

 def close(self):
  from.._backends.blocking import leave_low

  self.output.deinit()
  leave_low(self.pins[0])
