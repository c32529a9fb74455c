"""After `deinit()` on CircuitPython, a pin is free, and yet driven low."""

import pytest

from support.ports import emulated, simulated

STRIPS = {
    "Strip(2, 3)": [2],
    "Strip(2, 3, backend='neopixel_write')": [2],
    "Parallel(2, 2, 3)": [2, 3],
    "NeoPixel(board.GP2, 3)": [2],
}
IMPORTS = "from sk6812.compat.adafruit_neopixel import NeoPixel\nfrom sk6812.parallel import *\n"


@pytest.fixture(params=["cp9", "cp10"])
def board(request):
    with emulated(request.param, request.session) as board:
        board.run(IMPORTS)
        yield board


def pad(board, gpio):
    """What the emulated chip does with the pin, and whether the pad lets that out."""
    pin = board.device.mcu.gpio[gpio]
    return pin.value.name, not pin.output_disable


def test_the_pins_stay_low_and_can_be_taken_again(board):
    for strip, gpios in STRIPS.items():
        board.run(f"with {strip} as s:\n s.fill(0xFFFFFF)\n s.show()")
        assert [pad(board, gpio) for gpio in gpios] == [("LOW", True)] * len(gpios), strip
    board.run("held += [digitalio.DigitalInOut(board.GP2), digitalio.DigitalInOut(board.GP3)]")
    board.run("held[-2].switch_to_output(True)")
    assert [pad(board, gpio)[0] for gpio in (2, 3)] == ["HIGH", "INPUT"]


def test_a_strip_that_was_refused_its_pin_leaves_it_alone(board):
    board.run("held.append(digitalio.DigitalInOut(board.GP2))\nheld[-1].switch_to_output(True)")
    assert "in use" in board.error("Strip(2, 3)")
    assert pad(board, 2)[0] == "HIGH"


def test_an_rp2350_gets_the_overrides_of_its_own_datasheet():
    with simulated("circuitpython-rp2350") as board:
        chip = board.device.platform.hardware
        chip.write(0x4003_8000 + 0x18, 0x96)  # The pad of GPIO 5, with its output disabled.
        board.run("Strip(5, 3).deinit()")
        control = chip.read(0x4002_8000 + 0x2C)
        assert (control >> 14 & 3, control >> 12 & 3, control & 31) == (3, 2, 5)
        assert chip.read(0x4003_8000 + 0x18) == 0x16
