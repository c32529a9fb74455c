"""Pictures are read as a browser shows them, and fitted to the LEDs."""

import random
import struct
import zlib

import numpy as np
import pytest
from PIL import Image

from sk6812.host import Pixels
from sk6812.layout import Matrix, Points
from sk6812_tools.errors import InputError
from support.effort import THOROUGH
from support.media import art, saved

RED, GREEN, BLUE, CLEAR = (255, 0, 0, 255), (0, 255, 0, 255), (0, 0, 255, 255), (0, 0, 0, 0)
NEAREST = Image.Resampling.NEAREST


def matrix(width, height):
    return Matrix(Pixels(width * height, 3), width, height, serpentine=True)


def enlarged(picture, factor):
    return picture.repeat(factor, 0).repeat(factor, 1)


def gif(*frames, width=3):
    """A GIF of one row, by its specification. A frame is (left, indexes, disposal, hundredths).

    Index 0 is transparent, and 1 to 3 are red, green and blue.
    """
    data = b"GIF89a" + struct.pack("<HHBBB", width, 1, 0x81, 0, 0)
    data += bytes([9, 9, 9, *RED[:3], *GREEN[:3], *BLUE[:3]])
    for left, indexes, disposal, hundredths in frames:
        data += struct.pack(
            "<BBBBHBB", 0x21, 0xF9, 4, disposal << 2 | (0 in indexes), hundredths, 0, 0
        )
        data += struct.pack("<BHHHHB", 0x2C, left, 0, len(indexes), 1, 0)
        codes = bytes([128, *indexes, 129])  # Clear, each pixel as it is, and the end.
        data += bytes([7, len(codes)]) + codes + b"\0"
    return data + b";"


def rows(clip):
    return [[tuple(pixel) for pixel in frame[0].tolist()] for frame in clip.frames]


@pytest.mark.parametrize(
    ("disposal", "middle"), [(0, GREEN), (1, GREEN), (2, CLEAR), (3, RED)], ids=str
)
def test_a_gifs_frame_is_left_cleared_or_undone(made, disposal, middle):
    data = gif((0, [1, 1, 0], 1, 5), (1, [2], disposal, 5), (0, [0, 0, 3], 1, 5))
    assert rows(made(data)) == [[RED, RED, CLEAR], [RED, GREEN, CLEAR], [RED, middle, BLUE]]


def test_a_gif_that_begins_opaque_is_cleared_to_nothing_and_only_when_it_says(made):
    data = gif((0, [1, 1, 1], 2, 5), (1, [2], 0, 5), (2, [3], 0, 5))
    assert rows(made(data)) == [[RED] * 3, [CLEAR, GREEN, CLEAR], [CLEAR, GREEN, BLUE]]


def test_what_a_gifs_first_frame_leaves_out_is_clear(made):
    assert rows(made(gif((1, [1], 1, 5)))) == [[CLEAR, RED, CLEAR]]


def test_a_gif_of_grays(made):
    frames = [np.arange(256).reshape(16, 16), np.arange(256).reshape(16, 16).T]
    assert np.array_equal(made(saved(frames, "GIF")).frames, np.stack([frames] * 3, -1))


def test_frames_of_0_and_10_ms_last_100_as_in_a_browser(made):
    frames = [(0, [n % 3 + 1], 1, hundredths) for n, hundredths in enumerate([0, 1, 2, 7, 6000])]
    assert made(gif(*frames, width=1)).times_ms == [100, 100, 20, 70, 60_000]


@pytest.mark.parametrize("kind", ["GIF", "PNG", "WEBP"])
def test_an_animation_keeps_its_frames_and_times(made, kind):
    frames = [art(6, 4, seed) for seed in range(3)]
    data = saved(frames, kind, duration=[40, 250, 30], lossless=True)
    clip = made(data, matrix(6, 4))
    assert np.array_equal(clip.frames, frames) and clip.times_ms == [40, 250, 30]
    assert made(data, from_ms=100, to_ms=290).times_ms == [250]


def test_a_pngs_fractions_of_a_ms_do_not_drift(made):
    data = saved([art(2, 2, seed) for seed in range(3)], duration=1000 / 30)
    assert sum(made(data).times_ms) in (99, 100)  # Older Pillow writes whole ms.


def test_a_pngs_still_for_old_programs_is_no_frame(made):
    frames = [art(4, 4, seed) for seed in range(3)]
    assert np.array_equal(made(saved(frames, default_image=True, duration=50)).frames, frames[1:])


def test_only_a_tiffs_first_page_is_used(made):
    assert np.array_equal(made(saved([art(4, 4), art(5, 5)], "TIFF")).frames, [art(4, 4)])


@pytest.mark.parametrize("kind", ["PNG", "WEBP", "TIFF"])
def test_a_photo_is_turned_upright(made, kind):
    exif = Image.Exif()
    exif[0x0112] = 6  # The first row is the right-hand side.
    clip = made(saved(art(6, 4), kind, exif=exif, lossless=True), matrix(4, 6))
    assert np.array_equal(clip.frames[0], np.rot90(art(6, 4), -1))


def test_broken_exif_data_is_ignored(made):
    assert np.array_equal(made(saved(art(6, 4), exif=b"Exif\0\0nonsense")).frames, [art(6, 4)])


@pytest.mark.parametrize(
    ("mode", "value", "kind", "options", "color"),
    [
        ("1", 1, "BMP", {}, (255, 255, 255)),
        ("L", 77, "PNG", {}, (77, 77, 77)),
        ("L", 77, "PNG", {"transparency": 77}, CLEAR),
        ("LA", (77, 128), "PNG", {}, (77, 77, 77, 128)),
        ("P", (10, 20, 30), "PNG", {}, (10, 20, 30)),
        ("RGB", (1, 2, 3), "PNG", {"transparency": (1, 2, 3)}, CLEAR),
        ("I;16", 0x8080, "PNG", {}, (128, 128, 128)),
        ("I;16", 0x8080, "PNG", {"transparency": 0x8080}, CLEAR),
        ("I;16B", 0x4040, "TIFF", {}, (64, 64, 64)),
        ("F", 0.2, "TIFF", {}, (51, 51, 51)),
        ("CMYK", (0, 255, 255, 0), "TIFF", {}, (255, 0, 0)),
        ("CMYK", (255, 0, 0, 0), "JPEG", {"quality": 100}, (0, 255, 255)),
    ],
)
def test_each_kind_of_color(made, mode, value, kind, options, color):
    data = saved(Image.new(mode, (2, 2), value), kind, **options)
    assert rows(made(data, Pixels(1, 3))) == [[color]]


def test_art_grows_by_a_whole_factor_and_its_margins_are_clear(made):
    (frame,) = made(saved(art(5, 4)), matrix(17, 10)).frames
    assert np.array_equal(frame[1:9, 3:13, :3], enlarged(art(5, 4), 2))
    assert (frame[1:9, 3:13, 3] == 255).all() and frame[..., 3].sum() == 80 * 255


def test_cover_crops_the_middle(made):
    (frame,) = made(saved(art(4, 4)), matrix(10, 4), fit="cover").frames
    assert np.array_equal(frame, enlarged(art(4, 4), 3)[4:8, 1:11])


def test_stretch_fills_with_the_arts_own_colors(made):
    (frame,) = made(saved(art(4, 4)), matrix(12, 8), fit="stretch").frames
    assert np.array_equal(frame, art(4, 4).repeat(2, 0).repeat(3, 1))


@pytest.mark.parametrize("rounding", ["nearest", "down"])
@pytest.mark.parametrize("side", [21, 24, 32, 37, 40, 100, 250, 500])
@pytest.mark.parametrize("factor", [1, 2, 3])
def test_art_that_was_saved_enlarged_comes_back_exactly(made, side, rounding, factor):
    picture = art(16, 16, side)
    picks = np.arange(side) * 16 // side
    large = picture[np.ix_(picks, picks)]
    if rounding == "nearest":
        large = Image.fromarray(picture).resize((side, side), NEAREST)
    (frame,) = made(saved(large), matrix(16 * factor, 16 * factor)).frames
    assert np.array_equal(frame, enlarged(picture, factor))


def test_so_does_art_that_is_not_square_with_no_size_given(made):
    large = Image.fromarray(art(20, 7)).resize((333, 117), NEAREST)
    assert np.array_equal(made(saved(large)).frames[0], art(20, 7))


@pytest.mark.parametrize("side", [16, 40, 100, 333])
def test_so_does_art_with_few_edges_on_the_matrix_that_it_was_made_for(made, side):
    picture = np.zeros((16, 16, 3), np.uint8)
    picture[3:13, 5:11] = 200
    large = Image.fromarray(picture).resize((side, side), NEAREST)
    assert np.array_equal(made(saved(large), matrix(16, 16)).frames[0], picture)


def test_all_frames_decide_what_an_animations_pixels_are(made):
    frames = [enlarged(art(2, 2), 4), art(8, 8)]
    clip = made(saved([enlarged(frame, 5) for frame in frames], "GIF"), matrix(24, 24))
    assert np.array_equal(clip.frames, [enlarged(frame, 3) for frame in frames])


def test_a_photo_is_averaged(made):
    photo = np.random.default_rng(0).integers(0, 256, (40, 80, 3), np.uint8)
    (frame,) = made(saved(photo), matrix(8, 8)).frames
    assert frame[2:6, :, :3] == pytest.approx(photo.reshape(4, 10, 8, 10, 3).mean((1, 3)), abs=1)
    assert not frame[:2].any() and not frame[6:].any()


def test_a_clear_pixel_lends_no_color_to_an_average(made):
    checks = np.array([[RED, (0, 255, 0, 0)], [(0, 0, 255, 0), RED]])
    (frame,) = made(saved(np.tile(checks, (4, 4, 1))), matrix(2, 2)).frames
    assert frame.reshape(4, 4) == pytest.approx(np.array([(255, 0, 0, 127.5)] * 4), abs=1)


def test_a_strip_shows_the_pictures_columns_along_its_whole_length(made):
    flag = np.array([[RED, GREEN, BLUE]] * 3)[..., :3]
    expected = [color[:3] for color in (RED, GREEN, BLUE) for _ in range(4)]
    assert rows(made(saved(enlarged(flag, 50)), Pixels(12, 3))) == [expected]
    assert rows(made(saved(flag[:1].swapaxes(0, 1)), Pixels(12, 3))) == [expected]


@pytest.mark.parametrize("place", [lambda x, y: (x, y), lambda x, y: (2.5 * x, 0, -2.5 * y)])
def test_points_in_a_grid_show_what_a_matrix_would(made, place):
    cells = [(x, y) for x in range(6) for y in range(4)]
    points = Points(Pixels(24, 3), [place(*cell) for cell in cells])
    picture = art(6, 4)
    clip = made(saved(picture), points)
    assert clip.frames[0, 0].tolist() == [picture[y, x].tolist() for x, y in cells]


@pytest.mark.parametrize("noise", [0, 9], ids=["art", "photo"])
def test_a_tree_shows_the_picture_as_seen_from_the_front(made, noise):
    turns = np.arange(300)
    x, y, z = (300 - turns) * np.cos(turns / 3), (300 - turns) * np.sin(turns / 3), 3.0 * turns
    quarters = np.array([[(200, 0, 0), (0, 200, 0)], [(0, 0, 200), (200, 200, 0)]])
    picture = enlarged(quarters, 100) + np.random.default_rng(0).integers(
        0, noise + 1, (200, 200, 3)
    )
    tree = Points(Pixels(300, 3), np.column_stack((x, y, z)).tolist())
    colors = made(saved(picture), tree, fit="stretch").frames[0, 0]
    clear = (np.abs(x) > 60) & (np.abs(z - 450) > 60)  # Of the quarters' borders.
    expected = quarters[(z < 450).astype(int), (x > 0).astype(int)]
    assert colors[clear] == pytest.approx(expected[clear], abs=noise)


def png_claiming(width, height):
    data = saved(art(2, 2))
    header = b"IHDR" + struct.pack(">II", width, height) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (png_claiming(9000, 9000), {}, "over 64,000,000 pixels"),
        (png_claiming(10_000, 10_000), {}, "over 64,000,000 pixels"),
        (png_claiming(70_000, 1), {}, "over 65,535 on a side"),
        (png_claiming(2**30, 2**30), {}, "over 64,000,000 pixels"),
        (gif(*[(0, [1], 1, 5)] * 10_001), {}, "10,001 pictures, and the most is 10,000"),
        (gif(*[(0, [1], 1, 5)] * 5000, width=65535), {}, "pixels in its pictures"),
        (saved(art(300, 300)), {}, "300 by 300.*give the matrix's `size`"),
        (saved(art(2, 2)), {"from_ms": 1}, "`from_ms` means nothing to a still"),
        (gif((0, [1], 1, 5), (0, [2], 1, 5)), {"channels": 4}, "nothing to an animation"),
        (b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 1 1\n", {}, "no sequence or picture"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_named(made, data, options, message):
    with pytest.raises(InputError, match=message):
        made(data, **options)


FRAMES = [art(5, 4, seed) for seed in range(3)]
SAMPLES = {kind: saved(FRAMES, kind, duration=50) for kind in ("GIF", "PNG", "WEBP")}
SAMPLES |= {kind: saved(FRAMES[0], kind) for kind in ("JPEG", "BMP", "TIFF")}


@pytest.mark.parametrize("kind", SAMPLES)
def test_a_file_that_is_cut_is_refused_or_has_lost_nothing(made, kind):
    data = SAMPLES[kind]
    whole = made(data)
    for size in range(1, len(data), 1 if THOROUGH or kind == "GIF" else 5):
        try:
            assert np.array_equal(made(data[:size]).frames, whole.frames), size
        except InputError as error:
            assert "cut short" in str(error)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", SAMPLES)
def test_a_damaged_file_gives_a_clip_or_one_line(made, kind, monkeypatch):
    monkeypatch.setattr("sk6812_tools.clips.pictures.LARGEST_PICTURE_PIXELS", 100_000)  # For speed.
    chance, target, refused = random.Random(1), matrix(4, 4), 0
    for _ in range(5000 if THOROUGH else 120):
        data = bytearray(SAMPLES[kind])
        for _ in range(chance.randint(1, 3)):
            data[chance.randrange(len(data))] = chance.choice([0, 1, 255, chance.randrange(256)])
        try:
            assert made(data, target).header.width == 4
        except InputError as error:
            assert "; " in str(error) and "\n" not in str(error)
            refused += 1
    assert refused > 10
