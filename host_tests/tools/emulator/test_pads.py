"""A pin of the virtual Pico reads what the chip drives, a short, or a signal from outside."""

from itertools import groupby

import pytest

from support.firmware import shared_pico

pytestmark = pytest.mark.firmware

# Eight words of samples of GPIO 2, one for each cycle, from its first rise on.
SAMPLER = """
import rp2
from machine import Pin
@rp2.asm_pio(autopush=True, fifo_join=rp2.PIO.JOIN_RX)
def sample():
    wait(1, pin, 0)
    wrap_target()
    in_(pins, 1)
sampler = rp2.StateMachine({number}, sample, in_base=Pin(2))
"""
SQUARE_WAVE = """
@rp2.asm_pio(set_init=rp2.PIO.OUT_LOW)
def square():
    set(pins, 1)[6]
    set(pins, 0)[11]
wave = rp2.StateMachine(1, square, set_base=Pin(2))
sampler.active(1); wave.active(1); wave.active(0)
"""


@pytest.fixture
def pico():
    pico = shared_pico("mp1.28")
    yield pico
    pico.short(2, None)


def runs_of_samples(pico):
    bits = pico.exec("for _ in range(8): print('{:032b}'.format(sampler.get()), end='')")
    return [len(list(run)) for _, run in groupby(bits)]


def test_an_output_reads_its_own_level(pico):
    code = "from machine import Pin\np = Pin(2, Pin.OUT)\nfor v in 1, 0, 1: p(v); print(p())"
    assert pico.exec(code).split() == ["1", "0", "1"]


def test_a_pin_that_is_let_go_follows_its_pull(pico):
    pico.exec("from machine import Pin\np = Pin(3, Pin.OUT, value=1)")
    assert pico.exec("p.init(Pin.IN, Pin.PULL_DOWN); print(p())") == "0"


@pytest.mark.parametrize("number", [0, 2, 4])
def test_a_machine_in_either_block_sees_every_cycle_of_anothers_pulses(pico, number):
    pico.exec(SAMPLER.format(number=number) + SQUARE_WAVE)
    assert runs_of_samples(pico)[1:9] == [12, 7] * 4


@pytest.mark.parametrize("level", [False, True])
def test_a_short_wins_over_the_output_and_shows_in_the_pins_status(pico, level):
    pico.short(2, level)
    pico.exec(f"from machine import Pin, mem32\np = Pin(2, Pin.OUT, value={not level})")
    status = int(pico.exec("print(mem32[0x40014010])"))  # GPIO2_STATUS: OUTTOPAD and INFROMPAD.
    assert (status >> 9 & 1, status >> 17 & 1) == (not level, level)
    pico.short(2, None)
    assert int(pico.exec("print(p())")) == (not level)


def test_a_signal_from_outside_reaches_a_waiting_machine(pico):
    pico.exec(SAMPLER.format(number=0) + "Pin(2, Pin.IN); sampler.active(1)")
    pico.play(2, [1004, 1084, 1204, 1604, 1668, 1700])
    assert runs_of_samples(pico)[1:5] == [15, 50, 8, 4]


def test_a_pin_that_the_chip_lacks_is_refused(pico):
    with pytest.raises(ValueError, match="no free GPIO 30"):
        pico.short(30, True)
