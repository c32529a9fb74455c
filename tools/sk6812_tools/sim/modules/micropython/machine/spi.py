"""`machine.SPI` on the rp2, esp32 and esp8266 ports. Only MOSI moves, and reads give zeros."""

from typing import Any

from ....pulses import as_bytes
from ....spi import (
    CHUNK_PAUSE_NS,
    ESP32_CHUNK_BYTES,
    esp32_clock,
    rp2_bus,
    rp2_byte_pause_ns,
    rp2_clock,
    shift_out,
)
from ..port import MicroPythonPort

_UNCHANGED: Any = object()
_ESP8266_BYTE_PAUSE_NS = 1_000  # A guess: no source gives its length.


class _Spi:
    """One object for each controller."""

    MSB, LSB = 0, 1
    _platform: MicroPythonPort
    _buses: dict[int, "_Spi"]
    _ids: tuple[int, ...]
    _clock_hz = 0.0
    _polarity = _phase = 0
    _pins: dict[str, int | None]

    def __new__(cls, id: int = 0, *arguments: Any, **options: Any) -> "_Spi":
        if id not in cls._ids:
            raise ValueError(f"SPI({id}) doesn't exist")
        if id not in cls._buses:
            cls._buses[id] = super().__new__(cls)
        return cls._buses[id]

    def _set_format(self, polarity: int, phase: int, bits: int = 8, firstbit: int = -1) -> None:
        if bits not in (-1, 8) or firstbit not in (-1, self.MSB):
            raise NotImplementedError("the simulator's SPI sends 8 bits, top bit first")
        self._polarity = self._polarity if polarity == -1 else polarity
        self._phase = self._phase if phase == -1 else phase
        self._platform.sim.clock.access()

    def _connect(self, connected: bool = True) -> None:
        if (mosi := self._pins["mosi"]) is not None:
            line = self._platform.sim.pins[mosi]
            line.latch = 0
            line.take(output=connected)
            line.owner = self if connected else None

    def _pauses(self) -> dict[str, Any]:
        raise NotImplementedError

    def write(self, data: Any) -> None:
        sim = self._platform.sim
        line = next((line for line in sim.pins.lines.values() if line.owner is self), None)
        shift_out(sim.clock, line, data, self._clock_hz, **self._pauses())

    def read(self, size: int, write: int = 0) -> bytes:
        self.write(bytes([write]) * size)
        return bytes(size)

    def readinto(self, buffer: Any, write: int = 0) -> None:
        buffer[:] = self.read(len(buffer), write)

    def write_readinto(self, data: Any, buffer: Any) -> None:
        if len(data) != len(buffer):
            raise ValueError("buffers must be the same length")
        self.write(data)
        buffer[:] = bytes(len(buffer))

    def deinit(self) -> None:
        pass


class Rp2Spi(_Spi):
    """`ports/rp2/machine_spi.c`. The port runs its peripherals from the 48 MHz USB clock."""

    _ids = (0, 1)

    def __init__(
        self,
        id: int = 0,
        baudrate: int = 1_000_000,
        *,
        sck: Any = None,
        mosi: Any = None,
        miso: Any = None,
        **format: int,
    ) -> None:
        if not self._clock_hz:
            self._id = id
            self._pins = dict(
                zip(("sck", "mosi", "miso"), ((18, 19, 16), (10, 11, 8))[id], strict=True)
            )
        for role, pin in (("sck", sck), ("mosi", mosi), ("miso", miso)):
            if pin is not None:
                if rp2_bus(self._platform.pin_number(pin), role) != id:
                    raise ValueError(f"bad {role.upper()} pin")
                self._pins[role] = self._platform.pin_number(pin)
        self.init(**{"baudrate": baudrate, "polarity": 0, "phase": 0} | format)
        self._connect()

    def init(
        self, *, baudrate: int = -1, polarity: int = -1, phase: int = -1, **format: int
    ) -> None:
        if baudrate != -1:
            self._clock_hz = rp2_clock(48_000_000, baudrate)
        self._set_format(polarity, phase, **format)

    def _pauses(self) -> dict[str, Any]:
        return {"byte_pause_ns": rp2_byte_pause_ns(self._clock_hz, self._phase)}

    def __repr__(self) -> str:
        pins = ", ".join(f"{role}={number}" for role, number in self._pins.items())
        return (
            f"SPI({self._id}, baudrate={int(self._clock_hz)}, polarity={self._polarity}, "
            f"phase={self._phase}, bits=8, {pins})"
        )


class Esp32Spi(_Spi):
    """`ports/esp32/machine_hw_spi.c`. A subclass names the controllers and their usual pins."""

    _source_hz: int
    _usual_pins: dict[int, tuple[int, int, int]]
    _open = False

    def __init__(self, id: int, baudrate: int = 500_000, **options: Any) -> None:
        self._id = id
        pins = dict(zip(("sck", "mosi", "miso"), self._usual_pins[id], strict=True))
        self.init(baudrate, **{"polarity": 0, "phase": 0} | pins | options)

    def init(
        self,
        baudrate: int = -1,
        *,
        polarity: int = -1,
        phase: int = -1,
        sck: Any = _UNCHANGED,
        mosi: Any = _UNCHANGED,
        miso: Any = _UNCHANGED,
        **format: int,
    ) -> None:
        given = {"sck": sck, "mosi": mosi, "miso": miso}
        pins = getattr(self, "_pins", {}) | {
            role: None if pin is None else self._platform.pin_number(pin)
            for role, pin in given.items()
            if pin is not _UNCHANGED
        }
        if self._open and pins != self._pins:
            self.deinit()
        if not self._open:
            if pins["mosi"] in self._platform.input_only:
                raise OSError("invalid configuration")
            self._pins, self._open = pins, True
            self._connect(pins["mosi"] != pins["miso"])  # MISO is set up last, as an input.
        if baudrate != -1:
            self._clock_hz = esp32_clock(self._source_hz, baudrate)
        self._set_format(polarity, phase, **format)

    def _pauses(self) -> dict[str, Any]:
        return {"chunk_bytes": ESP32_CHUNK_BYTES, "chunk_pause_ns": CHUNK_PAUSE_NS}

    def write(self, data: Any) -> None:
        if not self._open:
            raise OSError("transfer on deinitialized SPI")
        if not as_bytes(data):
            raise ValueError("buffer too short")
        super().write(data)

    def deinit(self) -> None:
        if self._open:
            self._open = False
            self._connect(False)

    def __repr__(self) -> str:
        pins = ", ".join(f"{role}={-1 if n is None else n}" for role, n in self._pins.items())
        return (
            f"SPI(id={self._id}, baudrate={int(self._clock_hz)}, polarity={self._polarity}, "
            f"phase={self._phase}, bits=8, firstbit=0, {pins})"
        )


class Esp8266Spi(_Spi):
    """`ports/esp8266/machine_spi.c`: fixed pins, and a transaction for each byte."""

    _ids = (1,)

    def __init__(self, id: int, baudrate: int = 80_000_000, polarity: int = 0, phase: int = 0):
        self._pins = {"sck": 14, "mosi": 13, "miso": 12}
        self.init(baudrate, polarity, phase)
        self._connect()

    def init(self, baudrate: int = -1, polarity: int = -1, phase: int = -1) -> None:
        if baudrate == 80_000_000:
            self._clock_hz = baudrate
        elif baudrate > 40_000_000:
            raise ValueError("impossible baudrate")
        elif baudrate != -1:
            self._clock_hz = 40_000_000 / (40_000_000 // baudrate)
        self._set_format(polarity, phase)

    def _pauses(self) -> dict[str, Any]:
        return {"byte_pause_ns": _ESP8266_BYTE_PAUSE_NS}

    def __repr__(self) -> str:
        return (
            f"HSPI(id=1, baudrate={int(self._clock_hz)}, polarity={self._polarity}, "
            f"phase={self._phase})"
        )


def spi_class(platform: MicroPythonPort, base: type[_Spi], **attributes: Any) -> type[_Spi]:
    """The `machine.SPI` of one simulated board."""
    return type("SPI", (base,), {"_platform": platform, "_buses": {}, **attributes})
