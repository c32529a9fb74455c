"""Seeded calls on pixels and on a plain list of tuples, which must agree. Runs on any Python."""


class Dice:
    """The same numbers everywhere, which `random` does not give."""

    def __init__(self, seed):
        self.state = seed

    def below(self, limit):
        self.state = (self.state * 1103 + 12347) % 65521
        return self.state % limit

    def pick(self, *choices):
        return choices[self.below(len(choices))]


def good_color(dice, channels):
    """A color in one of its spellings, and the tuple that it reads back as."""
    values = [dice.pick(0, 255, dice.below(256)) for _ in range(dice.pick(3, channels))]
    red, green, blue, white = (bytes(values) + b"\0")[:4]
    spelling = dice.pick(
        tuple(values),
        values,
        white << 24 | red << 16 | green << 8 | blue,
        tuple(value + 0.75 for value in values),
        ",".join(map(str, values)),
    )
    return spelling, (red, green, blue, white)[:channels]


def bad_color(dice, channels):
    values = [dice.below(256) for _ in range(channels)]
    values[dice.below(channels)] = dice.pick(
        256, -1, 1 << 32, (1 << 64) + 1, 256.0, -0.5, None, "1"
    )
    return dice.pick(
        tuple(values),
        tuple(values),
        values,
        dice.pick((), (1, 2), (1,) * (channels + 1), -1, 1 << 8 * channels, (1 << 64) + 5),
        dice.pick(None, "redd", "255", 0.5),
    )


def refused(action, *kinds):
    try:
        action()
    except kinds:
        return True
    return False


class _Slices:
    def __getitem__(self, index):
        return index


def step(dice, pixels, model):
    count, channels = len(model), pixels.channels
    index = dice.below(2 * count + 4) - count - 2
    ends = [dice.pick(None, dice.below(2 * count + 4) - count - 2) for _ in range(2)]
    part = _Slices()[ends[0] : ends[1] : dice.pick(None, 1, 2, -1, -3)]
    # range() slices the same on every Python; MicroPython's lists take no steps in assignment.
    places = list(range(*part.indices(count)))
    color, stored = good_color(dice, channels)
    many = [good_color(dice, channels) for _ in places]
    colors = [spelling for spelling, _ in many]

    def assign(where, what):
        def action():
            pixels[where] = what

        return action

    move = dice.below(9)
    if move < 2 and not -count <= index < count:
        assert refused(assign(index, color), IndexError), index
        assert refused(lambda: pixels[index], IndexError), index
        assert refused(assign(index + (1 << 32), color), IndexError, OverflowError)
    elif move < 2:
        pixels[index], model[index] = color, stored
        assert pixels[index] == stored
    elif move == 2:
        pixels[part] = tuple(color) if isinstance(color, list) else color
        for place in places:
            model[place] = stored
    elif move == 3:
        pixels[part] = dice.pick(colors, (spelling for spelling in colors))
        for i, place in enumerate(places):
            model[place] = many[i][1]
    elif move == 4:
        pixels.fill(color)
        model[:] = [stored] * count
    elif move == 5:
        bad = bad_color(dice, channels)
        assert refused(assign(index % count, bad), ValueError, TypeError), bad
        assert refused(lambda: pixels.fill(bad), ValueError, TypeError), bad
    elif move == 6:
        assert refused(assign(part, colors + colors[:1] or [color]), ValueError)
        if colors:
            assert refused(assign(part, colors[1:]), ValueError)
            colors[-1] = bad_color(dice, channels)
            assert refused(assign(part, colors), ValueError, TypeError), colors
    elif move == 7:
        data = b"".join(bytes(values) for _, values in many)
        data = dice.pick(data, bytearray(data), memoryview(b"x" + data)[1:])
        if 0 <= index <= count - len(many):
            pixels.load(data, index)
            model[index : index + len(many)] = [values for _, values in many]
        else:
            assert refused(lambda: pixels.load(data, index), IndexError)
    else:
        assert pixels[part] == [model[place] for place in places]
    assert list(pixels) == model, (move, index, part, color)


def compare(make, seeds, steps):
    """`make(count, channels)` gives the pixels. Returns the number of steps that agreed."""
    done = 0
    for seed in seeds:
        dice, count, channels = Dice(seed), 1 + seed * 7 % 9, 3 + seed % 2
        pixels, model = make(count, channels), [(0,) * channels] * count
        for _ in range(steps):
            step(dice, pixels, model)
            done += 1
    return done
