"""A simulated board: virtual time, pins, cycle-accurate PIO, and the firmware's modules.

Start reading at `simulator`. From the bottom up, the parts are:

    clock, pins, drive, console, threads   What every board has
    posix, integers                        A board's error numbers, and its rules for ints
    chip/, pulses, spi                     The hardware that makes edges: PIO, DMA and the rest
    context, platform                      What a stand-in may know of its simulator and its board
    dialect, viper, compiler               A board's Python, rewritten for CPython and timed
    cpu/                                   How long that code would take on the board
    modules/                               Stand-ins for the firmware's modules
    platforms/                             Each chip and firmware: its facts, and its stand-ins
    importer, simulator                    One board, whose scripts import those stand-ins
    settings, leds, session                A run of a script, with LEDs on its pins
    failures, forecast                     Its errors and its frame rate, for `sk6812 run`
    testing                                Its results, for pytest
"""

from .clock import Reset, Stop
from .platforms import platform_names
from .simulator import Simulator

__all__ = ["Reset", "Simulator", "Stop", "platform_names"]
