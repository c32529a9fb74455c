"""The buttons and knobs that are wired to a board."""

from dataclasses import dataclass

from .analog import Source, Trace
from .simulator import Simulator


@dataclass(frozen=True)
class Button:
    """An input pin. Its `pull` is 1 for up, 0 for down, or None."""

    pin: int
    pull: int | None
    pressed: bool


@dataclass(frozen=True)
class Knob:
    """What an ADC measures. Its `level` is from 0 to 1, which is full scale."""

    source: Source
    level: float


class Inputs:
    """Lists what the script has set up so far, and works it. Use it on the board's own thread."""

    def __init__(self, sim: Simulator) -> None:
        self._sim = sim

    def buttons(self) -> list[Button]:
        lines = sorted(self._sim.pins.lines.items())
        return [Button(pin, line.pull, line.presses > 0) for pin, line in lines if line.is_input]

    def knobs(self) -> list[Knob]:
        inputs = self._sim.pins.analog.items()
        return [Knob(source, each.level) for source, each in inputs if each.is_open]

    def press(self, pin: int) -> None:
        """Holds `pin` against its pull, or high without one, until each press has its `release`."""
        self._count_press(pin, 1)

    def release(self, pin: int) -> None:
        self._count_press(pin, -1)

    def _count_press(self, pin: int, change: int) -> None:
        line = self._sim.pins[pin]
        line.presses = max(0, line.presses + change)
        line.settle()
        self._sim.pins.run_until(self._sim.now_ns)

    def turn(self, source: Source, level: float) -> None:
        """Holds an ADC's `source` at `level`, from 0 to 1, in place of any course it had."""
        if not 0 <= level <= 1:
            raise ValueError(f"level {level} out of range; use 0.0 to 1.0")
        self._sim.pins.analog[source].trace = Trace([(0, level)])
