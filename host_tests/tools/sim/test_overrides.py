"""A pad's overrides in the simulator, beside real firmware. The fields are the Pico SDK's."""

import pytest

from support.board import emulated, simulated
from support.effort import THOROUGH

# Where each chip has GPIO2_CTRL, its OUTOVER and its OEOVER.
RP2040, RP2350 = (0x4001_4014, 8, 12), (0x4002_8014, 12, 14)
SET, CLEAR = 0x2000, 0x3000
# Each step, and the level that the pin then has.
STEPS = [
    ("p = machine.Pin(2, machine.Pin.OUT, value=0)", 0),
    (f"machine.mem32[ctrl + {SET}] = 1 << out", 1),  # Inverted.
    ("p.on()", 0),
    (f"machine.mem32[ctrl + {SET}] = 2 << out", 1),  # Forced high.
    ("p.off()", 1),
    (f"machine.mem32[ctrl + {CLEAR}] = 1 << out\np.on()", 0),  # Forced low.
    ("p.init(p.OUT)", 1),
    ("machine.mem32[ctrl] |= 2 << enable", 0),  # Not driven.
    ("p.init(p.IN)\nmachine.mem32[ctrl] |= 3 << enable", 1),  # Driven, though an input.
    ("p.init(p.OUT)\nmachine.mem32[ctrl] |= 3 << out", 1),
    ("low = rp2.asm_pio(set_init=rp2.PIO.OUT_LOW)(eval('lambda: nop()', {}))", 1),
    ("m = rp2.StateMachine(0, low, set_base=p)", 0),
    ("machine.mem32[ctrl] |= 1 << out", 1),
    ("m.exec(0xE001)", 0),  # set pins, 1
    ("machine.mem32[ctrl] = 5", 1),  # The CPU's again.
    ("rp2.PIO(0).remove_program(low)\np.init(p.OUT, value=0)", 0),
]


@pytest.mark.parametrize(
    ("name", "fields"),
    [
        ("rp2040", RP2040),
        ("rp2350", RP2350),
        ("mp1.28", RP2040),
        *[("mp1.24_2", RP2350)] * THOROUGH,
    ],
)
def test_overrides_last_until_a_function_is_selected(name, fields, request):
    with emulated(name, request.session) if name.startswith("mp") else simulated(name) as board:
        pin = board.watch(2)
        board.run(f"ctrl, out, enable = {fields}")
        for step, level in STEPS:
            board.run(step)
            assert pin.level == level, step
