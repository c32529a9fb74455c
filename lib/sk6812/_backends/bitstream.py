"""Private. `machine.bitstream`: the RMT on an ESP32, and a timed loop on other ports."""

import machine

from .. import _platform
from .._pio import period_range_ns
from ..timing import Timing
from .blocking import BUS_FOLLOWS_CPU, ESP32_BUS_HZ, Blocking, shortest_one_ns

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..variants import Variant

_ASSUMED_HZ = 40_000_000  # Where the port does not tell its clock.
_LEAST_REFILL_HZ = 40_000_000  # A slower CPU refills the RMT too late, which repeats old bits.


def _rmt_khz(chip: str, version: "tuple[int, ...]") -> int:
    """The rate of the RMT's ticks, or 0 where a timed loop makes the pulses."""
    if not chip.startswith("esp32") or chip == "esp32c2":
        return 0
    if chip == "esp32h2":
        return 16_000
    # From 1.27 the RMT runs at half the APB clock, which is 40 MHz on these and 80 on the rest.
    return 20_000 if chip in ("esp32c5", "esp32c6") and version >= (1, 27) else 40_000


def _slowed_rmt_khz(bus_hz: int, version: "tuple[int, ...]") -> "tuple[int, int]":
    """On a slowed bus, the true rate of the RMT's ticks, and the one that the port assumes."""
    if version >= (1, 27):  # It asks the driver for 40 MHz, and does not check what it got.
        return min(bus_hz // 1000, 40_000), 40_000
    khz = bus_hz // 2000
    return khz, khz if version >= (1, 24) else 40_000  # ESP-IDF 5.0 takes the bus for 80 MHz.


def _cpu_hz() -> int:
    clock = machine.freq()
    return clock if isinstance(clock, int) else clock[0]  # The STM32 lists its buses' too.


def _steps(least: float, most: float, step: float) -> "list[float]":
    """The multiples of `step` from `least` to `most`, or else the next one above."""
    first = -int((0.01 - least) // step)
    return [n * step for n in range(first, max(first, int((most + 0.01) // step)) + 1)]


def _best_high(
    highs: "list[float]", period: float, high_ns: "tuple[int, int]", low_ns: "tuple[int, int]"
) -> "tuple[float, float]":
    """The widest margin that one of `highs` has in a bit of that period, and that high."""
    least, most = max(high_ns[0], period - low_ns[1]), min(high_ns[1], period - low_ns[0])
    if len(highs) > 4:  # Only those around the middle can win.
        at = int(((least + most) / 2 - highs[0]) / (highs[1] - highs[0]))
        at = max(1, min(at, len(highs) - 3))
        highs = highs[at - 1 : at + 3]
    return max((min(high - least, most - high), high) for high in highs)


def _solve(variant: "Variant", step: float) -> "tuple[float, ...]":
    """The T0H, T0L, T1H and T1L with the widest margin, where times come in steps."""
    if variant._preferred:
        kept = _solve(variant._preferred, step)
        if Timing(variant, kept[0], kept[1], kept[2], kept[3]).legal:
            return kept
    least, most = period_range_ns(variant)
    zeros = _steps(variant.t0h_ns[0], min(variant.t0h_ns[1], most), step)
    ones = _steps(shortest_one_ns(variant), min(variant.t1h_ns[1], most), step)
    found = []
    for period in _steps(least, most, step):
        zero_margin, zero = _best_high(zeros, period, variant.t0h_ns, variant.t0l_ns)
        one_margin, one = _best_high(ones, period, variant.t1h_ns, variant.t1l_ns)
        found.append((min(zero_margin, one_margin), zero_margin + one_margin, -period, zero, one))
    _, _, period, zero, one = max(found)
    return zero, -period - zero, one, -period - one


class _Unsure(Timing):
    """Pulses that a timed loop makes, or may make. It adds an error that we cannot know."""

    doubt = ""

    def __repr__(self) -> str:
        return super().__repr__()[:-1] + ", nominal" + self.doubt + ">"


class Backend(Blocking):
    def __init__(self, pin: "Any", size: int, variant: "Variant") -> None:
        self._chip = _platform.chip()
        if not hasattr(machine, "bitstream"):
            raise OSError("this firmware has no machine.bitstream; give Strip an SPI bus as pin")
        self._pin = _platform.resolve_pin(pin)
        if self._chip == "esp8266" and self._pin is machine.Pin(16):
            raise ValueError("bitstream cannot reach GPIO 16; use another pin")
        self.pins = (self._pin,)
        self._variant = variant
        self._exact: "Any" = None
        self._rmt_khz = _rmt_khz(self._chip, _platform.version)
        if self._rmt_khz:
            from esp32 import RMT

            self._rmt_channel = RMT.bitstream_channel  # None once a program turns the RMT off.
        self._plan()
        super().__init__(size)

    def use_pulses(self, pulses: "Any") -> None:
        """Hands these four times in ns to the port as they are, whatever the variant allows."""
        self._exact = pulses
        self._plan()

    @property
    def timing(self) -> Timing:  # type: ignore[override]
        """The pulses of a frame that is sent now."""
        self._follow_source()
        return self._timing

    def _loop_hz(self) -> int:
        """The clock that a timed loop counts, or 0 while the RMT makes the pulses."""
        if self._rmt_khz and self._rmt_channel() is not None:
            return 0
        return _cpu_hz() if hasattr(machine, "freq") else _ASSUMED_HZ

    def _slowed_bus_hz(self) -> int:
        """The clock of the RMT's bus if `machine.freq` has lowered it, else 0."""
        return _cpu_hz() if self._chip in BUS_FOLLOWS_CPU and _cpu_hz() < ESP32_BUS_HZ else 0

    def _follow_source(self) -> None:
        if self._clock_hz != self._loop_hz() or self._bus_hz != self._slowed_bus_hz():
            self._plan()

    def _plan(self) -> None:
        self._clock_hz, self._bus_hz = self._loop_hz(), self._slowed_bus_hz()
        # A loop counts whole MHz.
        khz = port_khz = self._clock_hz // 1_000_000 * 1000 or self._rmt_khz
        if self._bus_hz and not self._clock_hz:
            khz, port_khz = _slowed_rmt_khz(self._bus_hz, _platform.version)
        if self._chip == "rp2040":
            from .bitstream_rp2040 import plan

            self._request, self._timing = plan(self._variant, self._clock_hz, self._exact)
            return
        # The port rounds each time down to whole ticks, so we round the request up.
        tick = 1e6 / khz
        self._request = self._exact or tuple(
            -(-round(time / tick) * 1_000_000 // port_khz) for time in _solve(self._variant, tick)
        )
        t0h, t0l, t1h, t1l = (time * port_khz // 1_000_000 * tick for time in self._request)
        if self._clock_hz or _platform.version >= (1, 27):
            self._timing = unsure = _Unsure(self._variant, t0h, t0l, t1h, t1l)
            # From 1.27 the port falls back to the loop, and nothing tells when it has.
            unsure.doubt = "" if self._clock_hz else " if no RMT channel is free"
        else:
            self._timing = Timing(self._variant, t0h, t0l, t1h, t1l)

    def _connect(self) -> None:
        try:
            self._pin.init(machine.Pin.OUT, value=0)
        except ValueError:
            raise ValueError(f"{self._pin} cannot be an output; use another pin")

    def _send(self) -> None:
        self._follow_source()
        if 0 < self._bus_hz < _LEAST_REFILL_HZ and not self._clock_hz:
            raise OSError("the RMT runs dry below 40 MHz; raise machine.freq()")
        machine.bitstream(self._pin, 0, self._request, self.wire)

    def close(self) -> None:
        self._pin.value(0)
