"""A finished light: one state that a page, a button, Home Assistant and your own code all share."""

from .._base.checks import whole
from .._base.clock import sleep_ms, ticks_ms
from .._pixels import Pixels
from .._platform import const
from ._catalog import Catalog
from ._display import STILL, Display
from ._memory import collect_often
from ._presets import Presets
from ._store import Store
from ._zone import DIMMEST, Zone, checked

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    Fields = dict[str, Any]

__all__ = ["Lamp", "open_lamp"]

_LONGEST_FADE_MS = const(3_600_000)
_POLL_MS = const(10)
_TIMER_FADE_MS = const(5000)


class Lamp:
    """Keeps the state of one or more zones, shows it, and saves it.

    - `zones`: a `Strip`, a `Parallel` or a layout, or a list of (name, pixels) for several zones.
    - `name`: what controls call the lamp. It is kept as the attribute `name`.
    - `effects`: your own patterns and classes of effect, as a dict by name.
    - `fade_ms`: how long a change takes, up to an hour. It is kept as the attribute `fade_ms`.
    - `start`: "on", "off", or "last" for as it was left.
    - `file`: where the state and presets are saved. With None, they are not.

    `zones` is then a tuple of the zones' names, and `effects` a tuple of the effects' names.
    `revision` grows with each change, so a control can tell that it has something to show.
    `preset` is the number of the preset that is showing, or None.

    `controls` is a list of objects whose `poll(now_ms)` is called between frames, every 10 ms. It
    must not wait. If it returns True, it is called again at once. Append your own.
    """

    def __init__(
        self,
        zones: "Any",
        *,
        name: str = "Lamp",
        effects: "dict[str, Any] | None" = None,
        fade_ms: int = 500,
        start: str = "last",
        file: "str | None" = "sk6812_lamp.json",
    ) -> None:
        if start not in ("last", "on", "off"):
            raise ValueError(f"unknown start {start!r}; use 'last', 'on' or 'off'")
        self.name, self.fade_ms = name, whole("fade_ms", fade_ms, 0, _LONGEST_FADE_MS)
        named = [("main", zones)] if isinstance(zones, Pixels) else zones
        self._zones = [Zone(zone, pixels) for zone, pixels in named]
        self.zones = tuple(zone.name for zone in self._zones)
        if not self.zones or len(set(self.zones)) < len(self.zones):
            raise ValueError("a lamp needs one zone or more, each with a name of its own")
        self._display = Display([zone.painter for zone in self._zones])
        has_matrix = any(hasattr(pixels, "height") for _, pixels in named)
        self._catalog = Catalog(effects or {}, has_matrix, self._pause)
        self.effects = self._catalog.names
        self._presets = Presets(self.zones)
        self._resume = self.zones  # The zones that "on" brings back.
        self.preset: "int | None" = None
        self.revision = 0
        self._store = Store(file, self, self._snapshot)
        self.controls: "list[Any]" = [self._store]
        self._last_failure = ""
        self._is_running, self._uncounted_ms = False, 0
        from ._restore import restore

        restore(self, self._store, self._presets, start)

    @property
    def on(self) -> bool:
        """Whether any zone is on."""
        return bool(self._lit())

    @property
    def brightness(self) -> float:
        """That of the brightest zone that is on, or that "on" would bring back."""
        return max(self._find(name).state["brightness"] for name in self._lit() or self._resume)

    @property
    def presets(self) -> "dict[int, str]":
        """The name of each preset, by its number."""
        return self._presets.names()

    def state(self, zone: "str | None" = None) -> "Fields":
        """The state of the `zone` of that name, or of the first, with the keys that `set` takes.

        One of "color" and "kelvin" is None. "timer_s" is the time that is left, or 0.
        """
        return (self._zones[0] if zone is None else self._find(zone)).report()

    def options(self, effect: str) -> "list[Any]":
        """A record of each option of that `effect`, as its class's `options()` gives them.

        A `color` is left out where the zone's color sets it.
        """
        return self._catalog.options(self._catalog.spell(effect))

    def set(
        self,
        zones: "dict[str, Fields] | None" = None,
        *,
        preset: "int | None" = None,
        fade_ms: "int | None" = None,
        **changes: "Any",
    ) -> None:
        """Changes the state, and fades to it. If it raises, nothing has changed.

        - `zones`: changes for single zones, as in `{"left": {"effect": "fire"}}`. These come last.
        - `preset`: the number of a preset to recall first.
        - `fade_ms`: the length of this one fade.
        - `changes`: for the whole lamp. `on=True` brings back the zones that were on, and
          `brightness` keeps the zones' proportions.

        The changes are `on`; `brightness`, from 0.0 to 1.0, where 0 switches off; `color`, in any
        form that `sk6812.color.parse` takes, or else `kelvin`; `effect`, by name; its `options`, as
        a dict; and `timer_s`, the seconds until it switches off, with 0 for never.
        """
        fade_ms = whole(
            "fade_ms", self.fade_ms if fade_ms is None else fade_ms, 0, _LONGEST_FADE_MS
        )
        if not (zones is None or isinstance(zones, dict)):
            raise TypeError("zones must be a dict of changes, by the name of each zone")
        changes = checked(changes)
        wanted = {} if preset is None else self._presets.recall(preset)
        for layer in self._spread(changes, wanted), zones or {}:
            for name, fields in layer.items():
                wanted.setdefault(self._find(name).name, {}).update(checked(fields))

        lit, looks = self._lit(), [zone.look() for zone in self._zones]
        self._change(wanted, fade_ms)
        if not self.on:
            self._resume = lit or self._resume
        if any("on" in fields for fields in wanted.values()):
            self._display.switched_on = self.on
        if preset is not None or looks != [zone.look() for zone in self._zones]:
            self.preset = preset
        self.revision += 1

    def toggle(self) -> None:
        """Switches off if any zone is on, and otherwise on."""
        self.set(on=not self.on)

    def save_preset(self, name: str, number: "int | None" = None) -> int:
        """Keeps what is showing as a preset, of which there can be 16. Returns its number.

        - `name`: up to 32 characters.
        - `number`: from 1 to 250. By default, that of the preset with this name, or a free one.
        """
        lit = self._lit() or self._resume
        zones = {zone.name: dict(zone.look(), on=zone.name in lit) for zone in self._zones}
        self.preset = self._presets.save(name, number, zones)
        self.revision += 1
        return self.preset

    def delete_preset(self, number: int) -> None:
        """Forgets the preset of that `number`."""
        self._presets.delete(number)
        if self.preset == number:
            self.preset = None
        self.revision += 1

    def next_preset(self) -> None:
        """Recalls the preset after the one that was last recalled, if there is any."""
        self.set(preset=self._presets.following())

    def save(self) -> None:
        """Writes the file now. Otherwise that happens a few seconds after a change."""
        self._store.save()

    def step(self) -> int:
        """Shows a frame if one is due, and polls the controls. Returns the ms until it has more.

        Call it from a loop of your own.
        """
        is_busy = False
        for control in self.controls:
            try:
                self._advance()
                is_busy = control.poll(ticks_ms()) or is_busy
            except Exception as error:  # Nothing may put the light out.
                self._report("a control", error)
        return 0 if is_busy else min(self._display.wait_ms(), _POLL_MS)

    def run(self) -> None:
        """Runs the lamp for ever."""
        while True:
            sleep_ms(self.step())

    async def run_async(self) -> None:
        """`run()` as a coroutine for `asyncio`, beside tasks of your own."""
        import asyncio

        pause = getattr(asyncio, "sleep_ms", None) or (lambda ms: asyncio.sleep(ms / 1000))
        while True:
            await pause(self.step())

    def _find(self, name: str) -> Zone:
        if name not in self.zones:
            raise ValueError(f"no zone is called {name!r}; use one of {self.zones}")
        return self._zones[self.zones.index(name)]

    def _lit(self) -> "tuple[str, ...]":
        return tuple(zone.name for zone in self._zones if zone.state["on"])

    def _spread(self, changes: "Fields", recalled: "dict[str, Fields]") -> "dict[str, Fields]":
        """What `changes` to the whole lamp mean for each zone, once a preset is `recalled`."""
        states = {
            zone.name: dict(zone.state, **recalled.get(zone.name, {})) for zone in self._zones
        }
        lit = [name for name in states if states[name]["on"]] or self._resume
        brightest, spread = max(states[name]["brightness"] for name in lit), {}
        for name, state in states.items():
            spread[name] = fields = dict(changes)
            if changes.get("on"):
                fields["on"] = name in lit
            if "brightness" in changes:
                share = min(state["brightness"] / brightest, 1)
                fields["brightness"] = share * max(changes["brightness"], DIMMEST)
        return spread

    def _change(self, wanted: "dict[str, Fields]", fade_ms: int) -> None:
        """Every zone first does all that can fail, and only then does any take its change."""
        zones = [zone for zone in self._zones if wanted.get(zone.name)]
        try:
            for zone in zones:
                zone.prepare(wanted[zone.name], self._catalog)
            for zone in zones:
                zone.commit(fade_ms)
        except MemoryError:
            self._catalog.undo_import()
            raise
        finally:
            for zone in zones:
                zone.abandon()
            self._catalog.keep_only([zone.state["effect"] for zone in self._zones])

    def _pause(self) -> None:
        """Keeps the frames coming in the midst of a change, while an effect is loading."""
        if self._is_running:
            self._uncounted_ms += self._display.show_if_due()

    def _advance(self) -> None:
        """Shows a frame if one is due, and then sees to timers and to effects that have failed."""
        elapsed_ms = self._uncounted_ms + self._display.show_if_due()
        self._is_running, self._uncounted_ms = True, 0
        if not elapsed_ms:
            return
        for zone in self._zones:
            if zone.count_down(elapsed_ms):
                self._end_timers()
            if zone.painter.effect is STILL and not self._display.awaits_stream:
                self._make_again(zone)
            if zone.painter.failure:
                self._report(zone.state["effect"], zone.painter.failure)
                self.set({zone.name: {"effect": "solid"}})

    def _make_again(self, zone: Zone) -> None:
        """Brings back an effect that made room for a stream, or for a change that failed."""
        try:
            self.set({zone.name: {"options": {}}})
        except Exception as error:
            zone.painter.failure = error

    def _end_timers(self) -> None:
        """Timers that were set together end together, so that "on" brings all their zones back."""
        ended = {zone.name: {"on": False} for zone in self._zones if zone.is_ending()}
        self.set(ended, fade_ms=_TIMER_FADE_MS)

    def _report(self, culprit: str, error: Exception) -> None:
        try:
            failure = f"{culprit} failed: {error!r}"
        except MemoryError:
            failure = "out of memory"
        if failure != self._last_failure:
            self._last_failure = failure
            print(failure)

    def _snapshot(self) -> "tuple[Fields, Any]":
        """What `Store` writes: the state, and the JSON text of each preset."""
        zones = {zone.name: zone.report() for zone in self._zones}
        return {"zones": zones, "resume": self._resume}, self._presets.texts()


def open_lamp() -> Lamp:
    """The `Lamp` that the deployed profile's [lamp] describes, with its button and its network."""
    collect_often(True)
    from .. import profile
    from ._setup import add_controls, open_zones

    settings = profile.section("lamp", {})
    zones, passes = open_zones(settings)
    options = {key: settings[key] for key in ("name", "fade_ms", "start") if key in settings}
    lamp = Lamp(zones, effects=settings.get("modules"), **options)
    add_controls(lamp, lamp._display, settings, passes)
    return lamp
