"""A dim pattern that shows dead pixels and swapped channels, on each of the profile's strips.

First comes a count: one red pixel, two green, three blue and, on RGBW, four white. Other colors
mean a wrong order. Then the whole strip takes each color in turn, where a dead die leaves a gap.
Pixels with only white dies show a white for each color, and those with a warm and a cool die end
with each of the two alone.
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


def runs(strip: Strip) -> "list[tuple[str, int]]":
    """The order and the length of each stretch of equal pixels."""
    return [(strip.order, len(strip))] if isinstance(strip.order, str) else list(strip.order)


def color_ma(strip: Strip) -> float:
    """The most that one color draws at full level. It lights all three dies of "WWW"."""
    dies = sum(length * (3 if order == "WWW" else 1) for order, length in runs(strip))
    return dies * max(strip.variant.channel_ma)


def show_each_white(strips: "list[Strip]") -> None:
    """W lights the warm and the cool die together, so one that is dead would leave no gap."""
    usual = strips[0].white_die
    for index, name in (1, "warm"), (2, "cool"):
        print("all", name, "white")
        for strip in strips:
            strip.white_die = min(max(strip.variant.white_k[index], 2000), 15000)
            strip.show()
        time.sleep(STEP_S)
    for strip in strips:
        strip.white_die = usual


def main() -> None:
    try:
        names = profile.names()
    except ImportError:
        names = ()
    strips = [open_plain(name) for name in names] or [Strip(PIN, COUNT)]
    room_ma = BUDGET_MA - sum(len(strip) * strip.variant.idle_ma for strip in strips)
    full_ma = sum(map(color_ma, strips))
    level = max(1, min(int(255 * room_ma / full_ma), 32))
    channels = max(strip.channels for strip in strips)
    tunable = [strip for strip in strips if any("C" in order for order, _ in runs(strip))]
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
        if tunable:
            show_each_white(tunable)


if __name__ == "__main__":
    main()
