"""Hands a pin from one backend to another, and back if the new one is refused."""

import gc

from .. import backends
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


def evict(pins: "list[Any]", size: int) -> bool:
    """Closes what drives any of `pins`, if its successor of `size` bytes may then fit."""
    gc.collect()
    olds = [old for old in backends._open if any(pin in old.pins for pin in pins)]
    wires = [old.wire for old in olds]
    held = sum(sum(map(len, wire)) if isinstance(wire, list) else len(wire) for wire in wires)
    # With its pixels and their scratch copy, a strip holds up to three times its wire buffer.
    if not olds or size > gc.mem_free() + 3 * held:  # type: ignore[attr-defined]
        return False
    for old in olds:
        release(old)
        # Lanes refer to their strip's pixels, and a stale word on the stack may keep `old` alive.
        old._plan = old._output = old._scratch = None
    return True
