"""`measure` takes only what is spare, gives all of it back, and says what it lacks."""

import contextlib
import itertools

import pytest

from support.effort import THOROUGH
from support.firmware import CIRCUITPYTHONS, boot
from support.measuring import MICROPYTHONS, SIMULATED, SIMULATED_CIRCUITPYTHONS, on
from support.ports import simulated

STRIP = "strip = Strip(2, 1)\nstrip.fill(0x010203)\n"
FILL_WITH_STRIPS = """
strips = []
try:
    for pin in range(2, 20):
        strips.append(Strip(pin, 1))
except OSError:
    pass
"""
HOG_PROGRAM_SPACE = """
import rp2
def hog(block, words):
    @rp2.asm_pio()
    def program():
        for _ in range(words):
            nop()
    rp2.PIO(block).add_program(program)
"""
# Counts what is free by taking it: DMA channels, and each block's words and running machines.
FREE_ON_MICROPYTHON = """
def free():
    channels, programs = [], []
    try:
        while True:
            channels.append(rp2.DMA())
    except OSError:
        for channel in channels:
            channel.close()
    for block in rp2.PIO(0), rp2.PIO(1):
        try:
            while True:
                program = word[:]
                block.add_program(program)
                programs.append((block, program))
        except OSError:
            pass
    for block, program in programs:
        block.remove_program(program)
    return len(channels), len(programs), machine.mem32[0x50200000], machine.mem32[0x50300000]
@rp2.asm_pio()
def word():
    nop()
"""
# Machines with programs of 7 words, each of which sends in the background, until one is refused.
FREE_ON_CIRCUITPYTHON = """
import array, rp2pio
def free():
    programs, machines = [array.array("H", [0x80A0] * 7) for _ in range(9)], []
    try:
        for program in programs:
            machines.append(rp2pio.StateMachine(program, frequency=0))
    except RuntimeError:
        pass
    for each in machines:
        each.deinit()
    return len(machines)
"""
# Each FIFO of the second block, at its address and with its request in the RP2040 datasheet.
FEED_MACHINES = """
import rp2
pixels, channels = b"\\xff" * 1000, [rp2.DMA() for _ in range(4)]
for index, channel in enumerate(channels):
    control = channel.pack_ctrl(size=0, inc_write=False, treq_sel=8 + index)
    channel.config(read=pixels, write=0x50300010 + 4 * index, count=1000, ctrl=control, trigger=1)
"""
FAIL = "def fail(): strip.show(); raise KeyError('mine')"


def claims(board):
    """All that is taken or running in a simulated chip."""
    hardware = board.device.platform.hardware
    return (
        [(channel.owner, channel.busy and not channel.feeds) for channel in hardware.dma.channels],
        [(block.used_slots, block.gpio_base) for block in hardware.blocks],
        [machine.enabled for block in hardware.blocks for machine in block.machines],
        [
            dict(block.claimed)
            for block in hardware.blocks
            if "circuit" in board.device.platform.name
        ],
    )


@on(*SIMULATED)
def test_everything_is_freed_whether_or_not_send_raises(chip):
    chip.run(STRIP + "strip.show()\n" + FAIL)
    before = claims(chip)
    assert chip.measured("2, strip.show").verdict == "pass"
    assert claims(chip) == before
    assert chip.error("measure(2, fail)").startswith("KeyError")
    assert claims(chip) == before


@on("rp2040 1.22", "rp2350 1.28", "circuitpython-rp2040")
def test_everything_is_freed_wherever_ctrl_c_comes(chip):
    chip.run(STRIP + "measure(2, strip.show)")
    before, clock = claims(chip), chip.device.clock

    def press():
        clock.ctrl_c = True

    for delay_us in itertools.count(0, 5):
        if 250 < delay_us < 3100 and delay_us % 200:
            continue  # It mostly sleeps then.
        alarm = clock.at(clock.now_ns + 1000 * delay_us, press)
        with contextlib.suppress(KeyboardInterrupt):
            chip.run("measure(2, strip.show, max_bits=32)")
            break
        assert claims(chip) == before, delay_us
        chip.run("strip.wait()")
    alarm.cancel()
    assert delay_us > 3000


@on("mp1.25", "mp1.28", *CIRCUITPYTHONS)
def test_firmware_has_as_much_free_after_an_error_and_ctrl_c(chip):
    is_micropython = chip.device.image.implementation == "MicroPython"
    chip.run((FREE_ON_MICROPYTHON if is_micropython else FREE_ON_CIRCUITPYTHON) + STRIP + FAIL)
    before = chip.value("free()")
    assert chip.error("measure(2, fail, max_bits=24)").startswith("KeyError")
    chip.interrupt("measure(3, lambda: None, max_bits=24, timeout_ms=9000)", after_ms=50)
    assert chip.value("free()") == before


@on(*SIMULATED, "mp1.25")
def test_the_last_machine_will_do_and_without_one_the_error_says_so(chip):
    chip.run(FILL_WITH_STRIPS + "strips[0].fill(0x010203)")
    error = chip.error("measure(2, strips[0].show, max_bits=24)")
    assert error.startswith("OSError: measure needs a spare PIO state machine")
    chip.run("strips.pop().deinit()")
    probes = [chip.watch(pin) for pin in range(2, 2 + chip.value("len(strips)"))]
    result = chip.measured("2, lambda: [strip.show() for strip in strips], max_bits=32")
    assert result.frames == [b"\2\1\3"]
    assert [probe.frames for probe in probes[1:]] == [[bytes(3)]] * (len(probes) - 1)


@pytest.mark.parametrize(("platform", "strips"), [("rp2040", 7), ("rp2350", 11)])
def test_the_radios_machine_is_left_alone(platform, strips):
    with simulated(platform, wifi=True) as board:
        board.run("from sk6812.measure import measure" + FILL_WITH_STRIPS)
        before = claims(board)
        assert board.value("len(strips)") == strips
        assert "spare PIO state machine" in board.error("measure(2, strips[0].show)")
        assert claims(board) == before


@on(*MICROPYTHONS)
def test_without_a_dma_channel_the_error_says_so(chip):
    chip.run(STRIP + "import rp2\nchannels = []")
    chip.error("while True: channels.append(rp2.DMA())")
    assert chip.error("measure(2, strip.show)").startswith("OSError: measure needs a spare DMA")


@on(*SIMULATED_CIRCUITPYTHONS)
def test_circuitpython_frees_its_machine_if_no_channel_is_spare(chip):
    chip.run(STRIP)
    while chip.device.platform.hardware.dma.claim("audio"):
        pass
    before = claims(chip)
    assert chip.error("measure(2, strip.show)").startswith("OSError: measure needs a spare DMA")
    assert claims(chip) == before


@on("rp2040 1.28")
def test_program_space_is_sought_in_each_block(chip):
    chip.run(STRIP + HOG_PROGRAM_SPACE + "hog(1, 19); hog(0, 14)")
    assert chip.measured("2, strip.show").verdict == "pass"
    assert chip.device.platform.hardware.blocks[1].claimed == {}  # Wi-Fi could still start.
    chip.run("hog(0, 1)")
    assert "room for 14 instructions" in chip.error("measure(2, strip.show)")


OWN_DRIVER = """
import rp2
@rp2.asm_pio(sideset_init=rp2.PIO.OUT_LOW, autopull=True, pull_thresh=8)
def driver():
    label("bit")
    out(x, 1).side(0)[4]
    jmp(not_x, "zero").side(1)[2]
    jmp("bit").side(1)[3]
    label("zero")
    nop().side(0)[3]
def make(number):
    return rp2.StateMachine(number, driver, 10_000_000, sideset_base=machine.Pin(2))
def send(own):
    own.active(1)
    own.put(b"abc", 24)
    time.sleep_us(100)
    own.active(0)
"""


@on("rp2040 1.28")
@pytest.mark.parametrize("number", range(8))
def test_a_drivers_machine_that_runs_only_inside_send_is_not_taken(chip, number):
    chip.run(OWN_DRIVER + f"own = make({number})")
    assert chip.measured("2, lambda: send(own)").frames == [b"abc"]


@on("rp2040 1.28", "mp1.28")
def test_a_stopped_machine_that_had_to_be_borrowed_gets_its_settings_back(chip):
    chip.run(OWN_DRIVER + "owns = [make(number) for number in range(8)]")
    assert chip.measured("2, lambda: send(make(0)), max_bits=32").frames == [b"abc"]
    chip.run("make(6)")  # This hands the pin to the block of the borrowed machine.
    probe = chip.watch(2)
    chip.run("send(owns[7]); time.sleep_ms(1); rp2.PIO(0).remove_program(driver)")
    chip.run("rp2.PIO(1).remove_program(driver)")
    assert probe.frames == [b"abc"]


@on("mp1.25")
def test_dma_that_still_feeds_the_borrowed_machine_does_no_harm(chip):
    """Before 1.27, a soft reset in mid-frame leaves a strip's channel so."""
    chip.run(STRIP + FEED_MACHINES)
    result = chip.measured("2, strip.show, max_bits=32, timeout_ms=2")
    chip.run("for channel in channels: channel.active(0); channel.close()")
    assert result.frames == [b"\2\1\3"]


@on("rp2040 1.28")
def test_a_send_that_takes_the_samplers_machine_is_reported_and_keeps_it(chip):
    chip.run(OWN_DRIVER)
    error = chip.error("measure(2, lambda: make(7).active(1), timeout_ms=1)")
    assert error == "OSError: send took state machine 7 from measure; use another"
    assert chip.value("rp2.StateMachine(7).active()")


@on("rp2040 1.28")
@pytest.mark.parametrize(
    ("spoiler", "cause"),
    [("rp2.StateMachine(7).active(0)", "took state machine"), ("machine.freq(10**8)", "clock")],
)
def test_a_send_that_spoils_the_samples_gives_an_error_and_no_verdict(chip, spoiler, cause):
    chip.run(STRIP + "import rp2")
    assert cause in chip.error(f"measure(2, lambda: ({spoiler}, strip.show()))")


@on("rp2350b 1.28")
def test_a_pin_above_31_is_reached_through_an_idle_block(chip):
    chip.run("strip = Strip(40, 1)\nstrip.fill(0x010203)")
    before = claims(chip)
    assert chip.measured("40, strip.show").frames == [b"\2\1\3"]
    assert claims(chip) == before


@on("esp32c3", "esp8266", "circuitpython-samd51")
def test_other_chips_are_refused_before_send_runs(chip):
    error = chip.error("measure(2, lambda: 1 / 0)")
    assert error.startswith("OSError: measure needs an RP2040 or RP2350")


@on("rp2040 1.28", "circuitpython-rp2040")
@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        ("2, strip.show()", "TypeError: send must be a function"),
        ("strip, strip.show", "TypeError: pin must be a GPIO number"),
        ("99, strip.show", "ValueError: this board has no pin 99"),
        ("2, strip.show, 'SK9999'", "ValueError: unknown variant"),
        ("2, strip.show, max_bits=0", "ValueError: max_bits 0 out of range"),
        ("2, strip.show, max_bits=10**9", "ValueError: max_bits 1000000000 out of range"),
        ("2, strip.show, skip_bits=12", "ValueError: skip_bits 12 is no whole bytes"),
        ("2, strip.show, skip_bits=-8", "ValueError: skip_bits -8 out of range"),
        ("2, strip.show, timeout_ms=0.5", "TypeError: timeout_ms must be a whole number"),
    ],
)
def test_a_bad_argument_is_named(chip, arguments, error):
    chip.run(STRIP)
    assert chip.error(f"measure({arguments})").startswith(error)


@on("mp1.28")
def test_more_bits_than_the_heap_holds_are_refused(chip):
    error = chip.error("measure(2, print, max_bits=100_000)")
    assert error == "MemoryError: 100000 bits need 400000 bytes; use fewer max_bits"


@on("mp1.28")
def test_a_heap_in_small_pieces_gives_fewer_bits_and_says_so(chip):
    chip.run("""
        strip = Strip(2, 30)
        strip.fill(0x010203)
        # Small pieces leave no gap that could join a hole of 3 KB and make one of 8.
        pieces = [None] * 500
        try:
            for index in range(500):
                pieces[index] = bytearray(500)
        except MemoryError:
            for index in range(500):
                if index % 12 >= 6:
                    pieces[index] = None
    """)
    result = chip.measured("2, lambda: (strip.show(), strip.show())")
    assert result.bit_count in (512, 1024) and result.truncated and result.verdict == "pass"


def test_a_strip_loads_none_of_it():
    with simulated("rp2040") as board:
        board.run("import sys\nStrip(2, 1).show()")
        loaded = board.value("list(sys.modules)")
        assert "sk6812.strip" in loaded and not [
            name for name in loaded if "sk6812.measure" in name
        ]


@pytest.mark.skipif(not THOROUGH, reason="a slow repeat; set SK6812_THOROUGH=1")
@pytest.mark.parametrize("image", ["mp1.23_w"])
def test_the_last_machine_beside_a_pico_ws_real_driver_will_do(image):
    pico = boot(image)
    pico.exec("import network\nradio = network.WLAN()\nradio.active(True)")
    networks = pico.exec("print(radio.scan())")
    pico.exec("from sk6812 import Strip\nfrom sk6812.measure import measure" + FILL_WITH_STRIPS)
    pico.exec("strips.pop().deinit(); strips[0].fill(0x010203)")
    assert pico.exec("print(len(strips), measure(2, strips[0].show).verdict)") == "6 pass"
    assert pico.exec("print(radio.scan())") == networks != "[]"
