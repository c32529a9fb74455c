"""Private. Makes a backend idle high and pulse low."""

from .._base.checks import flag

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def turn_over(backend: "Any", invert: object) -> "Any":
    """Returns `backend`, which is not yet open, inverted if `invert` says so."""
    if flag("invert", invert):
        raise ValueError("this backend cannot invert; use a level shifter that does not")
    return backend
