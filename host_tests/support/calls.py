"""Seeded random calls for a driver and its drop-in, and a player that runs them on a board.

A call is `(method, *arguments)`. `("=", name, value)` sets an attribute and `(".", name)` reads
one. `{"slice": (a, b, c)}` stands for a slice.
"""

import random

_PLAYER = """
class Slices:
    def __getitem__(self, index):
        return index

def play(pixels, calls):
    results = []
    for call in calls:
        name, given = call[0], list(call[1:])
        if given and isinstance(given[0], dict):
            start, stop, step = given[0]["slice"]
            given[0] = Slices()[start:stop:step]
        try:
            if name == "=":
                result = setattr(pixels, given[0], given[1])
            elif name == ".":
                result = getattr(pixels, given[0])
            elif name == "get":
                result = pixels[given[0]]
            elif name == "set":
                result = pixels[given[0]] = given[1]
            elif name in ("len", "list", "repr"):
                result = {"len": len, "list": list, "repr": repr}[name](pixels)
            else:
                result = getattr(pixels, name)(*given)
            results.append(repr(result))
        except Exception as error:
            results.append(type(error).__name__)
        pause()
    return results

# On a board the loop itself is slow enough to keep the stock drivers' frames apart.
pause = (lambda: None) if real else (lambda: time.sleep(0.001))
"""


def play(board, pin, construction, calls):
    """What each of `calls` on `construction` returns or raises, and the frames on `pin`."""
    if board.run("print('play' in globals())") != "True":
        board.run(f"real = {board.real}\n{_PLAYER}")
    wire = board.watch(pin)
    results = board.value(f"play({construction}, {calls!r})")
    board.run_ms(1)
    return results, wire.frames


class Dice(random.Random):
    """Mostly good arguments for a strip of `count` pixels, and some of every bad kind."""

    def __init__(self, seed, count):
        super().__init__(seed)
        self.count = count

    def sometimes(self, usual, *rare, chance=0.15):
        return self.choice(rare) if self.random() < chance else usual

    def index(self):
        count = self.count
        return self.sometimes(self.randrange(-count, count), count, -count - 1, 1.0, None, 99)

    def span(self):
        start = self.randrange(self.count)
        stop = self.choice((None, self.randint(start, self.count), 99))
        return {"slice": (self.choice((None, start)), stop, self.choice((None, None, 2, 3)))}

    def value(self):
        return self.sometimes(self.randrange(256), 0, 255, 300, -1, 12.75, 0.5, None, chance=0.1)

    def color(self):
        color = tuple(self.value() for _ in range(self.choice((3, 4))))
        gray, packed = (self.randrange(256),) * 3, self.randrange(1 << 24)
        return self.sometimes(color, list(color), gray, packed, color[:2], color * 2, chance=0.25)

    def calls(self, number, *makers):
        return [self.choice(makers)() for _ in range(number)]


def micropython_calls(seed, count, number):
    dice = Dice(seed, count)
    orders = ((1, 0, 2, 3), (0, 1, 2, 3), (2, 1, 0, 3))
    return [
        *dice.calls(
            number,
            *[lambda: ("set", dice.index(), dice.color())] * 4,
            lambda: ("get", dice.sometimes(dice.index(), dice.span())),
            lambda: ("fill", dice.color()),
            lambda: ("write",),
            lambda: dice.choice((("len",), ("list",), (".", "n"), (".", "bpp"), (".", "ORDER"))),
            lambda: dice.sometimes(("list",), ("=", "ORDER", dice.choice(orders)), chance=0.3),
        ),
        ("write",),
    ]


def adafruit_calls(seed, count, number):
    dice = Dice(seed, count)

    def assign_slice():
        span = dice.span()
        size = len(range(count)[slice(*span["slice"])])
        flat = [dice.randrange(256) for _ in range(size * dice.choice((3, 4)))]
        colors = [dice.color() for _ in range(size)]
        return "set", span, dice.sometimes(colors, flat, dice.color(), colors[1:], chance=0.4)

    members = ("n", "bpp", "byteorder", "auto_write")
    return [
        *dice.calls(
            number,
            *[lambda: ("set", dice.index(), dice.sometimes(dice.color(), 0x303030, 1 << 25))] * 3,
            assign_slice,
            lambda: ("get", dice.sometimes(dice.index(), dice.span(), chance=0.5)),
            lambda: ("fill", dice.color()),
            lambda: (dice.choice(("show", "write")),),
            lambda: ("=", "brightness", dice.choice((0, 0.125, 0.3, 0.75, 1, 2, -1, None))),
            lambda: dice.choice(((".", "brightness"), ("=", "auto_write", dice.random() < 0.3))),
            lambda: dice.choice((("len",), ("repr",), (".", dice.choice(members)))),
        ),
        ("show",),
        ("deinit",),
    ]


def pi_pico_calls(seed, count, number):
    dice = Dice(seed, count)

    def level():
        return dice.choice(((), (), (dice.randrange(256),), (42.5,)))

    def pixel():
        return dice.randrange(-1, count + 1)

    members = ("num_leds", "mode", "W_in_mode", "shift", "brightnessvalue", "transfer_mode")
    hue = lambda: dice.sometimes(dice.randrange(65536), 0, 65535, 70000, -500)  # noqa: E731
    return [
        *dice.calls(
            number,
            lambda: (
                "set_pixel",
                dice.sometimes(dice.index(), dice.span()),
                dice.color(),
                *level(),
            ),
            lambda: ("set", dice.sometimes(dice.index(), dice.span(), chance=0.5), dice.color()),
            lambda: ("set", dice.span(), [dice.color() for _ in range(dice.randint(2, count))]),
            lambda: ("set_pixel_line", pixel(), pixel(), dice.color(), *level()),
            lambda: (
                "set_pixel_line_gradient",
                *(pixel(), pixel(), dice.color(), dice.color(), *level()),
            ),
            lambda: dice.sometimes(("fill", dice.color(), *level()), ("clear",)),
            lambda: ("brightness", *dice.sometimes(level(), (0,), (300,))),
            lambda: (dice.choice(("rotate_left", "rotate_right")), *dice.choice(((), (pixel(),)))),
            lambda: ("colorHSV", hue(), dice.randrange(256), dice.randrange(256)),
            lambda: (dice.choice(("get", "get_pixel")), dice.index()),
            lambda: dice.choice((("len",), ("list",), (".", dice.choice(members)))),
            *[lambda: ("show",)] * 3,
        ),
        ("show",),
    ]
