"""Private. The options beyond brightness and gamma: their checks, and the pass that they need."""

from .. import _kernels, _platform
from .._base.checks import flag, fraction, number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from typing import Any

    from ..variants import Variant


_TINTS = "correction", "white", "white_die", "white_point"


def load_for(name: str, value: "Any") -> None:
    """Imports what an option needs, innermost first, as nested imports take too much stack."""
    if name in _TINTS:
        from .._base import blackbody  # noqa: F401
    if name in ("brightness", "gamma", "level", "white_die") or value is None or value is False:
        return
    _kernels.load("light")
    if name in ("correction", "white_point"):
        _kernels.load("gray")
    from .._kernels import job  # noqa: F401

    if name != "max_ma" or _platform.implementation != "circuitpython":  # See `LimitedPass`.
        from . import stage  # noqa: F401


def check(name: str, value: "Any", variant: "Variant", channels: int, count: int) -> "Any":
    """`value` as the option `name` keeps it, if a strip of this kind can take it."""
    if name in ("brightness", "level"):
        return fraction(name, value)
    if name == "gamma":
        return number(name, value, 0.1, 10, ", such as 2.2")
    if name in ("dither", "keep_lit"):
        return flag(name, value)
    if name in _TINTS:
        from .tint import CHECKS

        return CHECKS[name](value, channels)
    if value is not None:
        from .limit import check_budget, pool_of

        if not pool_of(value):
            check_budget(value, variant.idle_ma * count)
    return value


def _luminance(level: float) -> float:
    """The inverse of CIE 1976 lightness, with both from 0 to 1."""
    if level == 1:
        return 1  # Exactly, whatever the precision of floats.
    return ((level + 0.16) / 1.16) ** 3 if level > 0.08 else level / 9.033


class Extras:
    """Builds the passes of an `Output`, and keeps what must outlast each: the limit and dither."""

    def __init__(self, output: "Any", has_ulab: bool) -> None:
        self._output, self._has_ulab = output, has_ulab
        self._limit: Any = None
        self._dither: Any = None

    def build(self, brightness: float, curve: "array[int] | None") -> "Any":
        """The quickest pass that does all that the options ask for."""
        output = self._output
        options = output.options
        scale = brightness * _luminance(options["level"])
        limit = self._limit = self._limit_for(options["max_ma"])
        tinted = options["correction"] or options["white_point"] or options["white"] != "none"
        if not (tinted or options["dither"] or options["keep_lit"]):
            if not limit:
                return output.bytewise_pass(scale, curve)
            if self._has_ulab:
                from .circuitpython_limit import LimitedPass

                return LimitedPass(output.bytewise_pass(scale, curve), output.order, limit)
        from .stage import UNTINTED, Dither, Stage

        shares: Any = UNTINTED
        if tinted:
            from .tint import shares_of

            shares = shares_of(options)
        self._dither = self._dither or Dither()
        dither = self._dither if options["dither"] else None
        return Stage(options, output.order, scale, curve, shares, limit, dither)

    def _limit_for(self, budget: "Any") -> "Any":
        old = self._limit
        if budget is None:
            return None
        if old and old.budget == budget:
            return old
        from .limit import Limit, pool_of

        limit, pool = Limit(self._output, budget), pool_of(budget)
        if pool:
            pool.join(limit)
        if old:  # The LEDs still show the last frame, and draw its current.
            limit.demand, limit.claim, limit.last_claim = old.demand, old.claim, old.last_claim
        return limit
