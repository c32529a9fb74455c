"""`machine.Pin`, as most ports have it and as the ESP ports do."""

from typing import Any

from ....pins import Line
from ..interrupts import Interrupt
from ..port import MicroPythonPort

_UNCHANGED: Any = object()


class Pin:
    """One object for each GPIO. A port with other constants or refusals subclasses this."""

    IN, OUT, OPEN_DRAIN, ALT = range(4)
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_FALLING, IRQ_RISING = 4, 8
    _platform: MicroPythonPort
    _board_class: type["Pin"]
    """The class of the objects that this board makes, even when a script's subclass is called."""
    _pin_objects: dict[int, "Pin"]
    _line: Line
    _is_set_up = _open_drain = False
    _interrupt: Interrupt | None = None

    def __new__(cls, id: Any, *arguments: Any, **options: Any) -> "Pin":
        platform = cls._platform
        number = platform.pin_number(id)
        if number not in cls._pin_objects:
            cls._pin_objects[number] = super().__new__(cls._board_class)
            cls._pin_objects[number]._line = platform.sim.pins[number]
        return cls._pin_objects[number]

    def __init__(self, id: Any, *arguments: Any, **options: Any) -> None:
        if arguments or options:
            self.init(*arguments, **options)

    def __repr__(self) -> str:
        line = self._line
        if not self._is_set_up and not line.owner and not line.is_output:
            return f"Pin(GPIO{line.number}, mode=ALT, pull=PULL_DOWN, alt=31)"  # As after a reset.
        mode = "OPEN_DRAIN" if self._open_drain else "OUT" if line.is_output else "IN"
        pull = {None: "", 0: ", pull=PULL_DOWN", 1: ", pull=PULL_UP"}[line.pull]
        return f"Pin(GPIO{line.number}, mode={'ALT' if line.owner else mode}{pull})"

    def init(
        self,
        mode: int | None = None,
        pull: int | None = None,
        *,
        value: object = None,
        alt: int | None = None,
        drive: int | None = None,
    ) -> None:
        line, self._is_set_up = self._line, True
        line.pull = {self.PULL_UP: 1, self.PULL_DOWN: 0}.get(pull or -1)
        if mode is not None:
            self._open_drain = mode == self.OPEN_DRAIN
        if mode == self.OUT:
            line.latch = line.latch if value is None else int(bool(value))
            line.take(output=True)
        elif mode == self.OPEN_DRAIN:
            line.latch = 0
            line.take(output=value is not None and not value)
        elif mode == self.IN:
            line.make_input()
        elif mode is not None:
            self._platform.select_function(line, alt)
        line.settle()
        self._platform.sim.clock.access()

    def value(self, level: object = _UNCHANGED) -> int | None:
        line, clock = self._line, self._platform.sim.clock
        if level is _UNCHANGED:
            clock.poll()
            return line.level
        if self._open_drain:
            line.is_output = not level
        line.write(int(bool(level) and not self._open_drain))
        clock.access()
        return None

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    high, low = on, off

    def toggle(self) -> None:
        self.value(self._line.is_output if self._open_drain else not self._line.latch)

    def irq(
        self, handler: Any = _UNCHANGED, trigger: int | None = None, hard: bool = False, **_: Any
    ) -> Interrupt:
        if handler is _UNCHANGED and self._interrupt:
            return self._interrupt
        interrupt = self._interrupt = Interrupt(
            self._platform.sim.clock,
            self,
            None if handler is _UNCHANGED else handler,
            self.IRQ_FALLING | self.IRQ_RISING if trigger is None else trigger,
            hard,
        )
        self._line.on_edges = lambda rose, fell: interrupt.fire(
            rose * self.IRQ_RISING | fell * self.IRQ_FALLING
        )
        return interrupt


class EspPin(Pin):
    IRQ_RISING, IRQ_FALLING = 1, 2

    def __repr__(self) -> str:
        return f"Pin({self._line.number})"


class Esp32Pin(EspPin):
    IN, OUT, OPEN_DRAIN, ALT = 1, 3, 7, -1
    PULL_DOWN, PULL_UP = 1, 2

    def init(
        self, mode: int | None = None, *arguments: Any, hold: object = None, **options: Any
    ) -> None:
        if mode in (self.OUT, self.OPEN_DRAIN) and self._line.number in self._platform.input_only:
            raise ValueError("pin can only be input")
        super().init(mode, *arguments, **options)


class _NamedPins:
    """`Pin.board` and `Pin.cpu`."""

    def __init__(self, pin_class: type[Pin]) -> None:
        self._pin_class = pin_class

    def __getattr__(self, name: str) -> Pin:
        if name not in self._pin_class._platform.pin_names:
            raise AttributeError(name)
        return self._pin_class(name)


def make_pin_class(platform: MicroPythonPort, base: type[Pin]) -> type[Pin]:
    """The `machine.Pin` of one board. It and its objects last through soft resets."""
    pin_class: Any = type("Pin", (base,), {"_platform": platform, "_pin_objects": {}})
    pin_class._board_class = pin_class
    pin_class.board, pin_class.cpu = _NamedPins(pin_class), _NamedPins(pin_class)
    return pin_class


def remove_handlers(pin_class: type[Pin]) -> None:
    """Undoes every `irq()` on a board's pins."""
    for pin in pin_class._pin_objects.values():
        pin._interrupt = pin._line.on_edges = None
