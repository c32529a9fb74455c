"""The .clip format on the host: what is written, what is read back, and what is refused."""

import itertools
import random
import struct

import numpy as np
import pytest

from sk6812_tools.clips import format as clips
from sk6812_tools.clips.format import Header, Kind, decode, describe, encode
from sk6812_tools.errors import InputError
from sk6812_tools.paths import LIBRARY
from support.clip_samples import BY_HAND, BY_HAND_FRAMES, clip_of, noise, varied

BLACK = np.zeros((1, 3), np.uint8)


def merged(frames):
    groups = itertools.groupby(frames, lambda frame: frame[0].tobytes())
    return [(pixels, sum(duration_ms for _, duration_ms in group)) for pixels, group in groups]


def read_back(data):
    return [(pixels.tobytes(), duration_ms) for pixels, duration_ms in decode(data)]


def key_times(data):
    (keys,) = struct.unpack_from("<I", data, 20)
    return [time_ms for time_ms, _ in struct.iter_unpack("<2I", data[32 : 32 + 8 * keys])]


def test_version_1_means_what_its_page_says():
    assert describe(BY_HAND) == Header(20, 1, 3, False, frames=3, length_ms=350, kind=Kind.SEQUENCE)
    found = [(list(map(tuple, pixels.tolist())), ms) for pixels, ms in decode(BY_HAND)]
    assert found == BY_HAND_FRAMES


def test_the_page_shows_those_very_bytes():
    page = (LIBRARY.parents[1] / "docs/formats.md").read_text("utf-8")
    example = page.partition("## An example")[2].split("```")[1].splitlines()[1:]
    assert bytes.fromhex("".join(line[:28] for line in example)) == BY_HAND


def test_the_encoder_writes_version_1():
    pixels = np.array([(1, 2, 3, 4, 5)] * 17 + [(6, 7, 8, 9, 10)], np.uint8)
    assert encode(
        [(pixels, 70_000)], width=6, height=3, channels=4, has_alpha=True, kind=Kind.STILL
    ) == bytes.fromhex("""
        53 4B 43 4C  01 04 01 02  06 00  03 00
        01 00 00 00  70 11 01 00  01 00 00 00  0F 00 00 00  3D 00 00 00
        00 00 00 00  28 00 00 00
        70 11 01  0F 00 00  E1 01 02 03 04 05  D0 10 00  E1 06 07 08 09 0A
    """)


@pytest.mark.parametrize("count", [1, 2, 17, 600])
@pytest.mark.parametrize(("depth", "has_alpha"), [(3, False), (4, False), (4, True), (5, True)])
def test_frames_come_back_as_they_were_but_for_equal_ones_being_merged(count, depth, has_alpha):
    frames = varied(count, depth, seed=count)
    data = clip_of(frames, has_alpha=has_alpha)
    assert read_back(data) == merged(frames)
    length_ms = sum(duration_ms for _, duration_ms in frames)
    shape = count, 1, depth - has_alpha, has_alpha
    assert describe(data) == Header(*shape, len(merged(frames)), length_ms, Kind.SEQUENCE)


def test_the_largest_frame_comes_back():
    frames = [(np.zeros((65535, 3), np.uint8), 5), *noise(65535, 1)]
    frames.append((frames[-1][0].copy(), 5))
    frames[-1][0][-1] += 1
    assert read_back(clip_of(frames)) == merged(frames)


def test_the_frames_may_come_once_and_in_one_reused_array():
    frames, reused = varied(40), np.zeros((40, 3), np.uint8)

    def supply():
        for pixels, duration_ms in frames:
            reused[:] = pixels
            yield reused, np.int32(duration_ms)

    assert encode(supply(), width=40, height=1) == clip_of(frames)


def test_noise_grows_by_under_one_percent():
    assert len(clip_of(noise(1000, 40))) < 1.01 * 3000 * 40


def test_each_code_saves_what_it_should():
    (first, _), (second, _) = noise(1000, 2)
    few_colors = first[np.random.default_rng(1).integers(192, size=1000)]
    assert len(clip_of([(first[[0] * 1000], 25)])) < 60
    assert len(clip_of([(few_colors, 25)])) < 1000 + 192 * 3 + 100
    second[:990] = first[:990]
    assert len(clip_of([(first, 25), (second, 25)])) < 3000 + 30 + 80


def test_a_key_frame_comes_after_64_frames_or_sooner_if_they_change_much():
    dots = [(np.eye(300, dtype=np.uint8)[i, :, None].repeat(3, 1), 25) for i in range(0, 300, 2)]
    assert key_times(clip_of([(pixels + noise(300, 1)[0][0], 25) for pixels, _ in dots])) == [
        0,
        1600,
        3200,
    ]
    assert key_times(clip_of(noise(1000, 20))) == [0, 200, 400]


@pytest.mark.parametrize(
    ("frames", "width", "message"),
    [
        ([], 1, "there are no frames"),
        ([], 0, "1 to 65,535 pixels, not 0 x 1"),
        ([], 65536, "1 to 65,535 pixels, not 65,536 x 1"),
        (itertools.repeat((BLACK, 3_600_000)), 1, "lasts over 4 hours"),
    ],
)
def test_limits_are_refused_with_their_value(frames, width, message):
    with pytest.raises(InputError, match=message):
        encode(frames, width=width, height=1)


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [("MAX_FRAMES", 100, "passes 100 frames"), ("MAX_BYTES", 2**20, "passes 1 MB")],
)
def test_an_endless_source_is_stopped_at_a_limit(monkeypatch, limit, value, message):
    monkeypatch.setattr(clips, limit, value)
    with pytest.raises(InputError, match=message):
        encode(itertools.cycle(noise(1000, 2)), width=1000, height=1)


@pytest.mark.parametrize("frame", [(BLACK, 0), (BLACK.astype(int), 1), (BLACK.T, 1)])
def test_a_caller_s_wrong_frame_is_not_encoded(frame):
    with pytest.raises(ValueError, match="frame 1 must be"):
        encode([frame], width=1, height=1)


def test_a_file_cut_anywhere_is_called_short():
    for size in range(1, len(BY_HAND)):
        with pytest.raises(InputError, match="cut short"):
            describe(BY_HAND[:size])


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "not a clip"),
        (b"GIF89a" + bytes(50), "not a clip"),
        (b"SKCL\2", "has format 2, and this sk6812 reads 1"),
        (BY_HAND + b"\0", "damaged"),
        (BY_HAND[:5] + b"\5" + BY_HAND[6:], "damaged"),
        (BY_HAND[:7] + b"\3" + BY_HAND[8:], "damaged"),
    ],
)
def test_other_files_are_refused(data, message):
    with pytest.raises(InputError, match=message):
        describe(data)


def test_a_damaged_clip_gives_whole_frames_or_one_line():
    chance, sound, refused = random.Random(1), clip_of(varied(20, frames=12)), 0
    for _ in range(1500):
        data = bytearray(sound)
        data[chance.randrange(len(data))] = chance.choice((0, 255, chance.randrange(256)))
        try:
            assert {pixels.shape for pixels, _ in decode(bytes(data))} == {(20, 3)}
        except InputError:
            refused += 1
    assert 300 < refused < 1400
