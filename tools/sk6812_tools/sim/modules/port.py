"""The base of every MicroPython platform: `machine`, `time`, `micropython` and `neopixel`."""

from collections.abc import Collection
from types import SimpleNamespace
from typing import Any

from ..clock import NEVER_NS, Reset
from ..pins import Line
from ..platforms import Factories, Platform
from . import language, peripherals, timekeeping
from .machine import Pin, Timer
from .neopixel import micropython_neopixel
from .pulses import block_until, start_pulses


class MicroPythonPlatform(Platform):
    """A port overrides `machine`, `bitstream_widths`, `set_frequency` and the attributes below."""

    pin_base: type[Pin] = Pin
    pin_names: dict[str, int] = {}  # noqa: RUF012
    timer_ids: Collection[int] = (-1,)
    deep_sleep_cause = 3
    """`machine.reset_cause()` after a deep sleep. On rp2 it is the watchdog's."""

    def power_on(self) -> None:
        self.pin_objects: dict[int, Pin] = {}
        self.timers: set[Timer] = set()
        members = {"_platform": self, "board": _NamedPins(self), "cpu": _NamedPins(self)}
        self.pin_class: Any = type("Pin", (self.pin_base,), members)
        self.reset_cause = 1

    def modules(self) -> Factories:
        from . import extra_modules

        return (
            super().modules()
            | extra_modules(self)
            | {
                "machine": self.machine,
                "micropython": lambda: language.micropython(self.sim),
                "neopixel": lambda: micropython_neopixel(self.sim),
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
            **peripherals.classes(self),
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
        number = self.pin_number(pin)
        if encoding != 0:
            raise ValueError("encoding")
        if len(timing) != 4:
            raise ValueError(f"requested length 4 but object has length {len(timing)}")
        if any(isinstance(width, float) for width in timing):
            raise TypeError("can't convert float to int")
        self.sim.clock.catch_up()
        self.send_bitstream(number, data, self.bitstream_widths(tuple(timing)))

    def send_bitstream(self, number: int, data: Any, widths_ns: tuple[float, ...]) -> None:
        line = self.sim.pins[number]
        line.latch = line.level
        line.take(output=True)
        end_ns = start_pulses(line, data, widths_ns, self.bitstream_pause_ns())
        block_until(self.sim.clock, end_ns)

    def bitstream_pause_ns(self) -> float:
        """How much longer the last low of each byte is."""
        return 0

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

    def doze(self, duration_ns: int) -> None:
        """Sleeps for that long, or until an interrupt, whose handler then waits."""
        clock = self.sim.clock
        end_ns = clock.now_ns + duration_ns
        with clock.interrupts_off():
            while clock.now_ns < end_ns and not clock.interrupt_pending:
                if duration_ns == clock.next_alarm_ns() == NEVER_NS:
                    clock.halt()  # Nothing will ever wake it.
                clock.idle(min(end_ns - clock.now_ns, 60_000_000_000))

    def _lightsleep(self, time_ms: int | None = None) -> None:
        self.doze(NEVER_NS if time_ms is None else timekeeping.whole(time_ms) * 1_000_000)
        self.sim.clock.access()

    def _deepsleep(self, time_ms: int | None = None) -> None:
        for timer in list(self.timers):
            timer.deinit()
        self.sim.threads.end_others()
        self.doze(NEVER_NS if time_ms is None else timekeeping.whole(time_ms) * 1_000_000)
        self._restart(self.deep_sleep_cause)

    def _restart(self, cause: int) -> None:
        self.reset_cause = cause
        self.sim.clock.halt(Reset)


class _NamedPins:
    """`Pin.board` and `Pin.cpu`."""

    def __init__(self, platform: MicroPythonPlatform) -> None:
        self._platform = platform

    def __getattr__(self, name: str) -> Any:
        if name not in self._platform.pin_names:
            raise AttributeError(name)
        return self._platform.pin_class(name)
