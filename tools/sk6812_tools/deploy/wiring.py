"""Tells whether a program or a profile may need the modules for runs, white dies or `invert`.

`Strip` can load them, so by its imports alone every board would get them: ten files.
"""

import ast
from collections.abc import Iterator

from sk6812 import variants

from ..profiles import Profile

MIXED, INVERTED = "sk6812._output.mixed", "sk6812._backends.inverted"
MODULES = {MIXED: {MIXED, "sk6812._output.run"}, INVERTED: {INVERTED}}
"""For each, the modules by which `Strip` reaches it."""


def _is_plain(keyword: str, value: ast.expr) -> bool:
    """Whether that `order` or `variant` is written out, and means one order of RGB or RGBW."""
    if not (isinstance(value, ast.Constant) and isinstance(value.value, str)):
        return False
    try:
        order = value.value if keyword == "order" else variants.get(value.value).order
    except ValueError:
        return True  # The call fails, or is none of ours.
    return sorted(order.upper()) in (list("BGR"), list("BGRW"))


def of_call(call: ast.Call) -> Iterator[str]:
    """A strip takes its wiring only as keywords, so any call that has them may pass them on."""
    for keyword in call.keywords:
        if keyword.arg is None:  # As in `Strip(**settings)`.
            yield from MODULES
        elif keyword.arg == "invert":
            yield INVERTED
        elif keyword.arg in ("order", "variant") and not _is_plain(keyword.arg, keyword.value):
            yield MIXED


def of_profile(profile: Profile | None) -> Iterator[str]:
    """Without a profile, any may be put on the board later."""
    strips = profile.all_strips.values() if profile else ()
    if profile is None or not all(strip.is_plain for strip in strips):
        yield MIXED
    if profile is None or any(strip.inverted for strip in strips):
        yield INVERTED
