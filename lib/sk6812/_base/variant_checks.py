"""Private. Checks the limits of a variant that a user defines."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

# The limits that are given as (least, most), each with the value that stands in for a most of
# None. A low of 20 us may be read as a reset, so no pulse can be longer.
_WINDOWS = {
    "t0h_ns": 20_000,
    "t0l_ns": 20_000,
    "t1h_ns": 20_000,
    "t1l_ns": 20_000,
    "period_ns": 40_000,
}
_FIELDS = tuple(_WINDOWS) + (
    "order",
    "reset_us",
    "channel_ma",
    "idle_ma",
    "supply_v",
    "vih_v",
    "white_k",
)


def _numbers(values: "Any", kind: "Any", *sizes: int) -> bool:
    return (
        isinstance(values, (tuple, list))
        and len(values) in sizes
        and all(isinstance(value, kind) and 0 <= value < 1_000_000 for value in values)
    )


def _checked(field: str, value: "Any") -> "Any":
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
    elif field == "white_k":
        if _numbers(value, (int, float), 2, 3):
            dies = ((1900,) + tuple(value))[-3:]
            if 1000 <= dies[0] < dies[1] < dies[2] <= 15000 and dies[1] >= 2000:
                return dies
        need = "(warm, cool) from 2000 to 15000 kelvin, or (amber, warm, cool), rising"
    elif field == "order":
        if isinstance(value, str):
            return value
        raise TypeError(f"a variant's order must be text, such as 'GRB', not {value!r}")
    else:
        if _numbers((value,), (int, float), 1):
            return value
        need = "a number, 0 or more"
    raise ValueError(f"{field} must be {need}, not {value}")


def checked_limits(
    name: str,
    given: "dict[str, Any]",
    defaults: "dict[str, Any]",
    check_order: "Callable[[str], str]",
) -> "dict[str, Any]":
    """Every limit, from `given` or else from `defaults`."""
    if not isinstance(name, str):
        raise TypeError("a variant's name must be text")
    for field in given:
        if field not in _FIELDS:
            raise TypeError(f"unknown limit '{field}'; use " + ", ".join(_FIELDS))
    limits = {}
    for field in _FIELDS:
        limits[field] = _checked(field, given.get(field, defaults[field]))
    limits["order"] = check_order(limits["order"])
    return limits
