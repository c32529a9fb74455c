"""Every form of .fseq gives its channels at its times, or one clear line."""

import random
import struct
import tracemalloc

import numpy as np
import pytest

from sk6812.host import Pixels
from sk6812.layout import Joined, Matrix, Mirrored, Reversed, Segment
from sk6812_tools.errors import InputError
from support.effort import THOROUGH
from support.media import fseq, show, zstd

SHOW = show(11, 30)
RANGES = [(18, 12), (3, 7)]
FORMS = {
    "version 1": {"version": 1},
    **{packing: {"packing": packing} for packing in ("raw", "zlib", "zstd")},
}
forms = pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
packings = pytest.mark.parametrize("packing", ["raw", "zlib", "zstd"])


def channels(clip):
    return clip.frames.reshape(len(clip.frames), -1).tolist()


def patched(data, at, layout, *numbers):
    data = bytearray(data)
    struct.pack_into(layout, data, at, *numbers)
    return bytes(data)


def test_a_file_spelled_out_from_the_specification(made):
    header = "50534551 2c00 0002 2600 03000000 02000000 32 00 00 00 01 00 0000000000000000"
    data = bytes.fromhex(header + "030000 030000" + "0600 6d66 6100" + "010203 040506")
    clip = made(data)
    assert channels(clip) == [[0, 0, 0, 1, 2, 3], [0, 0, 0, 4, 5, 6]]
    assert clip.times_ms == [50, 50]


@forms
def test_each_form_gives_the_same_frames(made, form):
    clip = made(fseq(SHOW, 25, **form), Pixels(10, 3))
    assert channels(clip) == SHOW.tolist()
    assert (clip.times_ms, clip.doubts, clip.header.height) == ([25] * 11, (), 1)


@forms
def test_what_follows_the_frames_is_ignored(made, form):
    assert channels(made(fseq(SHOW, **form) + b"extended data")) == SHOW.tolist()


@packings
def test_channels_that_a_sparse_file_leaves_out_are_dark(made, packing):
    expected = SHOW.copy()
    expected[:, :3] = expected[:, 10:18] = 0
    clip = made(fseq(SHOW, packing=packing, ranges=RANGES), Pixels(10, 3))
    assert channels(clip) == expected.tolist()
    assert "channels 19 to 30, 4 to 10, which reach only 7 of the 10 pixels" in clip.doubts[0]


@packings
def test_start_channel_counts_the_shows_channels_and_not_a_sparse_files(made, packing):
    clip = made(fseq(SHOW, packing=packing, ranges=RANGES), Pixels(3, 3), start_channel=20)
    assert channels(clip) == SHOW[:, 19:28].tolist() and not clip.doubts


def test_over_255_blocks(made):
    frames = show(300, 3)
    assert channels(made(fseq(frames, packing="zstd", block=1))) == frames.tolist()


@packings
def test_frames_that_straddle_the_pieces_in_which_a_block_is_read(made, packing):
    frames = np.zeros((5, 700_001), np.uint8)
    frames[:, -6:] = show(5, 6)
    clip = made(fseq(frames, packing=packing, block=5), start_channel=699_996)
    assert channels(clip) == frames[:, -6:].tolist()


@forms
@pytest.mark.parametrize(
    ("cut", "first", "stop"),
    [
        ({"from_ms": 100, "to_ms": 200}, 4, 8),
        ({"from_ms": 130}, 5, 11),
        ({"to_ms": 26}, 0, 2),
        ({"from_ms": 274, "to_ms": 9999}, 10, 11),
    ],
)
def test_a_part_has_the_frames_that_show_in_it(made, form, cut, first, stop):
    assert channels(made(fseq(SHOW, 25, **form), **cut)) == SHOW[first:stop].tolist()


def test_four_channels_to_a_pixel(made):
    assert channels(made(fseq(SHOW), Pixels(7, 4), channels=4)) == SHOW[:, :28].tolist()
    clip = made(fseq(SHOW), Pixels(2, 3), channels=4)
    assert channels(clip) == SHOW[:, [0, 1, 2, 4, 5, 6]].tolist()
    assert "no white" in clip.doubts[0]


def test_dark_channels_bring_a_warning(made):
    frames = SHOW.copy()
    frames[:, :6] = 0
    (doubt,) = made(fseq(frames), Pixels(2, 3)).doubts
    assert doubt.startswith("channels 1 to 6 are dark throughout; it has channels 1 to 30")


def wired(layout):
    """Shows on `layout` a clip whose pixel n has the red n + 1."""
    return lambda made, **options: layout.__setitem__(
        slice(None),
        made(fseq([[n // 3 + 1 for n in range(36)]]), layout, **options).frames[0, 0].tolist(),
    )


def reds(*strips):
    return [color[0] for strip in strips for color in strip]


@pytest.mark.parametrize("origin", ["top-left", "bottom-right"])
@pytest.mark.parametrize("vertical", [False, True])
def test_on_a_matrix_the_channels_follow_the_wire(made, origin, vertical):
    strip = Pixels(8, 3)
    wired(Matrix(Segment(strip, 2), 3, 2, serpentine=True, origin=origin, vertical=vertical))(made)
    assert reds(strip) == [0, 0, 1, 2, 3, 4, 5, 6]


def test_the_wire_runs_on_through_joined_strips(made):
    first, second = Pixels(2, 3), Pixels(4, 3)
    wired(Matrix(Joined(first, second), 3, 2, origin="bottom-right"))(made)
    assert reds(first, second) == [1, 2, 3, 4, 5, 6]


def test_a_mirrored_pixel_follows_its_first_led(made):
    strip = Pixels(8, 3)
    wired(Matrix(Mirrored(strip), 2, 2, serpentine=True))(made)
    assert reds(strip) == [1, 2, 3, 4, 4, 3, 2, 1]


def test_without_wire_order_they_follow_the_rows(made):
    strip = Pixels(6, 3)
    wired(Matrix(strip, 3, 2, serpentine=True))(made, wire_order=False)
    assert reds(strip) == [1, 2, 3, 6, 5, 4]


def test_a_reversed_line_plays_backwards(made):
    strip = Pixels(3, 3)
    wired(Reversed(strip))(made)
    assert reds(strip) == [3, 2, 1]


PACKED = fseq(SHOW, packing="zstd")


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (PACKED, {"start_channel": 31}, "channels 1 to 30, so `start_channel` 31 is past its end"),
        (PACKED, {"from_ms": 275}, "lasts 275 ms, so `from_ms` 275 is past its end"),
        (PACKED, {"from_ms": 50, "to_ms": 50}, "leaves nothing"),
        (PACKED, {"fit": "cover"}, "`fit` means nothing to a sequence"),
        (patched(PACKED, 7, "B", 3), {}, "FSEQ version 3"),
        (patched(PACKED, 14, "<I", 0), {}, "is empty"),
        (patched(PACKED, 18, "B", 0), {}, "last 0 ms"),
        (patched(PACKED, 20, "B", 3), {}, "compression, type 3"),
        (patched(PACKED, 20, "B", 2), {}, "block at frame 1 is unreadable"),
        (patched(PACKED, 21, "B", 200), {}, "inside its header"),
        (patched(PACKED, 21, "B", 0), {}, "no block"),
        (patched(PACKED, 48, "<I", 2), {}, "out of order"),
        (patched(PACKED, 14, "<I", 12), {}, "frame 12 is missing"),
        (patched(fseq(SHOW, ranges=RANGES), 35, "B", 13), {}, "ranges do not fit"),
        (fseq(np.zeros((1, 200_000)), packing="zlib"), {}, "66,667 pixels"),
        (b'<?xml version="1.0"?><xsequence/>', {}, "render and save it"),
        (b"ESEQ" + bytes(40), {}, "one model's effect"),
        (b"PK\x03\x04" + bytes(40), {}, "zip archive"),
        (b"ID3\x04" + bytes(400), {}, "no sequence or picture"),
        (b"", {}, "it is empty"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_named(made, data, options, message):
    with pytest.raises(InputError, match=message):
        made(data, **options)


@forms
def test_a_file_that_is_cut_anywhere_is_refused(made, form):
    data = fseq(SHOW[:5, :6], **form)
    for size in range(4, len(data)):
        with pytest.raises(InputError, match="this sequence is cut short"):
            made(data[:size])


@pytest.mark.parametrize(
    ("frame_size", "frames", "count", "message"),
    [
        (16_000_000, 300, 1, "4,800,000,000 bytes once unpacked, and the most is 4,000,000,000"),
        (3, 2**32 - 1, 1, "frames, and the most is 500,000; take a part"),
        (30_000, 20_000, 10_000, "200,000,000 pixels in all frames"),
        (2**32 - 1, 11, 1, "4,294,967,295 channels"),
    ],
)
def test_a_file_is_refused_for_what_it_claims_before_it_is_unpacked(
    made, frame_size, frames, count, message
):
    with pytest.raises(InputError, match=message):
        made(patched(PACKED, 10, "<II", frame_size, frames), Pixels(count, 3))


def test_a_block_that_expands_hugely_takes_little_memory(made):
    packer = zstd.ZstdCompressor(1)
    block = b"".join(packer.compress(bytes(1_000_000)) for _ in range(100)) + packer.flush()
    header = fseq([[0]], packing="zstd", empty_entries=0)
    header = patched(header[: header[4]], 10, "<II", 1_000_000, 100)
    tracemalloc.start()
    try:
        clip = made(patched(header, 36, "<I", len(block)) + block, Pixels(2, 3))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert clip.times_ms == [2500] and peak < 10_000_000


@pytest.mark.parametrize(
    "form", [*FORMS.values(), {"packing": "zstd", "ranges": RANGES}], ids=[*FORMS, "sparse"]
)
def test_a_damaged_file_gives_a_clip_or_one_line(made, form):
    chance, whole, refused = random.Random(1), fseq(SHOW, **form), 0
    for _ in range(5000 if THOROUGH else 150):
        data = bytearray(whole)
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(chance.choice([32, 90, len(data)]))
            data[at] = chance.choice([0, 1, 255, chance.randrange(256)])
        try:
            assert made(data, Pixels(10, 3)).header.width == 10
        except InputError as error:
            assert "; " in str(error) and "\n" not in str(error)
            refused += 1
    assert refused > 20
