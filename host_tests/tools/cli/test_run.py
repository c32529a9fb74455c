import json
import re
import tracemalloc

import numpy as np
import pytest
from PIL import Image

from sk6812_tools.cli._script_run import Options, ScriptRun
from sk6812_tools.profiles import board_names, load_board
from sk6812_tools.sim.settings import Settings

COUNTING = """
import time
from sk6812 import Strip
strip = Strip(2, 3)
for level in range(1, 250):
    strip.fill((level, 2, 3))
    strip.show()
    time.sleep_ms(100)
"""
STOCK = """
import machine, neopixel
pixels = neopixel.NeoPixel(machine.Pin(2), 8, bpp=4)
while True:
    for i in range(8):
        pixels[i] = (1, 2, 3, i)
    pixels.write()
"""
OWN_PROGRAM = """
import rp2
from machine import Pin

@rp2.asm_pio(sideset_init=rp2.PIO.OUT_LOW, out_init=rp2.PIO.OUT_LOW, autopull=True, pull_thresh=24)
def pulses():
    out(x, 1).side(0)[4]
    nop().side(1)[2]
    mov(pins, x)[3]

machine = rp2.StateMachine(0, pulses, HZ, sideset_base=Pin(2), out_base=Pin(2))
machine.active(1)
for color in 0x020103, 0xFF0080:
    machine.put(color, 8)
"""


@pytest.fixture
def run(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(source, *options):
        (tmp_path / "main.py").write_bytes(source.encode() if isinstance(source, str) else source)
        return cli("run", "main.py", *options)

    return run


def test_frames_ends_the_run_and_the_vcd_holds_just_those(run, cli):
    source = COUNTING.replace("    time.sleep_ms(100)\n", "")
    outcome = run(source, "--frames", 3, "--vcd", "a.vcd")
    assert outcome.code == 0
    assert "030203 030203 030203" in outcome.out
    assert "Timing: pass" in outcome.out
    checked = json.loads(cli("check", "a.vcd", "--variant", "any", "--json").out)
    assert checked["verdict"] == "pass"
    assert checked["frames"] == ["020103" * 3, "020203" * 3, "020303" * 3]


def test_frames_lets_every_strip_finish(run):
    source = "from sk6812 import Strip\nstrips = Strip(2, 1), Strip(3, 200)\n"
    out = run(source + "while True:\n  for s in strips: s.show(); s.wait()", "--frames", 2).out
    assert "GPIO 2: 2 frames" in out
    assert "GPIO 3: 2 frames" in out


def test_seconds_counts_the_boards_time_and_results_repeat(run, tmp_path):
    files = []
    for _ in range(2):
        assert (
            "10 frames" in run(COUNTING, "--seconds", 0.95, "--gif", "a.gif", "--vcd", "a.vcd").out
        )
        files.append([(tmp_path / name).read_bytes() for name in ("a.gif", "a.vcd")])
    assert files[0] == files[1]


def test_the_last_frame_of_a_script_that_ends_is_shown(run):
    source = "from sk6812 import Strip\ns = Strip(2, 900)\ns.fill(0x112233)\ns.show()"
    assert "900 RGB LEDs, frame 1" in run(source).out


def test_frames_gives_up_on_a_script_that_shows_no_more(run):
    outcome = run(COUNTING.replace("250", "3") + "while True: time.sleep(60)", "--frames", 5)
    assert "2 frames" in outcome.out
    assert "Stopped after 30" in outcome.out


@pytest.mark.parametrize(
    ("options", "shown"),
    [
        ((), "010203 010203 010203\n"),
        (("--order", "rgb"), "020103 020103 020103\n"),
        (("--variant", "sk6812mini-ka-hv"), "020103 020103 020103\n"),
        (("--variant", "SK6812RGBW"), "01020302 03010201\n"),
        (("--count", 4), "010203 010203 010203 000000\n"),
    ],
)
def test_the_attached_leds_decide_what_is_shown(run, options, shown):
    assert f"  {shown}" in run(COUNTING, "--frames", 1, *options).out


def test_what_is_shown_comes_from_the_pin_and_not_the_buffer(run):
    source = (
        "from sk6812 import Strip\ns = Strip(2, 1, brightness=0.5)\ns.fill((200, 0, 0))\ns.show()"
    )
    assert "  640000\n" in run(source + "\ns.fill(0xFF)").out


@pytest.mark.parametrize("making", ["Parallel(2, 2, 1{})", "Parallel.on_pins([2, 9], 1{})"])
@pytest.mark.parametrize("options", ["", ", order='BRG'"])
def test_lanes_are_shown_in_their_own_order(run, making, options):
    source = f"from sk6812.parallel import Parallel\ns = {making.format(options)}"
    assert run(source + "\ns.fill(0x102030)\ns.show()").out.count("  102030\n") == 2


def test_pin_chooses_among_strips(run):
    source = "from sk6812 import Strip\nStrip(2, 1).show()\nStrip(26, 1).show()"
    assert set(re.findall(r"GPIO (\d+)", run(source, "--pin", "A0").out)) == {"26"}


@pytest.mark.parametrize("name", board_names())
@pytest.mark.parametrize("firmware", ["micropython", "circuitpython"])
def test_every_board_runs_a_profiles_strip(run, tmp_path, name, firmware):
    pin = load_board(name).suggested_pin
    (tmp_path / "p.toml").write_text(
        f'board = "{name}"\n[strips.desk]\npin = {pin}\ncount = 2\norder = "WRGB"'
    )
    source = (
        "from sk6812.profile import open_strip\ns = open_strip('desk')\ns[1] = 1, 2, 3, 4\ns.show()"
    )
    outcome = run(source, "--profile", "p.toml", "--firmware", firmware)
    assert (outcome.code, outcome.err) == (0, "")
    assert f"GPIO {pin}: 2 RGBW LEDs" in outcome.out
    assert "00000000 01020304" in outcome.out


def test_board_and_firmware_reach_the_script(run):
    source = "import sys, machine\nprint(sys.implementation.version[:2], machine.freq())"
    assert "(1, 25) 150000000" in run(source, "--board", "Pico 2", "--firmware", "1.25").out


def test_a_script_that_imports_board_gets_circuitpython(run):
    pytest.importorskip("adafruit_pixelbuf")
    source = "import board, neopixel\nneopixel.NeoPixel(board.GP3, 1, bpp=4)[0] = (1, 2, 3, 4)"
    assert "GPIO 3: 1 RGBW LED, frame 1" in run(source).out


def test_the_stock_driver_gets_a_preview_and_a_verdict(run):
    unnamed, named = run(STOCK, "--frames", 3), run(STOCK, "--frames", 3, "--variant", "SK6812RGBW")
    for outcome in unnamed, named:
        assert "01020300 01020301" in outcome.out
        assert "T1H too long" in outcome.out
        assert "reset too short" not in outcome.out
        assert "Timing: fail" in outcome.out
    assert (unnamed.code, named.code) == (0, 1)


def test_a_drop_in_gets_leds_of_its_own_kind(run):
    source = STOCK.replace(
        ", neopixel", "\nfrom sk6812.compat import micropython_neopixel as neopixel"
    )
    out = run(source, "--frames", 2).out
    assert "01020300 01020301" in out
    assert "Timing: pass" in out


@pytest.mark.parametrize(("hz", "code"), [(10_000_000, 0), (8_000_000, 1)])
def test_an_own_pio_program_is_judged(run, hz, code):
    # At 10 MHz its pulses are 300/900 and 700/500 ns, which the sheet allows.
    outcome = run(OWN_PROGRAM.replace("HZ", str(hz)), "--variant", "SK6812")
    assert outcome.code == code
    assert "010203 00ff80" in outcome.out


NO_RESET = """
import machine, time
while True:
    machine.bitstream(machine.Pin(2), 0, (300, 900, 700, 500), bytes(24))
    time.sleep_us(100)
"""


def test_frames_that_never_latch_still_get_a_verdict(run):
    options = "--board", "esp32", "--cpu", "instant", "--seconds", 0.01, "--variant"
    newer, older = run(NO_RESET, *options, "SK6812RGBW"), run(NO_RESET, *options, "SK6812")
    assert (newer.code, older.code) == (1, 0)
    assert "reset too short" in newer.out
    assert "never lit: they wait for a low of over 200 µs" in newer.out
    assert "never lit" not in older.out


def test_frames_gives_up_on_data_without_a_reset_but_not_with_one(run, monkeypatch):
    monkeypatch.setattr("sk6812_tools.sim.leds.LONGEST_FRAME_S", 0.02)
    options = "--board", "esp32", "--frames", 100, "--variant"
    assert "on GPIO 2 without a reset" in run(NO_RESET, *options, "SK6812RGBW").out
    assert "GPIO 2: 100 frames, inside" in run(NO_RESET, *options, "SK6812").out


def test_pulses_far_too_slow_still_get_a_verdict(run):
    outcome = run(OWN_PROGRAM.replace("HZ", "800_000"), "--variant", "SK6812")
    assert (outcome.code, "too long" in outcome.out) == (1, True)


@pytest.mark.parametrize(
    ("shape", "wide"), [("strip", True), ("ring", False), ("4x4-serpentine", False)]
)
def test_the_gif_shows_the_color_in_each_shape(run, shape, wide):
    source = COUNTING.replace("(2, 3)", "(2, 16)").replace("(level, 2, 3)", "(level * 80, 0, 0)")
    run(source, "--frames", 3, "--gif", "a.gif", "--shape", shape, "--gif-size", 120)
    with Image.open("a.gif") as gif:
        assert (gif.n_frames, gif.width > 3 * gif.height) == (3, wide)
        assert max(gif.size) <= 120
        red, green, _ = np.asarray(gif.convert("RGB")).reshape(-1, 3).max(axis=0).tolist()
    assert red > 2 * green


def test_the_summary_counts_in_the_singular_and_keeps_its_lines_whole(run, monkeypatch):
    monkeypatch.setenv("COLUMNS", "30")
    out = run(STOCK, "--frames", "1", "--gif", "a.gif").out
    assert "a.gif has 1 picture." in out
    assert " ".join(f"010203{white:02}" for white in range(8)) in out


def test_a_ready_made_app_runs_by_name(cli):
    assert "2 frames, inside" in cli("run", "Rainbow", "--frames", 2).out


def test_an_error_shows_the_scripts_own_lines_and_the_files_are_written(run, tmp_path):
    (tmp_path / "paint.py").write_text("def paint(strip):\n    strip[7] = 0")
    source = "from sk6812 import Strip\nimport paint\ns = Strip(2, 3)\ns.show()\npaint.paint(s)"
    outcome = run(source, "--vcd", "a.vcd")
    assert outcome.code == 1
    assert outcome.err.splitlines()[:-1] == [
        "Traceback (most recent call last):",
        '  File "main.py", line 5, in <module>',
        "    paint.paint(s)",
        '  File "paint.py", line 2, in paint',
        "    strip[7] = 0",
    ]
    assert outcome.err.splitlines()[-1].startswith("IndexError: ")
    assert "a.vcd has 144 edges" in outcome.out


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("import network", ["line 1", "'network'", "--stub network", "--board pico-w"]),
        ("\nfrom umqtt.simple import MQTTClient", ["line 2", "--stub umqtt "]),
        ("from machine import TouchPad", ["--stub machine.TouchPad"]),
        ("import machine\nmachine.TouchPad", ["--stub machine.TouchPad"]),
        ("import board\nboard.D6", ["no pin D6", "--board", "feather-rp2040"]),
        ("import esp", ["--board esp32-devkitc", "--stub esp "]),
        ("from neopixel import Neopixel", ["neopixel.py of your own"]),
        ("from sk6812.profile import open_strip\nopen_strip()", ["--profile"]),
        ("x = 1\nif x\n", ["line 2", "if x", "SyntaxError"]),
        ("import rp2\n@rp2.asm_pio()\ndef p():\n  out(x, 99)", ["line 4", "invalid bit count"]),
        ("def f(): f()\nf()", ["RecursionError", "..."]),
        ("import sys\nsys.exit(3)", ["line 2", "sys.exit(3)"]),
        (b"\x81\x00\xff\x8d\x00", ["not Python source"]),
    ],
)
def test_an_error_names_its_place_and_remedy(run, source, words):
    outcome = run(source)
    assert outcome.code == 1
    assert all(word in outcome.err for word in words), outcome.err
    assert "sk6812_tools" not in outcome.err


@pytest.mark.parametrize("path", ["glow.mpy", "lib/glow.mpy", "lib/adafruit_glow/comet.mpy"])
def test_a_module_that_is_only_compiled_is_named_as_such(run, tmp_path, path):
    (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / path).write_bytes(b"C\x06")
    name = path.removeprefix("lib/").removesuffix(".mpy").replace("/", ".")
    assert f"cannot run {path}. Put its .py" in run(f"import board, {name}").err


@pytest.mark.parametrize("board", ["esp8266", "esp32-devkitc"])
def test_the_usual_boot_py_of_an_esp_runs(run, tmp_path, board):
    (tmp_path / "boot.py").write_text("import esp\nesp.osdebug(None)\ngc.collect()")
    assert run(COUNTING, "--board", board, "--frames", 1).code == 0


def test_stub_lets_a_script_past_a_missing_module(run):
    source = "import network, ntptime\nwhile not network.WLAN(0).isconnected(): pass\n" + COUNTING
    assert run(source, "--frames", 1, "--stub", "network,ntptime").code == 0


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_script_runs_however_it_was_saved(run, encoding):
    text = "# für\n" + COUNTING
    saved = text.replace("\n", "\r\n").encode(encoding)
    assert run(saved, "--frames", 2) == run(text, "--frames", 2)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--frames", 0), "use 1 or more"),
        (("--seconds", "nan"), "--seconds"),
        (("--variant", "SK9822"), "SK9822"),
        (("--order", "RGG"), "RGG"),
        (("--count", 0), "--count"),
        (("--board", "pic"), "pico"),
        (("--firmware", "arduino"), "circuitpython"),
        (("--board", "pico-2", "--firmware", "1.22"), "1.24"),
        (("--board", "raspberrypi", "--firmware", "circuitpython"), "has no"),
        (("--pin", 77), "GPIO 77"),
        (("--press", 14), "14@1.5"),
        (("--press", "14@-1"), "0 or later"),
        (("--stub", "a-b"), "module's name"),
        (("--bind", "everywhere"), "IPv4"),
        (("--shape", "cube"), "ring"),
        (("--profile", "absent.toml"), "no such file"),
        (("--gif", "absent/a.gif"), "no folder"),
        (("--vcd", "main.py"), "main.py"),
    ],
)
def test_a_bad_option_is_refused_in_one_line_before_the_script_runs(run, options, words):
    outcome = run("print('ran')", *options)
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert words in outcome.err


@pytest.mark.parametrize(("name", "words"), [("absent.py", "no such file"), ("rainbo", "rainbow")])
def test_a_missing_script_is_named(cli, name, words):
    outcome = cli("run", name)
    assert (outcome.code, words in outcome.err) == (2, True)


def test_memory_does_not_grow_with_the_length_of_a_run(run):
    source = """
import time
from sk6812 import Strip
strip = Strip(2, 200)
for frame in range(160):
    strip.fill(frame * 999 & 0x0F0F0F)
    strip.show()
    time.sleep_ms(9)
    if frame in (60, 159):
        print("held", held())
"""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("builtins.held", lambda: tracemalloc.get_traced_memory()[0], raising=False)
        tracemalloc.start()
        try:
            early, late = map(int, re.findall(r"held (\d+)", run(source).out))
        finally:
            tracemalloc.stop()
    # The edges of the frames in between would take 7.7 MB.
    assert late - early < 1_000_000


def test_naming_the_part_and_asking_for_a_summary_cost_the_board_nothing(tmp_path):
    script = tmp_path / "main.py"
    script.write_text(STOCK)
    times_ns = set()
    for variant, asks in (None, False), ("SK6812RGBW", False), (None, True):
        settings = Settings(variant=variant, frames=5, cpu="board")
        run = ScriptRun(Options(script=script, settings=settings), in_terminal=False)
        run.session.sim.after_ms(3, run.summary if asks else lambda: None)
        run.run()
        times_ns.add(run.session.leds.taps[2].last_edge_ns)
    assert len(times_ns) == 1
