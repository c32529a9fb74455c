"""The code and the figures in docs/platforms.md and docs/migrating.md."""

import re
from pathlib import Path

import pytest

from support.ports import simulated

DOCS = Path(__file__).parents[3] / "docs"
# What makes each row of the two tables, in their order: a platform, a pin and a backend.
ROWS = """
circuitpython-rp2040 5 pio
circuitpython-rp2350 5 pio
esp32 5 bitstream
esp8266 5 bitstream
circuitpython-esp32s3 5 neopixel_write
circuitpython-samd51 5 neopixel_write
circuitpython-nrf52840 5 neopixel_write
raspberrypi 10 spi
raspberrypi5 10 spi
linux 10 spi
raspberrypi 18 neopixel_write
raspberrypi5 18 neopixel_write
rp2040 5 bitstream
rp2040 machine.SPI(0) spi
rp2350 machine.SPI(0) spi
esp32 5 spi
esp32c6 5 spi
circuitpython-rp2040 busio.SPI(board.GP2,board.GP3) spi
circuitpython-rp2040 5 neopixel_write
"""


def page(name):
    return (DOCS / name).read_text(encoding="utf-8")


def test_the_tables_give_each_platforms_timing():
    pattern = r"`(\w+)` \| \w+ \| (\d+)/(\d+) \| (\d+)/(\d+) \| \**(-?\d+)"
    printed = re.findall(pattern, page("platforms.md"))
    for row, (backend, *figures) in zip(ROWS.strip().splitlines(), printed, strict=True):
        platform, pin, expected_backend = row.split()
        with simulated(platform) as board:
            board.run(f"t = Strip({pin}, 1, backend={backend!r}).timing")
            made = board.value("[t.t0h_ns, t.t0l_ns, t.t1h_ns, t.t1l_ns, t.margin_ns]")
        assert backend == expected_backend
        assert [*map(int, figures)] == pytest.approx(made, abs=0.51), row


@pytest.mark.parametrize("name", ["platforms.md", "migrating.md"])
def test_the_examples_run(name):
    examples = re.findall(r"```python\n(.*?)```", page(name), re.DOTALL)
    assert examples
    for code in examples:
        elsewhere = "esp32" if "ESP32" in code else "rp2040"
        with simulated("circuitpython-rp2040" if "import board" in code else elsewhere) as board:
            wire = board.watch(2)
            assert board.run(code) in code
            assert len(wire.frames) == (name == "migrating.md")
