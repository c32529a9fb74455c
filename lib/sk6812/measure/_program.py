"""Private. The PIO program that times each pulse on a pin, and the words that it pushes.

It looks at the pin on every second cycle, and counts X down until the level changes. Each fall
pushes one word: what was left of X after the low before the pulse, and after its high. So a pause
takes no room, and nothing is left behind when the line goes quiet.
"""

from .._pio import jmp, mov, out
from .._platform import const

CYCLES_PER_SAMPLE = 2
WORD_BITS = 30  # So that each word is a small int, which a board need not allocate.
_HIGH_BITS = const(10)
_LOW_BITS = const(20)
_MOST_HIGH = const((1 << _HIGH_BITS) - 1)
_MOST_LOW = const((1 << _LOW_BITS) - 1)
LONGEST_HIGH, LONGEST_LOW = _MOST_HIGH + 2, _MOST_LOW + 2  # In samples. Longer ones read the same.
_SET_BITS = const(5)  # All that a `set` instruction holds.
_SKIP_BITS = const(25)  # Enough to count the longest strip's pulses, and too few for a push.

# Operands, from the RP2040 datasheet, section 3.4.
_X = const(1)
_Y = const(2)
_NULL = const(3)
_ISR = const(6)
_OSR = const(7)
_NOT = const(8)
_ALWAYS = const(0)
_X_DECREMENT = const(2)
_PIN_IS_HIGH = const(6)
PUSH, PULL = 0x8020, 0x80A0  # Both block.

# Labels.
_SKIP = const(0)
START = const(1)
_IDLE = const(3)
_ROSE = const(4)
_HIGH = const(6)
_STILL_HIGH = const(8)
WRAP_TARGET = const(11)
_STILL_LOW = const(13)
# Those that the inverted program has of its own.
_PULSE_ENDED = const(4)
_GAP = const(6)
_AWAIT_PULSE = const(7)
_STILL_GAP = const(8)
_STILL_PULSE = const(13)


def _wait(level: int) -> int:
    return 0b001 << 13 | level << 7 | 0b01 << 5  # On the first in pin.


def _in(source: int, bits: int) -> int:
    return 0b010 << 13 | source << 5 | bits


def _set(destination: int, value: int) -> int:
    return 0b111 << 13 | destination << 5 | value


PROGRAM = (
    _wait(1),  # _SKIP: lets X pulses go by.
    _wait(0),  # START: a pin that is high already is no pulse.
    jmp(_X_DECREMENT, _SKIP),
    _wait(1),  # _IDLE
    _in(_X, _LOW_BITS),  # _ROSE
    mov(_X, _Y),
    jmp(_X_DECREMENT, _STILL_HIGH),  # _HIGH
    _wait(0),  # X has run out, and is all ones.
    jmp(_PIN_IS_HIGH, _HIGH),  # _STILL_HIGH
    _in(_X, _HIGH_BITS),  # The word is full, and is pushed.
    mov(_X, _OSR),
    jmp(_X_DECREMENT, _STILL_LOW),  # WRAP_TARGET
    jmp(_ALWAYS, _IDLE),  # X has run out.
    jmp(_PIN_IS_HIGH, _ROSE),  # _STILL_LOW
)

# The same words from a pin that idles high. PIO jumps only on a high pin, so the loops swap places.
INVERTED_PROGRAM = (
    _wait(0),  # _SKIP
    _wait(1),  # START
    jmp(_X_DECREMENT, _SKIP),
    jmp(_ALWAYS, _AWAIT_PULSE),
    _in(_X, _HIGH_BITS),  # _PULSE_ENDED: the word is full, and is pushed.
    mov(_X, _OSR),
    jmp(_X_DECREMENT, _STILL_GAP),  # _GAP
    _wait(0),  # _AWAIT_PULSE: X has run out, or this is the first.
    jmp(_PIN_IS_HIGH, _GAP),  # _STILL_GAP
    _in(_X, _LOW_BITS),
    mov(_X, _Y),
    jmp(_X_DECREMENT, _STILL_PULSE),  # WRAP_TARGET
    _wait(1),  # X has run out.
    jmp(_PIN_IS_HIGH, _PULSE_ENDED),  # _STILL_PULSE
)

PUSH_X = mov(_ISR, _X), PUSH


def set_up(skip_bits: int) -> "list[int]":
    """What the CPU runs on a restarted machine, whose ISR shifts left and whose OSR right.

    `skip_bits` goes into X piece by piece, and not through the TX FIFO: before MicroPython 1.27,
    DMA from before a soft reset may still be filling that with pixels.
    """
    steps = []
    for shift in range(_SKIP_BITS - _SET_BITS, -1, -_SET_BITS):
        if piece := skip_bits >> shift:
            steps += [_set(_X, piece % (1 << _SET_BITS)), _in(_X, _SET_BITS)]
    return steps + [
        mov(_X, _ISR),
        mov(_ISR, _NULL),
        mov(_OSR, _NOT | _NULL),
        out(_NULL, 32 - _HIGH_BITS - _LOW_BITS),
        out(_Y, _HIGH_BITS),  # Y is now _MOST_HIGH, and the OSR _MOST_LOW.
    ]


def high_samples(word: int) -> int:
    """How long the word's pulse was high. One sample passes before the counting begins."""
    return (_MOST_HIGH - (word & _MOST_HIGH) or _MOST_HIGH + 1) + 1


def low_samples(word: int) -> int:
    """How long the pin was low before the word's pulse."""
    return (_MOST_LOW - (word >> _HIGH_BITS) or _MOST_LOW + 1) + 1
