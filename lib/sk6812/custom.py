"""Private. Checks the limits of a variant that a user defines."""

from . import variants

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# What an open top stands for: no low inside a frame may reach 20 us.
_WINDOWS = {
    "t0h_ns": 20_000,
    "t0l_ns": 20_000,
    "t1h_ns": 20_000,
    "t1l_ns": 20_000,
    "period_ns": 40_000,
}
_FIELDS = tuple(_WINDOWS) + ("order", "reset_us", "channel_ma", "idle_ma", "supply_v", "vih_v")


def _numbers(values: "Any", kind: "Any", *sizes: int) -> bool:
    return (
        isinstance(values, (tuple, list))
        and len(values) in sizes
        and all(isinstance(value, kind) and 0 <= value < 1_000_000 for value in values)
    )


def _checked(field: str, value: "Any") -> "Any":
    if field == "order":
        return variants.check_order(value)
    if field in _WINDOWS:
        if isinstance(value, (tuple, list)) and len(value) == 2 and value[1] is None:
            value = (value[0], _WINDOWS[field])
        if _numbers(value, int, 2) and 0 < value[0] <= value[1]:
            return tuple(value)
        need = "(least, most) in whole ns"
    elif field == "reset_us":
        if isinstance(value, int) and 0 < value <= 100_000:
            return value
        need = "a whole number from 1 to 100000"
    elif field == "channel_ma":
        if _numbers(value, (int, float), 3, 4) and 0 < min(value) <= max(value) <= 1000:
            return (tuple(value) + (max(value),))[:4]
        need = "3 or 4 currents, above 0 and up to 1000"
    elif field == "supply_v":
        if _numbers(value, (int, float), 2) and value[0] <= value[1]:
            return tuple(value)
        need = "(least, most) in volts"
    else:
        if _numbers((value,), (int, float), 1):
            return value
        need = "a number, 0 or more"
    raise ValueError(f"{field} must be {need}, not {value}")


def define(variant: variants.Variant, name: str, limits: "dict[str, Any]") -> None:
    if not isinstance(name, str):
        raise TypeError("a variant's name must be text")
    for field in limits:
        if field not in _FIELDS:
            raise TypeError(f"unknown limit '{field}'; use " + ", ".join(_FIELDS))
    variant.name = name
    defaults = variants.get("any")
    for field in _FIELDS:
        setattr(variant, field, _checked(field, limits.get(field, getattr(defaults, field))))
