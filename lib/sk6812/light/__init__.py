"""Private. The output options beyond brightness and gamma, checked and combined."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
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


def _check(name: str, value: "Any", variant: "Variant", channels: int, count: int) -> "Any":
    """`value` as it is kept."""
    if name not in DEFAULTS:
        raise TypeError(f"unknown option '{name}'; use " + ", ".join(sorted(DEFAULTS)))
    if name in ("brightness", "level"):
        return number(name, value, 0.0, 1.0)
    if name == "gamma":
        return number(name, value, 0.1, 10, ", such as 2.2")
    if name in ("dither", "keep_lit"):
        if value not in (True, False):
            raise TypeError(f"{name} must be True or False")
        return bool(value)
    if name != "max_ma":
        from .tint import check_tint

        return check_tint(name, value, channels)
    if value is not None and not hasattr(value, "_allot"):
        from .limit import check_budget

        check_budget(value, variant.idle_ma * count)
    return value


def check_options(options: "dict[str, Any]", variant: "Variant", order: str, count: int) -> None:
    """Raises for the first option that a strip of this kind would refuse."""
    for name in options:
        _check(name, options[name], variant, len(order), count)


def _luminance(level: float) -> float:
    """The inverse of CIE 1976 lightness, with both from 0 to 1."""
    if level == 1:
        return 1  # Exactly, whatever the precision of floats.
    return ((level + 0.16) / 1.16) ** 3 if level > 0.08 else level / 9.033


class Light:
    """What outlasts a change of options: the limit, and the dither's count."""

    def __init__(self, output: "Output") -> None:
        self.output = output
        self.frame = [0]
        self._limit: Any = None
        options = output.options
        if output.variant.name == "SK6812RGBWP8-BW-A":
            options.setdefault("white_die", "cool")  # Its sheet's bin BW is 5700 to 7500 K.
        for name in DEFAULTS:
            options.setdefault(name, DEFAULTS[name])

    def check(self, name: str, value: "Any") -> "Any":
        output = self.output
        return _check(name, value, output.variant, len(output.order), output.count)

    def _power_limit(self, budget: "Any") -> "Any":
        limit = self._limit
        if budget is None:
            limit = None
        elif not limit or limit.budget != budget:
            from .limit import Limit

            old, limit = limit, Limit(self.output, budget)
            if old:  # The LEDs still show the last frame.
                limit.demand, limit.claim, limit.last_claim = old.demand, old.claim, old.last_claim
        self._limit = limit
        return limit

    def build(self, scale: float, curve: "array[int] | None") -> "tuple[float, Any]":
        """The scale with `level` in it, and the stage if one table of bytes will not do."""
        output = self.output
        options = output.options
        scale *= _luminance(options["level"])
        limit = self._power_limit(options["max_ma"])
        tinted = options["correction"] is not None or options["white_point"]
        if not (tinted or options["white"] != "none" or options["dither"] or options["keep_lit"]):
            if not limit:
                return scale, None
            if output.fast:
                from .circuitpython import LimitedPass

                return scale, LimitedPass(output, limit)
        from .stage import Stage

        return scale, Stage(output, scale, curve, limit, self.frame)


def attach(output: "Output") -> Light:
    """The output's `Light`, which gives it the other options when it is first made."""
    if not output.light:
        output.light = Light(output)
    return output.light
