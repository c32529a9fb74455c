"""A PIO loop that counts a pin's level gives the same counts whether or not it is skipped."""

import random
from itertools import accumulate

import pytest

from support.firmware import shared_pico

pytestmark = pytest.mark.firmware

# Y runs out in the longer highs, and X never does.
COUNTER = """
import rp2
from machine import Pin
@rp2.asm_pio(autopush=True, fifo_join=rp2.PIO.JOIN_RX)
def count():
    mov(x, invert(null))
    wait(1, pin, 0)
    wrap_target()
    label("rose")
    set(y, 31)
    label("high")
    jmp(pin, "still")
    jmp("fell")
    label("still")
    jmp(y_dec, "high")
    wait(0, pin, 0)
    label("fell")
    in_(y, 8)
    label("low")
    jmp(pin, "end")
    jmp(x_dec, "low")
    label("end")
    in_(x, 24)
pin = Pin(9, Pin.IN)
"""


def test_skipping_changes_no_count(monkeypatch):
    pico = shared_pico("mp1.28")
    pico.exec(COUNTER)
    choices = random.Random(1)

    def counts(times_ns, frequency_hz):
        pico.play(9, [])
        pico.exec(f"m = rp2.StateMachine(0, count, {frequency_hz}, in_base=pin, jmp_pin=pin)")
        pico.exec("m.active(1)")
        pico.play(9, [8 - pico.now_ns % 8 + time_ns for time_ns in times_ns])
        return pico.exec("m.active(0); print([m.get() for _ in range(m.rx_fifo())])")

    for frequency_hz in (125_000_000, 125_000_000 // 3, 50_000_000):
        times_ns = list(accumulate(choices.uniform(150, 1500) for _ in range(17)))
        skipped = counts(times_ns, frequency_hz)
        with monkeypatch.context() as patch:
            patch.setattr("sk6812_tools.emulator.rp2040.pio.skip_loop", lambda *_: None)
            # The signal ends high, so the machine soon waits, which costs the host nothing.
            assert counts(times_ns, frequency_hz) == skipped
        assert len(set(skipped.split())) == 8
