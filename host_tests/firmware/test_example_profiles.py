"""The gallery's two profiles, as a deployment leaves them, from power-on to the pin."""

import shutil
import zlib
from itertools import groupby, pairwise

import numpy as np
import pytest
from PIL import Image

from sk6812_tools.deploy.payload import read_app
from sk6812_tools.paths import FIRMWARE
from sk6812_tools.profiles import load_profile
from support.effort import THOROUGH
from support.firmware import boot, image_path
from support.pages import DOCS
from support.time_servers import utc_s

EXAMPLES = FIRMWARE / "examples"
BOARDS = {"mp1.28": "pico"}
if THOROUGH:
    BOARDS |= {"cp10": "pico", "mp1.23_w": "pico-w", "mp1.24_2": "pico-2"}
    BOARDS |= {"mp1.27_c3": "esp32-c3-devkitm-1"}
SET_TIME = {
    "mp": "import machine\nmachine.RTC().datetime((2027, 1, 2, 5, 12, 34, 0, 0))",
    "cp": "import rtc, time\n"
    "rtc.RTC().datetime = time.struct_time((2027, 1, 2, 12, 34, 0, 5, 2, -1))",
}
DIGITS = [
    "...#...##....###..#..#..",
    "..##..#..#......#.#..#..",
    "...#.....#.#....#.#..#..",
    "...#....#.....##..####..",
    "...#...#........#....#..",
    "...#..#....#....#....#..",
    "..###.####...###.....#..",
    "........................",
]


def powered(image, name, folder, edit=str):
    """A board that has just been given power, with the example's text after an `edit`."""
    image_path(image)
    from sk6812_tools.emulator import load_image
    from sk6812_tools.emulator.contents import deployed_files

    path = shutil.copytree(EXAMPLES, folder / "examples") / f"{name}.toml"
    board = "pico-w" if image.endswith("_w") else BOARDS.get(image, "pico")
    path.write_text(edit(path.read_text().replace('"pico"', f'"{board}"')))
    profile = load_profile(path)
    files = deployed_files(load_image(image_path(image)), profile, read_app("player"))
    if "time" not in profile.sections:
        files["boot.py"] = SET_TIME[image[:2]]
    return boot(image, files, library=False, repl=False)


def played(board, count):
    """The start in ms, and the R, G and B of each LED, for the next `count` frames."""
    probe = board.watch(2)
    while len(probe.frames) <= count:
        board.run_ms(100)
        printed = board.read()
        assert b"Traceback" not in printed and board.now_ns < 60e9, printed
    assert probe.check().verdict == "pass"
    frames = probe.decode()[:count]
    colors = [np.frombuffer(frame.data, np.uint8).reshape(-1, 3)[:, [1, 0, 2]] for frame in frames]
    return [frame.start_ns / 1e6 for frame in frames], colors


def on_the_panel(frame):
    columns = frame.reshape(32, 8, 3).copy()
    columns[1::2] = columns[1::2, ::-1]
    return columns.swapaxes(0, 1)


def digits(picture):
    """They are white, and the fire has no blue."""
    return ["".join(".#"[int(cell)] for cell in row) for row in picture[:, 8:, 2] > 0]


@pytest.mark.firmware
@pytest.mark.parametrize("image", BOARDS)
def test_the_tree_shows_the_sequences_frames_at_their_times(image, tmp_path):
    data = zlib.decompress((EXAMPLES / "tree.fseq").read_bytes()[40:])
    # The current limit dims all, so this compares which dies are lit. The stripes turn once in 2 s.
    lit = [frame.tobytes() for frame in np.frombuffer(data, np.uint8).reshape(80, 750)[:40] > 0]
    times_ms, frames = played(powered(image, "tree_show", tmp_path), 12)
    shown = [lit.index((frame > 0).tobytes()) for frame in frames]
    assert shown[0] == 0 and all(a < b for a, b in pairwise(shown))
    # The first frame loads code on its way to the pin, so it comes late.
    lags_ms = [time_ms - 50 * number for time_ms, number in zip(times_ms, shown, strict=True)][1:]
    assert np.ptp(lags_ms) < 60


@pytest.mark.firmware
@pytest.mark.parametrize("image", sorted({*BOARDS, "cp10"}))  # It nearly fills that heap.
def test_the_clock_stands_over_moving_fire_beside_its_icon(image, tmp_path):
    _, frames = played(powered(image, "weather_clock", tmp_path), 14)
    icon = np.asarray(Image.open(EXAMPLES / "weather.gif").convert("RGBA"))
    pictures = list(map(on_the_panel, frames))
    for picture in pictures:
        assert digits(picture) == DIGITS
        assert ((picture[:5, :8, 2] > 0) == (icon[:5, :, 2] * (icon[:5, :, 3] > 0) > 0)).all()
        assert picture[7, 8:, 0].all()
    rain = [(picture[5:, :8, 2] > 0).tobytes() for picture in pictures]
    flames = [picture[:, 8:, 0].tobytes() for picture in pictures]
    assert len(list(groupby(rain))) > 1 and len(set(flames)) > 10


@pytest.mark.firmware
def test_with_the_lines_that_it_suggests_a_pico_w_gets_the_time_itself(tmp_path):
    def with_time(text):
        start = text.index("# [time]")
        return text[:start] + text[start:].replace("# ", "") + 'server = "time.test"'

    board = powered("mp1.23_w", "weather_clock", tmp_path, with_time)
    board.air.serve_time(lambda: utc_s("2027-07-01T10:34:00"), "time.test")
    board.run_until(lambda: b"the clock is set" in board.received or board.now_ns > 20e9, 900)
    board.run_ms(1000)  # The effect reads the clock once a second.
    probe = board.watch(2)
    while len(probe.frames) < 3:  # The first may be the end of one.
        board.run_ms(20)
        assert board.now_ns < 25e9, board.received
    assert digits(on_the_panel(np.frombuffer(probe.frames[1], np.uint8))) == DIGITS


@pytest.mark.parametrize("name", ["weather_clock", "tree_show"])
def test_each_is_in_the_gallery_and_gives_no_warning(name):
    assert load_profile(EXAMPLES / f"{name}.toml").warnings == []
    assert f"({name}.gif)" in (DOCS / "gallery/README.md").read_text("utf-8")
