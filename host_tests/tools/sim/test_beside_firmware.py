"""The stand-ins answer and refuse as MicroPython does: by its source, and on the emulated Pico."""

import pytest

from sk6812_tools.sim import Simulator

SETUP = """
import machine, os, random, rp2, time
from array import array
from machine import Pin, Timer

def assemble(text, **options):
    names = {}
    exec("def program(): " + text, names)
    return rp2.asm_pio(**options)(names["program"])

def fill_memory():
    try:
        for _ in range(2):
            rp2.PIO(1).add_program(assemble("nop();" * 17))
    finally:
        rp2.PIO(1).remove_program()

def all_channels():
    channels = []
    try:
        while True:
            channels.append(rp2.DMA())
    finally:
        for channel in channels:
            channel.close()

def closed():
    channel = rp2.DMA()
    channel.close()
    return channel

def echo(word, **options):
    options.update(autopull=True, autopush=True, push_thresh=16)
    program = assemble("out(x, 8); in_(x, 8)", **options)
    state_machine = rp2.StateMachine(3, program)
    state_machine.active(1)
    state_machine.put(word)
    answer = state_machine.get()
    state_machine.active(0)
    return answer

idle = assemble("nop()")

def outcome(text):
    try:
        return repr(eval(text))
    except Exception as error:
        return type(error).__name__ + (" %d" % error.errno if isinstance(error, OSError) else "")
"""

OUTCOMES = {
    "Pin(30)": "ValueError",
    "Pin('nope')": "ValueError",
    "Pin(3) is Pin(3)": "True",
    "Timer(0)": "ValueError",
    "Timer(period=1.5)": "TypeError",
    "machine.freq(1234)": "ValueError",
    "machine.mem32[0x50200001]": "ValueError",
    "machine.bitstream(Pin(3), 1, (1, 2, 3, 4), b'')": "ValueError",
    "machine.bitstream(Pin(3), 0, (1, 2, 3), b'')": "ValueError",
    "machine.WDT(timeout=9000)": "ValueError",
    "time.sleep_ms(1.5)": "TypeError",
    "time.monotonic": "AttributeError",
    "time.ticks_diff(5, 2**30 - 5)": "10",
    "time.ticks_add(2**30 - 1, 3)": "2",
    "time.ticks_add(0, 2**29)": "OverflowError",
    "time.gmtime(1700000000)": "(2023, 11, 14, 22, 13, 20, 1, 318)",
    "random.getrandbits(33)": "ValueError",
    "random.randint(0, 2.5)": "TypeError",
    "random.shuffle": "AttributeError",
    "os.stat('absent')": "OSError 2",
    "open('absent/file', 'w')": "OSError 2",
    "bytes(bytearray([300, -1]))": "b',\\xff'",
    "len(bytes(array('L', [1])))": "4",
    "rp2.PIO(2)": "ValueError",
    "rp2.PIO(0).state_machine(4)": "ValueError",
    "rp2.StateMachine(8)": "ValueError",
    "rp2.StateMachine(0, idle, freq=1000)": "ValueError",
    "rp2.StateMachine(0, idle, freq=126_000_000)": "ValueError",
    "rp2.StateMachine(0, idle, freq=8e6)": "TypeError",
    "rp2.StateMachine(0, idle, speed=1)": "TypeError",
    "rp2.StateMachine(0, idle[:4])": "ValueError",
    "rp2.StateMachine(0, idle).put([1])": "TypeError",
    "rp2.StateMachine(0, idle).put(array('f', [1]))": "ValueError",
    "fill_memory()": "OSError 12",
    "all_channels()": "OSError 16",
    "closed().active()": "ValueError",
    "closed().channel": "255",
    "rp2.DMA().pack_ctrl(size=4)": "ValueError",
    "rp2.DMA().pack_ctrl(speed=1)": "TypeError",
    "rp2.DMA.unpack_ctrl(0x00230019)['treq_sel']": "6",
    "assemble('nop()[32]')": "PIOASMError",
    "assemble('nop().side(0)[16]', sideset_init=2)": "PIOASMError",
    "assemble('nop().side(1)')": "PIOASMError",
    "assemble('nop().side(2)', sideset_init=2)": "PIOASMError",
    "assemble('out(x, 33)')": "PIOASMError",
    "assemble('jmp(1)')": "PIOASMError",
    "assemble('label(1); label(1)')": "PIOASMError",
    "assemble('nop()[SETUP]')": "NameError",
    "assemble('nop(); wrap_target(); nop().side(1); wrap(); nop()', sideset_init=2)[-5]": str(
        1 << 30 | 1 << 12 | 1 << 7
    ),
    "assemble('nop()', autopull=True, pull_thresh=24, fifo_join=1)[-4]": str(
        1 << 30 | 24 << 25 | 1 << 17
    ),
    "rp2.asm_pio_encode('set(x, 3).side(1)', 1)": str(0xF023),
    "hex(echo(0x12345678))": "'0x1234'",
    "hex(echo(0x12345678, out_shiftdir=1, in_shiftdir=1))": "'0x56780000'",
}


@pytest.mark.parametrize("version", ["1.25", "1.28"])
def test_the_simulator_gives_each_outcome(version):
    with Simulator(version=version) as sim:
        outcome = sim.exec(SETUP)["outcome"]
        assert {text: outcome(text) for text in OUTCOMES} == OUTCOMES


def test_real_firmware_gives_the_same(micropython_pico):
    printed = micropython_pico.exec(f"{SETUP}\nfor text in {list(OUTCOMES)}: print(outcome(text))")
    assert dict(zip(OUTCOMES, printed.splitlines(), strict=True)) == OUTCOMES


TIMED_LOOP = """
import time
def work(pixels):
    start = time.ticks_us()
    for i in range(200):
        level = i * 3 & 255
        pixels[i] = level
    return time.ticks_diff(time.ticks_us(), start)
"""


def test_a_plain_loop_takes_no_longer_than_on_a_pico_and_no_less_than_a_third(micropython_pico):
    real_us = int(micropython_pico.exec(TIMED_LOOP + "print(work(bytearray(200)))"))
    with Simulator() as sim:
        simulated_us = sim.exec(TIMED_LOOP)["work"](bytearray(200))
    assert real_us / 3 < simulated_us <= real_us


def test_a_script_starts_with_the_modules_that_the_firmware_imported(micropython_pico, sk6812_sim):
    source = "found = sorted([name for name in globals() if name[0] != '_'])"
    micropython_pico.soft_reset()
    real = micropython_pico.exec(f"{source}\nprint(found)").strip()
    assert str(sk6812_sim.exec(source).globals["found"]) == real == "['machine', 'rp2']"
