"""`dht`, `onewire` and `ds18x20`. As on the I2C bus, no sensor answers."""

import errno
from types import SimpleNamespace
from typing import Any, NoReturn

from ....context import Context
from ....platform import Factories
from ....posix import os_error

_DHT_START_MS = 268  # The driver holds the line high for 250 ms, and then low for 18.


def _unanswered(error: Exception, module: str) -> Exception:
    error.add_note(f"No sensor is wired to the simulated pin; --stub {module} puts in a dummy.")
    return error


class Dht:
    _sim: Context

    def __init__(self, pin: Any) -> None:
        self.pin = pin

    def measure(self) -> NoReturn:
        self._sim.run_ms(_DHT_START_MS)
        raise _unanswered(os_error(errno.ETIMEDOUT), "dht")

    def temperature(self) -> int:
        """As before any measurement."""
        return 0

    humidity = temperature


class OneWireError(Exception):
    pass


class OneWire:
    def __init__(self, pin: Any) -> None:
        self.pin = pin

    def scan(self) -> list[bytearray]:
        return []

    def reset(self, required: bool = False) -> bool:
        if required:
            raise _unanswered(OneWireError(), "ds18x20")
        return False


class DS18X20:
    def __init__(self, onewire: OneWire) -> None:
        self.ow = onewire

    def scan(self) -> list[bytearray]:
        return list(self.ow.scan())

    def convert_temp(self) -> None:
        self.ow.reset(True)

    def read_temp(self, rom: bytes) -> None:
        self.ow.reset(True)


def sensor_modules(sim: Context) -> Factories:
    kinds = {name: type(name, (Dht,), {"_sim": sim}) for name in ("DHT11", "DHT22")}
    return {
        "dht": lambda: SimpleNamespace(**kinds),
        "onewire": lambda: SimpleNamespace(OneWire=OneWire, OneWireError=OneWireError),
        "ds18x20": lambda: SimpleNamespace(DS18X20=DS18X20),
    }
