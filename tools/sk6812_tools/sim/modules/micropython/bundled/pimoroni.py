"""As much of `pimoroni` as serves a Plasma board's buttons, status LED and current sensor."""

from types import SimpleNamespace
from typing import Any

from ....context import Context

_FULL_SCALE = 65535


class _Part:
    _sim: Context

    @property
    def _machine(self) -> Any:
        return self._sim.module("machine")


class Button(_Part):
    def __init__(
        self, button: Any, invert: bool = True, repeat_time: int = 200, hold_time: int = 1000
    ) -> None:
        pin_class = self._machine.Pin
        pull = pin_class.PULL_UP if invert else pin_class.PULL_DOWN
        self.pin = pin_class(button, pin_class.IN, pull)
        self.invert, self.repeat_time, self.hold_time = invert, repeat_time, hold_time
        self._pressed_ms: int | None = None
        self._reported_ms = 0

    def raw(self) -> bool:
        return bool(self.pin.value()) != bool(self.invert)

    is_pressed = property(raw)

    def read(self) -> bool:
        """True once for a press, then each `repeat_time`, and thrice as often after `hold_time`."""
        now_ms = self._sim.now_ns // 1_000_000
        if not self.raw():
            self._pressed_ms = None
            return False
        if self._pressed_ms is None:
            self._pressed_ms = now_ms
        else:
            is_held = 0 < self.hold_time < now_ms - self._pressed_ms
            if not 0 < self.repeat_time / (3 if is_held else 1) < now_ms - self._reported_ms:
                return False
        self._reported_ms = now_ms
        return True


class RGBLED(_Part):
    def __init__(
        self, r: Any = "LED_R", g: Any = "LED_G", b: Any = "LED_B", invert: bool = True
    ) -> None:
        outputs = (self._machine.PWM(self._machine.Pin(pin), freq=1000) for pin in (r, g, b))
        self.led_r, self.led_g, self.led_b = outputs
        self.invert = invert

    def set_rgb(self, r: float, g: float, b: float) -> None:
        for output, level in (self.led_r, r), (self.led_g, g), (self.led_b, b):
            output.duty_u16(int((255 - level if self.invert else level) * _FULL_SCALE / 255))


class Analog(_Part):
    def __init__(
        self, pin: Any, amplifier_gain: float = 1, resistor: float = 0, offset: float = 0
    ) -> None:
        self.pin = self._machine.ADC(pin)
        self.gain, self.resistor, self.offset = amplifier_gain, resistor, offset

    def read_voltage(self) -> float:
        at_the_pin = 3.3 * self.pin.read_u16() / _FULL_SCALE
        return max(0.0, (at_the_pin + self.offset) / self.gain)

    def read_current(self) -> float:
        return self.read_voltage() / (self.resistor if self.resistor > 0 else 1)


def pimoroni_module(sim: Context) -> SimpleNamespace:
    kinds = Button, RGBLED, Analog
    return SimpleNamespace(
        **{kind.__name__: type(kind.__name__, (kind,), {"_sim": sim}) for kind in kinds}
    )
