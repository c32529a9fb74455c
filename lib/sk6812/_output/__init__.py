"""Private. From a strip's pixels to its backend: the options, the pass, and the sending.

`Output` keeps the options, and from them builds the *pass* that turns pixels into wire bytes:

    TablePass    here                 brightness, level and gamma: one look-up for each byte
    UlabPass     circuitpython        brightness and level, from CircuitPython's C helpers
    CurvePass    circuitpython_gamma  those and gamma, likewise, inside a `DeferredPass`
    Stage        stage                white, tints, dithering, `keep_lit` and the power limit
    LimitedPass  circuitpython_limit  one of the first three, and the power limit
    LanePass     lanes                any of the above, spread over the lanes of a `Parallel`
    DirectPass   lanes_direct_*       a `Stage` on lanes with no room for a copy of the frame
    RunsPass     run                  one of the first five for each run of a `MixedOutput`
    LimitedRuns  run_limit            a `RunsPass` and the power limit

Every pass has `render(wire, pixels)`. Its `limit` is its power limit or None; with one, it also
has `dim(wire, share)`. `bytewise` says that each wire byte depends on one pixel byte alone.

`sender` runs the pass and starts the backend. The other modules load when an option needs them.
"""

from array import array

from .. import _kernels, _platform
from .._pixels import Pixels

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, TypeAlias

    from ..variants import Variant

    Pass: TypeAlias = "TablePass | Any"

DEFAULTS: "dict[str, Any]" = {}  # Each `Option` enters itself.


class Option:
    """An attribute of an `Adjustable`. It takes half the RAM of a property."""

    def __init__(self, name: str, default: "Any") -> None:
        self.name = name
        DEFAULTS[name] = default

    def __get__(self, owner: "Any", _: object = None) -> "Any":
        return self if owner is None else owner._output.get(self.name)

    def __set__(self, owner: "Any", value: "Any") -> None:
        owner._output.set(self.name, value)


class Adjustable(Pixels):
    """Pixels with LEDs behind them. A subclass has an `_output`, to `get` and `set` options."""

    brightness = Option("brightness", 1.0)
    """0.0 to 1.0, in proportion to the light."""
    gamma = Option("gamma", 1.0)
    """0.1 to 10. 2.2 suits colors that were picked on a screen."""
    level = Option("level", 1.0)
    """0.0 to 1.0, in steps that look even. It multiplies `brightness`."""
    max_ma = Option("max_ma", None)
    """The most mA to draw, up to 1,000,000, or a `Supply` to share. Brighter frames are dimmed."""
    white = Option("white", "none")
    """How the white die takes over from R, G and B: "none", "exact" or "brightest"."""
    white_die = Option("white_die", "neutral")
    """The white die's color: "warm", "neutral", "cool", 2000 to 15000 kelvin, or its (r, g, b).

    On the SK6812RGBWP8-BW-A it is "cool" unless given. A strip with several whites mixes them, so
    that W has this color.
    """
    correction = Option("correction", None)
    """A factor from 0.0 to 1.0 for each channel, 0xRRGGBB or "#rrggbb". It evens out the dies."""
    white_point = Option("white_point", None)
    """1000 to 15000 kelvin: the color that white should have."""
    dither = Option("dither", False)
    """Whether to show levels between two steps, by alternating them from frame to frame."""
    keep_lit = Option("keep_lit", False)
    """Whether a pixel that dimming would turn off stays at its lowest step."""


class TablePass:
    """Looks up each byte in `levels`, and puts the channels in the wire's `order`."""

    bytewise = True
    limit: "Any" = None

    def __init__(self, order: bytes, scale: float, curve: "array[int] | None") -> None:
        self.order = order
        self.levels = bytearray(256)
        _kernels.scale_curve(self.levels, curve, round(scale * 65536))

    def render(self, wire: bytearray, pixels: bytearray) -> None:
        _apply_levels(wire, pixels, self.levels, self.order, len(self.order), len(pixels))


# With `_kernels.` in front, `render`'s call frame would be large enough to come from the heap.
_apply_levels = _kernels.apply_levels


def _gamma_curve(gamma: float) -> "array[int]":
    """The light of each pixel value, in 1/256 of a step."""
    curve, top = array("H", bytes(512)), 255 * 256 / 255.0**gamma
    # A power takes six times as long as a product. So only the upper half is worked out in full,
    # and each lower value comes from its double.
    half, nearest = 0.5**gamma, round  # A local name is found sooner than a built-in one.
    for i in range(255, 0, -1):
        curve[i] = nearest(i**gamma * top if i > 127 else curve[2 * i] * half)
    return curve


class Output:
    """A strip's `options`, and the `current` pass, which is built anew when one changes.

    It has no pass until `configure` has run. Nested in a constructor, that work would need more
    stack than the second core has.
    """

    def __init__(self, variant: "Variant", order: str, count: int) -> None:
        self.variant, self.count = variant, count
        self.order = bytes(map("RGBW".index, order))  # For each place on the wire, its channel.
        self.wire_size = count * len(order)
        self.sender: "Any" = None  # A shared supply reaches the strip through this.
        self._extras: "Any" = None  # Builds the pass, once more than brightness and gamma is used.
        self._ulab: "Any" = None
        self._curve: "tuple[float, array[int] | None]" = 1, None  # A gamma, and its curve.
        if _platform.implementation == "circuitpython":
            from .circuitpython import create

            self._ulab = create(self.order, count)
        self.options = dict(DEFAULTS)
        if variant.name == "SK6812RGBWP8-BW-A":
            self.options["white_die"] = "cool"  # Its sheet's bin BW is 5700 to 7500 K.

    def attach(self, sender: "Any") -> None:
        """Learns of the strip's sender, and with it of the buffers."""
        self.sender = sender

    def configure(self, options: "dict[str, Any]") -> None:
        """Takes up a new strip's options."""
        for name in options:
            self.options[name] = self._checked(name, options[name])
        self.current: "Pass" = Output._build(self, "")  # Lanes have no spreader to add yet.

    def _checked(self, name: str, value: "Any") -> "Any":
        """`value` as it is kept. The usual cases pass without loading the full checks."""
        if name not in DEFAULTS:
            from .._base.errors import unknown_option

            raise unknown_option(name, DEFAULTS)
        if value is self.options[name]:
            return value
        if isinstance(value, (int, float)) and (
            0 <= value <= 1 if name == "brightness" else name == "gamma" and 0.1 <= value <= 10
        ):
            return value
        from .options import Extras, check, load_for

        load_for(name, value)
        self._extras = self._extras or Extras(self, self._ulab is not None)
        return check(name, value, self.variant, len(self.order), self.count)

    def get(self, name: str) -> "Any":
        return self.options[name]

    def set(self, name: str, value: "Any") -> None:
        """Takes up one option, or raises with nothing changed."""
        value, old = self._checked(name, value), self.options[name]
        if value == old:
            return
        try:
            self.options[name] = value
            last = self.current
            new = self._build(name)
            # If a callback has changed another option meanwhile, its pass has both changes and
            # must stay. With an `if`, a callback could still come between the test and the store.
            self.current = (self.current, new)[self.current is last]
        except BaseException:
            self.options[name] = old
            raise

    def _build(self, name: str) -> "Pass":
        """The pass for the present options, of which `name` has just changed."""
        gamma, curve = self._curve
        if gamma != self.options["gamma"]:
            gamma = self.options["gamma"]
            curve = None if gamma == 1 else _gamma_curve(gamma)
            self._curve = gamma, curve
        build = self._extras.build if self._extras else self.bytewise_pass
        return build(self.options["brightness"], curve)

    def bytewise_pass(self, scale: float, curve: "array[int] | None") -> "Pass":
        """The quickest pass that gives each byte `curve`, if any, and then `scale`."""
        if self._ulab:
            return self._ulab.pass_for(scale, self.options["gamma"], curve, TablePass)
        return TablePass(self.order, scale, curve)
