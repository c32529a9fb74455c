"""Skips the turns of a PIO loop that only counts how long a pin keeps its level.

Stepped a cycle at a time, a second of such a loop would take the host five minutes.
"""

from dataclasses import dataclass
from typing import Any

# Whole instructions without their address, and with neither delay nor side-set.
_OPERATION = 0xFFE0
_ADDRESS = 0x1F
_JMP_PIN = 0x00C0
_COUNTERS = {0x0040: "x", 0x0080: "y"}  # `jmp x--` and `jmp y--`
_CYCLE_FP = 256


def may_count(words: list[int]) -> bool:
    """Whether these instructions can hold such a loop."""
    return any(word & _OPERATION == _JMP_PIN for word in words)


@dataclass
class Skip:
    """`turns` that were credited to `machine` in advance, each of two instructions."""

    machine: Any
    counter: str
    turns: int

    def credit(self, turns: int) -> None:
        machine = self.machine
        setattr(machine, self.counter, getattr(machine, self.counter) - turns)
        machine.next_due_fp += turns * 2 * machine.div_fp

    def take_back(self, now_fp: int) -> None:
        """Undoes the turns that have yet to look at the pin, since it may change now."""
        ahead_fp = self.machine.next_due_fp - (now_fp - _CYCLE_FP + 1)
        self.credit(-max(0, min(self.turns, ahead_fp // (2 * self.machine.div_fp))))


def skip_loop(machine: Any, words: list[int]) -> Skip | None:
    """If `machine` is at the top of such a loop, runs it down as if the pin never changed."""
    top = machine.pc
    if words[top] & _OPERATION != _JMP_PIN or machine.sideset_count or machine.waiting:
        return None
    if machine.rp2040.gpio[machine.jmp_pin].input_value:
        second = words[top] & _ADDRESS
    else:
        second = machine.wrap_bottom if top == machine.wrap_top else top + 1 & _ADDRESS
    counter = _COUNTERS.get(words[second] & _OPERATION)
    if not counter or words[second] & _ADDRESS != top or not getattr(machine, counter):
        return None
    skip = Skip(machine, counter, getattr(machine, counter))
    skip.credit(skip.turns)
    return skip
