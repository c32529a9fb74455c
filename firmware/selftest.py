"""A dim pattern that shows dead pixels and swapped channels, on each of the profile's strips.

First comes a count: one red pixel, two green, three blue and, on RGBW, four white. Other colors
mean a wrong order. Then the whole strip takes each color in turn, where a dead die leaves a gap.
"""

import time

from sk6812 import Strip, profile

PIN, COUNT = 2, 30  # For a board with no profile.
BUDGET_MA = 400  # Of a USB port's 500; the rest is for the board.
STEP_S = 2
COLORS = ("red", "green", "blue", "white")
WIRING = ("pin", "count", "variant", "order", "backend", "invert", "power_pin", "power_active_high")
KEPT = WIRING + ("max_ma",)


def open_plain(name: str) -> Strip:
    """Without gamma, white extraction and the like, which would hide or mix the channels."""
    return profile.open_strip(
        name, **{key: None for key in profile.settings(name) if key not in KEPT}
    )


def color(strip: Strip, channel: int, level: int) -> "list[int]":
    return [level if i == channel else 0 for i in range(strip.channels)]


def count_off(strip: Strip, level: int) -> None:
    strip.clear()
    for channel in range(strip.channels):
        start = channel * (channel + 1) // 2
        for i in range(start, min(start + channel + 1, len(strip))):
            strip[i] = color(strip, channel, level)


def main() -> None:
    try:
        names = profile.names()
    except ImportError:
        names = ()
    strips = [open_plain(name) for name in names] or [Strip(PIN, COUNT)]
    room_ma = BUDGET_MA - sum(len(strip) * strip.variant.idle_ma for strip in strips)
    full_ma = sum(len(strip) * max(strip.variant.channel_ma) for strip in strips)
    level = max(1, min(int(255 * room_ma / full_ma), 32))
    channels = max(strip.channels for strip in strips)
    while True:
        print("1 red, 2 green, 3 blue" + (", 4 white" if channels == 4 else ""))
        for strip in strips:
            count_off(strip, level)
            strip.show()
        time.sleep(STEP_S)
        for channel in range(channels):
            print("all", COLORS[channel])
            for strip in strips:
                strip.fill(color(strip, channel, level))
                strip.show()
            time.sleep(STEP_S)


if __name__ == "__main__":
    main()
