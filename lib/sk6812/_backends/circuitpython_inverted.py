"""Private. Inverts a state machine's pins in its program, under CircuitPython.

The pad's own inversion would glitch. rp2pio ends it as it takes a pin, and starts the program in
the same call, so the pin would be low until Python could set it again.
"""

from .._pio import lanes_program
from .._platform import const
from .circuitpython_pio import Machine

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Parts of an instruction, from the RP2040 datasheet, section 3.4.
_OPCODE_AND_DESTINATION = const(0xE0E0)
_MOV_PINS = const(0xA000)
_NOT = const(8)


class InvertedMachine(Machine):
    """Runs the program for lanes, with the source of each `mov pins` inverted."""

    idle = 1

    def __init__(
        self,
        words: "tuple[int, ...]",
        timing: "Any",
        pin: "Any",
        lanes: int = 0,
        pull_bits: int = 8,
    ) -> None:
        if not lanes:
            # A side-set pin would glitch too: the jump that starts a machine sets it low.
            words, lanes = lanes_program(timing.cycles, 1), 1
        super().__init__(tuple(map(_flip, words)), timing, pin, lanes, pull_bits)


def _flip(word: int) -> int:
    return word ^ _NOT if word & _OPCODE_AND_DESTINATION == _MOV_PINS else word
