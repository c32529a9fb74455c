"""A light show on each of the profile's strips, dim enough to run from a USB port."""

from sk6812 import Strip, profile
from sk6812.player import Player, Zones

PIN, COUNT = 2, 30  # For a board with no profile.
BUDGET_MA = 400  # Of a USB port's 500; the rest is for the board.
MOST_PIXELS = 2000  # More get only the rainbow, which needs no memory for each.
SHOW = ("rainbow", "comet", "plasma", "twinkle", "fire")


def open_strips() -> "list[Strip]":
    try:
        names = profile.names()
    except ImportError:
        return [Strip(PIN, COUNT)]
    return [profile.open_strip(name) for name in names]


def dim(strips: "list[Strip]") -> None:
    """Lowers the brightness until even full white fits the budget, or is barely visible."""
    idle_ma = sum(len(strip) * strip.variant.idle_ma for strip in strips)
    white_ma = sum(len(strip) * sum(strip.variant.channel_ma[: strip.channels]) for strip in strips)
    steps = max(int(255 * (BUDGET_MA - idle_ma) / white_ma), 1)
    for strip in strips:
        strip.brightness = min(strip.brightness, steps / 255, 0.25)


def main() -> None:
    strips = open_strips()
    dim(strips)
    players = [Player(strip) for strip in strips]
    for player in players:
        player.play(SHOW[0])  # So that the show opens at once, and not with a fade from black.
        if sum(map(len, strips)) <= MOST_PIXELS:
            player.playlist(SHOW, duration_ms=8000)
    Zones(*players).run()


if __name__ == "__main__":
    main()
