"""What holds for every effect."""

import ast
import inspect
import random
import shutil

import numpy as np
import pytest

from sk6812 import effects, layout
from sk6812._pixels import Pixels
from sk6812_tools.paths import LIBRARY

NAMES = effects.names()
every_effect = pytest.mark.parametrize("name", NAMES)
TIMES_MS = range(0, 24000, 173)


def options_of(name):
    return inspect.signature(effects.find(name)).parameters


def having(option):
    return pytest.mark.parametrize("name", [name for name in NAMES if option in options_of(name)])


def film(name, pixels, times_ms=TIMES_MS, **options):
    effect = effects.find(name)(pixels, **options)
    frames = []
    for time_ms in times_ms:
        assert effect.draw(time_ms) is None
        frames.append(bytes(pixels._buffer))
    return frames


def test_the_list_has_every_module_and_the_promised_effects():
    modules = [file.stem for file in (LIBRARY / "effects").glob("[a-z]*.py")]
    assert sorted(modules) == sorted([*NAMES, "clip", "clock", "layers", "text"])
    assert len(NAMES) >= 20
    from sk6812.effects import BouncingBalls, ScrollingText

    assert effects.find(" Bouncing-Balls") is BouncingBalls
    assert effects.find("scrolling text") is ScrollingText
    assert all(getattr(effects, name) for name in effects.__all__)


def test_its_module_can_be_imported_from_the_package_on_micropython(unix_port):
    program = "".join(
        f"from sk6812.effects import {name}\nprint({name}.__name__)\n" for name in NAMES
    )
    assert unix_port.run(program).split() == [f"sk6812.effects.{name}" for name in NAMES]


def test_an_unknown_effect_points_to_the_list():
    with pytest.raises(ValueError, match=r"no effect is called '_effect'.*names"):
        effects.find("_effect")
    assert not hasattr(effects, "FIRE")
    assert not hasattr(effects, "Disco")


@every_effect
@pytest.mark.parametrize("channels", [3, 4])
def test_it_lights_and_moves_on_any_shape_from_one_pixel_up(name, channels):
    for width, height in ((1, 1), (2, 1), (3, 1), (13, 1), (1, 5), (2, 2), (5, 3)):
        pixels = Pixels(width * height, channels)
        frames = film(name, pixels if height == 1 else layout.Matrix(pixels, width, height))
        assert max(map(max, frames)) > 90, (width, height)
        assert len(set(frames)) > 1 or name == "solid", (width, height)


@every_effect
def test_the_picture_depends_on_the_time_alone(name):
    in_turn = dict(zip(TIMES_MS, film(name, Pixels(20, 4)), strict=True))
    pixels, chance = Pixels(20, 4), random.Random(1)
    effect = effects.find(name)(pixels)
    for time_ms in chance.sample(TIMES_MS, 20):
        pixels.load(chance.randbytes(80))
        effect.draw(time_ms + 0.25)
        assert pixels._buffer == in_turn[time_ms]


@every_effect
def test_rgbw_shows_the_same_colors_with_white_off(name):
    rgb, rgbw = (
        np.frombuffer(b"".join(film(name, Pixels(17, channels), TIMES_MS[::9])), np.uint8)
        for channels in (3, 4)
    )
    assert (rgbw.reshape(-1, 4) == np.pad(rgb.reshape(-1, 3), ((0, 0), (0, 1)))).all()


@every_effect
def test_it_reaches_the_strips_under_a_layout_and_spares_their_other_pixels(name):
    first, second, alone = Pixels(10, 3), Pixels(4, 4), Pixels(10, 3)
    first.fill(0x010203)
    joined = layout.Joined(layout.Reversed(layout.Segment(first, 2, 6)), second)
    for pixels in (joined, alone):
        effects.find(name)(pixels).draw(5555)
    assert first[7:1:-1] + [pixel[:3] for pixel in second] == alone[:]
    assert first[:2] + first[8:] == [(1, 2, 3)] * 4


@having("period_ms")
def test_twice_the_period_is_half_the_speed(name):
    quick = film(name, Pixels(20, 3), range(0, 3000, 131), period_ms=1000)
    assert film(name, Pixels(20, 3), range(0, 6000, 262), period_ms=2000) == quick
    assert len(set(quick)) > 3


@having("period_ms")
def test_the_count_of_periods_wraps_without_a_jump(name):
    wrap_ms = 16384 * 8000 * (2 if name == "chase" else 1)
    options = {"colors": ["red", "blue"]} if name == "wipe" else {}
    frames = film(name, Pixels(100, 3), (wrap_ms - 1, wrap_ms), period_ms=8000, **options)
    before, after = (np.frombuffer(frame, np.uint8).astype(int) for frame in frames)
    assert abs(before - after).mean() < 4


@every_effect
def test_any_time_draws(name):
    times_ms = (-1, -(2**29), 2**30 - 1, 2**30, 2**32, 1.8e12, 10**30)
    assert any(map(any, film(name, Pixels(30, 3), times_ms)))


@having("seed")
def test_a_seed_decides_the_picture(name):
    def seeded(seed):
        return tuple(film(name, Pixels(20, 3), TIMES_MS[:20], seed=seed))

    films = [seeded(seed) for seed in (0, 1, 2, -1, 2**40)]
    assert len(set(films)) == 5
    assert seeded(1) == films[1]


@having("background")
def test_the_background_shows_where_nothing_is_lit(name):
    frames = film(name, Pixels(40, 4), TIMES_MS[:9], background=(0, 0, 0, 9))
    assert (np.frombuffer(b"".join(frames), "<u4") == 9 << 24).any()


@having("palette")
def test_a_palette_can_use_the_white_die(name):
    frames = film(name, Pixels(20, 4), TIMES_MS[:20], palette=[(0, 0, 0, 255)])
    assert max(b"".join(frames)[3::4]) > 150
    with pytest.raises(ValueError, match="this strip is RGB"):
        effects.find(name)(Pixels(20, 3), palette=[(0, 0, 0, 255)])


@every_effect
def test_a_wrong_option_is_refused_at_once(name):
    with pytest.raises(TypeError, match="draws on a Strip"):
        effects.find(name)([0, 0, 0])
    for option in list(options_of(name))[1:]:
        for wrong in (object(), float("nan"), {}, [], 1e12):
            with pytest.raises((TypeError, ValueError), match=f"{option}|color|palette"):
                effects.find(name)(Pixels(5, 3), **{option: wrong})


EXTREMES = {
    "period_ms": (20, 3_600_000),
    "count": (1, 16),
    "tail": (1, 65535),
    "length": (1, 65535),
    "size": (2, 256),
    "spacing": (2, 128),
    "arms": (0, 16),
    "density": (0, 1),
    "floor": (0, 1),
    "height": (0, 1),
    "column_ms": (1, 10000),
    "reverse": (False, True),
    "text": ("", "Wg°é€\n" * 166),
    "colors": (["red"], ["red", "blue"] * 8),
}

# Prints a checksum for each effect, over the shapes and options that it is given.
CHECKSUMS = """
from binascii import crc32
from sk6812 import effects
from sk6812._pixels import Pixels
for name, cases in CASES:
    total = 0
    for width, height, channels, options in cases:
        pixels = Pixels(width * height, channels)
        if height > 1:
            pixels.width, pixels.height = width, height
        size = len(pixels._buffer)
        room = bytearray(b"\\xa5" * (size + 64))
        pixels._buffer = memoryview(room)[32 : 32 + size]
        effect = effects.find(name)(pixels, **options)
        for time_ms in TIMES_MS:
            effect.draw(time_ms)
            total = crc32(room, total)
        assert room[:32] == room[-32:] == b"\\xa5" * 32, (name, width, height, options)
    print(name, total)
"""


def cases(name, shapes):
    known = [option for option in options_of(name) if option in EXTREMES]
    for shape in shapes:
        yield *shape, {}
        for end in (0, 1):
            yield *shape, {option: EXTREMES[option][end] for option in known}
            yield *shape, {option: EXTREMES[option][end ^ i & 1] for i, option in enumerate(known)}


def program(shapes, times_ms):
    listed = [(name, list(cases(name, shapes))) for name in NAMES]
    return f"CASES, TIMES_MS = {listed!a}, {times_ms}" + CHECKSUMS


def test_viper_draws_what_plain_python_does_at_every_extreme(each_unix_port, capsys):
    shapes = [(1, 1, 3), (2, 1, 4), (37, 1, 3), (1, 9, 4), (7, 6, 3), (3, 17, 4)]
    code = program(shapes, (0, 777, 1999, 3_000_000, -5, 2**30 - 1, 2**70 + 12345))
    exec(code, {})
    expected = capsys.readouterr().out.splitlines()
    assert len(expected) == len(NAMES)
    assert each_unix_port.run(code).splitlines() == expected


class CheckEveryResult(ast.NodeTransformer):
    def visit_BinOp(self, node):
        return ast.Call(ast.Name("small"), [self.generic_visit(node)], [])


def test_on_the_largest_strips_every_integer_is_one_that_a_board_need_not_allocate(
    unix_port, tmp_path
):
    # The Unix port's small integers have 63 bits, where a board's have 31.
    shutil.copytree(LIBRARY, tmp_path / "sk6812")
    for file in (tmp_path / "sk6812/effects").glob("*.py"):
        tree = CheckEveryResult().visit(ast.parse(file.read_bytes()))
        file.write_text(ast.unparse(tree), "utf-8")
    check = """
import builtins
def small(value):
    assert not isinstance(value, int) or -(1 << 30) <= value < 1 << 30, value
    return value
builtins.small = small
"""
    code = program([(65535, 1, 3), (4, 16383, 3)], (3_599_999, 2**30 - 1))
    assert len(unix_port.run(check + code, [tmp_path]).splitlines()) == len(NAMES)


def test_no_effect_allocates_at_any_point_in_its_cycle(each_unix_port):
    printed = each_unix_port.run("""
import gc
from sk6812 import effects
from sk6812.layout import Matrix
from sk6812._pixels import Pixels
def allocated(effect):
    gc.collect()
    before = gc.mem_alloc()
    for time_ms in range(0, 25000, 97):
        effect.draw(time_ms)
    return gc.mem_alloc() - before
shapes = Pixels(1, 3), Pixels(50, 4), Matrix(Pixels(40, 3), 8, 5, serpentine=True)
for name in effects.names():
    print(name, sum([allocated(effects.find(name)(pixels)) for pixels in shapes]))
""")
    assert printed.splitlines() == [f"{name} 0" for name in NAMES]


@every_effect
def test_it_loads_no_other_effect_and_its_ram_does_not_grow_with_the_strip(unix_port, name):
    printed = unix_port.run(f"""
import gc, sys
from sk6812 import effects
from sk6812._pixels import Pixels
small, large = Pixels(10, 3), Pixels(30000, 3)
assert not [module for module in sys.modules if module.startswith("sk6812.effects.")]
kind = effects.find("{name}")
kept = [kind(small), None]
gc.collect()
before = gc.mem_alloc()
kept[1] = kind(large)
gc.collect()
print(gc.mem_alloc() - before)
print(*[module[15:] for module in sys.modules if module.startswith("sk6812.effects.")])
""")
    size, *loaded = printed.split()
    assert int(size) < 2500
    base = {"plasma": "waves", "ripple": "spiral", "sparkle": "twinkle"}.get(name, name)
    assert {module for module in loaded if module in NAMES} == {name, base}
