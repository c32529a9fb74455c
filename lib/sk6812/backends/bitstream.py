"""`machine.bitstream`: the RMT on an ESP32, and a timed loop on other MicroPython ports."""

import machine

from .. import backends
from ..timing import Timing
from .blocking import Blocking, shortest_one_ns

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..variants import Variant

# The RP2040's loop, in cycles, as counted on emulated firmware. It polls the clock every 6,
# so a high lasts 3 and a bit 2 more than a multiple of 6. Fetching the next byte adds 32.
_POLL, _HIGH_REST, _PERIOD_REST, _BYTE_PAUSE = 6, 3, 2, 32


def _tick_ns(chip: str, version: "tuple[int, ...]") -> float:
    """What the port rounds each time down to. A timed loop is at least as fine as 25 ns."""
    if chip == "esp32h2":
        return 62.5
    # From 1.27 the RMT runs at half the APB clock, which is 40 MHz on these and 80 on the rest.
    return 50 if chip in ("esp32c5", "esp32c6") and version >= (1, 27) else 25


def _steps(least: float, most: float, step: float, rest: float) -> "list[float]":
    """The times `rest` + n * `step` from `least` to `most`, or else the next one above."""
    first = -int((rest - least + 0.01) // step)
    last = int((most - rest + 0.01) // step)
    return [rest + n * step for n in range(first, max(first, last) + 1)]


def _best_high(
    highs: "list[float]", period: float, high_ns: "tuple[int, int]", low_ns: "tuple[int, int]"
) -> "tuple[float, float]":
    least, most = max(high_ns[0], period - low_ns[1]), min(high_ns[1], period - low_ns[0])
    return max((min(high - least, most - high), high) for high in highs)


def _solve(variant: "Variant", step: float, high_rest: float = 0, rest: float = 0) -> Timing:
    """The widest margin, where highs and periods come in steps."""
    least, most = variant.period_ns
    if least <= 1250:
        least, most = max(least, 1200), min(most, 1250)
    else:  # A user's slower part.
        most = min(most, least + least // 4)
    zeros = _steps(variant.t0h_ns[0], min(variant.t0h_ns[1], most), step, high_rest)
    ones = _steps(shortest_one_ns(variant), min(variant.t1h_ns[1], most), step, high_rest)
    found = []
    for period in _steps(least, most, step, rest):
        zero_margin, zero = _best_high(zeros, period, variant.t0h_ns, variant.t0l_ns)
        one_margin, one = _best_high(ones, period, variant.t1h_ns, variant.t1l_ns)
        found.append((min(zero_margin, one_margin), zero_margin + one_margin, -period, zero, one))
    _, _, period, zero, one = max(found)
    return Timing(variant, zero, -period - zero, one, -period - one)


def _pulses(timing: Timing) -> "tuple[float, ...]":
    return timing.t0h_ns, timing.t0l_ns, timing.t1h_ns, timing.t1l_ns


class Backend(Blocking):
    def __init__(self, pin: "Any", size: int, variant: "Variant") -> None:
        _, self._chip, self._version = backends.identify()
        if not hasattr(machine, "bitstream"):
            raise OSError("this firmware has no machine.bitstream; give Strip an SPI bus as pin")
        self._pin = backends.resolve_pin(pin)
        if self._chip == "esp8266" and self._pin is machine.Pin(16):
            raise ValueError("bitstream cannot reach GPIO 16; use another pin")
        self.pins = (self._pin,)
        self._variant = variant
        self._exact: "Any" = None
        self._clock_hz = 0
        self._plan()
        super().__init__(size)

    def use_pulses(self, pulses: "Any") -> None:
        """Hands these four times in ns to the port as they are, whatever the variant allows."""
        self._exact = pulses
        self._plan()

    def _plan(self) -> None:
        if self._chip == "rp2040":
            self._plan_loop()
            return
        tick = _tick_ns(self._chip, self._version)
        if self._exact:
            self._request = self._exact
            t0h, t0l, t1h, t1l = (time // tick * tick for time in self._exact)
            self.timing = Timing(self._variant, t0h, t0l, t1h, t1l)
        else:
            self.timing = _solve(self._variant, tick)
            self._request = tuple(int(time + 0.5) for time in _pulses(self.timing))

    def _plan_loop(self) -> None:
        self._clock_hz = machine.freq()
        mhz, cycle = self._clock_hz // 1_000_000, 1e9 / self._clock_hz
        if self._exact:
            self._request = self._exact
        else:
            best = _solve(self._variant, _POLL * cycle, _HIGH_REST * cycle, _PERIOD_REST * cycle)
            # A bit comes out 4 to 9 cycles shorter than asked for.
            self._request = tuple(
                -(-(round(time / cycle) + extra) * 1000 // mhz)
                for time, extra in zip(_pulses(best), (0, 6, 0, 6))
            )
        made = []
        for at in (0, 2):
            high, low = (mhz * time // 1000 for time in self._request[at : at + 2])
            period = (high + low - _POLL) // _POLL * _POLL + _PERIOD_REST
            high += (_HIGH_REST - high) % _POLL
            made += [high * cycle, (period - high) * cycle]
        t0h, t0l, t1h, t1l = made
        pause = _BYTE_PAUSE * cycle
        at_border = Timing(self._variant, t0h, t0l + pause, t1h, t1l + pause)
        self.timing = timing = Timing(self._variant, t0h, t0l, t1h, t1l)
        timing.margin_ns = min(timing.margin_ns, at_border.margin_ns)
        timing.legal = timing.legal and at_border.legal

    def _connect(self) -> None:
        try:
            self._pin.init(machine.Pin.OUT, value=0)
        except ValueError:
            raise ValueError(f"{self._pin} cannot be an output; use another pin")

    def _send(self) -> None:
        if self._clock_hz and self._clock_hz != machine.freq():
            self._plan()
        machine.bitstream(self._pin, 0, self._request, self.wire)

    def _disconnect(self) -> None:
        self._pin.value(0)
