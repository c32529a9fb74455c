"""What `Strip` promises, on every backend of every platform."""

from dataclasses import dataclass

import pytest

from support.datasheets import VARIANTS
from support.ports import open_board

DATA = bytes.fromhex("00ff8001 55aa7ffe 123456c3")
PULSES = ("T0H", "T0L", "T1H", "T1L")
DISTINCT = ("any", "SK6812", "SK6812RGBWP8-BW-A", "SK6812MINI-KA-HV", "SK6812RGBW")


@dataclass
class Way:
    """`margin` is "design" for the design's margins, "legal", or "told" where a limit may break."""

    board: str
    backend: str | None = None
    margin: str = "design"
    pin: str = "5"
    line: int | str = 5
    marker: int | str = 4
    background: bool = False
    slack_ns: float = 1  # How far the pin may be from what `timing` says.

    def __str__(self):
        return f"{self.board} {self.backend or 'default'}".replace(" ", "-")


def _busio(clock, mosi):
    return f"busio.SPI(board.{clock}, MOSI=board.{mosi})"


FEATHER = {"pin": "board.D5", "line": "D5", "marker": "D6"}
FEATHER_SPI = {"pin": "board.MOSI", "line": "MOSI", "marker": "D6"}
PI_SPI = {"margin": "legal", "pin": "10", "line": 10}
WAYS = [
    Way("circuitpython-rp2040 9.1", background=True),
    Way("circuitpython-rp2350", background=True),
    Way("circuitpython-rp2040", "neopixel_write", "told"),
    Way("circuitpython-rp2040", "spi", "legal", _busio("GP2", "GP3"), 3),
    Way("circuitpython-esp32s3", margin="legal"),
    Way("circuitpython-esp32c3", "spi", "legal", _busio("IO6", "IO5")),
    Way("circuitpython-samd51", margin="legal", **FEATHER),
    Way("circuitpython-samd51", "spi", "legal", **FEATHER_SPI),
    Way("circuitpython-nrf52840", margin="legal", **FEATHER),
    Way("circuitpython-nrf52840", "spi", "legal", **FEATHER_SPI),
    *(Way(f"{chip} 1.28") for chip in ("esp32", "esp32s2", "esp32s3", "esp32c3", "esp32c6")),
    *(Way(f"{chip} 1.26") for chip in ("esp32", "esp32c6")),
    Way("esp32", "spi", "legal"),
    Way("esp32c6", "spi", "legal"),
    Way("esp8266"),
    Way("rp2040", "bitstream", "told"),
    Way("rp2350", "bitstream"),
    Way("rp2040", "spi", "legal", "machine.SPI(0, sck=2, mosi=3)", 3),
    Way("raspberrypi", margin="told", pin="18", line=18),
    Way("raspberrypi5", margin="told"),
    Way("raspberrypi", "spi", **PI_SPI),
    Way("raspberrypi5", "spi", **PI_SPI),
    Way("linux", "spi", slack_ns=10, **PI_SPI),
    Way("unix ESP32 1.25.0"),
    Way("unix ESP32S3 1.28.0"),
    Way("unix ESP32C6 1.26.1"),
    Way("unix ESP32C6 1.27.0"),
    Way("unix ESP32 1.28.0", "spi", "legal"),
    Way("mp1.28", "bitstream", "told"),
    Way("cp10", background=True),
    Way("mp1.27_c3"),
    Way("mp1.22_c3"),
    Way("mp1.24_2", background=True),
]
# Emulation is slow, so these have only their pulses judged.
MORE_FIRMWARE = [
    Way("mp1.25", "bitstream", "told"),
    Way("cp9", background=True),
    Way("mp1.23_w", background=True),
    Way("mp1.26_2w", background=True),
    Way("cp10", "neopixel_write", "told", slack_ns=8),  # Its divider has a fraction.
]


@pytest.fixture(params=WAYS, ids=str)
def way(request):
    return request.param


@pytest.fixture
def board(way, request):
    """Has `make(count, **options)`, and `mark(level)`, which sets the marker pin."""
    with open_board(way.board, request) as board:
        board.run(f"""
            pin = {way.pin}
            def make(count=4, **options):
                return Strip(pin, count, backend={way.backend!r}, **options)
            from sk6812._platform import resolve_pin
            marker = resolve_pin({way.marker!r})
            if hasattr(marker, "init"):
                marker.init(marker.OUT, value=0)
                mark = marker.value
            else:
                marker = digitalio.DigitalInOut(marker)
                marker.switch_to_output(False)
                mark = marker.switch_to_output
                globals().get("held", []).append(marker)
        """)
        yield board


@pytest.mark.parametrize("way", WAYS + MORE_FIRMWARE, ids=str)
def test_frames_pulses_and_gaps_are_those_of_the_sheet_and_of_timing(way, board):
    board.run("make().deinit()")  # On a shared board, an earlier test may have left the pin high.
    for name in DISTINCT[: 1 + (way in WAYS)] if board.real else DISTINCT:
        promise, wire = VARIANTS[name], board.watch(way.line)
        order = "RGBW"[: len(promise.order)]
        board.run(f"""
            with make({12 // len(order)}, variant={name!r}, order={order!r}) as strip:
                strip.load({DATA})
                strip.show()
                strip.show()
                t = strip.timing
        """)
        *told, margin_ns, legal = board.value(
            "(t.t0h_ns, t.t0l_ns, t.t1h_ns, t.t1l_ns, t.margin_ns, t.legal)"
        )
        first, second = wire.decode()
        assert first.data == second.data == DATA
        assert second.start_ns - first.end_ns > 1000 * promise.reset_us
        report = wire.check(name)
        least, most = (
            [getattr(report.pulses[pulse], end) for pulse in PULSES]
            for end in ("least_ns", "most_ns")
        )
        assert told == pytest.approx(least, abs=way.slack_ns)
        measured = min(promise.margin(*least), promise.margin(*most))
        assert margin_ns == pytest.approx(measured, abs=way.slack_ns)
        assert legal == (report.verdict == "pass"), report
        if way.margin != "told":
            assert legal
        if way.margin == "design":
            assert measured >= promise.margin_ns - 0.01


def test_only_pio_returns_early_and_wait_outlasts_a_frame_that_later_writes_leave_alone(way, board):
    wire, marker = board.watch(way.line), board.watch(way.marker)
    board.run("""
        strip = make(40)
        strip.fill((1, 2, 3))
        strip.show()
        was_busy = strip.busy
        mark(1)
        strip.fill((4, 5, 6))
        strip.show()
        strip.clear()
        strip.wait()
        mark(0)
    """)
    first, second = wire.decode()
    assert (first.data, second.data) == (b"\2\1\3" * 40, b"\5\4\6" * 40)
    shown_ns, waited_ns = marker.edges.times_ns
    assert waited_ns - second.end_ns > 280_000
    # The Pi 5's driver returns with its FIFO still full.
    assert (shown_ns < first.end_ns) == (way.background or str(way) == "raspberrypi5-default")
    assert board.value("strip.busy") is False
    if way.background:
        assert board.value("was_busy") is True


def test_a_new_strip_replaces_the_old_after_its_frame_and_deinit_is_final(way, board):
    wire = board.watch(way.line)
    board.run("""
        old = make()
        old.fill(0x010101)
        old.show()
        new = make()
        new.fill(0xFFFFFF)
        new.show()
        new.deinit()
        new.deinit()
    """)
    first, second = wire.decode()
    assert (first.data, second.data) == (b"\1" * 12, b"\xff" * 12)
    assert second.start_ns - first.end_ns > 280_000
    assert wire.level == 0
    for name in ("old", "new"):
        assert board.error(f"{name}.show()").startswith("ValueError: this strip was deinit")
    assert len(wire.frames) == 2


def test_a_bad_value_leaves_the_strip_on_that_pin_working(way, board):
    wire = board.watch(way.line)
    board.run("strip = make(brightness=0.5)\nstrip.fill((200, 100, 2))")
    assert board.error("Strip(99, 4)").startswith("ValueError: this board has no pin 99; use")
    assert board.error("Strip(2.0, 4)").startswith("TypeError: pin must be")
    assert "unknown backend 'dma'; use" in board.error("Strip(pin, 4, backend='dma')")
    assert board.error("make(order='RGG')").startswith("ValueError")
    board.run("strip.show()\nstrip.wait()")
    assert wire.frames == [bytes((50, 100, 1)) * 4]
