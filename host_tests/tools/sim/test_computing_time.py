"""What a script computes between two frames is a gap between them, however it sends them."""

import numpy as np
import pytest

from sk6812_tools.sim import Simulator

PIO = """
import array, machine, rp2

@rp2.asm_pio(sideset_init=2, out_init=2, autopull=True, pull_thresh=24)
def pulses():
    out(x, 1).side(0)[4]
    nop().side(1)[2]
    mov(pins, x)[3]

pin = machine.Pin(3, machine.Pin.OUT)
words = array.array("I", [0x12345600] * 8)
"""
START = """
sm = rp2.StateMachine(0, pulses, 10_000_000, sideset_base=pin, out_base=pin)
sm.active(1)
dma = rp2.DMA()
ctrl = dma.pack_ctrl(inc_write=False, treq_sel=0)
"""
# Each sends 192 bits of 1.2 µs. The last figure is how many µs of them are left on its return.
SENDERS = {
    "bitstream": (PIO, "machine.bitstream(pin, 0, (300, 900, 700, 500), bytes(24))", 0),
    "spi": (PIO + "bus = machine.SPI(0, 6_666_667, mosi=pin)", "bus.write(b'\\xc0' * 192)", 0),
    "one put": (PIO + START, "sm.put(words)", 144),
    "a put for each pixel": (PIO + START, "for word in words: sm.put(word)", 144),
    "dma": (PIO + START, "dma.config(read=words, write=sm, count=8, ctrl=ctrl, trigger=True)", 230),
}


@pytest.mark.parametrize("sender", SENDERS)
@pytest.mark.parametrize("statements", [70, 150, 600])
def test_computing_is_a_gap_at_the_place_where_it_happens(sender, statements):
    setup, send, left_us = SENDERS[sender]
    with Simulator() as sim:
        probe = sim.watch(3)
        sim.exec(f"{setup}\n{send}\nfor _ in range({statements}): pass\n{send}")
        sim.run_ms(3)
    periods_us = np.diff(probe.edges.times_ns[::2]) / 1000
    assert periods_us.argmax() == 191
    assert periods_us[191] == pytest.approx(4 * statements - left_us, abs=15)
