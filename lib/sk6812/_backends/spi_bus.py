"""Private. One face for `machine.SPI`, and for the `busio.SPI` of CircuitPython and Blinka."""

from .. import _platform
from .blocking import BUS_FOLLOWS_CPU, ESP32_BUS_HZ, leave_low

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_ESP32_MOST_BYTES = 4092
_LINUX_MOST_BYTES = 4096
# Linux reports whatever clock was asked for, true or not. A Pi can only make bits that last a
# multiple of this, so we ask for no others.
_PI_STEP_NS = {"raspberrypi": 8, "raspberrypi5": 10}

_esp32_buses: "dict[int, Bus]" = {}


class Bus:
    """Sends on `pin`: a bus of the user's, which stays the user's, or the MOSI pin of one."""

    idle = 0  # The level of the pin between frames.
    # What to use where an ESP32's bus will not do.
    alternative = "the default backend"

    def __init__(self, pin: "Any") -> None:
        self._chip = _platform.chip()
        # The RP2's controller pauses between bytes unless it samples on the second edge.
        self._phase = 1 if self._chip.startswith("rp2") else 0
        self._step_ns = _PI_STEP_NS.get(self._chip, 0)
        if self._chip == "esp8266":
            raise ValueError("this chip's SPI pauses after each byte; use the default backend")
        self._cpu_hz: "Any" = None  # A function, where a slow CPU slows the bus.
        if _platform.implementation == "micropython" and self._chip in BUS_FOLLOWS_CPU:
            from machine import freq

            self._cpu_hz = freq
        self._spi: "Any" = None
        self._owned = False
        self._number = 0  # Of the ESP32's bus that it has opened.
        if hasattr(pin, "write"):
            if not (hasattr(pin, "init") or hasattr(pin, "try_lock")):
                raise TypeError("pin must be a GPIO number, a pin or an SPI bus")
            if type(pin).__name__ == "SoftSPI":
                raise ValueError("SoftSPI keeps no steady clock; use machine.SPI")
            self._spi = self.pin = pin
            return
        self.pin = _platform.resolve_pin(pin)
        if _platform.implementation == "micropython" and not self._chip.startswith("esp32"):
            raise ValueError("SPI needs more pins here; give Strip a machine.SPI as its pin")
        if _platform.implementation != "micropython":
            import board

            if self.pin != getattr(board, "MOSI", None):
                raise ValueError("SPI sends on board.MOSI; use that, or give Strip a busio.SPI")

    def open(self) -> None:
        if self._spi is not None:
            return
        if _platform.implementation == "micropython":
            self._spi = self._open_esp32(self.pin)
        else:
            import board
            import busio

            clock = board.SCK if hasattr(board, "SCK") else board.SCLK
            self._spi = busio.SPI(clock, MOSI=self.pin)
        self._owned = True

    def _open_esp32(self, mosi: "Any") -> "Any":
        from machine import SPI

        # The port would hand out a bus that is in use, so we keep track of ours.
        for number in (1, 2):
            if number not in _esp32_buses:
                try:
                    spi = SPI(number, sck=None, mosi=mosi, miso=None)
                except ValueError:
                    break  # This chip has only one.
                except OSError:
                    raise ValueError(f"{self.pin} cannot be MOSI; use another pin")
                _esp32_buses[number], self._number = self, number
                return spi
        raise OSError("no SPI bus is free; deinit() a strip, or use " + self.alternative)

    def check_size(self, size: int, lead: int, width: int) -> None:
        """Raises if the bus would split `size` bytes, as the pause could latch half a frame.

        They are `lead` bytes, and then `width` for each byte of color.
        """
        most, remedy = size, ""
        if self._chip.startswith("esp32"):
            most, remedy = _ESP32_MOST_BYTES, self.alternative
        elif _platform.implementation == "cpython":
            import os

            setting = os.environ.get("SPI_BUFSIZE", "").strip()
            most = int(setting) if setting.isdigit() else _LINUX_MOST_BYTES
            remedy = f"SPI_BUFSIZE={size} in the environment and spidev.bufsiz={size} in the kernel"
        if size > most:
            raise ValueError(
                f"SPI would split this frame of {size} bytes at {most}; "
                + f"use at most {(most - lead) // width // 3} RGB or "
                + f"{(most - lead) // width // 4} RGBW pixels, or {remedy}"
            )

    def set_clock(self, request_hz: int) -> int:
        """Asks for a clock, and returns the one that the bus reports."""
        self.write(request_hz, None)
        if hasattr(self._spi, "try_lock"):
            try:
                return self._spi.frequency
            except (AttributeError, NotImplementedError):
                return request_hz
        # MicroPython tells it only in the bus's description.
        described = repr(self._spi).split("baudrate=")
        if len(described) < 2:
            return request_hz
        return int(described[1].split(",")[0].split(")")[0])

    def write(self, request_hz: int, data: "bytearray | None") -> None:
        """Sets the bus up afresh, since another device may have used it, and sends `data`."""
        spi, step_ns = self._spi, self._step_ns
        if self._cpu_hz and self._cpu_hz() < ESP32_BUS_HZ:  # It would still report its old clock.
            raise OSError("SPI loses its timing below 80 MHz; raise machine.freq()")
        if step_ns:
            request_hz = -(-(10**9) // (step_ns * round(1e9 / step_ns / request_hz)))
        if not hasattr(spi, "try_lock"):
            spi.init(baudrate=request_hz, polarity=0, phase=self._phase, bits=8)
            if data:
                spi.write(data)
            return
        if not spi.try_lock():
            raise OSError("the SPI bus is locked; unlock() it first")
        try:
            spi.configure(baudrate=request_hz, polarity=0, phase=self._phase, bits=8)
            if data:
                spi.write(data)
        finally:
            spi.unlock()

    def close(self) -> None:
        if not self._owned:
            return
        self._free()
        if _platform.implementation == "micropython":
            self.pin.init(self.pin.OUT, value=self.idle)
        else:
            leave_low(self.pin)

    def _free(self) -> None:
        self._spi.deinit()
        self._spi, self._owned = None, False
        _esp32_buses.pop(self._number, None)
