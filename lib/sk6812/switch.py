"""Private. The pin that switches a strip's supply."""

import time

from . import backends

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_SETTLE_S = 0.01  # For the strip's capacitors to charge and its chips to start.

# CircuitPython lends a pin only once, and strips may share a supply.
_outputs: "dict[Any, Any]" = {}


class Switch:
    def __init__(self, pin: "Any", active_high: bool) -> None:
        if active_high not in (True, False):
            raise TypeError("power_active_high must be True or False")
        self.pin = backends.resolve_pin(pin)
        self._active_high = active_high

    def set(self, powered: bool) -> None:
        level = powered == self._active_high
        if backends.identify()[0] == "micropython":
            self.pin.init(self.pin.OUT, value=level)
        else:
            from digitalio import DigitalInOut

            if self.pin not in _outputs:
                _outputs[self.pin] = DigitalInOut(self.pin)
            _outputs[self.pin].switch_to_output(level)
        if powered:
            time.sleep(_SETTLE_S)
