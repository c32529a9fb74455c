"""Private. The ways of reaching a pin, and the choice among them.

A backend moves bytes and knows nothing about color. `Backend(pin, size, variant)` checks its
arguments and allocates, but touches no hardware. It then has:

- `pins`: the platform's objects for the pins that it drives.
- `wire`: the buffer, of `size` bytes. It may be written once `wait_for_wire()` has returned.
- `timing`: the pulses that it really makes.
- `open()`: claims the hardware, or raises with nothing claimed.
- `start()`: sends `wire`, once the last frame has latched. It may block.
- `busy()` and `wait()`: a frame is done when its reset time has passed.
- `deinit()`: finishes the frame, leaves the pin low, frees all, and sets `wire` to None.
"""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..variants import Variant

# Keeps each frame's buffer from the collector while DMA reads it, whatever became of the strip.
_open: "list[Any]" = []


def identify() -> "tuple[str, str, tuple[int, ...]]":
    """The implementation, chip and version that this code runs on."""
    implementation = sys.implementation
    if sys.platform == "rp2":
        chip = "rp2350" if " with RP2350" in implementation._machine else "rp2040"
    else:
        from .choice import find_chip

        chip = find_chip(implementation, sys.platform)
    return implementation.name, chip, tuple(implementation.version)[:3]  # type: ignore[return-value]


def resolve_pin(pin: "Any") -> "Any":
    """The platform's own object for a GPIO number or a pin."""
    implementation, chip, _ = identify()
    if implementation != "micropython" or chip == "pc":
        from .choice import find_pin

        return find_pin(pin)
    from machine import Pin

    if not isinstance(pin, (int, str, Pin)) or isinstance(pin, bool):
        raise TypeError("pin must be a GPIO number or a Pin")
    try:
        return pin if isinstance(pin, Pin) else Pin(pin)
    except ValueError:
        raise ValueError(f"this board has no pin {pin}; use a GPIO number")


def create(name: "str | None", pin: "Any", size: int, variant: "Variant") -> "Any":
    """A backend that is not yet open: the one called `name`, else the platform's best."""
    implementation, chip, _ = identify()
    # Of all that can stand for a pin, only an SPI bus can `write`.
    if (
        implementation == "micropython"
        and chip[:3] == "rp2"
        and not (name or hasattr(pin, "write"))
    ):
        from .rp2_pio import Backend

        return Backend(pin, size, variant)
    from .choice import choose

    return choose(name, pin)(pin, size, variant)


def claim(backend: "Any") -> None:
    """Opens `backend`, in place of those that drive any of its pins."""
    for old in _open[:]:
        if any(pin in old.pins for pin in backend.pins):
            release(old)
    backend.open()
    _open.append(backend)


def release(backend: "Any") -> None:
    if backend in _open:
        backend.deinit()
        _open.remove(backend)
