"""Animations. `Rainbow(strip).draw(time_ms)` sets every pixel, and neither shows nor sleeps.

Each effect is a module of its own, which is loaded when its class is first named, as in `from
sk6812.effects import Rainbow`. Their colors are made for `gamma=2.2`.

Each option of a constructor is also an attribute, which can be set at any moment. So in a subclass
of `Comet`, once its constructor has run, `self.count = 3` sets that option and `self.count = 0` is
refused. To keep an option's name for your own use, write `count = 0` in the class's body. The
constructor still takes the option.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# The names are one string, because a tuple of them would take four times the RAM.
_NAMES = (
    "aurora bouncing_balls breathe candle chase color_cycle comet fire fireworks flow meteor noise"
    " plasma rain rainbow ripple scanner scrolling_text solid sparkle spiral sunrise twinkle waves"
    " weave wipe"
)
# These show something of the user's, or the time, so a tour of `names()` leaves them out.
_MEDIA = "clip clock layers text"


def names() -> "list[str]":
    """The name of every effect that needs only pixels, such as "bouncing_balls". It loads none.

    `find` also knows the media effects: "clip", "clock", "layers" and "text".
    """
    return _NAMES.split()


def find(name: str) -> "Any":
    """The class of the effect called `name`.

    Letter case, spaces, hyphens and underscores do not matter.
    """
    if not isinstance(name, str):
        raise TypeError("an effect's name must be a string, such as 'rainbow'")
    wanted = name.strip().lower().replace("_", "").replace("-", "").replace(" ", "")
    for known in names() + _MEDIA.split():
        if known.replace("_", "") == wanted:
            # Not in a helper: the second core's stack has no room for one more call.
            try:
                module = __import__(f"{__name__}.{known}", None, None, ("",))
            except ImportError as error:
                if known in _MEDIA.split():
                    raise ImportError(f"{error}; deploy it, or use package-media.json")
                from .._base.errors import left_out

                raise left_out(error)
            return getattr(module, _class_name(known))
    raise ValueError(f"no effect is called '{name[:40]}'; effects.names() lists them")


def _class_name(name: str) -> str:
    return "".join(word[0].upper() + word[1:] for word in name.split("_"))


def __dir__() -> "list[str]":
    return [_class_name(name) for name in names()] + ["find", "names"]


def __getattr__(name: str) -> "Any":
    """Loads an effect when its class is first named. `__all__` too is made only on request."""
    if name == "__all__":
        return __dir__()
    # `from sk6812.effects import rainbow` asks here first. After an AttributeError, CPython goes on
    # to look for a module of that name, but MicroPython gives up.
    if f" {name} " in f" {_NAMES} {_MEDIA} ":
        try:
            return __import__(f"{__name__}.{name}", None, None, ("",))
        except ImportError as error:  # A board may lack it, and its `dir()` asks for "text".
            from .._base.errors import left_out

            raise AttributeError(*left_out(error).args)
    if name[:1].isupper() and f" {name.lower()} " in f" {_NAMES.replace('_', '')} {_MEDIA} ":
        effect = find(name)
        if effect.__name__ == name:
            return effect
    raise AttributeError(f"no effect is called '{name}'; effects.names() lists them")
