"""A callback or Ctrl-C at every line of the library, which is more places than a board allows."""

import contextlib
import sys

import pytest

from sk6812_tools.paths import LIBRARY
from support.board import only
from support.effort import THOROUGH
from support.ports import simulated

RED, BLUE = b"\0\xff\0" * 2, b"\0\0\xff" * 2  # In GRB.
_IMPORTS = """
from sk6812.parallel import Parallel, Together
from sk6812.compat.micropython_neopixel import NeoPixel
"""
# Each makes `strip`, with two pixels on GPIO 2, and `shown`, which shows it.
_WAYS = {
    "pio": ("rp2040", "shown = strip = Strip(2, 2, {})"),
    "lanes": ("rp2040", "shown = strip = Parallel.on_pins([2, 4], 2, {})"),
    "together": ("rp2040", "strip = Strip(2, 2, {})\nshown = Together(strip, Strip(4, 2))"),
    "bitstream": ("esp32", "shown = strip = Strip(2, 2, {})"),
}
if THOROUGH:  # Lanes with no copy of their frame.
    _AS_IF_LONG = "\nstrip._output.is_large = True\nstrip.max_ma = 1000"
    _WAYS["direct"] = "rp2040", _WAYS["lanes"][1] + _AS_IF_LONG


@contextlib.contextmanager
def _tracing(on_line):
    def trace(frame, event, _):
        name = frame.f_code.co_filename
        if not name.startswith(str(LIBRARY)) or "kernels" in name:
            return None  # Viper runs no callback.
        if event == "line":
            on_line((name, frame.f_lineno))
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        yield
    finally:
        sys.settrace(before)


def at_every_line(board, setup, work, callback):
    """Yields GPIO 2 and the error of `work`, with `callback` at each line's last run."""

    def attempt(on_line):
        board.run("for old in _backends.opened[:]: _backends.release(old)\n" + setup)
        board.run_ms(1)
        wire.clear()
        try:
            with _tracing(on_line):
                board.run(work)
        except (Exception, KeyboardInterrupt) as raised:
            return raised
        return None

    board.run(_IMPORTS)
    wire = board.watch(2)
    attempt(lambda _: None)  # For what is imported on first use.
    lines = []
    assert attempt(lines.append) is None
    last = {line: at for at, line in enumerate(lines)}
    places = {*last.values(), *(map(lines.index, last) if THOROUGH else ())}
    calls = 0
    for at in sorted(places):
        steps = iter(range(1 << 30))

        def interrupt(_, at=at, steps=steps):
            if next(steps) == at:
                exec(callback, board.device.globals)

        error = attempt(interrupt)
        if next(steps) > at:  # A wait may take fewer turns this time.
            calls += 1
            print(lines[at])  # The last of these tells where a failure came from.
            yield wire, error
    assert calls > 0.8 * len(places) > 10


@pytest.fixture(params=_WAYS)
def way(request):
    platform, making = _WAYS[request.param]
    with simulated(platform) as board:
        yield board, making + "\nstrip.fill(0xFF0000)"


def assert_whole(board, wire, *allowed):
    """The pin has carried one or more frames, all legal and all among `allowed`, and is low."""
    board.run_ms(1)
    assert wire.frames and set(wire.frames) <= set(allowed) and wire.level == 0
    assert wire.check("any").verdict == "pass"


def test_a_silent_pin_does_not_pass_for_whole_frames():
    with simulated("rp2040") as board, pytest.raises(AssertionError):
        assert_whole(board, board.watch(2), RED)


def is_closed(error):
    return isinstance(error, ValueError) and "deinitialized or replaced" in str(error)


def test_the_frame_of_a_callback_is_never_lost(way):
    board, making = way
    callback = "strip.fill(0x0000FF)\nshown.show()"
    for wire, error in at_every_line(board, making.format(""), "shown.show()", callback):
        assert_whole(board, wire, RED, BLUE)
        assert error is None and wire.frames[-1] == BLUE


@pytest.mark.parametrize("ending", ["strip.deinit()", "shown.wait()\nraise KeyboardInterrupt"])
def test_a_callback_that_ends_it_all_gets_its_frame_out(way, ending):
    board, making = way
    callback = f"strip.fill(0x0000FF)\nshown.show()\n{ending}"
    for wire, _ in at_every_line(board, making.format(""), "shown.show()", callback):
        assert_whole(board, wire, RED, BLUE)
        assert wire.frames[-1] == BLUE


def test_show_goes_on_after_a_callback_has_waited_for_its_frame(way):
    board, making = way
    callback = "strip.fill(0x0000FF)\nshown.show()\nshown.wait()"
    for wire, error in at_every_line(board, making.format("max_ma=900"), "shown.show()", callback):
        assert_whole(board, wire, RED, BLUE)
        assert error is None and wire.frames[-1] == BLUE


@only("rp2040-1.28", "mp1.28")
def test_the_last_frames_of_a_timer_reach_the_wire(board):
    wire = board.watch(2)
    board.run("""
        strip, ticks = Strip(2, 100, backend="bitstream"), []
        def tick(timer):
            ticks.append(0)
            strip.fill(len(ticks))
            strip.show()
            if len(ticks) == 2:
                timer.deinit()
        strip.wait()
        machine.Timer(freq=400, callback=tick)
        strip.show()
    """)
    board.run_ms(10)
    ticks = board.value("len(ticks)")  # A third may have been queued before the timer stopped.
    assert ticks in (2, 3) and wire.frames[-1] == bytes((0, 0, ticks)) * 100
    board.run("""
        strip = Strip(2, 100)
        strip.fill(9)
        def stop(_):
            strip.clear()
            strip.show()
            strip.deinit()
        machine.Timer(mode=machine.Timer.ONE_SHOT, period=5, callback=stop)
        try:
            while True:
                strip.show()
        except ValueError:
            pass
    """)
    assert wire.frames[-2:] == [b"\0\0\x09" * 100, bytes(300)]


def test_a_callback_may_replace_the_strip(way):
    board, making = way
    work, callback = "shown.show()\nshown.wait()", "new = Strip(2, 2)\nnew.fill(0x0000FF)"
    for wire, error in at_every_line(board, making.format(""), work, callback):
        assert error is None or is_closed(error), repr(error)
        board.run("new.show()")
        assert_whole(board, wire, RED, BLUE)
        assert wire.frames in ([BLUE], [RED, BLUE])
    if "rp2" in board.device.platform.name:
        board.run("for old in _backends.opened[:]: _backends.release(old)")
        board.run("[Strip(pin, 1) for pin in range(8)]")  # No machine was lost.


def test_a_callback_may_show_while_the_strip_is_closed(way):
    board, making = way
    work = "shown.show()\nstrip.deinit()"
    callback = "try: strip.show()\nexcept ValueError: pass"
    for wire, error in at_every_line(board, making.format(""), work, callback):
        assert error is None and not board.value("strip.busy")
        assert_whole(board, wire, RED)


def test_after_ctrl_c_the_strip_still_shows(way):
    board, making = way
    stop = "raise KeyboardInterrupt"
    for wire, error in at_every_line(board, making.format(""), "shown.show()", stop):
        assert isinstance(error, KeyboardInterrupt)
        board.run("strip.fill(0x0000FF)\nshown.show()")
        assert_whole(board, wire, RED, BLUE)
        assert wire.frames[-1] == BLUE


@pytest.mark.parametrize("callback", ["strip.off()", "strip.off()\nstrip.deinit()"])
def test_no_frame_follows_the_off_of_a_callback(way, callback):
    board, making = way
    power, counts = board.watch(5), set()
    for wire, error in at_every_line(board, making.format("power_pin=5"), "shown.show()", callback):
        assert error is None or is_closed(error), repr(error)
        board.run_ms(1)
        if len(wire.edges.times_ns):  # Else off() came before the frame had begun.
            assert_whole(board, wire, RED)
        assert power.level == wire.level == 0
        assert all(frame.end_ns < power.edges.times_ns[-1] for frame in wire.decode())
        counts.add(len(wire.frames))
    assert counts == {0, 1}


def test_a_callback_may_show_during_on(way):
    board, making = way
    setup = making.format("power_pin=5") + "\nshown.show()\nstrip.off()"
    for wire, error in at_every_line(board, setup, "strip.on()", "strip.fill(255)\nstrip.show()"):
        assert_whole(board, wire, RED, BLUE)
        assert error is None and wire.frames[-1] == BLUE


@pytest.mark.parametrize(("old", "new"), [("None", "1000"), ("1000", "None")])
def test_lanes_keep_their_brightness_while_an_option_changes(old, new):
    setup = f"strip = Parallel(2, 2, 2, brightness=0.2, max_ma={old})\nstrip.fill(0xFF0000)"
    change, show = f"strip.max_ma = {new}", "strip.show()"
    with simulated("rp2040") as board:
        for work, callback in ((show, change), (change, show)):
            for wire, error in at_every_line(board, setup, work, callback):
                board.run(show)
                board.run_ms(1)
                assert error is None and wire.frames == [b"\0\x33\0" * 2] * 2


def test_a_callback_may_write_inside_a_drop_ins_write():
    setup = "pixels = NeoPixel(machine.Pin(2), 2)\npixels.fill((255, 0, 0))"
    with simulated("rp2040") as board:
        for wire, error in at_every_line(board, setup, "pixels.write()", "pixels.write()"):
            assert_whole(board, wire, RED)
            assert error is None and len(wire.frames) == 2


def test_a_callback_may_write_another_drop_in_on_the_same_pin():
    setup = """if True:
        blue, red = (NeoPixel(machine.Pin(2), 2) for _ in "12")
        blue.fill((0, 0, 255))
        red.fill((255, 0, 0))"""
    with simulated("rp2040") as board:
        for wire, error in at_every_line(board, setup, "red.write()", "blue.write()"):
            assert_whole(board, wire, RED, BLUE)
            assert error is None and sorted(wire.frames) == sorted([RED, BLUE])


_SHARING = """
from sk6812.power import Supply
supply = Supply(4 + 40)  # Four pixels idle, and two channels at 20 mA.
strip, second = (Strip(pin, 2, max_ma=supply) for pin in (2, 3))
strip.fill(0xFF0000)
strip.show()
second.fill(0xFF0000)
"""


def test_the_frame_of_a_callback_is_not_lost_while_a_supply_dims_its_strip():
    callback = "strip.fill(0x0000FF)\nstrip.show()"
    with simulated("rp2040") as board:
        other = board.watch(3)
        for wire, error in at_every_line(board, _SHARING, "second.show()", callback):
            board.run_ms(1)
            last = wire.frames[-1]
            assert error is None and last[2] > 120 and last[1] == 0
            assert sum(last + other.frames[-1]) <= 2 * 255
            other.clear()


@pytest.mark.parametrize("order", [1, -1])
def test_closing_a_strip_is_no_error_for_another_on_its_supply(order):
    work, callback = ("second.show()", "strip.show()\nstrip.deinit()")[::order]
    with simulated("rp2040") as board:
        other = board.watch(3)
        for _, error in at_every_line(board, _SHARING, work, callback):
            board.run_ms(1)
            assert error is None and other.frames
            other.clear()


def test_a_callback_may_start_a_fade_while_the_player_draws_one():
    setup = """if True:
        from sk6812.player import Player
        strip = Strip(2, 1, order="RGB")
        player = Player(strip)
        for color, fade_ms in (("red", 0), ("lime", 1000)):
            player.fade_to(color, fade_ms)
            time.sleep_ms(20)
            player.step()
        time.sleep_ms(100)"""
    callback = "player.play('breathe', fade_ms=1000)\nassert player.name == 'breathe'"
    with simulated("rp2040") as board:
        for wire, error in at_every_line(board, setup, "player.step()", callback):
            board.run("time.sleep_ms(20)\nplayer.step()\nstrip.wait()")
            # At most a tenth of the way to green, and a fiftieth of the way on from there.
            assert error is None and wire.frames[-1][0] > 220


@only("mp1.28")
def test_a_timer_goes_on_showing_while_another_strip_is_made(board):
    board.run("""
        strip, errors = Strip(2, 1), []
        def tick(_):
            try:
                strip.show()
            except Exception as error:
                errors.append(repr(error))
        timer = machine.Timer(freq=700, callback=tick)
        Strip(3, 1, variant="SK6812")
        timer.deinit()
    """)
    assert board.value("errors") == []
