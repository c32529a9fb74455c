"""Private. The pin that switches the supply of one or more strips."""

import time

from . import backends

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .strip import Strip

_SETTLE_S = 0.01  # For the strip's capacitors to charge and its chips to start.

_switches: "list[Switch]" = []


class Switch:
    """A power pin. It outlives its strips, as CircuitPython lets a pin that nothing holds float."""

    def __init__(self, pin: "Any") -> None:
        self.pin = pin
        self.active_high = self.wanted = True
        self.settled = False
        self.output: "Any" = None
        if backends.identify()[0] != "micropython":
            from digitalio import DigitalInOut

            self.output = DigitalInOut(pin)

    def strips(self) -> "list[Strip]":
        """The open ones. Their backends hold them, so that a closed strip's memory can go."""
        strips = [getattr(backend, "switched", None) for backend in backends._open]
        return [strip for strip in strips if strip is not None and strip._switch is self]

    def write(self, powered: bool) -> None:
        self.settled = False
        if self.output:
            self.output.switch_to_output(powered == self.active_high)
        else:
            self.pin.init(self.pin.OUT, value=powered == self.active_high)
        if powered:
            time.sleep(_SETTLE_S)
        self.settled = powered


def attach(strip: "Strip", pin: "Any", active_high: bool) -> None:
    """Claims the strip's hardware, and then turns its supply on."""
    if active_high not in (True, False):
        raise TypeError("power_active_high must be True or False")
    pin = backends.resolve_pin(pin)
    if pin in strip._backend.pins:
        raise ValueError("power_pin is also a data pin; use another")
    known = [switch for switch in _switches if switch.pin == pin]
    switch = known[0] if known else Switch(pin)
    try:
        backends.claim(strip._backend)
        switch.active_high = active_high
        switch.write(True)
    except BaseException:
        strip.deinit()
        if switch.output and not known:
            switch.output.deinit()
        raise
    if not known:
        _switches.append(switch)
    _ask(switch, True, [other for other in switch.strips() if not other._powered])
    strip._switch, strip._backend.switched = switch, strip


def set_power(strip: "Strip", powered: bool) -> None:
    """Switches every strip on the power pin of `strip`."""
    switch = strip._switch
    if not switch:
        raise ValueError("this strip has no power_pin; give one to Strip()")
    if strip._backend.wire is None:
        from .errors import closed

        raise closed()
    switch.settled = False  # The program may have written to the pin itself.
    _ask(switch, powered, switch.strips())


def _ask(switch: Switch, powered: bool, strips: "list[Strip]") -> None:
    """In a callback that has interrupted `show()`, leaves it to that, as a frame may yet start."""
    switch.wanted = powered
    for strip in strips:
        strip._showing[2] = _follow
    for strip in strips:
        showing = strip._showing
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
            _drive(strip, strip._switch)
            if strip._powered and backend.wire is not None:
                backend.start()
            showing[0] = False
        except BaseException:
            showing[0] = False
            strip._catch_up()
            raise


def _drive(strip: "Strip", switch: Switch) -> None:
    strip._powered = False  # Data into an unpowered LED would feed it through its input.
    strip._backend.wait()
    if switch.wanted:
        if not switch.settled:
            switch.write(True)
        strip._powered = True
        return
    for other in switch.strips():
        if other._powered:
            return  # The last to fall silent cuts the supply.
        other._backend.wait()
    switch.write(False)
