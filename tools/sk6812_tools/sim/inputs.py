"""The buttons and knobs that are wired to a board."""

from dataclasses import dataclass

from .analog import Source
from .settings import adc_source, pin_number
from .simulator import Simulator
from .stimuli import checked_turn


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
        """The pins that are set up as inputs."""
        lines = sorted(self._sim.pins.lines.items())
        return [Button(pin, line.pull, line.presses > 0) for pin, line in lines if line.is_input]

    def knobs(self) -> list[Knob]:
        """The ADC's inputs that are set up."""
        inputs = self._sim.pins.analog_inputs.items()
        return [Knob(source, each.level) for source, each in inputs if each.is_open]

    def press(self, pin: int | str) -> None:
        """Holds `pin` against its pull, or high without one, until each press has its `release`."""
        self._count_press(pin, 1)

    def release(self, pin: int | str) -> None:
        """Ends one press of `pin`."""
        self._count_press(pin, -1)

    def _count_press(self, pin: int | str, change: int) -> None:
        line = self._sim.pins[pin_number(self._sim, pin, "pin")]
        line.presses = max(0, line.presses + change)
        line.settle()
        self._sim.pins.run_until(self._sim.now_ns)

    def turn(self, source: int | str, level: float, length_s: float = 0) -> None:
        """Takes the ADC's pin or channel `source` to `level`, from 0 to 1, over `length_s`."""
        checked_turn((source, level, 0, length_s))
        self._sim.pins.analog(adc_source(self._sim, source)).move(level, length_s * 1e9)
