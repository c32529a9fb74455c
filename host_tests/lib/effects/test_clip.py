"""The `Clip` effect, with the plain kernels under CPython and with viper on the Unix port."""

import io
import random

import numpy as np
import pytest

from sk6812._pixels import Pixels
from sk6812.draw import Canvas
from sk6812.effects import Clip
from sk6812.layout import Matrix, Points
from sk6812.player import _wrapped_age
from support import ports
from support.clip_samples import (
    BY_HAND,
    BY_HAND_FRAMES,
    clip_of,
    frame_at,
    noise,
    premultiplied,
    varied,
)
from support.pages import blocks
from support.stack import SECOND_CORE_BYTES, deepest_use


class Card:
    """Stands in for `open`, and counts what is done to the files."""

    def __init__(self):
        self.files, self.opened = {}, []
        self.reads = self.seeks = 0
        self.fails_at = None

    def open(self, path, mode):
        card = self

        class File(io.BytesIO):
            def readinto(self, buffer):
                card.reads += 1
                if card.reads == card.fails_at:
                    raise OSError(5)
                return super().readinto(buffer)

            def seek(self, *where):
                card.seeks += 1
                return super().seek(*where)

        self.opened.append(File(self.files[path]))
        return self.opened[-1]

    def clip(self, strip, data, **options):
        self.files["a.clip"] = bytes(data)
        return Clip(strip, "a.clip", **options)

    @property
    def still_open(self):
        return sum(not file.closed for file in self.opened)


@pytest.fixture
def card(monkeypatch):
    card = Card()
    monkeypatch.setattr("sk6812.effects._clip_file.open", card.open, raising=False)
    return card


def canvas(width, height=1, channels=3):
    return Canvas(Pixels(1, channels), width=width, height=height)


def shown(clip, strip, time_ms):
    strip.fill((1, 2, 3, 4)[: strip.channels])  # Whatever the strip held must not show.
    clip.draw(time_ms)
    return np.array(list(strip), np.uint8)


def wandering(length_ms, steps=300):
    """Times that play on, stall, drop frames, go back, and jump anywhere."""
    chance, time_ms = random.Random(length_ms), 0
    for _ in range(steps):
        time_ms += chance.choice((0, 1, 25, 25, 60, 900, -30, chance.randint(-(10**6), 10**6)))
        yield time_ms


def test_version_1_plays_as_its_page_says(card):
    strip = Pixels(20, 3)
    clip = card.clip(strip, BY_HAND)
    assert (clip.file, clip.width, clip.height, clip.length_ms) == ("a.clip", 20, 1, 350)
    for time_ms, number in [(0, 0), (99.9, 0), (100, 1), (149, 1), (150, 2), (349, 2), (350, 0)]:
        clip.draw(time_ms)
        assert list(strip) == BY_HAND_FRAMES[number][0]
    assert clip._coverage is None


@pytest.mark.parametrize(("count", "channels"), [(1, 3), (50, 3), (50, 4), (700, 3)])
def test_any_time_in_any_order_shows_that_time_s_frame(card, count, channels):
    frames, strip = varied(count, channels, 400), Pixels(count, channels)
    clip = card.clip(strip, clip_of(frames))
    for time_ms in [*wandering(clip.length_ms, 150), 10**20, -1]:
        assert np.array_equal(shown(clip, strip, time_ms), frame_at(frames, time_ms)), time_ms


def test_the_options_are_live(card):
    strip = Pixels(20, 3)
    clip = card.clip(strip, BY_HAND, repeat=False, start_ms=100)

    def numbers(*times_ms):
        frames = [[list(color) for color in pixels] for pixels, _ in BY_HAND_FRAMES]
        return [frames.index(shown(clip, strip, each).tolist()) for each in times_ms]

    assert numbers(0, 50, 250, 10**12, -1, -5000) == [1, 2, 2, 2, 0, 0]
    clip.repeat = True
    assert numbers(0, 250, 350, -101) == [1, 0, 1, 2]
    clip.start_ms = 350 + 150
    assert numbers(0, 200) == [2, 0]
    with pytest.raises(ValueError, match="start_ms -1 out of range"):
        clip.start_ms = -1
    with pytest.raises(AttributeError):
        clip.file = "b.clip"
    assert [option.name for option in clip.options()] == ["repeat", "start_ms"]


@pytest.mark.parametrize("repeat", [True, False])
def test_the_picture_does_not_jump_when_a_player_shortens_an_age_of_weeks(card, repeat):
    strip = Pixels(30, 3)
    clip = card.clip(strip, clip_of(varied(30)), repeat=repeat)
    for age_ms in range(1 << 29, 1 << 32, 123_456_789):
        wrapped_ms = _wrapped_age(clip, age_ms)
        assert wrapped_ms < 1 << 29
        assert np.array_equal(shown(clip, strip, wrapped_ms), shown(clip, strip, age_ms))


def test_playing_on_reads_each_frame_once_and_never_seeks(card):
    clip = card.clip(Pixels(1000, 3), clip_of(noise(1000, 50)))
    card.reads = card.seeks = 0
    for time_ms in range(0, 1250, 5):
        clip.draw(time_ms)
    assert (card.reads, card.seeks) == (2 * 49, 0)


def test_a_seek_reads_one_group_and_a_few_entries_of_the_index(card):
    clip = card.clip(Pixels(2, 3), clip_of(noise(2, 64 * 64)))
    for time_ms in [*wandering(clip.length_ms, 60), 0, clip.length_ms - 1]:
        card.reads = 0
        clip.draw(time_ms)
        assert card.reads <= 2 * (1 + 64) + 7


def test_a_still_picture_holds_no_file_and_reads_nothing(card):
    frames, strip = noise(12, 1) * 3, canvas(4, 3)
    clip = card.clip(strip, clip_of(frames, 4))
    card.files.clear()
    assert card.still_open == 0
    assert np.array_equal(shown(clip, strip, 5000), frames[0][0])
    clip.close()


@pytest.mark.parametrize("count", [1, 7, 12, 30])
@pytest.mark.parametrize(("colors", "channels"), [(3, 3), (3, 4), (4, 4)])
def test_a_sequence_fills_from_the_first_pixel_even_on_a_matrix(card, count, colors, channels):
    frames, strip = varied(count, colors, 10), canvas(4, 3, channels)
    clip = card.clip(strip, clip_of(frames))
    for time_ms in range(0, clip.length_ms, 100):
        expected = np.zeros((30, channels), np.uint8)
        expected[:count, :colors] = frame_at(frames, time_ms)
        assert np.array_equal(shown(clip, strip, time_ms), expected[:12])


@pytest.mark.parametrize(
    ("width", "height", "left", "top"),
    [(6, 4, 0, 0), (2, 2, 2, 1), (3, 3, 1, 0), (10, 8, -2, -2), (4, 6, 1, -1), (9, 2, -1, 1)],
)
@pytest.mark.parametrize(("colors", "channels"), [(3, 3), (3, 4), (4, 4)])
@pytest.mark.parametrize("has_alpha", [False, True])
def test_a_picture_is_centered_and_clipped(
    card, width, height, left, top, colors, channels, has_alpha
):
    frames = varied(width * height, colors + has_alpha, 12)
    strip = Matrix(Pixels(24, channels), 6, 4, serpentine=True)
    clip = card.clip(strip, clip_of(frames, width, has_alpha))
    for time_ms in range(0, clip.length_ms, 150):
        pixels, wall = frame_at(frames, time_ms), np.zeros((24, 26, channels + 1), np.uint8)
        area = wall[10 + top :, 10 + left :][:height, :width]
        if has_alpha:
            area[..., -1], pixels = pixels[:, -1].reshape(height, width), premultiplied(pixels)
        area[..., :colors] = pixels.reshape(height, width, colors)
        expected = wall[10:14, 10:16].reshape(24, -1)
        assert np.array_equal(shown(clip, strip, time_ms), expected[:, :-1])
        assert clip._coverage == (expected[:, -1].tobytes() if has_alpha else None)


def test_on_points_a_picture_goes_by_place_and_a_sequence_by_wire(card):
    order = random.Random(1).sample(range(20), 20)
    strip = Points(Pixels(20, 3), [(i % 5, i // 5) for i in order])
    frames = varied(20, 4, 10)
    picture = card.clip(strip, clip_of(frames, 5, has_alpha=True))
    sequence = card.clip(strip, clip_of(frames, has_alpha=True))
    for time_ms in range(0, picture.length_ms, 100):
        pixels = frame_at(frames, time_ms)
        for clip, expected in (picture, pixels[order]), (sequence, pixels):
            assert np.array_equal(shown(clip, strip, time_ms), premultiplied(expected))
            assert clip._coverage == expected[:, 3].tobytes()


def test_a_closed_clip_opens_its_file_again_and_goes_on(card):
    frames, strip = noise(5, 9), Pixels(5, 3)
    clip = card.clip(strip, clip_of(frames))
    for time_ms in (0, 25, 50, 150, 30):
        clip.close()
        clip.close()
        assert card.still_open == 0
        assert np.array_equal(shown(clip, strip, time_ms), frame_at(frames, time_ms))
    clip.close()
    card.files["a.clip"] = BY_HAND
    with pytest.raises(ValueError, match=r"'a\.clip' has changed; make a new Clip"):
        clip.draw(100)
    assert card.still_open == 0


def test_after_a_card_s_error_at_any_read_the_next_frame_is_right(card):
    frames, strip = varied(30), Pixels(30, 3)
    clip = card.clip(strip, clip_of(frames))
    for reads in range(1, 12):
        clip.draw(0)
        card.fails_at = card.reads + reads
        with pytest.raises(OSError, match="5"):
            clip.draw(clip.length_ms - 1)
        time_ms = (0, clip.length_ms - 1)[reads % 2]
        assert np.array_equal(shown(clip, strip, time_ms), frame_at(frames, time_ms))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "is not a clip; make one with sk6812 convert"),
        (b"print('hello')", "is not a clip; make one with sk6812 convert"),
        (b"PSEQ" + bytes(40), "is a .fseq sequence, and not yet a clip; make one with"),
        (b"GIF89a" + bytes(40), "is a GIF, and not yet a clip; make one with"),
        (b"\x89PNG\r\n", "is a picture, and not yet a clip; make one with"),
        (b"SKCL\2", "is newer than this library; update it"),
        (BY_HAND + b"\0", "is damaged; copy or convert it again"),
        (BY_HAND[:54] + b"\xd1" + BY_HAND[55:], "is damaged; copy or convert it again"),
        (clip_of(varied(4, 4, 3)), "has white, but this strip is RGB"),
        *[(BY_HAND[:size], "is cut short; copy") for size in (2, 4, 31, 32, len(BY_HAND) - 1)],
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else len(value),
)
def test_a_bad_file_gets_one_line_and_is_closed(card, data, message):
    with pytest.raises(ValueError) as refusal:
        card.clip(Pixels(20, 3), data)
    assert str(refusal.value).startswith(f"'a.clip' {message}")
    assert card.still_open == 0


def test_bad_arguments_get_one_line(tmp_path):
    strip, path = Pixels(20, 3), tmp_path / "a.clip"
    with pytest.raises(OSError, match=r"there is no file '.*a\.clip'; copy the clip to the board"):
        Clip(strip, str(path))
    with pytest.raises(OSError, match=r"cannot open .*; give a \.clip file's path"):
        Clip(strip, str(tmp_path))
    with pytest.raises(TypeError, match="file is the path of a clip"):
        Clip(strip, 0)
    path.write_bytes(BY_HAND)
    with pytest.raises(TypeError, match="an effect draws on a Strip"):
        Clip([], str(path))


def test_an_index_that_lacks_key_frames_is_refused_after_one_group(card):
    data = bytearray(clip_of(noise(2, 640)))
    data[20] = 1
    clip = card.clip(Pixels(2, 3), data)
    card.reads = 0
    with pytest.raises(ValueError, match="is damaged"):
        clip.draw(clip.length_ms - 1)
    assert card.reads <= 2 * (1 + 64) + 1


def test_it_reaches_the_pin_from_a_playlist_in_the_simulator():
    with ports.simulated("rp2040") as board:
        board.device.files.media["a.clip"] = BY_HAND
        wire = board.watch(2)
        board.run("""
            from sk6812.player import Player
            player = Player(Strip(2, 20, order="RGB"), fps=20)
            player.playlist([{"name": "clip", "file": "a.clip"}], fade_ms=0)
            player.run(360)
        """)
        frames = [bytes(sum(pixels, ())) for pixels, _ in BY_HAND_FRAMES]
        assert [frames.index(frame) for frame in wire.frames[:8]] == [0, 0, 1, 2, 2, 2, 2, 0]


def test_the_page_s_program_plays_a_clip_to_its_last_frame():
    with ports.simulated("rp2040") as board:
        board.device.files.media["show.clip"] = BY_HAND
        wire = board.watch(2)
        board.run(blocks("clips.md", "python")[0] + "strip.wait()")
        assert wire.frames[0][:6] == bytes((0, 51, 0, 0, 0, 51))
        assert wire.frames[-1] == bytes([2] * 60 + [0] * 540)


@pytest.mark.parametrize("shape", ["s", "Points(s, [(i % 4, i // 4) for i in range(16)])"])
def test_by_the_model_its_first_use_fits_the_second_core_s_stack(shape):
    setup = f"""
        from sk6812.layout import Points
        from sk6812.player import Player
        with open("a.clip", "wb") as file:
            file.write({clip_of(varied(16, 4, 9), 4, has_alpha=True)!r})
        s = Strip(2, 16)
        p = Player({shape})
    """
    use = "p.playlist([{'name': 'clip', 'file': 'a.clip'}], fade_ms=20)\np.run(900)"
    used, calls = deepest_use(setup, use)
    assert used <= SECOND_CORE_BYTES, calls


ON_MICROPYTHON = """
import binascii, micropython
from sk6812._pixels import Pixels
from sk6812.draw import Canvas
from sk6812.effects import Clip

def film(path, width, height, channels, times_ms):
    strip = Canvas(Pixels(1, channels), width=width, height=height)
    clip = Clip(strip, path)
    for time_ms in times_ms:
        micropython.heap_lock()
        clip.draw(time_ms)
        micropython.heap_unlock()
        print(binascii.hexlify(strip._buffer + (clip._coverage or b"")).decode())
    clip.close()
"""


@pytest.mark.parametrize(
    ("depth", "has_alpha", "width", "channels"),
    [(3, False, 8, 3), (3, False, 5, 4), (4, True, 11, 3), (5, True, 8, 4)],
)
def test_with_viper_it_draws_the_same_and_allocates_nothing(
    each_unix_port, tmp_path, depth, has_alpha, width, channels
):
    path, strip = tmp_path / "a.clip", canvas(width, 6, channels)
    path.write_bytes(clip_of(varied(48, depth, 300), 8, has_alpha))
    clip = Clip(strip, str(path))
    times_ms = [*wandering(clip.length_ms, 100), (1 << 29) + 86_400_000]
    expected = [(shown(clip, strip, t).tobytes() + (clip._coverage or b"")).hex() for t in times_ms]
    clip.close()
    program = ON_MICROPYTHON + f"film({str(path)!r}, {width}, 6, {channels}, {times_ms})"
    assert each_unix_port.run(program).split() == expected


DAMAGING = """
import io, random
from sk6812._pixels import Pixels
from sk6812.effects import Clip, _clip_file

random.seed(1)
refused = played = 0
_clip_file.open = lambda path, mode: io.BytesIO(data)
for trial in range(1500):
    data = bytearray(SOUND)
    for _ in range(random.randint(1, 3)):
        at = random.randrange(random.choice((60, len(data))))
        data[at] = random.choice((0, 1, 255, random.getrandbits(8)))
    try:
        clip = Clip(Pixels(20, 4), "a.clip")
        for _ in range(8):
            clip.draw(random.getrandbits(16))
        played += 1
    except ValueError as error:
        assert str(error).startswith("'a.clip' is "), error
        refused += 1
print(played > 100, refused > 500)
"""


def test_a_damaged_clip_plays_or_gets_one_line(unix_port):
    sound = clip_of(varied(20, 4, 160), 5, has_alpha=True)
    assert unix_port.run(f"SOUND = {sound!r}" + DAMAGING) == "True True"
