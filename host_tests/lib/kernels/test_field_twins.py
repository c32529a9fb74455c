"""CircuitPython's twins of the field kernels stay close to the plain ones, and in bounds."""

import sys
from types import SimpleNamespace

import pytest

from sk6812 import effects
from sk6812_tools.sim import Simulator
from support.effort import THOROUGH
from support.firmware import shared_pico

# It has its own chance, so that firmware and the simulator meet the same cases.
HARNESS = """
import sys
from array import array
from sk6812._kernels import load, scattered, shades
state = 6812

def randint(least, most):
    global state
    state = (state * 3989 + 1) % 65521
    # `hash` makes it a small integer again, as the effects' arguments are.
    return least + hash((state * 65521 + state * 31 % 65521) * (most - least + 1) // 65521**2)

def edgy(least, most):
    return (least, most, randint(least, most), randint(least, most))[randint(0, 3)]

STOCK = bytes(randint(0, 255) for _ in range(601))

def noise(size):
    start = randint(0, 600)
    return bytearray((STOCK * (size // 601 + 2))[start : start + size])

def places(count):
    return array("H", bytes(byte & 15 for byte in noise(6 * count)))

random, GUARD = noise(256), noise(8)
with_white, without_white = noise(1024), noise(1024)
for at in range(3, 1024, 4):
    without_white[at] = 0

def table():
    return (with_white, without_white)[randint(0, 1)]

def climb(most):
    return randint(0, 1) * edgy(-most, most)

def grading():
    return ((256, 0), (edgy(-500, 530), edgy(-300 << 16, 300 << 16)))[min(randint(0, 3), 1)]

def difference(plain, name, arguments, shapes):
    '''The most by which a byte of the twin's differs, around the circle for `waves`.'''
    global channels, width, height, count
    twin, worst = load(plain.__name__.split(".")[-1]), 0
    for width, height in shapes:
        channels, count = randint(3, 4), width * height
        given, expected = arguments(), noise(count * channels)
        found = GUARD + expected + GUARD
        getattr(plain, name)(expected, *given)
        getattr(twin, name)(memoryview(found)[8:-8], *given)
        assert found[:8] == found[-8:] == GUARD
        if found[8:-8] != expected:
            for at, byte in enumerate(expected):
                apart = abs(found[8 + at] - byte)
                assert not (apart and at % channels)
                worst = max(worst, min(apart, 256 - apart) if name == "waves" else apart)
    assert plain.__name__ + "_ulab" in sys.modules
    return worst
"""
SINE = "from sk6812.effects._effect import sine_table\nsine = sine_table()"

# Each kernel's arguments, and how far its shades may be from the plain one's.
KERNELS = {
    "shades.noise": (
        """random, channels, width, height, edgy(0, 65535), edgy(0, 65535),
        edgy(0, 256) + (randint(0, 9) == 0), edgy(0, 256), edgy(80, 256)""",
        2,
    ),
    "shades.waves": (
        "sine, channels, width, height, edgy(0, 65535), edgy(16, 32768), edgy(85, 110)",
        2,
    ),
    "shades.polar": (
        "channels, width, height, height - 1, edgy(4, 99), edgy(0, 16), edgy(0, 255)",
        0,
    ),
    "shades.colorize": (
        "(table(), channels, width, height) + grading() + (climb((1 << 28) // height),)",
        0,
    ),
    "scattered.polar": (
        "places(count), places(1), channels, count, randint(1, 2), edgy(3, 99), 2, edgy(0, 255)",
        0,
    ),
    "scattered.colorize": (
        "(places(count), table(), channels, count, randint(0, 1)) + grading() + (climb(1 << 19),)",
        0,
    ),
}
# The smallest, those around one tile, and ones whose last tile is a single pixel or row.
SHAPES = [(1, 1), (63, 1), (64, 1), (400, 1), (401, 1), (1, 401), (900, 1), (2, 200), (200, 2)]
SHAPES += [(8, 8), (20, 15), (32, 8), (20, 21), (33, 31), (201, 2), (403, 2)]


def comparison(name, shapes):
    module, kernel = name.split(".")
    return f"difference({module}, {kernel!r}, lambda: ({KERNELS[name][0]}), {shapes})"


@pytest.mark.parametrize("name", KERNELS)
def test_a_twin_is_within_its_bound_of_the_plain_kernel(name):
    with Simulator("circuitpython-rp2040"):
        names = {}
        exec(HARNESS + SINE, names)
        assert eval(comparison(name, SHAPES * (100 if THOROUGH else 6)), names) <= KERNELS[name][1]


@pytest.mark.parametrize("image", ["cp9", "cp10"] if THOROUGH else ["cp10"])
def test_the_twins_are_within_their_bounds_on_firmware(image):
    pico = shared_pico(image)
    pico.exec(HARNESS + SINE, timeout_s=300)
    shapes = [(65, 1), (9, 8)]
    if THOROUGH:
        shapes = shapes * 3 + [(401, 1), (1, 401), (20, 21), (2, 200)]
    for name, (_, bound) in KERNELS.items():
        assert int(pico.exec(f"print({comparison(name, shapes)})", timeout_s=300)) <= bound, name


@pytest.mark.parametrize(
    ("count", "free_bytes", "is_loaded"),
    [(64, 90_000, True), (63, 90_000, False), (64, 30_000, False)],
)
def test_ulabs_loops_load_only_for_enough_pixels_and_with_room(count, free_bytes, is_loaded):
    with Simulator("circuitpython-rp2040"):
        from sk6812._kernels import room_circuitpython
        from sk6812._pixels import Pixels
        from sk6812.effects import Plasma

        room_circuitpython.gc = SimpleNamespace(collect=int, mem_free=lambda: free_bytes)
        pixels = Pixels(count, 3)
        Plasma(pixels).draw(0)
        assert any(pixels._buffer)
        assert ("sk6812._kernels.vectors" in sys.modules) == is_loaded


def refuse(*arguments):
    raise MemoryError


def test_a_view_that_fails_to_be_made_spoils_no_later_call(monkeypatch):
    with Simulator("circuitpython-rp2040"):
        from sk6812._kernels import vectors

        words = vectors.Words()
        words.clear(400)
        with monkeypatch.context() as patch, pytest.raises(MemoryError):
            patch.setattr(vectors, "as_vector", refuse)
            words.clear(100)
        assert len(words.clear(400)) == len(words.high) == 400


@pytest.mark.parametrize(
    ("name", "module", "allocator"),
    [
        ("fire", "_kernels.shades_ulab", "shades_of"),
        ("sparkle", "effects._glows_circuitpython", "_groups"),
    ],
)
def test_on_a_heap_that_has_filled_an_effect_draws_the_plain_picture(name, module, allocator):
    program = f"from sk6812 import Strip, effects\ns = Strip(2, 300)\nmake = effects.find('{name}')"
    with Simulator("rp2040") as sim:
        expected = list(sim.exec(program + "\nmake(s).draw(700)")["s"])
    with Simulator("circuitpython-rp2040") as sim:
        sim.exec(program + "\nmake(s).draw(0)")
        setattr(sys.modules[f"sk6812.{module}"], allocator, refuse)
        assert list(sim.exec("make(s).draw(700)")["s"]) == expected


def pictures(on_points):
    """Three effects in turn, which is more than the twins keep shapes for, as options change."""
    from sk6812 import effects
    from sk6812._pixels import Pixels
    from sk6812.layout import Matrix, Points

    pixels = Pixels(96, 3)
    cone = [(i * 7 % 11, i * 5 % 13, i) for i in range(96)]
    layout = Points(pixels, cone) if on_points else Matrix(pixels, 12, 8)
    spiral, ripple, sunrise = (
        effects.Spiral(layout),
        effects.Ripple(layout),
        effects.Sunrise(layout),
    )
    for frame, effect in enumerate((spiral, ripple, spiral, sunrise, ripple, spiral, spiral) * 2):
        spiral.arms = frame // 6
        effect.draw(777 * frame)
        yield bytes(pixels._buffer)


@pytest.mark.parametrize("on_points", [False, True])
def test_effects_that_take_turns_get_their_own_shapes(on_points):
    expected = list(pictures(on_points))
    with Simulator("circuitpython-rp2040"):
        assert list(pictures(on_points)) == expected


@pytest.mark.parametrize("name", ["aurora", "candle", "fire", "noise"])
@pytest.mark.parametrize(("width", "height"), [(300, 1), (20, 15), (32, 8)])
def test_two_layers_of_noise_move_a_color_by_at_most_5_entries_of_its_palette(name, width, height):
    def entries(effects):
        from sk6812._pixels import Pixels

        pixels = Pixels(width * height, 3)
        pixels.width, pixels.height = width, height
        effect = effects.find(name)(pixels, palette=[0x000000, 0x0000FF])
        for time_ms in range(0, 9000, 997):
            effect.draw(time_ms)
            yield from pixels._buffer[2::3]

    expected = list(entries(effects))
    with Simulator("circuitpython-rp2040"):
        from sk6812 import effects as simulated

        assert list(entries(simulated)) == pytest.approx(expected, abs=5)
