"""Effects, bulk drawing and the player on real firmware, whose integers have 31 bits."""

import numpy as np
import pytest

from sk6812 import effects
from sk6812_tools.paths import FIRMWARE
from sk6812_tools.profiles import compile_profile, load_profile
from support.effort import THOROUGH
from support.firmware import boot, shared_pico
from support.ports import simulated

pytestmark = pytest.mark.firmware

# Prints each picture, so that the host can run the very same program.
PICTURES = """
import gc
from sk6812 import color, draw
from sk6812._pixels import Pixels
from sk6812.effects import %s
strip, matrix = Pixels(7, 3), Pixels(12, 4)
matrix.width, matrix.height = 4, 3
calls = []
for kind in (%s):
    # Otherwise the printing's garbage scatters the effects over the whole heap, and leaves no run
    # of 4 KB for the moment when MicroPython enlarges its table of names.
    gc.collect()
    for pixels in (strip, matrix):
        effect = kind(pixels)
        calls.append(effect.draw)
        for time_ms in (1234, (1 << 30) - 4321):
            effect.draw(time_ms)
            print(kind.__name__, list(pixels._buffer))
other = draw.Canvas(matrix)

def bulk(time_ms):
    draw.palette_fill(other, "heat", 40)
    draw.gradient(matrix, (255, 0, 9, 200), 0x00FF30)
    draw.blend(matrix, other, 0.3)
    draw.rotate(matrix, -5)
    draw.blur(matrix, 0.75)
    draw.fade(matrix, 0.25, 0x000080)

bulk(0)
print(list(matrix._buffer), color.parse("Dark Orange"), color.parse("2700K"), color.hsv(200, 0.75))
"""

NEW_PACE = """
comet = Comet(strip, head=0)
comet.draw(500)
comet.color, comet.period_ms = 0xC80000, 777
comet.draw(500)
print(strip[:])
"""

ALLOCATED = """
import gc
def allocated(call):
    gc.collect()
    before = gc.mem_alloc()
    call()
    return gc.mem_alloc() - before
"""


def pictures_of(names):
    classes = ", ".join(effects.find(name).__name__ for name in names)
    return PICTURES % (classes, classes)


@pytest.mark.parametrize("image", ["mp1.28", "mp1.25"] if THOROUGH else ["mp1.28"])
def test_micropython_draws_the_hosts_pictures_and_allocates_nothing(capsys, image):
    pico, program = shared_pico(image), pictures_of(effects.names())
    exec(program, {})
    expected = capsys.readouterr().out.splitlines()
    assert pico.exec(program).splitlines() == expected
    printed = pico.exec(
        ALLOCATED
        + """
def frames():
    for call in calls:
        call(300)
        call(0x3FFFFFFF)
    bulk(0)
print(allocated(frames))
"""
    )
    assert printed == "0"


def test_circuitpython_draws_the_simulators_pictures_and_plays_them():
    # Sliding pictures differ from the host's there. test_circuitpython_lines.py says how far.
    pico = shared_pico("cp10")
    program = pictures_of(effects.names() if THOROUGH else ["aurora", "comet"]) + NEW_PACE
    with simulated("circuitpython-rp2040") as board:
        expected = board.run(program).splitlines()
    assert pico.exec(program).splitlines() == expected
    printed = pico.exec("""
comet = Comet(strip, head=0)
comet.draw(500)
comet.color = 0xC80000
comet.draw(500)
before = strip[:]
Comet(strip, head=0, color=0xC80000).draw(500)
is_same = strip[:] == before
comet.period_ms = 777
comet.draw(500)
print(is_same, comet.period_ms, comet.options()[0])
""")
    assert printed == "True 777 Option('background', 'color', 0, None, None)"
    probe = pico.watch(2)
    pico.exec("""
from sk6812 import Strip
from sk6812.player import Player
player = Player(Strip(2, 1, order="RGB"))
player.playlist([{"name": "solid", "color": 0xC80000}], fade_ms=100, shuffle=True)
player.run(100)
player.strip.wait()
""")
    reds = [frame.data[0] for frame in probe.decode()]
    assert reds == pytest.approx([0, 40, 80, 120, 160, 200], abs=6)


# One effect for each way of following points, and for each clock. Printed as in PICTURES.
LIVE_ON_POINTS = """
from sk6812 import effects
from sk6812._pixels import Pixels
from sk6812.layout import Points
strip = Pixels(8, 3)
tree = Points(strip, [(i * 3 % 5, i % 3, i) for i in range(8)])
calls = []
for name, pace, option, value in (
    ("fire", "period_ms", "height", 0.25),
    ("spiral", "period_ms", "palette", ["red", (0, 9, 255)]),
    ("waves", "period_ms", "size", 5),
    ("sunrise", "period_ms", "reverse", True),
    ("wipe", "period_ms", "colors", [0xFF, 0xFF00]),
    ("scrolling_text", "column_ms", "text", "MW"),
):
    effect = effects.find(name)(tree)
    calls.append(effect.draw)
    for time_ms in ((1 << 40) + 4321, 7000):
        effect.draw(time_ms)
        before = strip[:]
        setattr(effect, pace, getattr(effect, pace) * 2 + 1)
        effect.draw(time_ms)
        assert strip[:] == before, name
    setattr(effect, option, value)
    try:
        setattr(effect, option, [])
    except (TypeError, ValueError) as error:
        print(error, getattr(effect, option))
    effect.draw(7700)
    print(list(strip._buffer))
print(effect.options())

class Mine(effects.Fire):
    seed = "mine"
    def __init__(self):
        self.palette = "kept"
        super().__init__(strip, seed=2)
        self.seed += "!"
mine = Mine()
print(mine.palette, mine.seed, mine.height)
"""


@pytest.mark.parametrize("image", ["mp1.28", "mp1.25", "cp10"] if THOROUGH else ["mp1.28"])
def test_options_change_in_play_and_effects_follow_points_as_on_the_host(image, capsys):
    exec(LIVE_ON_POINTS, {})
    expected = capsys.readouterr().out.splitlines()
    assert expected[-1] == "kept mine! 0.7"
    pico = shared_pico(image)
    assert pico.exec(LIVE_ON_POINTS).splitlines() == expected
    if image.startswith("mp"):
        frames = "def frames():\n for call in calls:\n  call(7800)\n  call(0x3FFFFFFF)\n"
        assert pico.exec(f"{ALLOCATED}{frames}print(allocated(frames))") == "0"


def test_the_player_is_steady_allocates_nothing_and_shares_its_time_with_other_tasks():
    pico = shared_pico("mp1.28")
    pico.exec(
        ALLOCATED
        + """
import asyncio, time
from sk6812 import Strip
from sk6812.player import Player
strip = Strip(2, 8)
player = Player(strip, fps=120)
player.playlist(["rainbow", "comet"], duration_ms=30, fade_ms=20, shuffle=True)
"""
    )
    probe = pico.watch(2)
    assert pico.exec("print(allocated(lambda: player.run(100))); strip.wait()") == "0"
    starts_ms = np.array([frame.start_ns for frame in probe.decode()]) / 1e6
    assert starts_ms - starts_ms[0] == pytest.approx(np.arange(13) * 1000 / 120, abs=2)

    assert pico.exec("player.play('Comet'); print(player.name)") == "comet"

    pico.drop_listeners()
    printed = pico.exec("""
strip = Strip(2, 400)
player, turns = Player(strip, fps=1000), []
async def main():
    task = asyncio.create_task(player.run_async(30))
    while not task.done():
        turns.append(strip.busy)
        await asyncio.sleep_ms(1)
asyncio.run(main())
print(sum(turns))
""")
    assert int(printed) >= 20


def test_a_deployed_board_plays_its_profile_at_power_on(tmp_path):
    path = tmp_path / "profile.toml"
    path.write_text("""
        board = "pico"
        strips.desk = {pin = 2, count = 3, variant = "SK6812RGBW"}
        layouts.end = {kind = "segment", start = 1}
        player = {effect = "solid", color = [10, 20, 30, 200], fade_ms = 40}
    """)
    files = {
        "main.py": (FIRMWARE / "player.py").read_bytes(),
        "lib/sk6812_profile.py": compile_profile(load_profile(path)),
    }
    pico = boot("mp1.25", files, repl=False)
    probe = pico.watch(2)
    # The fourth frame is whole once a fifth begins.
    pico.run_until(lambda: len(probe.decode()) >= 5)
    first, half, _, last = (frame.data for frame in probe.decode()[:4])
    assert first == bytes(12)
    assert half[7] == pytest.approx(100, abs=12)
    assert last == bytes(4) + bytes((20, 10, 30, 200)) * 2
