"""Plays effects at a steady frame rate, with playlists and cross-fades."""

import gc

from .. import _kernels, effects
from .._base.checks import flag, whole
from .._pixels import Pixels
from .._platform import const
from ..effects._controls import Controlled
from ..effects._effect import Effect, period_of
from ._loop import LONGEST_MS, Loop

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from ..color import Color

__all__ = ["Player", "Zones", "open_player"]

_GARBAGE_BYTES = const(8000)  # Between collections, while a player with media is opened.

_mix = _kernels.load("bulk").mix


def _wrapped_age(effect: "Any", age_ms: int) -> int:
    """`age_ms`, less whole periods of `effect` once it passes six days.

    That keeps it under 2**30, above which MicroPython allocates. A pattern has no period, so its
    age goes on growing.
    """
    while age_ms >= 1 << 29:
        if isinstance(effect, Controlled) and not isinstance(effect, Effect):
            break
        period_ms = period_of(effect)
        age_ms -= (1 << 28) // period_ms * period_ms
    return age_ms


def _maker_of(effect: "Any", options: "dict[str, Any]") -> "Any":
    """What to call with the strip and `options`. The caller does that, to save a thread's stack."""
    if isinstance(effect, str):
        return effects.find(effect)
    if isinstance(effect, type):
        return effect
    if options:
        raise TypeError("options go with an effect's name or class; this one is already made")
    return lambda _: effect


def _checked(effect: "Any") -> "Any":
    if not hasattr(effect, "draw"):
        raise TypeError("an effect is a name, or has a method draw(time_ms)")
    return effect


class Player(Loop):
    """Draws and shows effects at a steady frame rate.

    - `strip`: a `Strip`, a `Parallel` or a layout. It is kept as the attribute `strip`.
    - `fps`: frames a second, from 1 to 1000.

    Say what to play with `play`, `fade_to` or `playlist`, which return at once. A callback or an
    effect may call them at any moment. Then call `run`, `run_async` or `step`.

    An effect is a name, a class, a pattern, or any object whose `draw(time_ms)` sets the pixels
    of `strip`. Times can be up to a day.
    """

    names = staticmethod(effects.names)
    """The name of every effect, as `sk6812.effects.names()` gives them."""
    find = staticmethod(effects.find)
    """The class of the effect called `name`, as `sk6812.effects.find(name)` gives it."""

    def __init__(self, strip: Pixels, *, fps: int = 50) -> None:
        if not (isinstance(strip, Pixels) and hasattr(strip, "show")):
            raise TypeError("a player needs a Strip, a Parallel or a layout")
        super().__init__(getattr(strip, "strips", (strip,)), fps)
        self.strip = strip
        self._effect: "Any" = None
        # A fade mixes `_effect` with the picture in `_before`. `_leaving` is the effect that
        # redraws that picture for each frame, or None if the picture stands still.
        self._leaving: "Any" = None
        self._before = bytearray()
        self._age_ms = self._leaving_age_ms = self._fade_ms = 0
        self._fresh = False  # `_effect` has yet to draw its first frame, which is at age 0.
        self._playlist: "Any" = None
        # A callback, or the effect itself, may start another effect while a frame is being drawn.
        # That one waits in `_next` until the next frame.
        self._drawing = False
        self._next: "Any" = None
        self._next_fade_ms = 0
        self._after_error = False  # The frame before the one being drawn ended in an exception.

    @property
    def effect(self) -> "Any":
        """The effect that is playing or fading in, or None."""
        return self._effect if self._next is None else self._next

    @property
    def name(self) -> "str | None":
        """The name of `effect` as in `names()`, or None.

        For your own effect it is that of its class, or of its pattern's function.
        """
        effect = self.effect
        if effect is None:
            return None
        kind = type(effect)
        package, _, name = getattr(kind, "__module__", "").rpartition(".")
        return name if package == effects.__name__ else kind.__name__

    @property
    def fading(self) -> bool:
        """True while a cross-fade is under way."""
        return (self._fade_ms if self._next is None else self._next_fade_ms) > 0

    def play(self, effect: "Any", *, fade_ms: int = 0, **options: "Any") -> None:
        """Plays one effect, and ends any playlist.

        - `effect`: a name, a class, or an object with `draw(time_ms)`.
        - `fade_ms`: the length of the cross-fade, during which both effects keep moving.
        - `options`: the effect's own, if it is given as a name or a class.
        """
        fade_ms = whole("fade_ms", fade_ms, 0, LONGEST_MS)
        make = _maker_of(effect, options)
        self._start(_checked(make(self.strip, **options)), fade_ms)
        self._playlist = None

    def fade_to(self, color: "Color", duration_ms: int = 1000) -> None:
        """Fades from whatever is showing to one steady `color`, over `duration_ms`."""
        from ..effects.solid import Solid

        self.play(Solid, fade_ms=whole("duration_ms", duration_ms, 0, LONGEST_MS), color=color)

    def playlist(
        self,
        entries: "Sequence[Any]",
        *,
        duration_ms: int = 30000,
        fade_ms: int = 1000,
        shuffle: bool = False,
        repeat: bool = True,
    ) -> None:
        """Plays effects in turn.

        - `entries`: a list of 1 to 256. Each is an effect, or a dict of its "name", its options,
          and if need be its own "duration_ms" and "fade_ms".
        - `duration_ms`: how long each entry plays.
        - `fade_ms`: how much of that, at its start, is a cross-fade from the one before.
        - `shuffle`: plays them in a new random order each time round.
        - `repeat`: starts again after the last entry. Without it, the last one stays.
        """
        from ._playlist import Playlist, read_entries

        shuffle, repeat = flag("shuffle", shuffle), flag("repeat", repeat)
        # Every effect is made at once, so that a mistake shows now and no import stalls a frame.
        made = []
        for effect, options, lasts_ms, fades_ms in read_entries(entries, duration_ms, fade_ms):
            make = _maker_of(effect, options)
            made.append((_checked(make(self.strip, **options)), lasts_ms, fades_ms))
        playlist = Playlist(made, shuffle, repeat)
        if playlist.fades:
            self._make_room()
        self._start(playlist.effect, playlist.fade_ms)
        self._playlist = playlist

    def skip(self) -> None:
        """Goes on to the playlist's next entry, if there is one."""
        playlist = self._playlist
        if playlist and playlist.advance():
            self._start(playlist.effect, playlist.fade_ms)

    def _make_room(self) -> None:
        """Makes the buffer for fades, when the first is asked for."""
        if len(self._before) < len(self.strip._buffer):
            self._before = bytearray(len(self.strip._buffer))

    def _keep_picture(self) -> None:
        """Copies what the strip holds to `_before`."""
        self.strip._pull()
        pixels = self.strip._buffer  # A user may have assigned a `strip` of any length.
        _kernels.copy(self._before, 0, pixels, 0, min(len(pixels), len(self._before)))

    def _start(self, effect: "Any", fade_ms: int) -> None:
        if fade_ms:
            self._make_room()
        self._next, self._next_fade_ms = effect, fade_ms
        if not self._drawing:
            self._take_next()

    def _take_next(self) -> None:
        effect, fade_ms, self._next = self._next, self._next_fade_ms, None
        if effect is not None:
            self._switch(effect, fade_ms)

    def _switch(self, effect: "Any", fade_ms: int) -> None:
        if fade_ms:
            self._keep_picture()
        # A fade starts from a still if another is under way, so that nothing jumps, or if the
        # effect has just failed, and would fail again.
        from_still = self._fade_ms or self._after_error
        self._leaving = self._effect if fade_ms and not from_still else None
        self._leaving_age_ms = self._age_ms
        self._effect, self._fade_ms = effect, fade_ms
        self._age_ms, self._fresh = 0, True

    def _advance(self, elapsed_ms: int) -> None:
        self._after_error = self._drawing  # Only an exception leaves it true.
        if self._after_error:
            self._leaving = None  # It may be the one that failed. Its last picture stays.
        self._drawing = True
        if self._next is not None:
            self._take_next()
        if self._effect is not None:
            self._keep_time(elapsed_ms)
            self._paint(self._age_ms, self._fade_ms)
        self._drawing = self._after_error = False

    def _keep_time(self, elapsed_ms: int) -> None:
        """Ages both effects, and ends the fade or the playlist's entry if its time is up."""
        if self._leaving is not None:
            self._leaving_age_ms = _wrapped_age(self._leaving, self._leaving_age_ms + elapsed_ms)
        if not self._fresh:
            self._age_ms = _wrapped_age(self._effect, self._age_ms + elapsed_ms)
        if self._age_ms >= self._fade_ms:
            self._fade_ms, self._leaving = 0, None
        playlist = self._playlist
        if playlist and self._age_ms >= playlist.duration_ms and self._next is None:
            over_ms = self._age_ms - playlist.duration_ms
            if playlist.advance():
                self._switch(playlist.effect, playlist.fade_ms)
                # Count the overrun toward the new entry, so that the playlist does not drift. After
                # a stall longer than that entry, play it from its start.
                self._age_ms = over_ms if over_ms < playlist.duration_ms else 0
        self._fresh = False

    def _paint(self, age_ms: int, fade_ms: int) -> None:
        if self._leaving is not None:
            self._leaving.draw(self._leaving_age_ms)
            self._keep_picture()
        self._effect.draw(age_ms)
        if age_ms < fade_ms:
            coarse = 5 if fade_ms >> 21 else 0  # Drop low bits, to stay under 2**30.
            weight = 256 - (age_ms >> coarse << 8) // (fade_ms >> coarse)
            self._mix_in(self.strip, weight)

    def _mix_in(self, strip: Pixels, weight: int) -> None:
        strip._pull()
        _mix(strip._buffer, self._before, min(len(strip._buffer), len(self._before)), weight)
        strip._push()


class Zones(Loop):
    """Runs several `players` as one, each on its own layout, at `fps` frames a second.

    A strip that they share is shown once a frame. The attribute `players` is a tuple of them.
    """

    def __init__(self, *players: Player, fps: int = 50) -> None:
        if not players or not all(isinstance(player, Player) for player in players):
            raise TypeError("give one or more players, as in Zones(left, right)")
        strips: "list[Any]" = []
        for player in players:
            if players.count(player) > 1:
                raise ValueError("a player is given twice; give each once")
            strips += [strip for strip in player._strips if strip not in strips]
        super().__init__(tuple(strips), fps)
        self.players = players

    def _advance(self, elapsed_ms: int) -> None:
        for player in self.players:
            player._advance(elapsed_ms)


def _with_classes(entries: "Any", own: "dict[str, Any]", layered: "Any") -> "list[dict[str, Any]]":
    """A profile's `entries`, with the class in place of the name of each of the `own` effects.

    `layered` are the names of those effects whose "layers" are entries again.
    """
    found = []
    for entry in entries:
        found.append(dict(entry, name=own.get(entry["name"], entry["name"])))
        if entry["name"] in layered:
            found[-1]["layers"] = _with_classes(entry["layers"], own, layered)
    return found


def open_player() -> "Player | Zones":
    """What the deployed profile's [player] describes: a `Player`, or `Zones` for several."""
    from .. import profile

    if not (profile.section("player", {}).get("has_media") and hasattr(gc, "threshold")):
        return _open(profile)
    # MicroPython collects only when the heap is full, so what stays ends up all over it. A Pico W
    # with layers then had 50 KB free, and no run of 2 KB for a font.
    before = gc.threshold()
    gc.threshold(_GARBAGE_BYTES)
    try:
        return _open(profile)
    finally:
        gc.threshold(before)


def _open(profile: "Any") -> "Player | Zones":
    from ._playlist import TOUR, default_targets

    layouts = [name for name, _, _, _ in profile.section("layouts", ())]
    # Each zone is the name of a strip or layout, and the arguments for its playlist.
    section = profile.section("player") or {
        "fps": 50,
        "zones": [(name, TOUR, {}) for name in default_targets(profile.names(), layouts)],
    }
    # The classes of the user's own effects, by name.
    own = {}
    for name, module in section.get("modules", {}).items():
        own[name] = getattr(__import__(module), name)
    players = []
    for target, entries, options in section["zones"]:
        if layouts:
            from ..layout import open_layout

            strip = open_layout(target)
        else:
            strip = profile.open_strip(target)
        if own:
            entries = _with_classes(entries, own, section.get("layered", ()))
        players.append(Player(strip, fps=section["fps"]))
        players[-1].playlist(entries, **options)
    player = players[0] if len(players) == 1 else Zones(*players, fps=section["fps"])
    if profile.section("time"):
        from ..timekeeper import open_timekeeper

        player.timekeeper = open_timekeeper()
    return player
