"""Private. The output options beyond brightness: their checks, and what they add up to."""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from ..output import Output
    from ..variants import Variant

DEFAULTS: "dict[str, Any]" = {
    "brightness": 1.0,
    "gamma": 1.0,
    "level": 1.0,
    "max_ma": None,
    "white": "none",
    "white_die": "neutral",
    "correction": None,
    "white_point": None,
    "dither": False,
    "keep_lit": False,
}


def number(name: str, value: "Any", least: float, most: float, hint: str = "") -> "Any":
    if isinstance(value, bool) or not isinstance(value, (int, float)):
        raise TypeError(f"{name} must be a number, not {value!r}")
    if not least <= value <= most:
        if most == 1 and 2 <= value <= 255:
            hint = f", such as {value} / 255"
        raise ValueError(f"{name} {value} out of range; use {least} to {most}{hint}")
    return value


def check(
    options: "dict[str, Any]", variant: "Variant", channels: int, count: int
) -> "dict[str, Any]":
    """`options` as they are kept. Raises for the first that such a strip would refuse."""
    kept = {}
    for name, value in options.items():
        if name not in DEFAULTS:
            raise TypeError(f"unknown option '{name}'; use " + ", ".join(sorted(DEFAULTS)))
        if name in ("brightness", "level"):
            number(name, value, 0.0, 1.0)
        elif name == "gamma":
            number(name, value, 0.1, 10, ", such as 2.2")
        elif name in ("dither", "keep_lit"):
            if value not in (True, False):
                raise TypeError(f"{name} must be True or False")
            value = bool(value)
        elif name != "max_ma":
            from .tint import check_tint

            value = check_tint(name, value, channels)
        elif value is not None and not hasattr(value, "_allot"):
            from .limit import check_budget

            check_budget(value, variant.idle_ma * count)
        kept[name] = value
    return kept


def _luminance(level: float) -> float:
    """The inverse of CIE 1976 lightness, with both from 0 to 1."""
    if level == 1:
        return 1  # Exactly, whatever the precision of floats.
    return ((level + 0.16) / 1.16) ** 3 if level > 0.08 else level / 9.033


class Light:
    """What outlasts a change of options: the gamma curve, the limit and the dither's count."""

    def __init__(self, output: "Output") -> None:
        self.output = output
        self.frame = [0]
        self._curve: Any = (1, None)
        self._limit: Any = None
        options = output.options
        if output.variant.name == "SK6812RGBWP8-BW-A":
            options.setdefault("white_die", "cool")  # Its sheet's bin BW is 5700 to 7500 K.
        for name in DEFAULTS:
            options.setdefault(name, DEFAULTS[name])

    def change(self, changes: "dict[str, Any]") -> None:
        output = self.output
        output.change(check(changes, output.variant, len(output.order), output.count))

    def _gamma_curve(self, gamma: float) -> "array[int] | None":
        """Each pixel value's light, in 1/256 steps."""
        kept = self._curve
        if kept[0] != gamma:
            curve = None
            if gamma != 1:
                curve = array("H", range(256))
                for i in range(256):
                    curve[i] = int((i / 255) ** gamma * 65280 + 0.5)
            self._curve = kept = (gamma, curve)
        return kept[1]

    def _power_limit(self, budget: "Any") -> "Any":
        limit = self._limit
        if budget is None:
            limit = None
        elif not limit or limit.budget != budget:
            from .limit import Limit

            limit = Limit(self.output, budget)
        self._limit = limit
        return limit

    def build(self) -> "tuple[float, array[int] | None, Any]":
        """The linear scale, the curve for `levels`, and the stage if a table will not do."""
        output = self.output
        options = output.options
        scale = options["brightness"] * _luminance(options["level"])
        curve = self._gamma_curve(options["gamma"])
        limit = self._power_limit(options["max_ma"])
        tinted = options["correction"] is not None or options["white_point"]
        if not (tinted or options["white"] != "none" or options["dither"] or options["keep_lit"]):
            if not limit:
                return scale, curve, None
            if output.fast:
                from .circuitpython import LimitedPass

                return scale, curve, LimitedPass(output, limit)
        from .stage import Stage

        return scale, None, Stage(output, scale, curve, limit, self.frame)
