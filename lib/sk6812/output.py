"""Private. The one pass from a strip's pixels to its wire bytes.

Only brightness lives here. Every other option is in `light`, which loads on first use.
"""

import sys

from .pixels import core

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .variants import Variant


def check_options(options: "dict[str, Any]", variant: "Variant", order: str, count: int) -> None:
    """Raises for the first option that a strip of this kind would refuse."""
    from .light import check

    check(options, variant, len(order), count)


class Output:
    """`render(wire, pixels)` makes a frame. It and `levels` are replaced on each change.

    While `stage` is None, a wire byte is `levels[pixel byte]`, from the channel that `order`
    names for its place, and lanes fold that into a pass of their own. Otherwise only `render`
    knows the bytes.
    """

    def __init__(
        self,
        variant: "Variant",
        order: str,
        count: int,
        options: "dict[str, Any]",
        strip: "Any" = None,
    ) -> None:
        self.variant, self.count, self.strip = variant, count, strip
        self.order = bytes(map("RGBW".index, order))
        self.options: dict[str, Any] = {"brightness": 1.0, "gamma": 1.0}
        self.levels: Any = None
        self.stage: Any = None
        self.render: Any = None
        self.light: Any = None
        self.fast: Any = None
        if sys.implementation.name == "circuitpython":
            from .output_circuitpython import create

            self.fast = create(self.order, count)
        if len(options) == 2 and options["gamma"] == 1:
            self.set("brightness", options["brightness"])
        else:
            self._light().change(options)

    def _light(self) -> "Any":
        if not self.light:
            from .light import Light

            self.light = Light(self)
        return self.light

    def get(self, name: str) -> "Any":
        if name not in self.options:
            self._light()
        return self.options[name]

    def set(self, name: str, value: "Any") -> None:
        if name == "brightness" and isinstance(value, (int, float)) and 0 <= value <= 1:
            self.change({name: value})
        else:
            self._light().change({name: value})

    def change(self, changes: "dict[str, Any]") -> None:
        """Takes up checked options, or raises with nothing changed."""
        options = self.options
        before = {name: options[name] for name in changes}
        if before == changes and self.levels:
            return
        try:
            options.update(changes)
            last = self.levels
            scale, curve, stage = options["brightness"], None, None
            if self.light:
                scale, curve, stage = self.light.build()
            levels, fast = bytearray(256), self.fast
            if curve or not fast:
                core.scale_curve(levels, curve, int(scale * 65536 + 0.5))
            new = levels, stage, stage.render if stage else fast.render if fast else self.look_up
            if fast:
                fast.configure(scale, options["gamma"], levels)
            # A callback that made a change meanwhile has built on ours. None can come between
            # the test and the stores, as this statement has no branch.
            self.levels, self.stage, self.render = ((self.levels, self.stage, self.render), new)[
                self.levels is last
            ]
        except BaseException:
            options.update(before)
            raise

    def look_up(self, wire: bytearray, pixels: bytearray) -> None:
        order = self.order
        core.apply_levels(wire, pixels, self.levels, order, len(order), len(pixels))

    def current_ma(self, pixels: bytearray) -> float:
        from .light.limit import estimate_ma

        return estimate_ma(self, pixels)
