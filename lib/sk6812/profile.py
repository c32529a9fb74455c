"""Opens the strips that the deployed profile names, so that code holds no pins."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_FORMAT = 1

_supplies: "dict[str, Any]" = {}


def _profile() -> "Any":
    try:
        import sk6812_profile
    except ImportError:
        raise ImportError("no profile on this board; run: sk6812 deploy PROFILE")
    if sk6812_profile.FORMAT > _FORMAT:
        raise ValueError("the profile is newer than this library; deploy again")
    return sk6812_profile


def _supply(name: str) -> "Any":
    if name not in _supplies:
        from .power import Supply

        _supplies[name] = Supply(_profile().SUPPLIES[name])
    return _supplies[name]


def names() -> "tuple[str, ...]":
    """The profile's strips, in its order. With none, it is the board's own pixel."""
    return _profile().NAMES


def section(name: str, default: "Any" = None) -> "Any":
    """The data of one of the profile's other tables, such as "player"."""
    return _profile().SECTIONS.get(name, default)


def settings(name: "str | None" = None) -> "dict[str, Any]":
    """The `pin`, `count` and options of the strip of that name, or of the only one.

    For a `Parallel`, `pin` and `count` are lists, with an entry for each lane.
    """
    profile = _profile()
    if name is None:
        if len(profile.NAMES) > 1:
            raise ValueError("the profile has several strips; name one of " + str(profile.NAMES))
        name = profile.NAMES[0]
    if not isinstance(name, str):
        raise TypeError("a strip's name is text")
    for entry in profile.STRIPS:
        # A board's lower() knows only A to Z, and a PC's knows more.
        if entry[0].lower() == name.lower():
            found = dict(entry[3], pin=entry[1], count=entry[2])
            if isinstance(found.get("variant"), dict):
                from .variants import Variant

                found["variant"] = Variant(**found["variant"])
            if "supply" in found:
                found["max_ma"] = _supply(found.pop("supply"))
            return found
    known = tuple(entry[0] for entry in profile.STRIPS)
    raise ValueError("no strip " + repr(name) + " in the profile; use one of " + str(known))


def open_strip(name: "str | None" = None, **overrides: "Any") -> "Any":
    """Opens the strip of that name, or the only one.

    Keywords replace the profile's settings, and None brings back an option's default.
    """
    options = settings(name)
    for key, value in overrides.items():
        if value is None and key not in ("pin", "count"):
            options.pop(key, None)
        else:
            options[key] = value
    pin, count = options.pop("pin"), options.pop("count")
    if isinstance(pin, list):
        from .parallel import Parallel

        return Parallel.on_pins(pin, count, **options)
    from .strip import Strip

    return Strip(pin, count, **options)
