"""`Layers`, beside Pillow's compositing."""

import random

import pytest
from PIL import Image, ImageChops

from sk6812 import effects
from sk6812._pixels import Pixels
from sk6812.draw import Canvas
from sk6812.effects import Fire, Layers
from sk6812.layout import Matrix, Points, Ring
from sk6812.pattern import pattern, rgb

RED, BLUE, BLACK = (255, 0, 0), (0, 0, 255), (0, 0, 0)


def matrix(width=4, height=3, channels=3):
    return Matrix(Pixels(width * height, channels), width, height, serpentine=True)


class Picture:
    """Shows an RGBA image, as a clip with transparency does."""

    def __init__(self, canvas, image):
        self._canvas, self._colors = canvas, image.convert("RGBa").tobytes()
        self._coverage = bytearray(self._colors[3::4])

    def draw(self, time_ms):
        self._canvas.load(bytes(value for i, value in enumerate(self._colors) if i % 4 != 3))


def noise(rng, mode, size):
    count = size[0] * size[1] * len(mode)
    return Image.frombytes(
        mode, size, bytes(rng.choice((0, 255, rng.randrange(256))) for _ in range(count))
    )


def pillows(below, top, place, mode, opacity):
    box = (*place, place[0] + top.width, place[1] + top.height)
    under = below.crop(box)
    light = Image.alpha_composite(Image.new("RGBA", top.size, "black"), top).convert("RGB")
    if mode == "cover":
        full = Image.alpha_composite(under.convert("RGBA"), top).convert("RGB")
        mixed = Image.blend(under, full, opacity)
    elif mode == "add":
        mixed = ImageChops.add(under, Image.blend(Image.new("RGB", top.size), light, opacity))
    else:
        red, green, blue = light.split()
        brightest = ImageChops.lighter(ImageChops.lighter(red, green), blue).convert("RGB")
        mixed = Image.blend(under, ImageChops.multiply(under, brightest), opacity)
    result = below.copy()
    result.paste(mixed, box)
    return result


@pytest.mark.parametrize("mode", ["cover", "add", "mask"])
@pytest.mark.parametrize("is_first", [False, True])
def test_a_picture_anywhere_comes_out_as_in_pillow(mode, is_first):
    rng, changed = random.Random(mode), 0
    for _ in range(150):
        size = rng.randint(1, 7), rng.randint(2, 6)
        top = noise(rng, "RGBA", (rng.randint(1, 9), rng.randint(1, 8)))
        place = rng.randint(-5, 7), rng.randint(-5, 6)
        opacity = rng.choice((1.0, rng.random()))
        target = matrix(*size)
        target.fill(0x123456)
        layers, below = Layers(target), Image.new("RGB", size)
        if not is_first:
            below = noise(rng, "RGB", size)
            layers.add().canvas.load(below.tobytes())
        layers.add(Picture, image=top, area=(*place, *top.size), mode=mode, opacity=opacity)
        layers.draw(0)
        got = [value for pixel in target for value in pixel]
        wanted = pillows(below, top, place, mode, opacity).tobytes()
        # Each side rounds twice or more: the alpha, the color under it, and the opacity.
        assert max(abs(a - b) for a, b in zip(got, wanted, strict=True)) <= 3
        changed += wanted != below.tobytes()
    assert changed > 20 or (is_first and mode == "mask")


def over_blue(colors, channels=3, **options):
    target = Pixels(len(colors), channels)
    layers = Layers(target, [{"name": "solid", "color": BLUE}])
    layers.add(**options).canvas[:] = colors
    layers.draw(0)
    return list(target)


def test_black_is_transparent_and_all_else_covers_exactly():
    assert over_blue([BLACK, (0, 1, 0), (201, 99, 3)]) == [BLUE, (0, 1, 0), (201, 99, 3)]


def test_with_a_key_black_covers():
    assert over_blue([BLACK, RED, (255, 0, 1)], key="red") == [BLACK, BLUE, (255, 0, 1)]


def test_an_opaque_layer_has_no_transparent_color():
    assert over_blue([BLACK, RED], key="red", opaque=True) == [BLACK, RED]


def test_a_pixel_with_only_white_is_not_black():
    assert over_blue([(0, 0, 0, 9), (0, 0, 0, 0)], 4) == [(0, 0, 0, 9), (0, 0, 255, 0)]


def test_a_mask_passes_all_where_any_channel_is_full_and_nothing_at_its_key():
    colors = [(0, 0, 0, 255), (0, 255, 0, 0), (255, 0, 0, 0), (0, 0, 0, 0)]
    lit = [blue for _, _, blue, _ in over_blue(colors, 4, mode="MASK", key="red")]
    assert lit == [255, 255, 0, 0]


def test_the_bottom_layers_key_is_black_too():
    target = Pixels(2, 3)
    layers = Layers(target)
    layers.add(key="red").canvas[:] = [RED, BLUE]
    layers.draw(0)
    assert list(target) == [BLACK, BLUE]


def test_a_pictures_own_black_covers():
    image = Image.frombytes("RGBA", (2, 1), bytes([0, 0, 0, 255, 9, 9, 9, 0]))
    target = Pixels(2, 3)
    Layers(target, [{"name": "solid", "color": BLUE}, {"name": Picture, "image": image}]).draw(0)
    assert list(target) == [BLACK, BLUE]


@pytest.mark.parametrize("name", effects.names())
@pytest.mark.parametrize("shape", ["matrix", "points"])
def test_an_effect_in_a_layer_looks_as_it_does_alone(name, shape):
    def target():
        if shape == "matrix":
            return matrix(8, 8, 4)
        return Points(Pixels(27, 3), [(i % 3, i // 9, i // 3 % 3) for i in range(27)])

    alone, layered = target(), target()
    effects.find(name)(alone).draw(1234)
    Layers(layered, [name]).draw(1234)
    assert list(layered) == list(alone)


def test_a_pattern_and_other_layers_are_layers():
    @pattern
    def ramp(p):
        return rgb(p.x, 0, 0)

    target = Pixels(4, 3)
    inner = {"name": "layers", "layers": [ramp], "area": (2, 2), "mode": "add"}
    Layers(target, [{"name": "solid", "color": BLUE}, inner]).draw(0)
    assert list(target) == [BLUE, BLUE, BLUE, (255, 0, 255)]


def test_a_layer_is_moved_hidden_replaced_and_removed_in_play():
    target = Pixels(3, 3)
    layers = Layers(target)
    dot = layers.add("solid", color=RED, area=(0, 1))

    def picture():
        layers.draw(0)
        return list(target)

    assert picture() == [RED, BLACK, BLACK]
    dot.x = 2
    assert picture() == [BLACK, BLACK, RED]
    dot.effect = effects.Solid(dot.canvas, color=BLUE)
    assert picture() == [BLACK, BLACK, BLUE]
    dot.opacity = 0
    assert picture() == [BLACK] * 3
    dot.opacity = 1
    layers.remove(dot)
    assert (picture(), layers.layers) == ([BLACK] * 3, ())


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ({"name": "fire", "mode": "screen"}, "unknown mode; use 'cover'"),
        ({"name": "fire", "opacity": 50}, "opacity 50 out of range"),
        ({"name": "fire", "area": (0, 4)}, r"area is \(x, y, width, height\)"),
        ({"name": "fire", "area": (0, 0, 0, 1)}, "the area's width 0 out of range"),
        ({"name": "fire", "area": (0, 0, 999, 999)}, "the area's height 999 out of range"),
        ({"name": "fire", "area": (0.5, 0, 1, 1)}, "x must be a whole number"),
        ({"mode": "add"}, "a layer has no 'name'"),
        ("smoke", "no effect is called 'smoke'"),
        (Fire(Pixels(3, 3)), "give a layer an effect's name or class"),
        (Canvas, "has a method draw"),
    ],
)
def test_a_mistake_is_named(entry, message):
    with pytest.raises((TypeError, ValueError), match=message):
        Layers(matrix(), [entry])


def test_there_is_a_limit_and_points_take_no_area():
    with pytest.raises(ValueError, match="use at most 16"):
        Layers(matrix(), ["solid"] * 17)
    with pytest.raises(ValueError, match="points have no rows"):
        Layers(Points(Pixels(2, 3), [(0, 0), (1, 1)])).add(area=(0, 1))


def test_a_picture_that_was_made_on_other_pixels_is_refused():
    target = matrix()
    layers = Layers(target)
    with pytest.raises(ValueError, match="made on that layer's canvas"):
        layers.add().effect = Fire(target)
    layers.add().effect = Picture(Pixels(1, 3), Image.new("RGBA", (1, 1)))
    with pytest.raises(ValueError, match="made on that layer's canvas"):
        layers.draw(0)


def test_an_effect_of_your_own_finds_a_rings_points_on_its_canvas():
    ring = Ring(Pixels(4, 3))
    assert list(Layers(ring).add().canvas.points) == list(ring.points)
    assert not hasattr(Layers(matrix()).add().canvas, "points")


TWINS = """
from random import choice, getrandbits, randint, seed
from sk6812._kernels import layers as plain, layers_viper as fast
seed(6812)
def noise(size):
    return bytearray(choice((0, 0, 255, getrandbits(8))) for _ in range(size))
changed = 0
for trial in range(600):
    channels, count, to, start = randint(3, 4), randint(0, 6), randint(0, 3), randint(0, 3)
    before, layer, coverage = noise(40), noise(36), noise(9)
    key = layer[start * channels :][:4]
    numbers = channels, to, start, count, randint(0, 2), randint(0, 256), trial & 1, trial & 2
    slow, quick = bytearray(before), bytearray(before)
    plain.lay(slow, layer, coverage, key, *numbers)
    fast.lay(quick, layer, coverage, key, *numbers)
    assert slow == quick, numbers
    low, high = to * channels, (to + count) * channels
    assert quick[:low] + quick[high:] == before[:low] + before[high:]
    changed += quick != before
print(changed)
"""


def test_the_twins_agree_and_stay_in_bounds(each_unix_port):
    assert int(each_unix_port.run(TWINS)) > 300


def test_a_frame_allocates_nothing(each_unix_port):
    code = """
import micropython
from sk6812._pixels import Pixels
from sk6812.effects import Layers
from sk6812.layout import Matrix
matrix = Matrix(Pixels(64, 3), 8, 8, serpentine=True)
layers = Layers(matrix, ["fire", {"name": "rainbow", "mode": "add", "opacity": 0.3},
    {"name": "plasma", "mode": "mask", "area": (-2, 3, 6, 9)}, {"name": "comet", "key": "red"}])
time_ms = 0
micropython.heap_lock()
for time_ms in range(0, 3000, 100):
    layers.draw(time_ms)
micropython.heap_unlock()
print(any(map(any, matrix)))
"""
    assert each_unix_port.run(code) == "True"
