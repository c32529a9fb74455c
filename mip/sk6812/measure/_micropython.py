

from array import array

import rp2
from machine import freq,mem32
from uctypes import addressof

from..import _platform
from.._backends.rp2_pio import gpio_number,usable_machines
from.._platform import const
from._program import PROGRAM
from._sampler import(
ADDR,
CLKDIV,
EXECCTRL,
INSTR,
PINCTRL,
SHIFTCTRL,
Sampler,
lacking,
machine_register,
)






_EXECCTRL_AT_RESET=const(0x1F000)


class MicroPythonSampler(Sampler):
 def __init__(self,pin,sizes,invert):
  super().__init__(gpio_number(_platform.resolve_pin(pin)),sizes,invert)

  self._program=rp2.asm_pio()(eval("lambda: nop()",{}))

  self._program[0]=array("H",self._instructions)
  self._dma=None
  self._loaded_in=None
  self._moved=None

 def open(self):
  try:
   self._dma=rp2.DMA()
  except OSError:
   raise lacking("DMA channel")
  self._channel,self._words_address=self._dma.channel,addressof(self.words)
  self._halt_channel()
  lack="PIO state machine"
  for number in self._stopped_machines():
   try:
    self._load(number>>2)
    return self._claim_machine(number)
   except OSError:
    lack=f"PIO block with room for {len(PROGRAM)} instructions on this pin"
   except ValueError:
    self._unload()
  raise lacking(lack)

 def _stopped_machines(self):

  numbers,ranked=usable_machines(),[]
  for number in numbers:
   if not self._is_running(number):


    was_used=mem32[machine_register(number,EXECCTRL)]!=_EXECCTRL_AT_RESET
    ranked.append((number==numbers[-1],was_used,-number))
  return[-rank[-1]for rank in sorted(ranked)]

 def _load(self,index):
  block=rp2.PIO(index)

  self._first_gpio=gpio_number(block.gpio_base())if hasattr(block,"gpio_base")else 0
  if not 0<=self._pin_in_block()<32:
   block.gpio_base(16-self._first_gpio)
   self._moved,self._first_gpio=block,16-self._first_gpio
  block.add_program(self._program)
  self._loaded_in,self._offset=block,self._program[1+index]

 def _claim_machine(self,number):
  rp2.StateMachine(number)
  self._number=number

  self._found=[(INSTR,mem32[machine_register(number,ADDR)])]+[
(register,mem32[machine_register(number,register)])
for register in(CLKDIV,SHIFTCTRL,PINCTRL,EXECCTRL)
]

 def _leave_machine(self):
  for register,value in self._found:
   mem32[machine_register(self._number,register)]=value

 def _release(self):
  if self._dma:
   self._dma.close()
  self._unload()

 def _unload(self):
  if self._loaded_in:
   block,self._loaded_in=self._loaded_in,None
   block.remove_program(self._program)
  if self._moved:
   block,self._moved=self._moved,None
   try:
    block.gpio_base(16-self._first_gpio)
   except OSError:
    pass

 def _system_clock_hz(self):
  return freq()

 def _read(self,address):
  return mem32[address]&0xFFFFFFFF

 def _write(self,address,value):
  mem32[address]=value
