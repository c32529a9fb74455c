"""The library on real MicroPython for the RP2350, beside the simulator's."""

import random
import textwrap

import numpy as np
import pytest

from sk6812_tools.profiles import load_board
from support import awa_sums
from support.board import EmulatedBoard, emulated, simulated
from support.datasheets import SLOW_NAME, VARIANTS
from support.effort import THOROUGH
from support.firmware import PICO_2S, boot, serving, shared_pico
from support.stack import SECOND_CORE_BYTES

OLDER, NEWER = PICO_2S
VERSIONS = {OLDER: "1.24", NEWER: "1.26"}
SHOW = "\nstrip.show()\nstrip.wait()"


@pytest.fixture(params=PICO_2S)
def name(request):
    return request.param


def on(*names):
    return pytest.mark.parametrize("name", names)


@pytest.fixture
def board(name, request):
    with emulated(name, request.session) as board:
        yield board


@pytest.fixture
def twin(name):
    """The simulator's stand-in for the same firmware. It runs the plain kernels."""
    with simulated("rp2350", VERSIONS[name]) as twin:
        yield twin


def noise(size):
    return random.Random(size).randbytes(size)


def record(board, pins, code):
    probes = [board.watch(pin) for pin in pins]
    board.run(code)
    return probes


def edge_cycles(probes, clock_hz=150e6):
    """For each probe, the system cycles of its edges, from the first edge of any."""
    start_ns = min(probe.edges.times_ns[0] for probe in probes)
    return [np.round((p.edges.times_ns - start_ns) * clock_hz / 1e9, 2).tolist() for p in probes]


# PIO


def test_every_variants_edges_are_the_simulators_to_the_cycle(board, twin):
    for variant in [*VARIANTS, SLOW_NAME]:
        code = f"strip = Strip(2, 4, variant='{variant}', order='RGB')\nstrip.load({noise(12)})"
        real, expected = (record(each, [2], code + SHOW) for each in (board, twin))
        assert real[0].frames == [noise(12)]
        assert edge_cycles(real) == edge_cycles(expected), variant


@on(NEWER)
@pytest.mark.parametrize("clock_hz", [48_000_000, 133_000_000, 250_000_000])
def test_a_strip_follows_a_change_of_the_clock(board, twin, clock_hz):
    code = f"strip = Strip(2, 4, order='RGB')\nstrip.load({noise(12)})\nmachine.freq({clock_hz})"
    real, expected = (record(each, [2], code + SHOW) for each in (board, twin))
    board.run("machine.freq(150_000_000)")
    assert real[0].frames == [noise(12)]
    assert real[0].check("any").verdict == "pass"
    assert edge_cycles(real, clock_hz) == edge_cycles(expected, clock_hz)


@pytest.mark.parametrize("name, most", [(OLDER, 8), (NEWER, 12)])
def test_each_usable_state_machine_drives_a_strip_and_one_more_is_refused(board, most):
    probes = [board.watch(pin) for pin in range(most)]
    board.run(f"""
        strips = [Strip(pin, 100, order="RGB") for pin in range({most})]
        for pin, strip in enumerate(strips):
            strip.fill((pin, 0x55, 255 - pin))
    """)
    refusal = board.error(f"Strip({most}, 1)")
    board.run("for strip in strips: strip.show()\nfor strip in strips: strip.wait()")
    assert refusal.startswith("OSError: no PIO state machine is free")
    for pin, probe in enumerate(probes):
        assert probe.frames == [bytes((pin, 0x55, 255 - pin)) * 100]
        assert probe.check("any").verdict == "pass"
    assert probes[-1].edges.times_ns[0] < probes[0].edges.times_ns[-1]  # All at the same time.


@pytest.mark.parametrize("name, works", [(OLDER, False), (NEWER, True)])
def test_the_third_block_runs_a_program_only_from_1_26(board, twin, works):
    """This is why the library leaves that block alone before."""
    for each in (board, twin):
        probe = each.watch(15)
        each.run("""
            @rp2.asm_pio(set_init=rp2.PIO.OUT_LOW)
            def square():
                set(pins, 1)
                set(pins, 0)
            state_machine = rp2.StateMachine(8, square, 100_000, set_base=machine.Pin(15))
            state_machine.active(1)
            time.sleep_ms(1)
            state_machine.active(0)
        """)
        each.soft_reset()
        assert (len(probe.edges) >= 100) == works


# Lanes


def test_lanes_carry_their_own_bytes_on_the_simulators_cycles(board, twin):
    pins, lengths = [2, 3, 4, 5, 6, 9, 20], [5, 5, 1, 3, 4, 2, 5]
    data = noise(3 * sum(lengths))
    code = (
        "from sk6812.parallel import Parallel\n"
        f"strip = Parallel.on_pins({pins}, {lengths}, order='RGB')\nstrip.load({data})"
    )
    real, expected = (record(each, pins, code + SHOW) for each in (board, twin))
    ends = 3 * np.cumsum(lengths)
    for probe, length, end in zip(real, lengths, ends, strict=True):
        assert probe.frames[0][: 3 * length] == data[end - 3 * length : end]
        assert probe.check("any").verdict == "pass"
    # The dividers of separate machines are not in step, so each lane is taken by itself.
    assert [edge_cycles([probe]) for probe in real] == [edge_cycles([probe]) for probe in expected]


def test_together_starts_its_strips_within_one_tick_of_their_machines(board):
    probes = [board.watch(pin) for pin in range(6)]
    board.run("""
        from sk6812.parallel import Together
        strips = [Strip(pin, 2, order="RGB") for pin in range(6)]
        for pin, strip in enumerate(strips):
            strip.fill((pin, 1, 2))
        together = Together(*strips)
        together.show()
        together.wait()
    """)
    assert [probe.frames for probe in probes] == [[bytes((pin, 1, 2)) * 2] for pin in range(6)]
    # A tick divides both 300 and 700 ns.
    assert np.ptp([probe.edges.times_ns[0] for probe in probes]) < 100


# Thumb kernels


THUMB_IN_USE = """
from sk6812 import _kernels
from sk6812._kernels import lanes_thumb, light_thumb
light = _kernels.load("light")
names = {name for name in dir(light_thumb) if name[0] != "_"} - {"micropython", "const"}
print(sorted(name for name in names if getattr(light, name) is getattr(light_thumb, name)))
print(_kernels.load("lanes").row is lanes_thumb.row)
"""
LIGHT_KERNELS = [
    "convert",
    "convert_white",
    "count_lit",
    "lift",
    "make_table",
    "shrink",
    "shrink_lit",
]
OPTIONS = [
    "gamma=2.2, correction=(1, 0.8, 0.6), dither=True",
    "white='exact', white_die=(1, 0.75, 0.5), max_ma=150",
    "brightness=0.02, keep_lit=True, max_ma=42",
]


@pytest.mark.parametrize("form", ["mpy", "source"])
@on(*PICO_2S if THOROUGH else [NEWER])
def test_the_thumb_kernels_are_in_use_and_send_what_the_plain_ones_do(name, form, twin):
    """From source, the board's own assembler makes them, and it knows Thumb-2."""
    board = EmulatedBoard(boot(name, library=form))
    assert board.run(THUMB_IN_USE).splitlines() == [str(LIGHT_KERNELS), "True"]
    assert board.run(awa_sums.checking_code(10)) == "True"
    strips = [f"Strip(2, 37, order='GRBW', {options})" for options in OPTIONS]
    for strip in [*strips, "Parallel(2, 4, [10, 9, 9, 9], order='GRBW', gamma=2)"]:
        code = (
            "from sk6812 import Strip\nfrom sk6812.parallel import Parallel\n"
            f"strip = {strip}\nstrip.load({noise(4 * 37)})" + 2 * SHOW
        )
        real, expected = (record(each, range(2, 6), code) for each in (board, twin))
        assert len(real[0].frames) == 2 and any(real[0].frames[0])
        assert [probe.frames for probe in real] == [probe.frames for probe in expected], strip


# The second core


def run_on_second_core(pico, code, setup="", meanwhile="time.sleep_ms(1)"):
    """Runs `code` as a thread's own function. What it raises is raised again on the first core."""
    pico.exec(f"""
import _thread, machine, micropython, time
from sk6812 import Strip
{setup}
outcome = []
def work():
    global strip
    try:
{textwrap.indent(textwrap.dedent(code), " " * 8)}
        outcome.append(machine.mem32[0xD0000000])  # CPUID
    except Exception as error:
        outcome.append(error)
_thread.start_new_thread(work, ())
while not outcome:
    {meanwhile}
if outcome != [1]:
    raise outcome[0]
""")


def test_a_strip_is_made_and_shown_on_the_second_core(name):
    pico = shared_pico(name)
    probe = pico.watch(2)
    run_on_second_core(pico, f"strip = Strip(2, 8, order='RGB')\nstrip.load({noise(24)})" + SHOW)
    assert probe.frames == [noise(24)]
    assert probe.check("any").verdict == "pass"


def test_each_core_shows_a_strip_of_its_own_at_the_same_time(name):
    pico = shared_pico(name)
    first, second = pico.watch(2), pico.watch(3)
    run_on_second_core(
        pico,
        "for i in range(30):\n strip.fill((i, 2, 2))\n strip.show()\nstrip.wait()",
        setup="mine, strip, shown = Strip(2, 3, order='RGB'), Strip(3, 5, order='RGB'), 0",
        meanwhile="mine.fill((shown, 1, 1)); mine.show(); mine.wait(); shown += 1",
    )
    assert second.frames == [bytes((i, 2, 2)) * 5 for i in range(30)]
    assert len(first.frames) > 10
    assert first.frames == [bytes((i, 1, 1)) * 3 for i in range(len(first.frames))]
    assert first.check("any").verdict == second.check("any").verdict == "pass"


def test_a_thread_has_the_stack_that_the_manual_gives(name):
    pico = shared_pico(name)
    dive = textwrap.dedent("""
        def dive(calls):
            global used
            used = micropython.stack_use()
            if calls > 1:
                dive(calls - 1)
    """)
    run_on_second_core(pico, "dive(12)", dive)
    with pytest.raises(Exception, match="recursion"):
        run_on_second_core(pico, "dive(100)", dive)
    assert SECOND_CORE_BYTES <= int(pico.exec("print(used)")) < SECOND_CORE_BYTES + 512


STRIPS = (
    "from sk6812 import layout\nstrip, other = (Strip(pin, 16, order='GRBW') for pin in (2, 3))\n"
)
PLAYER = "from sk6812.player import Player\nplayer = Player(strip)\n"
# The deepest first uses, by the model in lib/test_stack.py, and one of lanes.
FIRST_USES = {
    "option": ("", "strip = Strip(2, 8, order='GRBW', max_ma=100)"),
    "lanes": ("", "from sk6812.parallel import Parallel\nstrip = Parallel(2, 2, 8, max_ma=100)"),
    "layout": (
        STRIPS + "strip = layout.Joined(strip, other)",
        "strip.max_ma = 100\nstrip.white_point = 3000",
    ),
    "effect": (
        STRIPS + "strip = layout.Matrix(strip, 4, 4)",
        PLAYER + "player.playlist(['plasma'])\nplayer.play('fire', palette=['2700K', 'red'])",
    ),
    "points": (
        STRIPS + "strip = layout.Points(strip, [(i, i % 3, 1) for i in range(16)])",
        PLAYER
        + "player.playlist(['wipe'])\nplayer.run(0)\nplayer.effect.colors = ['2700K', 'red']",
    ),
}


@pytest.mark.parametrize("use", FIRST_USES)
@on(*PICO_2S if THOROUGH else [NEWER])
def test_the_deepest_first_uses_fit_the_second_cores_stack(name, use):
    setup, code = FIRST_USES[use]
    pico = shared_pico(name)
    probe = pico.watch(2)
    run_on_second_core(pico, code + "\nstrip.fill(0x404040)" + SHOW, setup)
    assert any(probe.frames[-1])


# Other backends


def test_spi_sends_the_simulators_edges(board, twin):
    code = (
        "bus = machine.SPI(0, sck=machine.Pin(6), mosi=machine.Pin(7))\n"
        f"strip = Strip(bus, 20, order='RGB')\nstrip.load({noise(60)})"
    )
    real, expected = (record(each, [7], code + SHOW) for each in (board, twin))
    assert real[0].frames == [noise(60)]
    assert real[0].check("any").verdict == "pass"
    assert edge_cycles(real) == edge_cycles(expected)


def test_bitstream_sends_the_bytes_and_calls_its_timing_nominal(board):
    """The loop's own cycles are only estimates on this core, so the widths are not judged."""
    code = f"strip = Strip(2, 4, order='RGB', backend='bitstream')\nstrip.load({noise(12)})"
    (probe,) = record(board, [2], code + SHOW)
    assert probe.frames == [noise(12)]
    assert "nominal" in board.run("print(strip.timing)")


# The board as its own analyzer

MEASURE = "from sk6812.measure import measure\n"
WIDTHS = "result.t0h_ns, result.t0l_ns, result.t1h_ns, result.t1l_ns"


def recorded_widths(probe):
    """The means of T0H, T0L, T1H and T1L in the first frame, from the emulator's own edges."""
    bits = np.unpackbits(np.frombuffer(probe.frames[0], np.uint8))[:-1]
    lengths = np.diff(probe.edges.times_ns)[: 2 * len(bits)].reshape(-1, 2)
    return [*lengths[bits == 0].mean(axis=0), *lengths[bits == 1].mean(axis=0)]


@pytest.mark.parametrize("name, others", [(OLDER, 0), (OLDER, 6), (NEWER, 0), (NEWER, 10)])
def test_measure_passes_our_strip_and_reads_what_left_the_pin(board, others):
    """With ten other strips, this one and the sampler are both on the third block."""
    board.run(MEASURE + f"others = [Strip(3 + i, 1) for i in range({others})]")
    board.run(f"strip = Strip(2, 4, order='RGB')\nstrip.load({noise(12)})")
    (probe,) = record(board, [2], "result = measure(2, lambda: (strip.show(), strip.show()))")
    assert board.value("(result.legal, result.stuck, result.frames)") == (
        True,
        None,
        [noise(12)] * 2,
    )
    resolution_ns = board.value("result.resolution_ns")
    assert resolution_ns == pytest.approx(2e9 / 150e6)
    assert board.value(f"[{WIDTHS}]") == pytest.approx(recorded_widths(probe), abs=resolution_ns)
    pause_us = np.diff(probe.edges.times_ns).max() / 1000
    assert board.value("result.reset_us") == pytest.approx(pause_us, abs=1)


def test_measure_fails_the_stock_neopixel(board):
    (probe,) = record(
        board,
        [2],
        MEASURE
        + textwrap.dedent("""
        import neopixel
        pixels = neopixel.NeoPixel(machine.Pin(2), 4)
        pixels.fill((0x0F, 0x55, 0xF0))
        result = measure(2, pixels.write)
    """),
    )
    assert probe.check("any").verdict == "fail"
    assert board.value("(result.legal, result.frames)") == (False, probe.frames)
    assert board.value(f"[{WIDTHS}]") == pytest.approx(recorded_widths(probe), abs=2e9 / 150e6)


@on(NEWER)
@pytest.mark.parametrize("level, stuck", [(False, "low"), (True, "high")])
def test_measure_finds_a_shorted_pin(board, level, stuck):
    board.run(MEASURE + "strip = Strip(2, 100)\nstrip.fill(0xFFFFFF)")
    board.device.short(2, level)
    board.run("result = measure(2, strip.show, timeout_ms=10)")
    board.device.short(2, None)
    assert board.value("(result.legal, result.stuck, result.shorted)") == (False, stuck, True)


@pytest.mark.parametrize("name, most", [(OLDER, 8), (NEWER, 12)])
def test_measure_frees_what_it_claimed(board, most):
    channel = "(lambda dma: (dma.channel, dma.close()))(rp2.DMA())"
    board.run(MEASURE + "strips = [Strip(0, 1)]")
    first_free = board.value(channel)
    board.run("for _ in range(3): measure(0, strips[0].show)")
    assert board.value(channel) == first_free
    board.run(f"strips += [Strip(pin, 1) for pin in range(1, {most})]")
    assert board.value("len(strips)") == most


# The simulator's stand-ins

QUESTIONS = [
    "machine.freq()",
    "machine.freq(133_333_333)",
    "machine.Pin(30)",
    "machine.Pin(21)",
    "machine.Pin(22, machine.Pin.IN, machine.Pin.PULL_UP)",
    "machine.Pin(22, machine.Pin.OPEN_DRAIN)",
    "machine.Pin(22, machine.Pin.OUT)",
    "machine.SPI(1, 2_500_000)",
    "[name for name in sorted(dir(rp2.PIO)) if name[0] != '_']",
    "rp2.PIO(2)",
    "rp2.PIO(3)",
    "rp2.StateMachine(11)",
    "rp2.StateMachine(12)",
    "rp2.asm_pio(fifo_join=rp2.PIO.JOIN_RX, push_thresh=32)(lambda: nop())[1:]",
    "sorted(rp2.DMA.unpack_ctrl(0x12345678).items())",
    "[dma.pack_ctrl() for dma in [rp2.DMA() for _ in range(16)]]",
    "[rp2.DMA() for _ in range(17)]",
]


ASK = f"""
import machine, rp2
for question in {QUESTIONS}:
    try:
        print(eval(question))
    except Exception as error:
        print(type(error).__name__, error.errno if isinstance(error, OSError) else error)
"""


def test_the_stand_ins_answer_as_the_firmware_does(name, twin):
    assert twin.run(ASK).splitlines() == boot(name, library=False).exec(ASK).splitlines()


def test_a_simulated_board_has_the_name_that_its_firmware_gives_it(name, board):
    facts = load_board(board.device.image.model.name)
    with simulated("rp2350", VERSIONS[name], board=facts) as twin:
        names = [each.value("sys.implementation._machine") for each in (board, twin)]
    assert names[0] == names[1]


# Deployment


@on(*PICO_2S if THOROUGH else [NEWER])
def test_a_deployment_to_a_blank_board_lights_its_strip_after_a_restart(name, cli, tmp_path):
    profile, app = tmp_path / "profile.toml", tmp_path / "app.py"
    pico = boot(name, library=False)
    profile.write_text(f'board = "{pico.image.model.name}"\nstrips.desk = {{ pin = 5, count = 2 }}')
    app.write_text(
        "from sk6812.profile import open_strip\nstrip = open_strip()\n"
        + "strip.fill(0x010203)"
        + SHOW
    )
    with serving(pico) as url:
        result = cli("deploy", profile, "--app", app, "--minimal", "--port", url)
    assert (result.code, result.err) == (0, "")
    assert "lib/sk6812/_kernels/core_viper.mpy" in pico.read_files()
    pico.hard_reset()
    probe = pico.watch(5)
    pico.run_until(lambda: probe.frames)
    pico.run_ms(1)
    assert probe.frames[-1] == b"\x02\x01\x03" * 2
