"""`machine.Pin` and `machine.Timer`, as most of MicroPython's ports have them."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from ..clock import Alarm
from ..pins import Line
from .interrupts import Interrupt

if TYPE_CHECKING:
    from .port import MicroPythonPlatform

_UNCHANGED: Any = object()


class Pin:
    """One object for each GPIO. A port with other constants or refusals subclasses this."""

    IN, OUT, OPEN_DRAIN, ALT = range(4)
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_FALLING, IRQ_RISING = 4, 8
    _platform: "MicroPythonPlatform"
    _line: Line
    _open_drain = False
    _interrupt: Interrupt | None = None

    def __new__(cls, id: Any, *arguments: Any, **options: Any) -> "Pin":
        platform = cls._platform
        number = platform.pin_number(id)
        if number not in platform.pin_objects:
            platform.pin_objects[number] = super().__new__(platform.pin_class)
            platform.pin_objects[number]._line = platform.sim.pins[number]
        return platform.pin_objects[number]

    def __init__(self, id: Any, *arguments: Any, **options: Any) -> None:
        if arguments or options:
            self.init(*arguments, **options)

    def __repr__(self) -> str:
        line = self._line
        mode = "ALT" if line.owner else "OUT" if line.is_output else "IN"
        return f"Pin(GPIO{line.number}, mode={mode})"

    def init(
        self,
        mode: int | None = None,
        pull: int | None = None,
        *,
        value: object = None,
        alt: int | None = None,
        drive: int | None = None,
    ) -> None:
        line = self._line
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
            line.take(output=False)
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


class Timer:
    ONE_SHOT, PERIODIC = range(2)
    _platform: "MicroPythonPlatform"

    def __init__(self, id: int = -1, **options: Any) -> None:
        if id not in self._platform.timer_ids:
            raise ValueError("Timer doesn't exist")
        self._alarm: Alarm | None = None
        if options:
            self.init(**options)

    def init(
        self,
        *,
        mode: int = PERIODIC,
        callback: Callable[["Timer"], object] | None = None,
        period: int = 0xFFFF_FFFF,
        tick_hz: int = 1000,
        freq: float | None = None,
        hard: bool = False,
    ) -> None:
        if isinstance(period, float):
            raise TypeError("can't convert float to int")
        self.deinit()
        clock = self._platform.sim.clock
        period_us = period * 1_000_000 // tick_hz if freq is None else int(1_000_000 / freq)
        period_ns = 1000 * max(1, period_us)

        def expire() -> None:
            if mode == self.ONE_SHOT:
                self.deinit()
            else:
                self._alarm = clock.at(clock.now_ns + period_ns, expire)
            if callback:
                clock.interrupt(lambda: callback(self), hard)

        self._alarm = clock.at(clock.now_ns + period_ns, expire)
        self._platform.timers.add(self)

    def deinit(self) -> None:
        if self._alarm:
            self._alarm.cancel()
        self._platform.timers.discard(self)
