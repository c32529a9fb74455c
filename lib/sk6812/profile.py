"""Opens the strips that the deployed profile names, so that code holds no pins."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["names", "open_strip", "section", "settings"]

_FORMAT = 4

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
    """The data of the profile's table `name`, such as "player", or else `default`."""
    return _profile().SECTIONS.get(name, default)


def settings(name: "str | None" = None) -> "dict[str, Any]":
    """The `pin`, `count` and options of the strip called `name`, or of the only one.

    For a `Parallel`, `pin` and `count` are lists, with an entry for each lane.
    """
    profile = _profile()
    if name is None:
        if len(profile.NAMES) > 1:
            raise ValueError("the profile has several strips; name one of " + str(profile.NAMES))
        name = profile.NAMES[0]
    if not isinstance(name, str):
        raise TypeError("a strip's name is text")
    for known, pin, count, options in profile.STRIPS:
        # Both are lowered here, as the PC's lower() knows letters that a board's does not.
        if known.lower() == name.lower():
            found = dict(options, pin=pin, count=count)
            if isinstance(found.get("variant"), dict):
                from .variants import Variant

                found["variant"] = Variant(**found["variant"])
            if "supply" in found:
                found["max_ma"] = _supply(found.pop("supply"))
            return found
    choices = tuple(known for known, _, _, _ in profile.STRIPS)
    raise ValueError("no strip " + repr(name) + " in the profile; use one of " + str(choices))


def open_strip(name: "str | None" = None, **overrides: "Any") -> "Any":
    """Opens the strip called `name`, or the only one.

    `overrides` replace the profile's settings, and None brings back an option's default.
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
