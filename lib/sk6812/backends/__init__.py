"""Private. The ways of reaching a pin, and the choice among them.

A backend moves bytes and knows nothing about color. `Backend(pin, size, variant)` checks its
arguments and allocates, but touches no hardware. It then has:

- `pins`: the platform's objects for the pins that it drives.
- `wire`: the buffer, of `size` bytes. It may be written once `wait_for_wire()` has returned.
- `timing`: the pulses that it really makes.
- `open()`: claims the hardware, or raises with nothing claimed.
- `start()`: sends `wire`, once the last frame has latched. It may block.
- `busy()` and `wait()`: a frame is done when its reset time has passed.
- `close()`: frees the hardware and leaves the pin low. `open()` may follow again.

`release` sets `wire` to None. A callback may do that in the middle of any call: `busy()` and
`wait()` then end as usual, and the others may raise anything, but touch no hardware.
"""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..variants import Variant

# Keeps each frame's buffer from the collector while DMA reads it, whatever became of the strip.
# Each release makes a new list, by which an interrupted call can tell that there was one.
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

    if isinstance(pin, Pin):
        return pin
    try:
        if isinstance(pin, (int, str)) and not isinstance(pin, bool):
            return Pin(pin)
    except ValueError:
        pass
    from ..errors import no_pin

    raise no_pin(pin)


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
    for old in _open:
        for pin in backend.pins:
            if pin in old.pins:
                from .replacing import replace

                return replace(old, backend)
    backend.open()
    _open.append(backend)


def release(backend: "Any") -> None:
    """Finishes the frame, and closes `backend` for good."""
    global _open
    if backend in _open:
        wire, backend.wire = backend.wire, None  # First, or a timer could start frame after frame.
        try:
            backend.wait()
        except BaseException:
            backend.wire = wire
            raise
    if backend in _open:  # Unless a callback has done it meanwhile.
        backend.close()
        _open = _open[:]
        _open.remove(backend)
