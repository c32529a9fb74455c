





import gc
from array import array

from..import _platform
from.._platform import const
from.import _program







PIO_BASE,PIO_STRIDE=0x50200000,0x100000
_PIO_CTRL=const(0)
_RXF=const(0x20)
_SET=const(0x2000)
_CLEAR=const(0x3000)
_ENABLE=const(1)
_RESTART=const(1<<4)


CLKDIV,EXECCTRL,SHIFTCTRL,ADDR,INSTR,PINCTRL=range(0xC8,0xE0,4)
_MACHINE_STRIDE=const(0x18)
_FULL_SPEED=const(1<<16)
WRAP_BOTTOM=7
_WRAP_TOP=const(12)
_JMP_PIN=const(24)
_EXEC_SETTINGS=const(0x1FFFFF80)
_IN_BASE=const(15)
_SHIFTS=1<<19|_program.WORD_BITS<<20|1<<16
_JOIN_RX=1<<31


DMA_BASE=0x50000000
READ_ADDR,WRITE_ADDR,TRANS_COUNT,_CTRL_TRIG,DMA_CTRL=range(0,0x14,4)
_CHANNEL_STRIDE=const(0x40)
_MOVE_WORDS=const(2<<2|1)
_RX_REQUEST=const(4)


_OUT_TO_PAD=const(9)
_OE_TO_PAD=const(13)
_IN_FROM_PAD=const(17)
_HELD_DOWN=const(1<<_OUT_TO_PAD|1<<_OE_TO_PAD)
_ALL_LEVELS=const(_HELD_DOWN|1<<_IN_FROM_PAD)
_OUT_AND_IN=const(1<<_OUT_TO_PAD|1<<_IN_FROM_PAD)

IS_RP2350=_platform.chip()=="rp2350"
if IS_RP2350:
 IO_BANK,_CHAN_ABORT=0x40028000,0x464
 _INCR_WRITE,_CHAIN_TO,_TREQ_SEL,_IRQ_QUIET,DMA_BUSY=6,13,17,23,26
else:
 IO_BANK,_CHAN_ABORT=0x40014000,0x444
 _INCR_WRITE,_CHAIN_TO,_TREQ_SEL,_IRQ_QUIET,DMA_BUSY=5,11,15,21,24


def block_address(number):

 return PIO_BASE+(number>>2)*PIO_STRIDE


def machine_register(number,register):
 return block_address(number)+(number&3)*_MACHINE_STRIDE+register


def channel_register(channel,register):
 return DMA_BASE+channel*_CHANNEL_STRIDE+register


def lacking(what):
 return OSError(f"measure needs a spare {what}; deinit() another strip")


def _allocate(sizes):
 gc.collect()
 for size in sizes:
  try:
   return memoryview(array("I",range(size)))
  except MemoryError:
   pass
 raise MemoryError(f"{size} bits need {4 * size} bytes; use fewer max_bits")


class Sampler:













 def __init__(self,gpio,sizes,invert):
  self._gpio=gpio
  self._instructions=_program.INVERTED_PROGRAM if invert else _program.PROGRAM
  self._flipped_status=_OUT_AND_IN if invert else 0
  self.clock_hz=self._system_clock_hz()
  self.words=_allocate(sizes)
  self._settings=self._skip_bits=0

 def open(self):

  raise NotImplementedError

 def _release(self):

  raise NotImplementedError

 def _system_clock_hz(self):
  raise NotImplementedError

 def _read(self,address):
  raise NotImplementedError

 def _write(self,address,value):
  raise NotImplementedError

 def start(self,skip_bits):

  number,block,pin=self._number,block_address(self._number),self._pin_in_block()
  bottom,top=self._offset+_program.WRAP_TARGET,self._offset+len(_program.PROGRAM)-1
  self._skip_bits=skip_bits
  self._halt_machine()
  self._settings=pin<<_JMP_PIN|top<<_WRAP_TOP|bottom<<WRAP_BOTTOM
  for register,value in(
(EXECCTRL,self._settings),
(CLKDIV,_FULL_SPEED),
(PINCTRL,pin<<_IN_BASE),
(SHIFTCTRL,_SHIFTS),
(SHIFTCTRL,_SHIFTS|_JOIN_RX),
):
   self._write(machine_register(number,register),value)
  self._halt_channel()
  self._write(block+_SET+_PIO_CTRL,_RESTART<<(number&3))
  self._execute(_program.set_up(skip_bits))
  self._execute([self._offset+_program.START])
  self._start_channel()
  self._write(block+_SET+_PIO_CTRL,_ENABLE<<(number&3))

 def count(self):

  return len(self.words)-self._read(channel_register(self._channel,TRANS_COUNT))

 def levels(self,looks=1):




  address=IO_BANK+8*self._gpio
  for _ in range(looks):
   status=self._read(address)^self._flipped_status
   if status&_ALL_LEVELS==_HELD_DOWN:
    break
  driven=status>>_OUT_TO_PAD&1 if status>>_OE_TO_PAD&1 else None
  return driven,status>>_IN_FROM_PAD&1

 def stop(self):

  if not(self._has_machine()and self._is_running(self._number)):
   raise OSError(f"send took state machine {self._number} from measure; use another")
  self._halt_machine()
  if self._system_clock_hz()!=self.clock_hz:
   raise OSError("the system clock changed during measure; set it earlier")
  return self.count()

 def skipped_bits(self):

  self._halt_channel()
  self._execute(_program.PUSH_X)
  left=self._read(block_address(self._number)+_RXF+4*(self._number&3))

  return max(0,self._skip_bits-1-left)if left<=self._skip_bits else self._skip_bits

 def close(self):

  if self._settings:
   self._halt_channel()
   if self._has_machine():
    self._halt_machine()
    self._leave_machine()
   self._settings=0
  self._release()

 def _leave_machine(self):
  pass

 def _has_machine(self):

  settings=self._read(machine_register(self._number,EXECCTRL))
  return settings&_EXEC_SETTINGS==self._settings

 def _is_running(self,number):
  return bool(self._read(block_address(number)+_PIO_CTRL)&_ENABLE<<(number&3))

 def _pin_in_block(self):
  return self._gpio-self._first_gpio

 def _execute(self,instructions):
  for instruction in instructions:
   self._write(machine_register(self._number,INSTR),instruction)

 def _halt_machine(self):
  self._write(block_address(self._number)+_CLEAR+_PIO_CTRL,_ENABLE<<(self._number&3))

 def _halt_channel(self):
  channel=self._channel

  self._write(channel_register(channel,DMA_CTRL),1<<_IRQ_QUIET|channel<<_CHAIN_TO)
  self._write(DMA_BASE+_CHAN_ABORT,1<<channel)
  while self._read(channel_register(channel,DMA_CTRL))>>DMA_BUSY&1:
   pass

 def _start_channel(self):
  channel,index=self._channel,self._number&3
  request=8*(self._number>>2)+_RX_REQUEST+index
  control=_MOVE_WORDS|1<<_INCR_WRITE|1<<_IRQ_QUIET
  for register,value in(
(READ_ADDR,block_address(self._number)+_RXF+4*index),
(WRITE_ADDR,self._words_address),
(TRANS_COUNT,len(self.words)),
(_CTRL_TRIG,control|request<<_TREQ_SEL|channel<<_CHAIN_TO),
):
   self._write(channel_register(channel,register),value)
