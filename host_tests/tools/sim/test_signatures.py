"""A stand-in takes every form of call that the original takes, by the original's own account.

Given too many arguments, a function there names the most that it takes, and does nothing.
"""

import functools
import inspect
import re

import pytest

from sk6812_tools.sim import Simulator
from support.effort import THOROUGH
from support.firmware import shared_pico

SURVEY = """
for text, names in %r.items():
    for name in names.split():
        try:
            getattr(eval(text), name)(*[None] * 20)
        except Exception as error:
            print(text, name, error, sep="|")
"""
UNIX_PORT = (
    """
import asyncio, framebuf, select, socket, ssl
stream, poller = socket.socket(), select.poll()
canvas = framebuf.FrameBuffer(bytearray(1), 1, 1, framebuf.GS8)
context, loop = ssl.SSLContext(0), asyncio.get_event_loop()
""",
    "socket stream poller canvas framebuf ssl context asyncio asyncio.Lock() asyncio.Event()",
)
MICROPYTHON = (
    """
import _thread, gc, machine, micropython, neopixel, os, random, rp2, select, struct, time
from machine import ADC, PWM, RTC, SPI, Pin, Signal, Timer
pin, sm, pio, dma = Pin(3), rp2.StateMachine(0), rp2.PIO(0), rp2.DMA()
adc, pwm, spi, timer, clock = ADC(26), PWM(Pin(2)), SPI(0), Timer(), RTC()
signal, pixels, lock = Signal(pin), neopixel.NeoPixel(pin, 1), _thread.allocate_lock()
""",
    "_thread gc machine micropython os random rp2 select struct time "
    "pin sm pio dma lock adc pwm spi timer clock signal pixels",
)
CIRCUITPYTHON = (
    """
import adafruit_pixelbuf, array, board, busio, digitalio, gc, keypad, microcontroller
import neopixel_write, os, rainbowio, random, rp2pio, supervisor, time
pin, spi = digitalio.DigitalInOut(board.GP0), busio.SPI(board.GP2, board.GP3)
keys = keypad.Keys([board.GP5], value_when_pressed=False)
sm, pixels = rp2pio.StateMachine(array.array("H", [0xA042]), 0), adafruit_pixelbuf.PixelBuf(1)
""",
    "gc microcontroller neopixel_write os rainbowio random supervisor time "
    "pin spi keys keys.events sm pixels",
)
SURVEYS = {"mp1.28": ("rp2040", MICROPYTHON), "cp10": ("circuitpython-rp2040", CIRCUITPYTHON)}


def functions_of(owner):
    members = inspect.getmembers_static(owner, lambda each: not isinstance(each, type | property))
    return " ".join(
        name for name, _ in members if name[0] != "_" and callable(getattr(owner, name))
    )


def narrower_stand_ins(run, sim, setup, owners):
    """Those that refuse as many arguments as the original takes, and how many were tried."""
    names, refusing, tried = sim.exec(setup), [], 0
    functions = {text: functions_of(eval(text, names)) for text in owners.split()}
    for line in run(setup + SURVEY % functions).splitlines():
        text, name, said = line.split("|", 2)
        counts = re.search(r"(?:takes|at most) (\d+) .*?(\d+)", said)
        if counts:
            most = int(counts[1]) - (int(counts[2]) - 20)  # A method's count includes `self`.
            tried += 1
            try:
                inspect.signature(getattr(eval(text, names), name)).bind(*[None] * most)
            except TypeError:
                refusing.append(f"{text}.{name} with {most}")
    return refusing, tried


def test_networking_and_drawing_take_as_many_arguments_as_on_the_unix_port(unix_port):
    with Simulator(wifi=True) as sim:
        refusing, tried = narrower_stand_ins(unix_port.run, sim, *UNIX_PORT)
    # These take flags only on the Unix port, and not in a board's modlwip.c.
    unix_only = ["stream.send with 2", "stream.sendall with 2", "stream.sendto with 3"]
    undocumented = ["asyncio.sleep_ms with 2", "asyncio.wait_for with 3"]
    assert refusing == unix_only + undocumented and tried > 40


@pytest.mark.parametrize("image", ["mp1.28", "cp10"] if THOROUGH else ["mp1.28"])
def test_hardware_takes_as_many_arguments_as_on_firmware(image):
    platform, survey = SURVEYS[image]
    run = functools.partial(shared_pico(image).exec, timeout_s=30)
    with Simulator(platform) as sim:
        refusing, tried = narrower_stand_ins(run, sim, *survey)
    assert refusing == [] and tried > 30
