"""Private. Which backends can idle high and pulse low, and how one is made to."""

from .. import _platform
from .._base.checks import flag
from .choice import choose

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Those whose registers `esp32_inverted` knows.
_ESP32_CHIPS = ("esp32", "esp32s2", "esp32s3", "esp32c3", "esp32c6")


def backend_for(name: "str | None", implementation: str, chip: str) -> str:
    """The backend of an inverted strip on that platform. Raises if `name` is any other."""
    if chip.startswith("rp2"):
        able = "pio"
    elif implementation == "micropython" and chip in _ESP32_CHIPS:
        able = "spi"
    else:
        raise ValueError(
            f"{chip} with {implementation} cannot invert; use a shifter such as a 74AHCT125"
        )
    if name is not None and name.lower() != able:
        raise ValueError(f"backend '{name}' cannot invert on this chip; use '{able}'")
    return able


def name_for(name: "str | None", pin: "Any", invert: object) -> "str | None":
    """The backend to create, where the user has asked for `name` and `invert`."""
    if not flag("invert", invert):
        return name
    is_spi_bus = hasattr(pin, "write")
    choose(name, pin, is_spi_bus)  # Raises for a name that would be wrong on any strip.
    able = backend_for(name, _platform.implementation, _platform.chip())
    if is_spi_bus:
        raise ValueError("a strip on an SPI bus cannot invert; give it a GPIO as its pin")
    return able


def turn_over(backend: "Any", invert: object) -> "Any":
    """Returns `backend`, inverted if `invert` says so. It is `backend_for`'s, and not yet open."""
    if not flag("invert", invert):
        return backend
    if not backend.uses_pio:
        from .esp32_inverted import InvertedBus

        backend.bus = InvertedBus(backend.pins[0])
    elif _platform.implementation == "micropython":
        from .rp2_inverted import InvertedFeeder

        backend.feeder_class = InvertedFeeder
    else:
        from .circuitpython_inverted import InvertedMachine

        backend.machine_class = InvertedMachine
    return backend
