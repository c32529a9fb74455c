"""Private. Opens what the profile's [lamp] names: its zones, its button and its network."""

from .. import _platform, profile
from .._base.clock import WRAP, ticks_ms
from .._platform import const
from ._memory import collect_often, forget, forget_setting_up, import_microdot

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    # A strip's output, its pass with the lamp's options, and its pass with the profile's alone.
    Passes = tuple[Any, Any, Any]

_FADE_IN_MS = const(600)  # The light has this long before the radio's start holds it up.


def open_zones(settings: "dict[str, Any]") -> "tuple[list[tuple[str, Any]], list[Passes]]":
    """Each zone's name and pixels, and the passes of the strips beneath."""
    names, spans = settings.get("zones") or profile.names(), settings.get("spans", {})
    strip_names = settings.get("strips") or names
    open_one: "Any" = profile.open_strip
    if not all(name in strip_names or name in spans for name in names):
        from ..layout import open_layout

        open_one = open_layout
    opened = {name: open_one(name) for name in strip_names}
    passes = [_choose_options(name, opened[name]) for name in strip_names]
    for name, (strip, start, count) in spans.items():
        from ._span import Span

        opened[name] = Span([(opened[strip], start, count)])
    return [(name, opened[name] if name in opened else open_one(name)) for name in names], passes


def _choose_options(name: str, strip: "Any") -> "Passes":
    """Gives a strip the gamma and white that suit a lamp, unless the profile has set them."""
    given, output = profile.settings(name), strip._output
    profiles = output.current
    if "gamma" not in given:
        strip.gamma = 2.2
    if "white" not in given and strip.channels == 4:
        strip.white = "exact"
    return output, output.current, profiles


def add_controls(
    lamp: "Any", display: "Any", settings: "dict[str, Any]", passes: "list[Passes]"
) -> None:
    if any("C" in str(strip.order) for strip in display.strips):
        from ._whites import Whites

        lamp.controls.append(Whites(lamp, display, passes))
    if "button" in settings:
        from ._button import Button

        lamp.controls.append(Button(lamp, display, settings["button"]))
    lamp.controls.append(_Starter(lamp, _start_network(lamp, display, settings, passes)))


class _Starter:
    """A control that takes one of the `steps` at a time, between frames, and then leaves."""

    def __init__(self, lamp: "Any", steps: "Iterator[None]") -> None:
        self._lamp, self._steps, self._made_ms = lamp, steps, ticks_ms()

    def poll(self, now_ms: int) -> None:
        if now_ms - self._made_ms & WRAP < _FADE_IN_MS:
            return
        forget_setting_up()
        for _ in self._steps:  # After an exception there are no more.
            return
        self._lamp.controls.remove(self)
        forget("lamp._setup")
        collect_often(False)


def _start_network(
    lamp: "Any", display: "Any", settings: "dict[str, Any]", passes: "list[Passes]"
) -> "Iterator[None]":
    network = _open_network(lamp.name, settings)
    if profile.section("time"):
        yield
        from ..timekeeper import open_timekeeper

        yield
        lamp.controls.append(open_timekeeper())  # It shares the network's station, if there is one.
    if not network:
        return

    def add(service: "Any") -> None:
        network.services.append(service)
        lamp.controls.append(service)

    lamp.controls.append(network)
    yield
    from ._live import Live

    live = Live(lamp, display, passes, settings.get("ddp_port", 4048))
    add(live)
    yield
    if "mqtt" in settings and _platform.implementation == "circuitpython":
        print("no MQTT on CircuitPython, whose sockets would stall the light")
    elif "mqtt" in settings:
        from ._home_assistant import HomeAssistant

        add(HomeAssistant(lamp, settings))
    # One import would load all of these, but hold up the light and leave the heap in pieces.
    yield
    import_microdot()
    yield
    from . import _http  # noqa: F401

    yield
    from . import _websocket  # noqa: F401

    yield
    from ._web import App

    yield
    app = App(lamp, display, live, network, settings)
    if "mqtt" not in settings:  # Otherwise its 10 KB may never be needed.
        yield
        app.wled()
    add(app.service)


def _open_network(name: str, settings: "dict[str, Any]") -> "Any":
    """The PC's network, or else the profile's Wi-Fi, or None."""
    is_pc = _platform.on_cpython or _platform.chip() == "pc"
    if not (is_pc or "wifi" in settings):
        return None
    from ..stream._sockets import host_address
    from ._network import Network

    host = host_address(settings.get("bind"))
    if host:
        import hashlib
        import socket

        # Clients know a lamp by its MAC address, so on a PC it makes one from its name.
        mac = b"\x02" + hashlib.sha256(name.encode()).digest()[:5]
        network = Network(None, socket, mac, settings.get("allow"))
        network.bind = network.address = host
        return network
    if "wifi" not in settings:
        print('the lamp has no page; that takes a board with Wi-Fi, such as "pico-w"')
        return None
    from ..stream import _wifi

    station = _wifi.create(settings["wifi"], settings["hostname"])
    return Network(station, station.sockets, station.mac, settings.get("allow"))
