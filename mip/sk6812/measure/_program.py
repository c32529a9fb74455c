






from.._pio import jmp,mov,out
from.._platform import const

CYCLES_PER_SAMPLE=2
WORD_BITS=30
_HIGH_BITS=const(10)
_LOW_BITS=const(20)
_MOST_HIGH=const((1<<_HIGH_BITS)-1)
_MOST_LOW=const((1<<_LOW_BITS)-1)
LONGEST_HIGH,LONGEST_LOW=_MOST_HIGH+2,_MOST_LOW+2
_SET_BITS=const(5)
_SKIP_BITS=const(25)


_X=const(1)
_Y=const(2)
_NULL=const(3)
_ISR=const(6)
_OSR=const(7)
_NOT=const(8)
_ALWAYS=const(0)
_X_DECREMENT=const(2)
_PIN_IS_HIGH=const(6)
PUSH,PULL=0x8020,0x80A0


_SKIP=const(0)
START=const(1)
_IDLE=const(3)
_ROSE=const(4)
_HIGH=const(6)
_STILL_HIGH=const(8)
WRAP_TARGET=const(11)
_STILL_LOW=const(13)

_PULSE_ENDED=const(4)
_GAP=const(6)
_AWAIT_PULSE=const(7)
_STILL_GAP=const(8)
_STILL_PULSE=const(13)


def _wait(level):
 return 0b001<<13|level<<7|0b01<<5


def _in(source,bits):
 return 0b010<<13|source<<5|bits


def _set(destination,value):
 return 0b111<<13|destination<<5|value


PROGRAM=(
_wait(1),
_wait(0),
jmp(_X_DECREMENT,_SKIP),
_wait(1),
_in(_X,_LOW_BITS),
mov(_X,_Y),
jmp(_X_DECREMENT,_STILL_HIGH),
_wait(0),
jmp(_PIN_IS_HIGH,_HIGH),
_in(_X,_HIGH_BITS),
mov(_X,_OSR),
jmp(_X_DECREMENT,_STILL_LOW),
jmp(_ALWAYS,_IDLE),
jmp(_PIN_IS_HIGH,_ROSE),
)


INVERTED_PROGRAM=(
_wait(0),
_wait(1),
jmp(_X_DECREMENT,_SKIP),
jmp(_ALWAYS,_AWAIT_PULSE),
_in(_X,_HIGH_BITS),
mov(_X,_OSR),
jmp(_X_DECREMENT,_STILL_GAP),
_wait(0),
jmp(_PIN_IS_HIGH,_GAP),
_in(_X,_LOW_BITS),
mov(_X,_Y),
jmp(_X_DECREMENT,_STILL_PULSE),
_wait(1),
jmp(_PIN_IS_HIGH,_PULSE_ENDED),
)

PUSH_X=mov(_ISR,_X),PUSH


def set_up(skip_bits):





 steps=[]
 for shift in range(_SKIP_BITS-_SET_BITS,-1,-_SET_BITS):
  if piece:=skip_bits>>shift:
   steps+=[_set(_X,piece%(1<<_SET_BITS)),_in(_X,_SET_BITS)]
 return steps+[
mov(_X,_ISR),
mov(_ISR,_NULL),
mov(_OSR,_NOT|_NULL),
out(_NULL,32-_HIGH_BITS-_LOW_BITS),
out(_Y,_HIGH_BITS),
]


def high_samples(word):

 return(_MOST_HIGH-(word&_MOST_HIGH)or _MOST_HIGH+1)+1


def low_samples(word):

 return(_MOST_LOW-(word>>_HIGH_BITS)or _MOST_LOW+1)+1
