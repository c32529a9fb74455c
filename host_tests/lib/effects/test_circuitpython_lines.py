"""On CircuitPython, effects that slide or twinkle keep their work from frame to frame.

Each picture is compared with what the plain kernels draw on the host, which keep nothing.
"""

import random
from contextlib import contextmanager
from functools import partial

import numpy as np
import pytest

from sk6812 import effects
from sk6812._kernels.streak import streak
from sk6812_tools.deploy.library import sources_for
from sk6812_tools.deploy.target import CIRCUITPYTHON, MICROPYTHON
from support.firmware import CIRCUITPYTHONS
from support.ports import emulated, simulated

PRELUDE = """
from binascii import hexlify
from sk6812 import effects
from sk6812._pixels import Pixels

def stage(name, shape, options):
    width, height, channels = shape
    pixels = Pixels(width * height, channels)
    if height > 1:
        pixels.width, pixels.height = width, height
    return pixels, effects.find(name)(pixels, **options)

def film(name, shape, options, script):
    pixels, effect = stage(name, shape, options)
    frames = []
    for time_ms, changes in script:
        for option in changes:
            setattr(effect, option, changes[option])
        pixels.fill(0x5A5A5A)
        effect.draw(time_ms)
        frames.append(hexlify(pixels._buffer).decode())
    return frames
"""
HOST = {}
exec(PRELUDE, HOST)


@contextmanager
def circuitpython():
    """While it is open, `sk6812` is the board's copy. So the host draws before or after."""
    with simulated("circuitpython-rp2040") as board:
        board.run(PRELUDE)
        yield board


def as_array(frames):
    return np.array([list(bytes.fromhex(frame)) for frame in frames])


def film_on(board, *arguments):
    return as_array(board.value(f"film(*{arguments!r})"))


def simulated_film(*arguments):
    with circuitpython() as board:
        return film_on(board, *arguments)


def plain_film(*arguments):
    return as_array(HOST["film"](*arguments))


def at(times_ms):
    return [(time_ms, {}) for time_ms in times_ms]


def any_options(chance, name, shape):
    """A value for each option but the period."""

    def color(most=256):
        return tuple(chance.randrange(most) for _ in range(shape[2]))

    values = {
        "background": color(40),
        "color": color(),
        "colors": [color() for _ in range(chance.randint(1, 3))],
        "count": chance.randint(1, 3),
        "density": chance.choice((0, 0.1, 0.5, 1)),
        "head": color(),
        "length": chance.choice((None, 1, 3, 4, 25, 255, 257, 1024, 1025, 65535)),
        "palette": chance.choice(("party", [color()], [color(), color()])),
        "reverse": chance.random() < 0.5,
        "seed": chance.randrange(99),
        "spacing": chance.choice((2, 7, 128)),
        "tail": chance.choice((None, 2, 9, shape[0] // 2 + 2, shape[0] + 1, 2000)),
    }
    names = [each.name for each in effects.find(name).options()]
    return {option: values[option] for option in names if option != "period_ms"}


def any_script(chance, name, shape, frames):
    """Mostly play, with pauses, jumps either way and new options."""
    time_ms = chance.choice((0, 300 * 16384 - 90, 2**40))  # The count of periods wraps at 16384.
    for _ in range(frames):
        time_ms += chance.choice((20, 20, 20, 20, 0, 1, 130, 290, 400, -20, 77777))
        options = any_options(chance, name, shape) | {"period_ms": chance.randint(20, 3000)}
        changed = chance.sample(sorted(options), chance.choice((0, 0, 0, 1, 2)))
        yield time_ms, {option: options[option] for option in changed}


def check_the_same(film, name, shape, frames):
    chance = random.Random(f"{name} {shape}")
    options = any_options(chance, name, shape) | {"period_ms": 300}
    arguments = name, shape, options, list(any_script(chance, name, shape, frames))
    assert (film(*arguments) == plain_film(*arguments)).all(), arguments


def check_within_a_pixel(film, name, shape, frames):
    """Each byte is one that the plain picture passes through, within 0.8 of a pixel's shift."""
    chance = random.Random(f"{name} {shape}")
    first, script, ranges = any_options(chance, name, shape), [], []
    period_ms, options = chance.choice((500, 3000)), first
    for frame in range(frames):
        changes = any_options(chance, name, shape) if frame % 3 == 2 else {}
        time_ms, options = chance.randrange(9000), options | changes
        script.append((time_ms, changes))
        if name == "comet":
            pixels = shape[0]
        else:
            pixels = options.get("spacing") or options["length"] or min(shape[0] * shape[1], 1000)
        # On the host, all is 100 times as slow, for the pictures between whole milliseconds.
        nearby = 100 * (time_ms + np.linspace(-0.8, 0.8, 33) * period_ms / pixels)
        slow = options | {"period_ms": 100 * period_ms}
        passed = plain_film(name, shape, slow, at(nearby))
        missed = abs(np.diff(passed, axis=0)).max(axis=0) // 2 + 1  # A peak between two pictures.
        ranges.append((passed.min(axis=0) - missed, passed.max(axis=0) + missed))
    drawn = film(name, shape, first | {"period_ms": period_ms}, script)
    for frame, (least, most) in zip(drawn, ranges, strict=True):
        assert ((least <= frame) & (frame <= most)).all(), (name, first, script)


# Width, height and channels.
SHAPES = [(1, 1, 3), (3, 1, 4), (4, 1, 3), (30, 1, 4), (45, 3, 3), (300, 1, 3)]
SHAPES += [(1024, 1, 4), (1025, 1, 3)]
every_shape = pytest.mark.parametrize("shape", SHAPES, ids=str)


@every_shape
@pytest.mark.parametrize("name", ["twinkle", "sparkle", "color_cycle", "meteor", "scanner"])
def test_the_picture_is_the_plain_one_whatever_came_before(name, shape):
    check_the_same(simulated_film, name, shape, 40)


@every_shape
@pytest.mark.parametrize("name", ["rainbow", "flow", "chase", "comet"])
def test_a_sliding_picture_is_under_a_pixel_from_the_plain_one(name, shape):
    check_within_a_pixel(simulated_film, name, shape, 12 if shape[0] < 1000 else 4)


@pytest.mark.parametrize("name", ["rainbow", "chase", "comet"])
@pytest.mark.parametrize("count, period_ms", [(8, 2000), (8, 60000), (30, 10000), (300, 60000)])
def test_slow_motion_is_as_smooth_as_the_plain_one(name, count, period_ms):
    arguments = name, (count, 1, 3), {"period_ms": period_ms}, at(range(700, 1500, 20))
    films = simulated_film(*arguments), plain_film(*arguments)
    jump, plain_jump = (abs(np.diff(each, axis=0)).max() for each in films)
    assert 0 < jump <= 1.5 * plain_jump + 1


@pytest.mark.parametrize("name", ["rainbow", "comet"])
def test_a_new_pace_moves_a_sliding_picture_by_under_a_pixel(name):
    script = [(777, {}), *((777, {"period_ms": each}) for each in (20, 9000, 100_000, 3500))]
    frames = simulated_film(name, (300, 1, 3), {}, script).reshape(len(script), 300, 3)
    one_pixel = abs(np.roll(frames[0], 1, axis=0) - frames[0]).sum()
    assert abs(frames - frames[0]).sum(axis=(1, 2)).max() < one_pixel


@pytest.mark.parametrize(
    "name, module, kernel, calls",
    [
        ("rainbow", "_moving", "_sweep", 1),
        ("comet", "comet", "streak", 4),  # A head and a tail, at each end of the line.
        ("twinkle", "twinkle", "_twinkle", 0),
    ],
)
def test_fifty_frames_need_the_kernel_for_one_at_most(name, module, kernel, calls):
    with circuitpython() as board:
        board.run(f"""
            module, calls = __import__("sk6812.effects.{module}", None, None, ("",)), []
            real = module.{kernel}
            module.{kernel} = lambda *arguments: calls.append(real(*arguments))
        """)
        frames = film_on(board, name, (300, 1, 3), {}, at(range(0, 1000, 20)))
        assert board.value("len(calls)") == calls
    assert len(np.unique(frames, axis=0)) == 50


def any_streaks(chance, number):
    for _ in range(number):
        count, channels = chance.choice((41, 256, 257, 600)), chance.choice((3, 4))
        tail = chance.randrange(39 << 8, chance.choice((count, 65535)) + 1 << 8)
        head = chance.randrange(-300, (count << 8) + tail) & chance.choice((~0, ~255))
        grain = chance.choice((0, chance.randint(1, 32767)))
        color = bytes(chance.choice((0, 255, chance.randrange(256))) for _ in range(8))
        yield color, 4, channels, count, head, tail, chance.randrange(2), grain


STREAKS = """
from binascii import crc32
def checksums(streak, cases):
    sums = []
    for case in cases:
        buffer = bytearray(b"\\0\\x09\\0\\xc8\\0" * 480)
        streak(buffer, *case)
        sums.append(crc32(buffer))
    return sums
"""
exec(STREAKS, HOST)


def streaks_on(board, cases):
    board.run(STREAKS + "from sk6812 import _kernels\nkernel = _kernels.load('streak')")
    assert board.value("kernel.__name__").endswith("_circuitpython")
    return board.value(f"checksums(kernel.streak, {cases!r})")


def test_ulab_draws_the_plain_streak():
    cases = list(any_streaks(random.Random(1), 400))
    with circuitpython() as board:
        drawn = streaks_on(board, cases)
    assert drawn == HOST["checksums"](streak, cases)


def test_a_streak_that_runs_out_of_memory_halfway_is_finished_by_the_plain_loop():
    cases = [(b"\xff\x80\x01", 0, 3, 600, 590 << 8, 550 << 8, 0, 0)]
    with circuitpython() as board:
        board.run("""
            from sk6812._kernels import streak_circuitpython as twin
            real, calls = twin._smooth, []
            def smooth(faded):
                calls.append(1)
                if len(calls) == 2:
                    raise MemoryError
                return real(faded)
            twin._smooth = smooth
        """)
        drawn = streaks_on(board, cases)
        assert board.value("len(calls)") == 2
    assert drawn == HOST["checksums"](streak, cases)


def test_without_memory_for_a_reel_each_frame_is_drawn():
    arguments = "rainbow", (70, 1, 3), {"length": 30}, at((123, 2345))
    with circuitpython() as board:
        board.run("""
            from sk6812.effects import _reel_circuitpython as module
            def refuse(*_):
                raise MemoryError
            module._Reel = refuse
        """)
        drawn = film_on(board, *arguments)
    assert (drawn == plain_film(*arguments)).all()


def test_only_circuitpython_is_given_the_files():
    files = {f"sk6812/effects/_{name}_circuitpython.py" for name in ("reel", "glows")}
    assert files <= sources_for(CIRCUITPYTHON).keys()
    assert not files & sources_for(MICROPYTHON).keys()


@pytest.mark.parametrize("image", CIRCUITPYTHONS)
def test_firmware_draws_the_same_and_what_it_keeps_is_bounded(image, request):
    with emulated(image, request.session) as board:
        board.run(PRELUDE)
        film = partial(film_on, board)
        check_the_same(film, "twinkle", (20, 1, 3), 8)
        check_the_same(film, "sparkle", (20, 1, 4), 8)
        check_within_a_pixel(film, "rainbow", (20, 1, 4), 3)
        check_within_a_pixel(film, "comet", (20, 2, 3), 3)
        cases = list(any_streaks(random.Random(2), 8))
        assert streaks_on(board, cases) == HOST["checksums"](streak, cases)
        board.run("""
            import gc
            def kept(name, count):
                pixels = Pixels(count, 4)
                gc.collect()
                before = gc.mem_alloc()
                effect = effects.find(name)(pixels)
                gc.collect()
                return gc.mem_alloc() - before
        """)
        assert max(board.value("[kept('rainbow', 4000), kept('comet', 4000)]")) < 6500
