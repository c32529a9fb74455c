"""Hands a pin from one backend to another, and back if the new one is refused."""

from . import claim, release

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def replace(old: "Any", new: "Any") -> None:
    wire = old.wire
    release(old)
    try:
        claim(new)
    except Exception:
        if wire is not None:
            try:
                old.wire = wire
                claim(old)
            except BaseException:
                old.wire = None
                raise
        raise
