"""The base of every MicroPython platform: `machine`, `time`, `micropython` and `neopixel`."""

from collections.abc import Collection
from types import SimpleNamespace
from typing import Any

import numpy as np

from ..clock import Stop
from ..pins import Line
from ..platforms import Factories, Platform
from . import language, timekeeping
from .machine import Pin, Timer


class Reset(Stop):
    """The program has restarted the board, by `machine.reset()` or by waking from deep sleep."""


class MicroPythonPlatform(Platform):
    """A port overrides `machine`, `bitstream_widths`, `set_frequency` and the attributes below."""

    pin_base: type[Pin] = Pin
    pin_names: dict[str, int] = {}  # noqa: RUF012
    timer_ids: Collection[int] = (-1,)

    def power_on(self) -> None:
        self.pin_objects: dict[int, Pin] = {}
        self.timers: set[Timer] = set()
        self.pin_class: Any = type("Pin", (self.pin_base,), {"_platform": self})
        self.pin_class.board = self.pin_class.cpu = _NamedPins(self)
        self.reset_cause = 1

    def modules(self) -> Factories:
        from . import extra_modules

        return (
            super().modules()
            | extra_modules(self)
            | {
                "machine": self.machine,
                "micropython": lambda: language.micropython(self.sim),
                "time": lambda: timekeeping.micropython_time(self.sim),
            }
        )

    def machine(self) -> Any:
        """Builds the `machine` module."""
        clock = self.sim.clock
        return SimpleNamespace(
            Pin=self.pin_class,
            Timer=type("Timer", (Timer,), {"_platform": self}),
            bitstream=self.bitstream,
            freq=self._freq,
            disable_irq=self._disable_irq,
            enable_irq=self._enable_irq,
            idle=clock.idle,
            lightsleep=self._lightsleep,
            deepsleep=self._deepsleep,
            reset=lambda: self._restart(3),
            soft_reset=lambda: self._restart(self.reset_cause),
            reset_cause=lambda: self.reset_cause,
            unique_id=lambda: b"sk6812\0\1",
            PWRON_RESET=1,
            WDT_RESET=3,
        )

    def pin_number(self, pin: Any) -> int:
        if isinstance(pin, Pin):
            return pin._line.number
        if isinstance(pin, str):
            if pin not in self.pin_names:
                raise ValueError(f'unknown named pin "{pin}"')
            return self.pin_names[pin]
        if not isinstance(pin, int) or pin not in self.pin_numbers:
            raise ValueError("invalid pin")
        return pin

    def select_function(self, line: Line, function: int | None) -> None:
        """`Pin(mode=Pin.ALT, alt=function)`: the CPU no longer drives the pin."""
        line.take(output=False)

    def set_frequency(self, clock_hz: int) -> None:
        """`machine.freq(clock_hz)`. Raises for a clock that the chip cannot make."""
        self.clock_hz = clock_hz

    def bitstream_widths(self, timing_ns: tuple[int, ...]) -> tuple[float, ...]:
        """The T0H, T0L, T1H and T1L that the pin makes when `bitstream` is asked for these."""
        return timing_ns

    def bitstream(self, pin: Any, encoding: int, timing: Any, data: Any) -> None:
        line, clock = self.sim.pins[self.pin_number(pin)], self.sim.clock
        if encoding != 0:
            raise ValueError("encoding")
        if len(timing) != 4:
            raise ValueError(f"requested length 4 but object has length {len(timing)}")
        if any(isinstance(width, float) for width in timing):
            raise TypeError("can't convert float to int")
        widths = np.array(self.bitstream_widths(tuple(timing))).reshape(2, 2)
        pulses = widths[np.unpackbits(np.frombuffer(data, np.uint8))]
        line.latch = line.level
        line.take(output=True)
        with clock.interrupts_off():
            end_ns = line.play(pulses[:, 0], pulses[:, 1])
            line.latch = 0
            clock.sleep(end_ns - clock.now_ns)
        clock.access()

    def soft_reset(self) -> None:
        for timer in list(self.timers):
            timer.deinit()
        for pin in self.pin_objects.values():
            pin._interrupt = pin._line.on_edges = None

    def _freq(self, clock_hz: int | None = None, peripheral_hz: int | None = None) -> int | None:
        if clock_hz is None:
            return self.clock_hz
        if isinstance(clock_hz, float):
            raise TypeError("can't convert float to int")
        self.set_frequency(clock_hz)
        self.sim.clock.access()
        return None

    def _disable_irq(self) -> int:
        clock = self.sim.clock
        state, clock.interrupts_enabled = int(not clock.interrupts_enabled), False
        return state

    def _enable_irq(self, state: int) -> None:
        self.sim.clock.interrupts_enabled = not state
        self.sim.clock.sleep(0)

    def _lightsleep(self, time_ms: int | None = None) -> None:
        if time_ms is None:
            self.sim.clock.idle(1_000_000_000)
        else:
            self.sim.clock.sleep(time_ms * 1_000_000)

    def _deepsleep(self, time_ms: int | None = None) -> None:
        self.soft_reset()
        if time_ms is None:
            raise Stop
        self._lightsleep(time_ms)
        self._restart(3)

    def _restart(self, cause: int) -> None:
        self.reset_cause = cause
        raise Reset


class _NamedPins:
    """`Pin.board` and `Pin.cpu`."""

    def __init__(self, platform: MicroPythonPlatform) -> None:
        self._platform = platform

    def __getattr__(self, name: str) -> Any:
        if name not in self._platform.pin_names:
            raise AttributeError(name)
        return self._platform.pin_class(name)
