"""Private. The one pass from a strip's pixels to its wire bytes.

Only brightness and gamma live here. Every other option is in `light`, which loads on first use.
"""

import sys
from array import array

from .pixels import core

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .variants import Variant

_apply_levels = core.apply_levels  # A word less on the stack: see `Strip.show`.


class Output:
    """`render(wire, pixels)` makes a frame. It and `levels` are replaced on each change.

    While `stage` is None, a wire byte is `levels[pixel byte]`, from the channel that `order`
    names for its place, and lanes fold that into a pass of their own. Otherwise only `render`
    knows the bytes.
    """

    def __init__(
        self, variant: "Variant", order: str, count: int, options: "dict[str, Any]", strip: "Any"
    ) -> None:
        self.variant, self.count, self.strip = variant, count, strip
        self.order = bytes(map("RGBW".index, order))
        self.options: dict[str, Any] = {"brightness": None, "gamma": 1.0}
        self.curve: Any = 1, None  # A gamma, and each pixel value's light in 1/256 steps.
        self.levels: Any = None
        self.stage: Any = None
        self.render: Any = None
        self.light: Any = None
        self.fast: Any = None
        if sys.implementation.name == "circuitpython":
            from .output_circuitpython import create

            self.fast = create(self.order, count)
        self.set("brightness", options["brightness"])
        for name in options:
            self.set(name, options[name])

    def get(self, name: str) -> "Any":
        if name not in self.options:
            from .light import attach

            attach(self)
        return self.options[name]

    def set(self, name: str, value: "Any") -> None:
        """Takes up one option, or raises with nothing changed."""
        options, fast = self.options, self.fast
        if not isinstance(value, (int, float)) or not (
            0 <= value <= 1 if name == "brightness" else name == "gamma" and 0.1 <= value <= 10
        ):
            from .light import attach

            value = attach(self).check(name, value)
        old = options[name]
        if value == old:
            return
        try:
            options[name] = value
            last = self.levels
            scale, stage = options["brightness"], None
            gamma, curve = self.curve
            if gamma != options["gamma"]:
                gamma, curve = options["gamma"], None
                if gamma != 1:
                    curve, top = array("H", bytes(512)), 65280 / 255.0**gamma
                    half = 0.5**gamma  # A power takes six times as long as a product.
                    nearest = round  # A built-in name is slow to find.
                    for i in range(255, 0, -1):
                        curve[i] = nearest(i**gamma * top if i > 127 else curve[2 * i] * half)
                self.curve = gamma, curve
            if self.light:
                scale, stage = self.light.build(scale, curve)
            levels = bytearray(256)
            if curve if fast else not stage:
                core.scale_curve(levels, curve, round(scale * 65536))
            if fast:
                fast.configure(scale, gamma, levels)
            new = levels, stage, (stage or fast).render if stage or fast else self.look_up
            # A callback that made a change meanwhile has built on ours. None can come between
            # the test and the stores, as this statement has no branch.
            self.levels, self.stage, self.render = ((self.levels, self.stage, self.render), new)[
                self.levels is last
            ]
        except BaseException:
            options[name] = old
            raise

    def look_up(self, wire: bytearray, pixels: bytearray) -> None:
        _apply_levels(wire, pixels, self.levels, self.order, len(self.order), len(pixels))

    def current_ma(self, pixels: bytearray) -> float:
        from .light.limit import estimate_ma

        return estimate_ma(self, pixels)
