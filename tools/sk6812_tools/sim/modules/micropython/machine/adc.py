"""`machine.ADC`, which differs on each port (`machine_adc.c` there)."""

from typing import Any

from ....analog import Converter, Source, find_converter
from ....integers import whole
from ..port import MicroPythonPort

_FULL_SCALE_MV = 3300


class _Adc:
    _platform: MicroPythonPort
    _converter: Converter

    def _open(self, source: Source) -> None:
        self._input = self._platform.sim.pins.analog(source)
        self._input.is_open = True


class Rp2Adc(_Adc):
    """A small number is a channel. Anything else names a pin."""

    def __init__(self, source: Any, /) -> None:
        channels = self._converter.channels
        if isinstance(source, int) and source in channels:
            self._open(channels[source])
        elif (pin := self._platform.pin_number(source)) in self._converter.pins:
            self._open(pin)
        else:
            raise ValueError("Pin doesn't have ADC capabilities")

    def read_u16(self) -> int:
        return self._input.read_u16(self._converter.bits)


class Esp32Adc(_Adc):
    """A level is a share of the range, so the attenuation changes no reading."""

    ATTN_0DB, ATTN_2_5DB, ATTN_6DB, ATTN_11DB = range(4)
    _widths: range

    def __init__(self, source: Any, /, *, atten: int = -1) -> None:
        pin = self._platform.pin_number(source)
        if pin not in self._converter.pins:
            raise ValueError("invalid pin")
        self._open(pin)
        self.init(atten=atten)

    def init(self, *, atten: int = -1) -> None:
        self.atten(self.ATTN_11DB if atten == -1 else atten)
        self._bits = self._converter.bits

    def deinit(self) -> None:
        self._input.is_open = False

    def atten(self, attenuation: int, /) -> None:
        if not self.ATTN_0DB <= whole(attenuation) <= self.ATTN_11DB:
            raise ValueError("invalid attenuation")

    def width(self, bits: int, /) -> None:
        if whole(bits) not in self._widths:
            raise ValueError("invalid bit-width")
        self._bits = bits

    def read(self) -> int:
        return self._input.read(self._bits)

    def read_u16(self) -> int:
        return self._input.read_u16(self._bits)

    def read_uv(self) -> int:
        return (self.read() * _FULL_SCALE_MV >> self._bits) * 1000


class Esp8266Adc(_Adc):
    """Channel 0 is the pin A0, and channel 1 the supply."""

    def __init__(self, channel: int, /) -> None:
        if whole(channel) not in self._converter.channels:
            raise ValueError(f"ADC({channel}) doesn't exist")
        self._open(self._converter.channels[channel])
        self._bits = 12 if channel else self._converter.bits

    def read(self) -> int:
        return self._input.read(self._bits)

    def read_u16(self) -> int:
        return self._input.read_u16(self._bits)


def adc_class(platform: MicroPythonPort) -> type:
    """The `machine.ADC` of one board."""
    converter = find_converter(platform.name, platform.pin_numbers)
    members: dict[str, object] = {"_platform": platform, "_converter": converter}
    if platform.system_name == "rp2":
        return type("ADC", (Rp2Adc,), members | {"CORE_TEMP": len(converter.pins)})
    if platform.system_name == "esp8266":
        return type("ADC", (Esp8266Adc,), members)
    widths = range(9 if platform.chip == "esp32" else converter.bits, converter.bits + 1)
    members |= {f"WIDTH_{bits}BIT": bits for bits in widths}
    return type("ADC", (Esp32Adc,), members | {"_widths": widths})
