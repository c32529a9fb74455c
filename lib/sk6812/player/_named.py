"""Builds the players that the deployed profile describes.

The section is {"fps": 50, "zones": [(strip or layout, entries, options of the playlist)]}.
"""

from .. import profile
from . import Player, Zones

TOUR = ("rainbow", "comet", "noise", "twinkle", "fire", "plasma")


def default_targets(strips: "tuple[str, ...]", layouts: "list[str]") -> "tuple[str, ...]":
    """Where to play when the profile does not say: its only layout, or else every strip."""
    return tuple(layouts) if len(layouts) == 1 else strips


def open_named() -> "Player | Zones":
    layouts = [entry[0] for entry in profile.section("layouts", ())]
    section = profile.section("player") or {
        "fps": 50,
        "zones": [(name, TOUR, {}) for name in default_targets(profile.names(), layouts)],
    }
    players = []
    for target, entries, options in section["zones"]:
        if layouts:
            from ..layout import open_layout

            strip = open_layout(target)
        else:
            strip = profile.open_strip(target)
        players.append(Player(strip, fps=section["fps"]))
        players[-1].playlist(entries, **options)
    return players[0] if len(players) == 1 else Zones(*players, fps=section["fps"])
