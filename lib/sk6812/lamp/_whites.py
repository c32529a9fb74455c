"""Private. Tunes the two whites of RGB strips that have them to the lamp's temperature."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Whites:
    """A control that sets each strip's `white_die`. White extraction then leaves R, G and B dark.

    Zones on one strip share the mix of its dies. The last decides it, and in the others R, G and B
    make up the difference.
    """

    def __init__(self, lamp: "Any", display: "Any", passes: "list[Any]") -> None:
        self._lamp, self._display, self._passes = lamp, display, passes
        self._revision = -1

    def poll(self, now_ms: int) -> None:
        # While a stream has the strips, they have the profile's passes, which must stay.
        if self._revision == self._lamp.revision or self._display.is_lent:
            return
        self._revision, wanted = self._lamp.revision, {}
        for zone, painter in zip(self._lamp.zones, self._display.painters):
            state = self._lamp.state(zone)
            if state["on"] and state["color"] is None:
                for strip in getattr(painter.pixels, "strips", (painter.pixels,)):
                    if "C" in str(strip.order):
                        wanted[strip] = max(state["kelvin"], 2000)
        try:
            for strip, kelvin in wanted.items():
                strip.white_die = kelvin
        except MemoryError:
            pass  # The color is right all the same, from the old mix and R, G and B.
        self._passes[:] = [(output, output.current, own) for output, _, own in self._passes]
