"""Lanes that are too long for a copy of their frame, judged on each pin.

Most of these tests take short lanes, and tell them that they are long.
"""

import random

import pytest

from support.board import only, simulated
from support.effort import THOROUGH
from support.firmware import boot
from support.light import P8, P8_IDLE_MA, p8_current_ma

LENGTHS = [40, 7, 33, 40, 21]
COUNT = sum(LENGTHS)
STEP_MA = p8_current_ma(b"\1\1\1\1") - P8_IDLE_MA  # One step of each channel.
# Each stretch in which the same lanes are lit may lose a step of each channel, in each of them.
LOSS_MA = 10 * STEP_MA
LONG_LANES = """
from sk6812.parallel import Parallel
from sk6812.power import Supply

def long_lanes(lengths, order="GRBW", variant="any", **options):
    lanes = Parallel(2, len(lengths), lengths, order=order, variant=variant)
    lanes._output.is_large = True
    for name in options:
        setattr(lanes, name, options[name])
    return lanes
"""


class Wall:
    """Uneven lanes of the P8 part, which are `lanes` on `board`."""

    def __init__(self, board, options, order="GRBW"):
        self._channels = len(order)
        self._wires = [board.watch(2 + lane) for lane in range(len(LENGTHS))]
        board.run(f"{LONG_LANES}\nlanes = long_lanes({LENGTHS}, {order!r}, {P8!r}, {options})")
        assert board.value("lanes._output.current.scratch is None")

    @property
    def frames(self):
        sizes = [length * self._channels for length in LENGTHS]
        frames = []
        for lanes in zip(*(wire.frames for wire in self._wires), strict=True):
            assert not any(any(lane[size:]) for lane, size in zip(lanes, sizes, strict=True))
            frames.append(b"".join(lane[:size] for lane, size in zip(lanes, sizes, strict=True)))
        return frames


def noise(seed, channels=4):
    return random.Random(seed).randbytes(COUNT * channels)


@pytest.fixture
def sim():
    with simulated() as board:
        yield board


@pytest.mark.parametrize(
    ("order", "options"),
    [
        ("GRB", "dither=True, brightness=0.1, gamma=2.2"),
        ("WBGR", "dither=True, white_point=3000, correction=(1, 0.7, 0.9, 0.5), max_ma=90_000"),
        ("BRG", "max_ma=90_000"),
    ],
)
def test_inside_the_budget_the_bytes_are_those_of_one_long_strip(sim, order, options):
    wall, whole = Wall(sim, options, order), sim.watch(9)
    sim.run(f"""
        for pixels in lanes, Strip(9, {COUNT}, order={order!r}, variant={P8!r}, {options}):
            pixels.load({noise(1, len(order))})
            for _ in range(3):
                pixels.show()
            pixels.wait()
    """)
    assert wall.frames == whole.frames and len(whole.frames) == 3


@only("rp2040-1.28", "mp1.28")
def test_a_dimmed_frame_fills_its_budget_evenly_and_allocates_nothing(board):
    wall = Wall(board, "max_ma=500")
    board.run(f"""
        import micropython
        def show_twice(lanes):
            micropython.heap_lock()
            try:
                lanes.show()
                lanes.show()
                lanes.wait()
            finally:
                micropython.heap_unlock()
        lanes.load({noise(2)})
        show_twice(lanes)
    """)
    first, second = wall.frames
    assert first == second and 500 - LOSS_MA < p8_current_ma(first) <= 500
    assert board.value("lanes.current_ma") == pytest.approx(p8_current_ma(first), abs=LOSS_MA)
    wanted = [noise(2)[at + channel] for at in range(0, 4 * COUNT, 4) for channel in (1, 0, 2, 3)]
    scale = sum(first) / sum(wanted)
    assert max(abs(byte - scale * full) for byte, full in zip(first, wanted, strict=True)) < 1.1


def test_no_budget_is_exceeded(sim):
    wall, rng = Wall(sim, "dither=True"), random.Random(3)
    for seed in range(8):
        budget = P8_IDLE_MA * COUNT + rng.choice((0, 1, 20, 300)) * rng.random()
        sim.run(f"lanes.max_ma = {budget}\nlanes.load({noise(seed)})\nlanes.show()\nlanes.wait()")
        assert budget - LOSS_MA < p8_current_ma(wall.frames[-1]) <= budget


@pytest.mark.parametrize("budget", ["500", "Supply(500)"])
@pytest.mark.parametrize(("before", "after"), [(1, 255), (100, 255), (255, 100), (255, 1), (1, 2)])
def test_pixels_that_change_between_the_passes_get_their_own_limit(sim, budget, before, after):
    wall = Wall(sim, f"max_ma={budget}")
    sim.run(f"""
        from sk6812._kernels import direct
        def add_up_and_draw(*arguments, add_up=direct.add_up):
            add_up(*arguments)
            lanes.fill(({after},) * 4)
        direct.add_up = add_up_and_draw
        lanes.fill(({before},) * 4)
        lanes.show()
        lanes.wait()
    """)
    (frame,) = wall.frames
    if after > 2:
        assert 500 - 2 * LOSS_MA < p8_current_ma(frame) <= 500
    else:
        assert set(frame) == {after}


@only("rp2040-1.28", *["mp1.28"] * THOROUGH)
def test_a_timer_that_draws_takes_no_frame_over_the_budget(board):
    wall = Wall(board, "max_ma=500, dither=True")
    board.run("""
        colors = [(0, 0, 0, 0), (255, 255, 255, 255), (90, 0, 0, 90)]
        def draw(_):
            colors.append(colors.pop(0))
            lanes.fill(colors[0])
        timer = machine.Timer(freq=1300, callback=draw)
        for _ in range(8):
            lanes.show()
        timer.deinit()
        lanes.wait()
    """)
    assert len(set(wall.frames)) > 1 and 450 < max(map(p8_current_ma, wall.frames)) <= 500


@pytest.mark.parametrize(
    "meanwhile",
    ["pass", "lanes.keep_lit = True", "lanes.white = 'exact'\nlanes.brightness = 0.5"],
)
def test_a_supply_dims_the_frame_that_was_shown(sim, meanwhile):
    wall, other = Wall(sim, "max_ma=Supply(900)"), sim.watch(9)
    sim.run(f"""
        strip = Strip(9, {COUNT}, variant={P8!r}, max_ma=lanes.max_ma)
        for pixels in lanes, strip:
            pixels.load({noise(4)})
        lanes.show()
        lanes.clear()
    """)
    sim.run(f"{meanwhile}\nstrip.show()\nstrip.wait()")
    bright, dimmed = wall.frames
    assert 450 - 2 * LOSS_MA < p8_current_ma(dimmed) <= 450
    assert p8_current_ma(dimmed) + p8_current_ma(other.frames[0]) <= 900
    scale = sum(dimmed) / sum(bright)
    assert max(abs(new - scale * old) for new, old in zip(dimmed, bright, strict=True)) < 1.1


def test_a_supply_counts_the_last_frame_until_a_darker_one_has_latched(sim):
    Wall(sim, "max_ma=Supply(900)")
    first, other = sim.watch(2), sim.watch(9)
    sim.run(f"""
        strip = Strip(9, 30, variant={P8!r}, max_ma=lanes.max_ma)
        for pixels in lanes, strip:
            pixels.fill((255,) * 4)
        lanes.show()
        lanes.clear()
        lanes.show()
        strip.show()
        strip.wait()
    """)
    assert other.decode()[0].start_ns > first.decode()[1].end_ns


@pytest.mark.parametrize("option", ["white='exact'", "keep_lit=True"])
def test_options_that_mix_channels_still_work(sim, option):
    wall, whole = Wall(sim, "max_ma=300"), sim.watch(9)
    sim.run(f"""
        lanes.{option}
        for pixels in lanes, Strip(9, {COUNT}, order='GRBW', variant={P8!r}, max_ma=300, {option}):
            pixels.load({noise(5)})
            pixels.show()
            pixels.wait()
    """)
    assert wall.frames == whole.frames


@pytest.mark.parametrize(("count", "has_copy"), [(500, True), (700, False)])
def test_lanes_keep_a_copy_while_their_buffers_fit_half_the_heap(sim, count, has_copy):
    sim.run(f"{LONG_LANES}\nlanes = Parallel(0, 24, {count}, dither=True)")
    assert sim.value("lanes._output.current.scratch is not None") == has_copy


def test_a_library_without_the_direct_pass_keeps_a_copy(sim):
    sim.run(f"{LONG_LANES}\nsys.modules['sk6812._output.lanes_direct_micropython'] = None")
    sim.run("wall = Parallel(0, 24, 700, dither=True)")
    # Were it to look for the module again, it would now find it.
    sim.run("del sys.modules['sk6812._output.lanes_direct_micropython']\nwall.level = 0.5")
    assert sim.value("len(wall._output.current.scratch)") == 50_400


@pytest.mark.firmware
def test_26_dithered_and_limited_lanes_of_950_fit_the_heap_of_a_pico():
    pico = boot("mp1.28")
    pico.exec("import gc\nfrom sk6812.effects import Rainbow\nfrom sk6812.parallel import Parallel")
    pins, options = [*range(23), 26, 27, 28], "gamma=2.2, dither=True, max_ma=90_000"
    pico.exec(f"wall = Parallel.on_pins({pins}, 950, {options})\nRainbow(wall).draw(0)")
    pico.exec("wall.brightness = 0.5" + "\nwall.show()" * THOROUGH)
    assert pico.exec("print(wall.current_ma > 89_900, gc.threshold())") == "True -1"
