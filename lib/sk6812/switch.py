"""Private. The pin that switches a strip's supply."""

import time

from . import backends

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .strip import Strip

_SETTLE_S = 0.01  # For the strip's capacitors to charge and its chips to start.

# CircuitPython lends a pin only once, and strips may share a supply.
_outputs: "dict[str, Any]" = {}


def attach(strip: "Strip", pin: "Any", active_high: bool) -> None:
    """Claims the strip's hardware, and then turns its supply on."""
    if active_high not in (True, False):
        raise TypeError("power_active_high must be True or False")
    pin = backends.resolve_pin(pin)
    if pin in strip._backend.pins:
        raise ValueError("power_pin is also a data pin; use another")
    strip._switch = [pin, active_high, True]
    backends.claim(strip._backend)
    try:
        _drive(strip)
    except BaseException:
        strip.deinit()
        raise


def set_power(strip: "Strip", powered: bool) -> None:
    """In a callback that has interrupted `show()`, leaves it to that, as a frame may yet start."""
    if not strip._switch:
        raise ValueError("this strip has no power_pin; give one to Strip()")
    if strip._backend.wire is None:
        from .errors import closed

        raise closed()
    showing = strip._showing
    strip._switch[2], showing[2] = powered, _follow
    if not showing[0]:
        showing[1] = False
        _follow(strip)
        if showing[1]:
            strip.show()


def _follow(strip: "Strip") -> None:
    """Does what was last asked for. Meanwhile callbacks wait their turn, as during `show()`."""
    showing, backend = strip._showing, strip._backend
    while showing[2]:
        try:
            showing[0], showing[2] = True, None
            _drive(strip)
            if strip._powered and backend.wire is not None:
                backend.start()
            showing[0] = False
        except BaseException:
            showing[0] = False
            strip._catch_up()
            raise


def _drive(strip: "Strip") -> None:
    pin, active_high, powered = strip._switch
    strip._powered = False  # Data into an unpowered LED would feed it through its input.
    strip.wait()
    if backends.identify()[0] == "micropython":
        pin.init(pin.OUT, value=powered == active_high)
    else:
        from digitalio import DigitalInOut

        name = repr(pin)  # Blinka's pins have no hash.
        if name not in _outputs:
            _outputs[name] = DigitalInOut(pin)
        _outputs[name].switch_to_output(powered == active_high)
    if powered:
        time.sleep(_SETTLE_S)
        strip._powered = True
