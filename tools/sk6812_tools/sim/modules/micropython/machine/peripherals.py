"""The rest of `machine`, with nothing wired to it. These keep their settings and move no pin."""

import errno
from typing import Any

from ....clock import Alarm
from ....integers import whole
from ....posix import POLLOUT, os_error
from ...language.streams import Stream
from ..port import WDT_RESET, MicroPythonPort
from .pin import Pin

_RP2040_LONGEST_WATCH_MS = 8388


class _Peripheral:
    _platform: MicroPythonPort

    def __init__(self, *arguments: Any, **options: Any) -> None:
        self._clock = self._platform.sim.clock
        self.init(*arguments, **options)

    def init(self, *arguments: Any, **options: Any) -> None:
        pass

    def deinit(self) -> None:
        pass


def _setting(name: str) -> Any:
    def access(self: "PWM", value: int | None = None) -> int | None:
        self._clock.access()
        if value is None:
            return self._settings.get(name, 0)
        self._settings[name] = whole(value)
        return None

    return access


class PWM(_Peripheral):
    def __init__(self, pin: Any, **options: int) -> None:
        self._platform.pin_number(pin)
        self._settings: dict[str, int] = {}
        super().__init__(**options)

    def init(self, *arguments: Any, **options: int) -> None:
        self._settings |= options

    freq, duty, duty_u16, duty_ns = map(_setting, ("freq", "duty", "duty_u16", "duty_ns"))


class I2C(_Peripheral):
    def scan(self) -> list[int]:
        return []

    def _no_answer(self, *_: Any, **__: Any) -> None:
        self._clock.access()
        error = os_error(errno.EIO)
        error.add_note(
            "The simulated I2C bus is empty; --stub the device's driver, or machine.I2C."
        )
        raise error

    readfrom = readfrom_into = readfrom_mem = readfrom_mem_into = _no_answer
    writeto = writevto = writeto_mem = _no_answer


class UART(_Peripheral, Stream):
    def any(self) -> int:
        self._clock.poll()
        return 0

    def read(self, *_: Any) -> None:
        self._clock.poll()

    readline = readinto = flush = read

    def send(self, data: Any) -> int:
        self._clock.access()
        return len(data)

    def txdone(self) -> bool:
        return True

    def ioctl(self, request: int, events: int) -> int:
        return events & POLLOUT


class WDT(_Peripheral):
    """Restarts the board unless it is fed."""

    _alarm: Alarm | None = None
    _timeout_ms = 0

    def init(self, id: int = 0, timeout: int = 5000) -> None:
        if self._platform.chip == "rp2040" and timeout > _RP2040_LONGEST_WATCH_MS:
            raise ValueError(f"timeout exceeds {_RP2040_LONGEST_WATCH_MS}")
        type(self)._timeout_ms = whole(timeout)  # There is one watchdog, however many objects.
        self._platform.sim.on_reset.append(self._disarm)
        self.feed()

    def _disarm(self) -> None:
        if self._alarm:
            self._alarm.cancel()

    def feed(self) -> None:
        self._disarm()
        platform = self._platform
        type(self)._alarm = platform.sim.after_ms(
            self._timeout_ms, lambda: platform.restart(WDT_RESET)
        )
        self._clock.access()


class Signal(_Peripheral):
    _pin_class: type[Pin]

    def __init__(self, pin: Any, *arguments: Any, invert: bool = False, **options: Any) -> None:
        self._pin, self._invert = self._pin_class(pin, *arguments, **options), bool(invert)

    def value(self, level: object = None) -> int | None:
        if level is None:
            return int(bool(self._pin.value()) ^ self._invert)
        return self._pin.value(bool(level) ^ self._invert)

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)


def peripheral_classes(platform: MicroPythonPort, pin_class: type[Pin]) -> dict[str, type]:
    kinds = {kind.__name__: kind for kind in (PWM, I2C, UART, WDT, Signal)}
    kinds["SoftI2C"] = I2C
    members = {"_platform": platform, "_pin_class": pin_class}
    return {name: type(name, (kind,), members) for name, kind in kinds.items()}
