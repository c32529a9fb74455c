"""Animations. `Effect(strip).draw(time_ms)` sets pixels, and neither shows nor sleeps.

Each effect is a module of its own, loaded when it is first named.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# One string, as a tuple of them would cost four times the RAM.
_NAMES = (
    "aurora bouncing_balls breathe candle chase color_cycle comet fire fireworks flow meteor noise"
    " plasma rain rainbow ripple scanner scrolling_text solid sparkle spiral sunrise twinkle waves"
    " weave wipe"
)


def names() -> "list[str]":
    """The name of every effect, such as "bouncing_balls". It loads none of them."""
    return _NAMES.split()


def find(name: str) -> "Any":
    """The effect's class. Letter case, spaces, hyphens and underscores do not matter."""
    if not isinstance(name, str):
        raise TypeError("an effect's name must be a string, such as 'rainbow'")
    wanted = name.strip().lower().replace("_", "").replace("-", "").replace(" ", "")
    for known in names():
        if known.replace("_", "") == wanted:
            module = __import__(f"{__name__}.{known}", None, None, ("",))
            return getattr(module, _class_name(known))
    raise ValueError(f"no effect is called '{name[:40]}'; effects.names() lists them")


def _class_name(name: str) -> str:
    return "".join(word[0].upper() + word[1:] for word in name.split("_"))


def __dir__() -> "list[str]":
    return [_class_name(name) for name in names()] + ["find", "names"]


def __getattr__(name: str) -> "Any":
    if name == "__all__":
        return __dir__()
    if name[:1].isupper() and f" {name.lower()} " in f" {_NAMES.replace('_', '')} ":
        effect = find(name)
        if effect.__name__ == name:
            return effect
    raise AttributeError(f"no effect is called '{name}'; effects.names() lists them")
