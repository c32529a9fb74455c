"""`invert=True` on CircuitPython and the ESP32 family, and what all others say."""

import pytest

from support import ports
from support.board import EmulatedBoard
from support.effort import THOROUGH
from support.firmware import CIRCUITPYTHONS, ESP32_C3S, shared_pico
from support.inverted import assert_sent, behind_transistor

SHOW = "s.fill(0x123456)\ns.show()\ns.wait()\n"
PIXEL = b"\x34\x12\x56"
SIMULATED_RP2S = "circuitpython-rp2040", "circuitpython-rp2350"
ESP32S = "esp32", "esp32s2", "esp32s3", "esp32c3", "esp32c6"
C3S = ESP32_C3S if THOROUGH else ESP32_C3S[:1]  # On the older one, MOSI rests high.


@pytest.fixture
def board(request):
    if request.param in ESP32_C3S:
        board = EmulatedBoard(shared_pico(request.param))
        board.run("import machine\nfrom sk6812 import Strip")
        yield board
        board.run("for gpio in 4, 7: machine.Pin(gpio, machine.Pin.OUT, value=0)")
        return
    with ports.open_board(request.param, request) as board:
        yield board
        if board.real:  # Other tests share this Pico, and expect its pins low.
            board.run("""
                for each in _backends.opened[:]:
                    _backends.release(each)
                for gpio in range(2, 11):
                    digitalio.DigitalInOut(getattr(board, f"GP{gpio}")).deinit()
            """)


def on(*names):
    return pytest.mark.parametrize("board", names, indirect=True)


# CircuitPython


@on(*SIMULATED_RP2S, *CIRCUITPYTHONS)
def test_on_circuitpython_the_pin_is_high_until_a_frame_and_again_after_deinit(board):
    pin = board.watch(2)
    board.run("s = Strip(2, 2, invert=True)\n" + SHOW + SHOW)
    assert_sent(pin, 2 * PIXEL, 2 * PIXEL)
    pin.clear()
    board.run("s.deinit()")
    # rp2pio lets go of the pin before we can hold it, and a pin that floats is recorded as low.
    let_go_ns, held_ns = pin.edges.times_ns
    assert pin.level == 1 and held_ns - let_go_ns < 1_000_000
    pin.clear()
    board.run("s = Strip(2, 1, invert=True)\n" + SHOW)
    assert_sent(pin, PIXEL)


@on(*SIMULATED_RP2S)
@pytest.mark.parametrize("variant", ["any", "SK6812RGBW", "WS2812B"])
def test_on_circuitpython_the_pulses_are_those_of_a_plain_strip(board, variant):
    plain, inverted = board.watch(2), board.watch(3)
    board.run(f"s = Strip(2, 2, variant={variant!r})\n{SHOW}")
    board.run(f"s = Strip(3, 2, variant={variant!r}, invert=True)\n{SHOW}")
    expected, made = plain.edges.times_ns, behind_transistor(inverted).times_ns
    assert made - made[0] == pytest.approx(expected - expected[0], abs=0.01)


@on(*SIMULATED_RP2S, *["cp10"] * THOROUGH)
def test_on_circuitpython_lanes_invert(board):
    lanes = [board.watch(gpio) for gpio in range(2, 11)]
    board.run("from sk6812.parallel import Parallel\ns = Parallel(2, 9, 1, invert=True)\n" + SHOW)
    for lane in lanes:
        assert_sent(lane, PIXEL)
    board.run("s.deinit()")
    assert [lane.level for lane in lanes] == [1] * 9


@on(*SIMULATED_RP2S)
def test_on_circuitpython_a_new_clock_keeps_the_polarity_and_a_plain_strip_ends_it(board):
    pin = board.watch(2)
    board.run("s = Strip(2, 1, invert=True)\nmicrocontroller.cpu.frequency = 200_000_000\n" + SHOW)
    pin.clear()
    board.run(SHOW)
    assert_sent(pin, PIXEL)
    board.run("s = Strip(2, 1)")
    pin.clear()
    board.run(SHOW)
    assert (pin.frames, pin.level) == ([PIXEL], 0)


@on("cp10")
def test_on_circuitpython_no_program_is_taken_for_one_that_was_collected(board):
    board.run("""
        import gc
        from sk6812._backends.circuitpython_pio import Machine
        from sk6812._pio import strip_program
        timing = Strip(2, 1).timing
        low = strip_program(timing.cycles)
        programs = low, tuple(word ^ 1 << 12 for word in low)  # The second waits while high.
        gpios, machines = [getattr(board, f"GP{n}") for n in range(3, 9)], [None] * 6
    """)
    pins = [board.watch(gpio) for gpio in range(3, 9)]
    board.run("""
        for i in range(6):
            gc.collect()
            machines[i] = Machine(programs[i % 2], timing, gpios[i])
        held += [each.raw for each in machines]
    """)
    levels = [pin.level for pin in pins]
    board.run("while held: held.pop().deinit()")
    assert levels == [0, 1] * 3


# The ESP32 family


@on(*ESP32S, *C3S)
def test_an_esp32_takes_spi_and_its_pin_is_low_only_for_pulses(board):
    pin = board.watch(4)
    for _ in range(2):
        board.run("s = Strip(4, 2, invert=True)\n" + SHOW)
    assert "use at most" in board.error("Strip(4, 400, invert=True)")
    board.run(SHOW + "s.deinit()")
    assert_sent(pin, *[2 * PIXEL] * 3)
    board.run("s = Strip(4, 1)")
    pin.clear()
    board.run(SHOW)
    assert (pin.frames, pin.level) == ([PIXEL], 0)


@on(*C3S)
def test_the_pin_that_spi_could_reach_past_the_matrix_inverts_as_in_the_simulator(board):
    pin = board.watch(7)
    board.run("s = Strip(7, 1, invert=True)\n" + SHOW + "s.deinit()")
    assert_sent(pin, PIXEL)
    with ports.simulated("esp32c3") as twin:
        twins_pin = twin.watch(7)
        twin.run("s = Strip(7, 1, invert=True)\n" + SHOW)
        made, simulated = (behind_transistor(each).times_ns for each in (pin, twins_pin))
    assert made - made[0] == pytest.approx(simulated - simulated[0], abs=1)


@on("esp32c3", *C3S)
def test_bitstream_ends_the_inversion_of_the_matrix(board):
    pin = board.watch(4)
    board.run("p = machine.Pin(4, machine.Pin.OUT, value=0)\nmachine.mem32[0x60004564] |= 1 << 8")
    assert pin.level == 1
    board.run("machine.bitstream(p, 0, (300, 900, 700, 500), b'a')")
    assert (pin.level, board.value("machine.mem32[0x60004564] & 0x1FF")) == (0, 128)


@on("esp32", "esp32s2", "esp32s3")
def test_each_bus_serves_one_inverted_strip(board):
    pins = board.watch(4), board.watch(5)
    board.run("s = t = Strip(4, 1, invert=True)\n" + SHOW + "s = Strip(5, 2, invert=True)\n" + SHOW)
    assert board.error("Strip(2, 1, invert=True)") == (
        "OSError: no SPI bus is free; deinit() a strip, or use a level shifter that does not invert"
    )
    assert_sent(pins[0], PIXEL)
    assert_sent(pins[1], 2 * PIXEL)


@on("esp32")
def test_a_pin_that_is_only_an_input_is_refused_and_keeps_no_bus(board):
    assert "cannot be an output" in board.error("Strip(34, 1, invert=True)")
    assert board.value("len([Strip(gpio, 1, invert=True) for gpio in (4, 5)])") == 2


# Refusals


@pytest.mark.parametrize(
    ("board", "arguments", "remedy"),
    [
        ("rp2040", "4, 1, backend='bitstream'", "use 'pio'"),
        ("rp2040", "machine.SPI(0), 1", "give it a GPIO"),
        ("esp32c3", "4, 1, backend='Bitstream'", "use 'spi'"),
        ("esp32c3", "machine.SPI(1), 1", "give it a GPIO"),
        ("esp8266", "4, 1", "74AHCT125"),
        ("circuitpython-rp2040", "4, 1, backend='neopixel_write'", "use 'pio'"),
        ("circuitpython-esp32s3", "4, 1", "74AHCT125"),
        ("circuitpython-samd51", "4, 1", "74AHCT125"),
        ("raspberrypi", "10, 1", "74AHCT125"),
    ],
    indirect=["board"],
)
def test_what_cannot_invert_says_what_to_use_and_claims_nothing(board, arguments, remedy):
    pin = board.watch(10 if arguments.startswith("10") else 4)
    error = board.error(f"Strip({arguments}, invert=True)")
    assert error.startswith("ValueError:") and "cannot invert" in error and remedy in error
    assert board.value("_backends.opened") == [] and len(pin.edges) == 0


@on("rp2040")
def test_invert_is_true_or_false(board):
    pin = board.watch(2)
    board.run("from sk6812.parallel import Parallel")
    for value in ("'yes'", "None", "2", "[]"):
        for strip in ("Strip(2, 1", "Parallel(2, 2, 1"):
            error = board.error(f"{strip}, invert={value})")
            assert error == "TypeError: invert must be True or False"
    assert "unknown backend" in board.error("Strip(2, 1, backend='rmt', invert=True)")
    board.run("s = Strip(2, 1, backend='bitstream', invert=0)\n" + SHOW)
    assert (pin.frames, pin.level) == ([PIXEL], 0)
