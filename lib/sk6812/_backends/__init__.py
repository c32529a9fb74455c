"""Private. The ways of reaching a pin, the choice among them, and who holds which pin.

A backend moves bytes and knows nothing about color. `Backend(pin, size, variant)` checks its
arguments and allocates, but touches no hardware. It then has:

- `pins`: the platform's objects for the pins that it drives.
- `wire`: the buffer, of `size` bytes. It may be written once `wait_for_wire()` has returned.
- `timing`: the pulses that it really makes.
- `uses_pio`: whether it needs a state machine.
- `open()`: claims the hardware, or raises with nothing claimed.
- `start()`: sends `wire`, once the last frame has latched. It may block.
- `busy()` and `wait()`: a frame is done when its reset time has passed.
- `close()`: frees the hardware. It leaves the pin idle where the platform allows that.
  `open()` may follow again.

A pin idles low, unless `inverted.turn_over` has been given the backend before it opens.

The backends for lanes take a list of machines in place of `pin` and `size`, and `wire` has their
own layout. They have no room for two frames, so their `wait_for_wire()` returns at once, and they
tell the writer how far DMA has read.

`release` sets `wire` to None. A callback may do that in the middle of any call: `busy()` and
`wait()` then end as usual, and the others may raise anything, but touch no hardware.
"""

from .. import _platform

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeAlias

    from ..variants import Variant
    from . import rp2_pio

    Backend: TypeAlias = rp2_pio.Backend | Any  # The Pico's, or any other with that contract.

# The list also keeps each wire buffer alive while DMA reads it, whatever became of its strip.
opened: "list[Any]" = []
disturbances = 0


def note_disturbance() -> None:
    """Tells an interrupted `start_together` that the channels it has armed were used or freed."""
    global disturbances
    disturbances += 1


def create(
    name: "str | None", pin: "Any", size: int, variant: "Variant", invert: bool = False
) -> "Backend":
    """A backend that is not yet open: the one called `name`, else the platform's best."""
    if invert is not False:
        from .inverted import name_for, turn_over

        return turn_over(create(name_for(name, pin, invert), pin, size, variant), invert)
    is_spi_bus = hasattr(pin, "write")
    on_pico = _platform.implementation == "micropython" and _platform.chip().startswith("rp2")
    if on_pico and not (name or is_spi_bus):  # The usual case need not load `choice`.
        from . import rp2_pio

        return rp2_pio.Backend(pin, size, variant)
    from .choice import backend_class, choose

    return backend_class(choose(name, pin, is_spi_bus))(pin, size, variant)


def claim(backend: "Backend") -> None:
    """Opens `backend`, in place of those that drive any of its pins."""
    for old in opened[:]:
        for pin in backend.pins:
            if pin in old.pins:
                return _replace(old, backend)
    backend.open()
    opened.append(backend)


def _replace(old: "Any", new: "Any") -> None:
    """Hands the pins of `old` to `new`, and back again if `new` cannot be opened."""
    wire = old.wire
    release(old)
    try:
        claim(new)
    except Exception:
        if wire is not None:
            try:
                old.wire = wire
                claim(old)
            except BaseException:
                old.wire = None
                raise
        raise


def release(backend: "Backend") -> None:
    """Finishes the frame, and closes `backend` for good."""
    if backend in opened:
        wire, backend.wire = backend.wire, None  # First, or a timer could start frame after frame.
        try:
            backend.wait()
        except BaseException:
            backend.wire = wire
            raise
    if backend in opened:  # Unless a callback has released it meanwhile.
        backend.close()
        note_disturbance()
        opened.remove(backend)
