"""The library's lazy imports that only some feature runs, and how a program or profile asks for it.

An import that is not listed here counts as one that always runs. So a new one costs a minimal
deployment some files until it is listed, and never breaks it.
"""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from sk6812 import effects
from sk6812.host import PROTOCOLS, TOUR

from ..profiles import Profile
from .imports import Name
from .library import Import
from .target import MICROPYTHON
from .usage import ANY_EFFECT, ANY_KEYWORD, ANY_PIN, ANY_PROTOCOL, Usage
from .wiring import MIXED


class Feature(NamedTuple):
    """Any of the `words` asks for it. `imports` are patterns, by their importers in `sk6812`.

    A word is a name in a program, a keyword or a profile's key such as "order=", a module that is
    imported, or one of the phrases below.
    """

    words: tuple[str, ...]
    imports: dict[str, str]


def _options(*names: str) -> tuple[str, ...]:
    """An option is a keyword, and an attribute too."""
    return *names, *(f"{name}=" for name in names), ANY_KEYWORD


# Words for what the profile and the board decide. No program can spell them.
_LAYOUTS, _POINTS = "[layouts]", "kind = points"
_SPI, _OTHER_BACKEND = "backend = spi", "backend = other"
_PART, _WS_PART, _OWN_PART = "variant = SK", "variant = WS", "variant = {}"
_NO_PIO, _NO_MICROPYTHON = "chip has no PIO", "runs CircuitPython"

_SET_TINTS = "sk6812.lamp", "lamp", MIXED  # These set such options themselves.
_LIMIT = *_options("max_ma"), "supply=", "Supply", "current_ma"
_TINT = *_options("correction", "white", "white_die", "white_point"), *_SET_TINTS
_DROP_INS = "sk6812.compat", "compat"
_ANY_BACKEND = "backend=", ANY_KEYWORD, *_DROP_INS
_BUS = *_ANY_BACKEND, _SPI, ANY_PIN, "SPI", "SoftSPI", "invert="
_ANY_PART = "variant=", ANY_KEYWORD, "variants", "measure", *_DROP_INS
_SHAPES = "blit", "ellipse", "fill_rect", "hline", "line", "poly", "rect", "scroll", "text", "vline"
_NETWORK = [name for name in PROTOCOLS if name != "adalight"]

FEATURES = [
    Feature(
        (*_LIMIT, *_TINT, *_options("dither", "keep_lit")),
        {
            "_output.options": "_output.stage _kernels.job _kernels.light*",
            "_output.lanes": "_output.lanes_direct_micropython _kernels.direct*",
        },
    ),
    Feature(
        _LIMIT,
        {
            "_output.options": "_output.limit _output.circuitpython_limit",
            "_output.mixed": "_output.run_limit",
            "strip": "_output.limit",
            "layout._base": "power _output.pool",
        },
    ),
    Feature(("supply=",), {"profile": "power"}),
    Feature(
        _TINT,
        {
            "_output.options": "_output.tint _base.blackbody _kernels.gray*",
            "_output.stage": "_kernels.gray*",
        },
    ),
    Feature(("power_pin=", ANY_KEYWORD, "on", "off"), {"strip": "_output.switch"}),
    Feature(_BUS, {"_backends.choice": "_backends.spi"}),
    Feature(
        (*_ANY_BACKEND, _OTHER_BACKEND, _NO_PIO),
        {"_backends.choice": "_backends.bitstream _backends.neopixel_write"},
    ),
    Feature((*_BUS, _OTHER_BACKEND, _NO_PIO, _NO_MICROPYTHON), {"_backends": "_backends.choice"}),
    Feature((_NO_PIO, _NO_MICROPYTHON), {"_platform": "_base.chips"}),
    Feature((*_ANY_PART, _PART, _WS_PART), {"variants": "_datasheets"}),
    Feature((*_ANY_PART, _WS_PART), {"_datasheets": "_datasheets_ws"}),
    Feature(("Variant", _OWN_PART), {"variants": "_base.variant_checks"}),
    Feature((_LAYOUTS,), {"player": "layout", "stream.receiver": "layout"}),
    Feature(
        (_POINTS, "Points", "points"), {"effects._effect": "effects._space _kernels.scattered*"}
    ),
    Feature(_SHAPES, {"_drawable": "_brush _placing _stencil _kernels.drawing*"}),
    Feature(("effect=", "on_loss=", ANY_KEYWORD), {"stream.receiver": "effects*"}),
]


def _squashed(name: str) -> str:
    """As `effects.find` compares names."""
    return name.strip().lower().replace("_", "").replace("-", "").replace(" ", "")


def _names_in(entries: Any) -> Iterator[str]:
    """The effects of a profile's playlists, and of their layers."""
    if isinstance(entries, dict):
        yield from [entries["name"]] if isinstance(entries.get("name"), str) else []
        entries = list(entries.values())
    for entry in entries if isinstance(entries, list | tuple) else ():
        yield from _names_in(entry)


def _strip_words(options: dict[str, Any]) -> Iterator[str]:
    for key, value in options.items():
        if key == "backend":
            yield _SPI if value == "spi" else _OTHER_BACKEND
        elif key == "variant" and isinstance(value, dict):
            yield _OWN_PART
        elif key == "variant":
            yield _WS_PART if value.upper().startswith("WS") else _PART
        else:
            yield f"{key}="


def _profile_words(profile: Profile, implementation: str) -> set[str]:
    words = {word for strip in profile.all_strips.values() for word in _strip_words(strip.options)}
    words |= {f"{key}=" for key in ("effect", "on_loss") if key in _receiver(profile)}
    layouts = profile.sections.get("layouts", ())
    holds = {
        _LAYOUTS: bool(layouts),
        _POINTS: any(kind == "points" for _, kind, *_ in layouts),
        _NO_PIO: not profile.board.chip.startswith("rp2"),
        _NO_MICROPYTHON: implementation != MICROPYTHON,
    }
    return words | {word for word in holds if holds[word]}


def _library_words(imports: Iterable[Name]) -> set[str]:
    """Each module that comes with these, as "sk6812.lamp" does with a profile's [lamp]."""
    return {".".join(name[:end]).lower() for name in imports for end in (2, len(name))}


def _receiver(profile: Profile) -> dict[str, Any]:
    return profile.sections.get("receiver", {})


def _effects(usage: Usage, profile: Profile) -> set[str]:
    """Those that a player, a receiver or the profile's layers can be given by name."""
    if ANY_EFFECT in usage.words:
        return set(effects.names())
    names = {*usage.chosen, *_names_in(profile.sections.get("player"))}
    if "open_player" in usage.words and "player" not in profile.sections:
        names.update(TOUR)
    if usage.words & {"Receiver", "open_receiver"}:
        name, options = _receiver(profile).get("effect", ("rainbow", {}))
        names |= {name, *_names_in(options)}
        if usage.words & {"Receiver", "effect="}:  # Its own default.
            names.add("rainbow")
    if "fade_to" in usage.words:
        names.add("solid")
    return {name for name in effects.names() if _squashed(name) in map(_squashed, names)}


def _protocols(usage: Usage, profile: Profile) -> set[str]:
    if ANY_PROTOCOL in usage.words:
        return set(PROTOCOLS)
    defaults = {"Receiver": "ddp", "open_receiver": _receiver(profile).get("protocol", "ddp")}
    return {*usage.chosen, *(defaults[word] for word in usage.words & defaults.keys())}


def _unused(words: frozenset[str], usage: Usage, profile: Profile) -> Iterator[dict[str, str]]:
    yield from (feature.imports for feature in FEATURES if words.isdisjoint(feature.words))

    # A program that has layers in hand may add any effect to them.
    has_layers = words & {"Layers", "layers", "add"} or "layers" in map(_squashed, usage.chosen)
    finders = ["player", "stream.receiver", *([] if has_layers else ["effects.layers"])]
    for name in set(effects.names()) - _effects(usage, profile):
        yield dict.fromkeys(finders, f"effects.{name}")

    protocols = _protocols(usage, profile)
    yield from ({"stream.receiver": f"stream.{name}"} for name in set(PROTOCOLS) - protocols)
    if "artnet" not in protocols:
        yield {"stream._network": "stream.artnet"}
    if "adalight" not in protocols:
        yield {"stream.receiver": "stream._serial"}
    if protocols.isdisjoint(_NETWORK):
        yield {"stream.receiver": "stream._network"}


def unused_imports(
    imports: Iterable[Name], usage: Usage, profile: Profile, implementation: str
) -> frozenset[Import]:
    """Those that can never run, with programs that have these `imports` and this `usage`."""
    words = usage.words | _profile_words(profile, implementation) | _library_words(imports)
    return frozenset(
        (f"sk6812.{importer}", f"sk6812.{pattern}")
        for unused in _unused(words, usage, profile)
        for importer, patterns in unused.items()
        for pattern in patterns.split()
    )
