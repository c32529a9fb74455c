"""Private. Opens what the profile's [lamp] names: its zones, its button and its network."""

from .. import _platform, profile

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    # A strip, one of its options, the value that the lamp gives it, and the one that it had.
    Default = tuple[Any, str, Any, Any]


def open_zones(settings: "dict[str, Any]") -> "tuple[list[tuple[str, Any]], list[Default]]":
    """Each zone's name and pixels, and the options that the lamp has chosen for their strips."""
    names = settings.get("zones") or profile.names()
    opener: "Any" = profile.open_strip
    if profile.section("layouts"):
        from ..layout import open_layout

        opener = open_layout
    zones = [(name, opener(name)) for name in names]

    defaults = []
    for name in settings.get("strips") or names:
        strip, given = dict(zones).get(name) or opener(name), profile.settings(name)
        for option, value in ("gamma", 2.2), ("white", "exact"):
            if option not in given and (option == "gamma" or strip.channels == 4):
                defaults.append((strip, option, value, getattr(strip, option)))
                setattr(strip, option, value)
    return zones, defaults


def add_controls(
    lamp: "Any", display: "Any", settings: "dict[str, Any]", defaults: "list[Default]"
) -> None:
    if "button" in settings:
        from ._button import Button

        lamp.controls.append(Button(lamp, settings["button"]))
    if "wifi" in settings or _is_on_a_pcs_network():
        from ._network import Network

        lamp.controls.append(Network(lamp, display, settings, defaults))


def _is_on_a_pcs_network() -> bool:
    """Whether this is a PC that has sockets, as it does when it simulates a board with a radio."""
    if not (_platform.on_cpython or _platform.chip() == "pc"):
        return False
    from ..stream._sockets import host_address

    if not host_address(None):
        print('the lamp has no page here; that takes a board with Wi-Fi, such as "pico-w"')
    return bool(host_address(None))
