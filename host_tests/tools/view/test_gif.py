import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageSequence

from sk6812_tools.errors import InputError
from sk6812_tools.view import GifWriter, Shape

RED, GREEN, BLUE, OFF = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0)
MS = 1_000_000


def record(path, frames, shape="strip", step_ms=100, end_ms=None, **options):
    writer = GifWriter(path, shape, **options)
    for number, colors in enumerate(frames):
        writer.show(2, number * step_ms * MS, colors)
    writer.close(end_ms and end_ms * MS)
    return writer


def play(path):
    """Each picture as a viewer composes it, and how many ms it stays."""
    with Image.open(path) as image:
        shown = [
            (np.asarray(frame.convert("RGB")).astype(int), frame.info["duration"])
            for frame in ImageSequence.Iterator(image)
        ]
    return [picture for picture, _ in shown], [duration for _, duration in shown]


def spot(picture, channel):
    """Where that channel outshines the others, as fractions of the width and the height."""
    others = np.delete(picture, channel, axis=2).max(axis=2)
    ys, xs = np.nonzero(picture[..., channel] - others > 120)
    return (xs.mean() + 0.5) / picture.shape[1], (ys.mean() + 0.5) / picture.shape[0]


def test_a_strip_runs_from_left_to_right(tmp_path):
    record(tmp_path / "a.gif", [[RED, GREEN, BLUE]])
    (picture,), _ = play(tmp_path / "a.gif")
    xs = [spot(picture, channel)[0] for channel in range(3)]
    assert xs == pytest.approx([0.25, 0.5, 0.75], abs=0.05)


def test_a_ring_runs_clockwise_from_the_top(tmp_path):
    colors = [RED, OFF, OFF, GREEN, OFF, OFF, BLUE, *[OFF] * 5]
    record(tmp_path / "a.gif", [colors], "ring")
    (picture,), _ = play(tmp_path / "a.gif")
    places = [spot(picture, channel) for channel in range(3)]
    assert np.allclose(places, [(0.5, 0.17), (0.83, 0.5), (0.5, 0.83)], atol=0.05)


@pytest.mark.parametrize(("shape", "x"), [("4x2", 0.2), ("4x2-serpentine", 0.8)])
def test_a_matrix_turns_back_only_if_serpentine(tmp_path, shape, x):
    record(tmp_path / "a.gif", [[RED, OFF, OFF, OFF, GREEN]], shape)
    (picture,), _ = play(tmp_path / "a.gif")
    assert spot(picture, 0) == pytest.approx((0.2, 0.33), abs=0.05)
    assert spot(picture, 1) == pytest.approx((x, 0.67), abs=0.05)


def test_points_in_a_plane_have_y_down_in_any_unit(tmp_path):
    shape = Shape.of_points([(-500, 900), (-300, 900), (-500, 1100)])
    record(tmp_path / "a.gif", [[RED, GREEN, BLUE]], shape)
    (picture,), _ = play(tmp_path / "a.gif")
    places = [spot(picture, channel) for channel in range(3)]
    assert np.allclose(places, np.array([(1, 1), (2, 1), (1, 2)]) / 3, atol=0.03)


def test_points_in_space_have_z_up_and_what_is_far_a_little_higher(tmp_path):
    shape = Shape.of_points([(0, 0, 0), (0, 0, 1), (0, 1, 0)])
    record(tmp_path / "a.gif", [[RED], [OFF, RED], [OFF, OFF, RED]], shape)
    foot, top, far = (spot(picture, 0) for picture in play(tmp_path / "a.gif")[0])
    assert top[0] == pytest.approx(foot[0], abs=0.02)
    assert 0 < foot[1] - far[1] < (foot[1] - top[1]) / 2


def test_a_dark_led_hides_none_at_its_place_and_a_stray_one_keeps_the_size(tmp_path):
    points = [(0, 0), (0, 0), *((i, 1) for i in range(40)), (1e9, 1e9)]
    record(tmp_path / "a.gif", [[RED, OFF]], Shape.of_points(points))
    (picture,), _ = play(tmp_path / "a.gif")
    assert max(picture.shape) <= 640 and picture[..., 0].max() > 200


def test_a_matrix_too_long_for_a_gif_shrinks(tmp_path):
    record(tmp_path / "a.gif", [[RED] * 30_000], "30000x1")
    [picture], _ = play(tmp_path / "a.gif")
    assert picture.shape[1] <= 2048 and picture[..., 0].max() > 200


def test_an_unlit_led_stays_gray_among_many_colors(tmp_path):
    frames = np.random.default_rng(1).integers(0, 256, (12, 64, 3))
    frames[0] = 0
    record(tmp_path / "a.gif", frames, "8x8")
    unlit = play(tmp_path / "a.gif")[0][0]
    assert unlit.max() > 25 and np.ptp(unlit[18, 18]) == 0


def test_the_white_die_shows(tmp_path):
    record(tmp_path / "a.gif", [[(0, 0, 0, 255)]])
    (picture,), _ = play(tmp_path / "a.gif")
    assert picture.min(axis=2).max() > 230


def test_it_plays_in_the_recordings_own_time_and_repeats_no_picture(tmp_path):
    record(tmp_path / "a.gif", [[RED], [RED], [GREEN], [BLUE]], end_ms=800)
    pictures, durations = play(tmp_path / "a.gif")
    assert durations == [200, 100, 500]
    assert [picture.sum(axis=(0, 1)).argmax() for picture in pictures] == [0, 1, 2]


def test_a_fast_program_loses_frames_but_not_time_or_its_last_frame(tmp_path):
    frames = [[(255 - number, 0, 0)] for number in range(199)] + [[BLUE]]
    record(tmp_path / "a.gif", frames, step_ms=5, end_ms=1100, max_fps=25)
    pictures, durations = play(tmp_path / "a.gif")
    assert (min(durations), sum(durations)) == (40, 1100)
    assert pictures[-1].sum(axis=(0, 1)).argmax() == 2


def test_a_color_that_shows_once_in_a_long_recording_is_true(tmp_path):
    frames = [[(100 + number, number, 0)] * 3 for number in range(100)]
    frames[3] = [OFF, BLUE, OFF]
    record(tmp_path / "a.gif", frames)
    assert spot(play(tmp_path / "a.gif")[0][3], 2) == pytest.approx((0.5, 0.5), abs=0.05)


def test_a_dim_fade_is_visible_and_still_fades(tmp_path):
    record(tmp_path / "a.gif", [[(level, 0, 0)] for level in (24, 12, 4, 0)])
    pictures, _ = play(tmp_path / "a.gif")
    light = [picture[..., 0].sum() for picture in pictures]
    assert pictures[0].max() > 240
    assert light == sorted(set(light), reverse=True)


def test_pins_are_drawn_one_below_the_other_whatever_order_they_report_in(tmp_path):
    with GifWriter(tmp_path / "a.gif") as writer:
        writer.show(7, 0, [GREEN])
        writer.show(7, 200 * MS, [BLUE])
        writer.show(2, 100 * MS, [RED])
    pictures, durations = play(tmp_path / "a.gif")
    assert durations[:2] == [100, 100]
    assert spot(pictures[1], 0)[1] < 0.5 < spot(pictures[1], 1)[1]


def test_a_long_run_is_cut_and_memory_stays_flat(tmp_path):
    writer = GifWriter(tmp_path / "a.gif", max_frames=5)
    tracemalloc.start()
    for number in range(3000):
        writer.show(2, number * 50 * MS, np.full((300, 3), number % 256))
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    writer.close()
    assert held < 100_000
    assert writer.truncated
    assert play(tmp_path / "a.gif")[1] == [50] * 5


def test_a_dot_on_a_strip_costs_under_a_kilobyte_a_frame(tmp_path):
    frames = [[RED if led == number else OFF for led in range(60)] for number in range(60)]
    assert record(tmp_path / "a.gif", frames).path.stat().st_size < 60_000


def test_the_same_run_gives_the_same_file(tmp_path):
    frames = np.random.default_rng(1).integers(256, size=(4, 9, 3))
    first, second = (record(tmp_path / name, frames).path for name in ("a.gif", "b.gif"))
    assert first.read_bytes() == second.read_bytes()


def test_a_run_that_showed_nothing_leaves_an_old_file_alone(tmp_path):
    (tmp_path / "a.gif").write_text("precious")
    assert record(tmp_path / "a.gif", []).path.read_text() == "precious"


@pytest.mark.parametrize(("name", "cause"), [("no/a.gif", "no folder"), (".", "is a folder")])
def test_a_bad_path_is_refused_before_the_run(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        GifWriter(tmp_path / name)


def test_a_file_of_another_kind_is_not_overwritten(tmp_path):
    (tmp_path / "main.py").write_text("precious")
    with pytest.raises(InputError, match="will not overwrite"):
        GifWriter(tmp_path / "main.py")


@settings(max_examples=25)
@given(
    st.sampled_from(["strip", "ring", "3x2", "1x1-serpentine"]),
    st.lists(st.tuples(st.integers(0, 2), st.integers(0, 300), st.integers(1, 70)), min_size=1),
)
def test_any_recording_makes_a_gif_that_plays(tmp_path_factory, shape, events):
    path, now_ms = tmp_path_factory.mktemp("gif") / "a.gif", 0
    with GifWriter(path, shape, size_px=64) as writer:
        for pin, wait_ms, count in events:
            now_ms += wait_ms
            writer.show(pin, now_ms * MS, np.full((count, 3 + pin % 2), now_ms % 256))
    pictures, durations = play(path)
    assert len(pictures) == writer.frame_count
    assert sum(durations) >= now_ms - events[0][1] - 10
