"""What `sk6812 plan` predicts is what real firmware takes."""

import pytest

from sk6812_tools.plan import make_plan
from sk6812_tools.profiles import compile_profile, load_board, load_profile
from support.effort import THOROUGH
from support.firmware import boot, shared_pico

pytestmark = pytest.mark.firmware

MEASURE = """
import gc, time
gc.collect()
free = gc.mem_free()
from sk6812.profile import open_strip, section
if section("layouts"):
    from sk6812.layout import open_layout as open_strip
strip = open_strip()
strip.fill((255, 255, 200))
strip.show()
strip.wait()
gc.collect()
used = free - gc.mem_free()
strip.show()
start = time.ticks_us()
strip.show()
print(used, time.ticks_diff(time.ticks_us(), start))
strip.wait()
"""


@pytest.mark.parametrize(
    "strip",
    [
        'count = 256; [layouts.panel]; kind = "matrix"; of = "wall"; width = 16; height = 16',
        'count = 400; order = "GRBW"; white = "exact"; max_ma = 2000; dither = true',
        "count = 250; lanes = 5; max_ma = 3000",
        *["count = 800; lanes = 20; max_ma = 60000; dither = true"] * THOROUGH,
        'count = 300; order = [["GRB", 1], ["GRBW", 299]]',
        'count = 400; order = [["WCA", 200], ["RGBWC", 200]]; max_ma = 2000',
    ],
)
def test_ram_and_frame_time_are_as_planned(tmp_path, strip):
    path = tmp_path / "profile.toml"
    path.write_text('board = "pico"\n[strips.wall]\npin = 2\n' + strip.replace("; ", "\n"))
    profile = load_profile(path)
    pico = boot("mp1.28", {"lib/sk6812_profile.py": compile_profile(profile)})
    used_bytes, frame_us = map(int, pico.exec(MEASURE).split())
    plan = make_plan(profile)
    assert plan.ram_bytes == pytest.approx(used_bytes, rel=0.12)
    assert plan.strips[0].frame_us == pytest.approx(frame_us, rel=0.08)


@pytest.mark.parametrize("image", ["mp1.24_2", "mp1.27_c3"])
def test_ram_is_as_planned_on_other_chips(tmp_path, image):
    path = tmp_path / "profile.toml"
    name = "pico-2" if image == "mp1.24_2" else "esp32-c3-devkitm-1"
    path.write_text(f'board = "{name}"\nstrips.wall = {{ pin = 4, count = 300, max_ma = 2000 }}')
    profile = load_profile(path)
    board = boot(image, {"lib/sk6812_profile.py": compile_profile(profile)})
    used_bytes = int(board.exec(MEASURE).split()[0])
    assert make_plan(profile).ram_bytes == pytest.approx(used_bytes, rel=0.12)


@pytest.mark.parametrize("image", ["mp1.28", "mp1.23_w", "mp1.24_2", "mp1.26_2w", "mp1.27_c3"])
def test_a_boards_heap_is_just_under_what_its_firmware_leaves(image):
    board = shared_pico(image)
    free_bytes = int(board.exec("import gc; gc.collect(); print(gc.mem_free())"))
    assert 0.99 * free_bytes < load_board(board.image.model.name).heap_bytes <= free_bytes
