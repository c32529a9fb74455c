"""The SPI backend's choice of clock, its limits, and its manners on a bus."""

import numpy as np
import pytest

from sk6812_tools.wire import Edges, check
from support.datasheets import VARIANTS
from support.ports import emulated, simulated, unix_esp32


def show(board, arguments, line):
    wire = board.watch(line)
    board.run(f"strip = Strip({arguments})\nstrip.fill(0x5A0FC3)\nstrip.show()")
    return wire


def test_an_esp32_uses_four_bits_at_a_27th_of_80_mhz():
    with simulated("esp32") as board:
        pulses = show(board, "5, 2, backend='spi'", 5).check("any").pulses
    assert pulses["T0H"].mean_ns == pytest.approx(27 * 12.5)
    assert pulses["period"].mean_ns == pytest.approx(4 * 27 * 12.5)


@pytest.mark.parametrize("core_mhz", [250, 400, 500])
def test_every_pi_core_clock_gives_legal_pulses(core_mhz):
    for name in VARIANTS:
        with simulated("raspberrypi", clock_hz=core_mhz * 1_000_000) as board:
            report = show(board, f"10, 1, variant={name!r}", 10).check(name)
        assert report.verdict == "pass", report


@pytest.mark.parametrize(
    ("platform", "arguments", "line", "remedy"),
    [
        ("esp32", "5, {}, backend='spi'", 5, "the default backend"),
        ("circuitpython-esp32", "bus, {}", 5, "the default backend"),
        ("raspberrypi", "10, {}", 10, "SPI_BUFSIZE="),
        ("linux", "board.MOSI, {}", 10, "spidev.bufsiz="),
    ],
)
def test_a_frame_that_would_be_split_is_refused_and_the_count_offered_fits(
    platform, arguments, line, remedy, monkeypatch
):
    monkeypatch.delenv("SPI_BUFSIZE", raising=False)
    with simulated(platform) as board:
        if "bus" in arguments:
            board.run("bus = busio.SPI(board.IO4, MOSI=board.IO5)")
        message = board.error(f"Strip({arguments.format(1000)})")
        assert message.startswith("ValueError: SPI would split") and remedy in message
        most = int(message.partition("at most ")[2].split()[0])
        assert board.error(f"Strip({arguments.format(most + 1)})").startswith("ValueError")
        wire = show(board, arguments.format(most), line)
        assert wire.frames == [b"\x0f\x5a\xc3" * most]
        assert wire.check("any").verdict == "pass"


def test_the_buffer_size_that_the_error_names_is_enough(monkeypatch):
    monkeypatch.delenv("SPI_BUFSIZE", raising=False)
    with simulated("raspberrypi") as board:
        size = board.error("Strip(10, 500)").partition("SPI_BUFSIZE=")[2].split()[0]
        monkeypatch.setenv("SPI_BUFSIZE", size)
        assert show(board, "10, 500", 10).frames == [b"\x0f\x5a\xc3" * 500]


def test_a_users_bus_is_set_up_for_each_frame_and_stays_theirs():
    with simulated("circuitpython-samd51") as board:
        wire = show(board, "board.SPI(), 2", "MOSI")
        board.run("bus = board.SPI()\nbus.try_lock()\nbus.configure(baudrate=100_000)")
        assert board.error("strip.show()") == "OSError: the SPI bus is locked; unlock() it first"
        board.run("bus.unlock()\nstrip.show()\nstrip.deinit()")
        assert wire.frames == [b"\x0f\x5a\xc3" * 2] * 2
        assert wire.check("any").verdict == "pass"
        assert board.value("bus.try_lock()") is True


def test_a_bus_that_the_strip_opened_is_free_for_another_backend():
    with simulated("circuitpython-samd51") as board:
        board.run("Strip(board.MOSI, 1, backend='spi')")
        assert show(board, "board.MOSI, 1", "MOSI").frames == [b"\x0f\x5a\xc3"]


@pytest.mark.parametrize(("chip", "buses"), [("esp32", 2), ("esp32c3", 1)])
def test_no_esp32_strip_takes_anothers_bus(chip, buses):
    with simulated(chip) as board:
        wires = [board.watch(pin) for pin in range(buses)]
        board.run(f"strips = [Strip(pin, 1, backend='spi') for pin in range({buses})]")
        assert board.error("Strip(5, 1, backend='spi')").startswith("OSError: no SPI bus is free")
        board.run("for strip in strips: strip.show()\nstrips[0].deinit()")
        assert [wire.frames for wire in wires] == [[bytes(3)]] * buses
        assert show(board, "5, 1, backend='spi'", 5).frames == [b"\x0f\x5a\xc3"]


@pytest.mark.parametrize(
    ("platform", "arguments", "message"),
    [
        ("esp8266", "machine.SPI(1), 1", "ValueError: this chip's SPI pauses"),
        ("rp2040", "3, 1, backend='spi'", "give Strip a machine.SPI"),
        ("rp2040", "machine.SPI(0), 1, backend='pio'", "needs a pin, not an SPI bus"),
        ("rp2040", "type('SoftSPI', (), {'write': 0, 'init': 0})(), 1", "no steady clock"),
        ("rp2040", "__import__('io').BytesIO(), 1", "TypeError: pin must be"),
        ("esp32", "34, 1, backend='spi'", "cannot be MOSI"),
        ("raspberrypi", "18, 1, backend='spi'", "SPI sends on board.MOSI"),
        (
            "circuitpython-nrf52840",
            "board.SPI(), 1, variant=Variant('narrow', t0h_ns=(290, 300))",
            "no clock of this SPI bus meets narrow",
        ),
    ],
)
def test_what_spi_cannot_do_is_refused_with_the_remedy(platform, arguments, message):
    with simulated(platform) as board:
        assert message in board.error(f"Strip({arguments})")


@pytest.mark.parametrize(
    ("name", "bus", "clock"),
    [
        ("mp1.28", "machine.SPI(0)", "int(repr(bus).split('=')[1].split(',')[0])"),
        ("cp10", "busio.SPI(board.GP2, MOSI=board.GP3)", "bus.frequency"),
    ],
    ids=["mp1.28", "cp10"],
)
def test_on_firmware_the_bytes_suit_the_clock_that_the_bus_reports(name, bus, clock, request):
    # The emulator's MOSI does not move, so the pulses are worked out from what was written.
    with emulated(name, request.session) as board:
        board.run(f"""
            bus = {bus}
            with Strip(bus, 2, variant="SK6812") as strip:
                strip.fill(0x5A0FC3)
                strip.show()
                written, clock_hz = bytes(strip._frame_sender.backend._transfer), {clock}
            bus.deinit()
        """)
        written, clock_hz = board.value("(written, clock_hz)")
    bits = np.unpackbits(np.frombuffer(written, np.uint8))
    report = check(Edges.from_pairs((i * 1e9 / clock_hz, b) for i, b in enumerate(bits)), "SK6812")
    assert report.verdict == "pass"
    assert [frame.data for frame in report.frames] == [b"\x0f\x5a\xc3" * 2]


def test_the_viper_kernels_match_their_twins(each_unix_port):
    assert each_unix_port.run("""
import random
from array import array
from sk6812._kernels import spi, spi_viper, words, words_viper
random.seed(1)
noise = lambda size: bytearray(random.getrandbits(8) for _ in range(size))
same = 0
for size in (0, 1, 7, 64):
    for width in (3, 4, 16):
        start, source, table = noise(size * width + 9), noise(size), noise(256 * width)
        plain, fast = bytearray(start), bytearray(start)
        spi.spread(plain, 5, source, size, table, width)
        spi_viper.spread(fast, 5, source, size, table, width)
        same += plain == fast
    for channels in (3, 4):
        plain, source = noise(size * channels + 2), array("I", noise(4 * size))
        fast = bytearray(plain)
        words.unpack(plain, source, size, channels)
        words_viper.unpack(fast, source, size, channels)
        same += plain == fast
print(same)
""") == str(4 * 5)


@pytest.mark.parametrize("backend", ["bitstream", "spi"])
def test_show_allocates_nothing_on_an_esp32(unix_port, backend):
    with unix_esp32(unix_port) as board:
        assert board.run(f"""
            import micropython
            strip = Strip(5, 30, brightness=0.5, backend={backend!r})
            def frames():
                kept, machine.edges = machine.edges, None
                micropython.heap_lock()
                try:
                    strip.show()
                    strip.show()
                    strip.wait()
                finally:
                    micropython.heap_unlock()
                    machine.edges = kept
                return strip.busy
            print(frames())
        """) == str(False)
