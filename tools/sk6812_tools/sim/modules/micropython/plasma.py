"""Pimoroni's `plasma`, after `drivers/plasma/ws2812.cpp` in its firmware.

The pulses are those of its PIO program, but no state machine is taken, and a frame has the colors
of the moment at which it starts.
"""

import colorsys
from types import SimpleNamespace
from typing import Any, NoReturn

import numpy as np

from ...clock import Alarm
from ...integers import whole
from ...pulses import block_until, start_pulses
from .port import MicroPythonPort

_ORDERS = ("RGB", "RBG", "GRB", "GBR", "BRG", "BGR")
_GAMMA = bytes(int(255 * (level / 255) ** (1 / 0.45)) for level in range(256))
_CYCLES_PER_BIT = 10
_PULSE_CYCLES = (2, 8, 7, 3)  # T0H, T0L, T1H and T1L.
_QUEUED_PIXELS = 9  # DMA is done while the FIFO and the shift register still hold these.
_DATA_PIN = 15

_STATUS_LED = {"LED_R": 16, "LED_G": 17, "LED_B": 18}
_PLASMA_2040 = {**_STATUS_LED, "BUTTON_A": 12, "BUTTON_B": 13, "USER_SW": 23, "CURRENT_SENSE": 29}
_OWN_PIN_NAMES = {
    "plasma-2040": {**_PLASMA_2040, "PLASMA_CLK": 14},
    "plasma-2350-w": {**_STATUS_LED, "BUTTON_A": 12, "SW_A": 12, "USER_SW": 22, "PLASMA_CLK": 14},
}


def pin_names(board: str) -> dict[str, int]:
    """What `machine.Pin` takes in the firmware for that board."""
    return {"PLASMA_DAT": _DATA_PIN, **_OWN_PIN_NAMES.get(board, {})}


class WS2812:
    """Its buffer has four bytes for each pixel, in the order of the wire."""

    _platform: MicroPythonPort

    def __init__(
        self,
        num_leds: int,
        pio: int = 0,
        sm: int = 0,
        dat: Any = _DATA_PIN,
        freq: int = 800_000,
        buffer: Any = None,
        rgbw: bool = False,
        color_order: int = _ORDERS.index("GRB"),
    ) -> None:
        platform, size = self._platform, 4 * whole(num_leds)
        self._buffer = memoryview(bytearray(size) if buffer is None else buffer).cast("B")[:size]
        if len(self._buffer) < size:
            raise ValueError("Supplied buffer is too small for LED count!")
        self._order = _ORDERS[color_order] + "W" * bool(rgbw)
        self._channels = ["RGBW".index(channel) for channel in _ORDERS[color_order] + "W"]
        # The driver divides whole numbers, so at 125 MHz a bit takes 1.2 µs and not 1.25.
        self._divider = platform.clock_hz // (whole(freq) * _CYCLES_PER_BIT)
        self._clock = platform.sim.clock
        self._line = platform.sim.pins[platform.pin_number(dat)]
        self._line.latch = 0
        self._line.take(output=True)
        self._line.owner = self
        self._blocking = False
        self._busy_until_ns = self._end_ns = 0.0
        self._timer = _Refresh(platform, self)

    def __repr__(self) -> str:
        return f"WS2812(num_leds = {len(self._buffer) // 4})"

    def set_rgb(self, index: int, r: int, g: int, b: int, w: int = 0) -> None:
        levels = [_GAMMA[whole(level) & 255] for level in (r, g, b, w)]
        # The driver checks no index. Past the end it writes to other memory, and no LED changes.
        if 0 <= (start := 4 * whole(index)) < len(self._buffer):
            self._buffer[start : start + 4] = bytes(levels[channel] for channel in self._channels)
        self._timer.note_change()

    def set_hsv(
        self, index: int, hue: float, sat: float = 1.0, val: float = 1.0, w: int = 0
    ) -> None:
        if hue >= 0:  # The driver has no case for a negative hue.
            r, g, b = (max(0, int(level)) for level in colorsys.hsv_to_rgb(hue, sat, val * 255))
            self.set_rgb(index, r, g, b, w)

    def get(self, index: int) -> tuple[int, ...]:
        """R, G, B and W as they are sent, after gamma."""
        return tuple(self._buffer[4 * index + self._channels.index(each)] for each in range(4))

    def clear(self) -> None:
        self._buffer[:] = bytes(len(self._buffer))
        self._timer.note_change()

    def start(self, fps: int = 60) -> None:
        self._clock.access()
        self._timer.start(1000 // whole(fps) * 1_000_000)

    def set_blocking(self, blocking: object, /) -> None:
        self._blocking = blocking is True

    def is_busy(self) -> bool:
        self._clock.poll()
        return self._clock.now_ns < self._busy_until_ns

    def update(self) -> None:
        self._clock.catch_up()
        if self._blocking:
            block_until(self._clock, self._busy_until_ns)
        self._send_unless_busy()
        block_until(self._clock, self._busy_until_ns if self._blocking else 0)

    def _send_unless_busy(self) -> bool:
        now_ns = self._clock.now_ns
        if now_ns < self._busy_until_ns:
            return False
        cycle_ns = self._divider * 1e9 / self._platform.clock_hz
        widths_ns = [cycles * cycle_ns for cycles in _PULSE_CYCLES]
        data = np.frombuffer(self._buffer, np.uint8).reshape(-1, 4)[:, : len(self._order)].tobytes()
        start_ns = max(now_ns, self._end_ns)  # What is left in the FIFO goes first.
        self._clock.at(start_ns, lambda: start_pulses(self._line, data, widths_ns))
        byte_ns = 8 * _CYCLES_PER_BIT * cycle_ns
        self._end_ns = start_ns + len(data) * byte_ns
        self._busy_until_ns = self._end_ns - _QUEUED_PIXELS * len(self._order) * byte_ns
        return True


class _Refresh:
    """The timer that sends frame after frame. Only an unsent change keeps a run going."""

    def __init__(self, platform: MicroPythonPort, leds: WS2812) -> None:
        self._platform, self._leds = platform, leds
        self._alarm: Alarm | None = None
        platform.sim.on_reset.append(self.deinit)

    def start(self, period_ns: int) -> None:
        clock = self._platform.sim.clock

        def expire() -> None:
            self._alarm = clock.at(clock.now_ns + period_ns, expire)
            if self._leds._send_unless_busy():
                self._platform.timers.discard(self)

        self.deinit()
        period_ns = max(period_ns, 1_000_000)
        self._alarm = clock.at(clock.now_ns + period_ns, expire)
        self.note_change()

    def note_change(self) -> None:
        if self._alarm:
            self._platform.timers.add(self)

    def deinit(self) -> None:
        if self._alarm:
            self._alarm.cancel()
        self._platform.timers.discard(self)


def _refuse_apa102(*_: object, **__: object) -> NoReturn:
    raise NotImplementedError("the simulator has no APA102; use plasma.WS2812")


def plasma_module(platform: MicroPythonPort) -> SimpleNamespace:
    return SimpleNamespace(
        WS2812=type("WS2812", (WS2812,), {"_platform": platform}),
        APA102=_refuse_apa102,
        **{f"COLOR_ORDER_{order}": code for code, order in enumerate(_ORDERS)},
        # Newer firmware has dropped these two, but most scripts were written before that.
        plasma2040=SimpleNamespace(
            **_PLASMA_2040, CLK=14, DAT=15, SDA=20, SCL=21, SHUNT_RESISTOR=0.015, ADC_GAIN=50
        ),
        plasma_stick=SimpleNamespace(DAT=15, SDA=4, SCL=5),
    )
