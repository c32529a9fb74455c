"""Private. The one pass from a strip's pixels to its wire bytes."""

from array import array

from .pixels import core

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .variants import Variant

DEFAULTS: "dict[str, Any]" = {"brightness": 1.0, "gamma": 1.0}


def check_options(options: "dict[str, Any]", variant: "Variant", order: str, count: int) -> None:
    """Raises for the first option that a strip of this kind would refuse."""
    for name, value in options.items():
        if name not in DEFAULTS:
            raise TypeError(f"unknown option '{name}'")
        if not isinstance(value, (int, float)):
            raise TypeError(f"{name} must be a number")
        if name == "gamma" and not 0.1 <= value <= 10:
            raise ValueError(f"gamma {value} out of range; use 0.1 to 10, such as 2.2")
        if name == "brightness" and not 0 <= value <= 1:
            hint = f", such as {value} / 255" if 1 < value <= 255 else ""
            raise ValueError(f"brightness {value} out of range; use 0.0 to 1.0{hint}")


class Output:
    """Holds the options and the tables made from them.

    While `stage` is None, a wire byte is `levels[pixel byte]`, from the channel that `order`
    names for its place, and lanes fold that into a pass of their own. Otherwise only `render`
    knows the bytes.
    """

    def __init__(self, variant: "Variant", order: str, count: int, options: "dict[str, Any]"):
        check_options(options, variant, order, count)
        self._variant, self._order_name, self._count = variant, order, count
        self._options = options
        self.order = bytes("RGBW".index(channel) for channel in order)
        self.levels = bytearray(256)
        self.stage: "Any" = None
        self._curve: "array[int] | None" = None
        self._update(True)

    def get(self, name: str) -> "Any":
        return self._options.get(name, DEFAULTS[name])

    def set(self, name: str, value: "Any") -> None:
        check_options({name: value}, self._variant, self._order_name, self._count)
        if value != self.get(name):
            self._options[name] = value
            self._update(name == "gamma")

    def _update(self, new_gamma: bool) -> None:
        if new_gamma:
            gamma = self.get("gamma")
            self._curve = None
            if gamma != 1:
                self._curve = array(
                    "H", (int((i / 255) ** gamma * 65280 + 0.5) for i in range(256))
                )
        core.scale_curve(self.levels, self._curve, int(self.get("brightness") * 65536 + 0.5))

    def render(self, wire: bytearray, pixels: bytearray) -> None:
        order = self.order
        core.apply_levels(wire, pixels, self.levels, order, len(order), len(pixels))
