"""A chip's ADC, and what its inputs measure: levels from 0 to 1, which is full scale."""

from collections.abc import Collection
from dataclasses import dataclass, field

from .clock import Clock

Source = int | str
"""A GPIO number, or the name of an input that has no GPIO."""

TEMPERATURE = "temperature"
# An RP2's sensor gives 0.706 V at 27 °C (RP2040 datasheet, 4.9.5). An ESP8266 counts its supply in
# 1/1024 V, up to 4 V.
_RESTING_LEVELS: dict[Source, float] = {TEMPERATURE: 0.706 / 3.3, "VCC": 3.3 / 4}


@dataclass(frozen=True)
class Converter:
    """The `pins` that it can measure, and the `channels` that firmware knows by a number."""

    pins: Collection[int]
    channels: dict[int, Source] = field(default_factory=dict)
    bits: int = 12


def _rp2(pins: range) -> Converter:
    return Converter(pins, dict(enumerate([*pins, TEMPERATURE])))


# From machine_adc.c in each of MicroPython's ports.
_CONVERTERS = {
    "rp2040": _rp2(range(26, 30)),
    "rp2350": _rp2(range(26, 30)),
    "rp2350b": _rp2(range(40, 48)),
    "esp32": Converter((0, 2, 4, *range(12, 16), 25, 26, 27, *range(32, 40))),
    "esp32s2": Converter(range(1, 21), bits=13),
    "esp32s3": Converter(range(1, 21)),
    "esp32c3": Converter(range(6)),
    "esp32c6": Converter(range(7)),
    "esp8266": Converter((), {0: "A0", 1: "VCC"}, bits=10),
}


def find_converter(platform_name: str, pins: Collection[int]) -> Converter:
    """A chip that is not listed here is taken to measure any of its `pins`."""
    return _CONVERTERS.get(platform_name.removeprefix("circuitpython-"), Converter(pins))


class AnalogInput:
    """One input of an ADC. Until it is moved, a pin rests at half scale, as a centered knob."""

    def __init__(self, source: Source, clock: Clock) -> None:
        self.is_open = False
        """Whether the script has set it up."""
        self._clock = clock
        self._from = self._to = _RESTING_LEVELS.get(source, 0.5)
        self._start_ns = self._end_ns = 0.0
        self._is_centered = source not in _RESTING_LEVELS

    @property
    def level(self) -> float:
        now_ns = self._clock.now_ns
        if now_ns >= self._end_ns:
            return self._to
        share = (now_ns - self._start_ns) / (self._end_ns - self._start_ns)
        return self._from + share * (self._to - self._from)

    def move(self, level: float, duration_ns: float = 0) -> None:
        """Goes from the present level to `level`, at an even pace."""
        self._from, self._to, self._is_centered = self.level, level, False
        self._start_ns = self._clock.now_ns
        self._end_ns = self._start_ns + duration_ns

    def read(self, bits: int) -> int:
        """One conversion with that many `bits`."""
        self._clock.poll()
        return min(int(self.level * (1 << bits)), (1 << bits) - 1)

    def read_u16(self, bits: int) -> int:
        """As `read`, stretched as firmware does it: the top bits are repeated below."""
        raw = self.read(bits)
        if self._is_centered:
            return 0x8000  # No converter gives this, but users' tests have come to expect it.
        return raw << 16 - bits | raw >> 2 * bits - 16
