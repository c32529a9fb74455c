"""A simulated board: virtual time, pins, cycle-accurate PIO, and the firmware's modules.

Start reading at `simulator`. From the bottom up, the parts are:

    clock, pins, drive, console, threads   What every board has
    drive_folder, analog                   Where its writes last, and what its ADCs measure
    posix, integers, native                Its error numbers, and its rules for ints and C classes
    chip/, pulses, spi                     The hardware that makes edges: PIO, DMA and the rest
    context, platform                      What a stand-in may know of its simulator and its board
    operands, dialect, viper, compiler     A board's Python, rewritten for CPython and timed
    cpu/                                   How long that code would take on the board
    modules/                               Stand-ins for the firmware's modules
    platforms/                             Each chip and firmware: its facts, and its stand-ins
    stubbing, importer, simulator          One board, whose scripts import those stand-ins
    board_builtins, comparisons, unhooked  What the importer adds to the modules that it loads
    project, firmware, missing             What a project imports, and what follows from that
    stimuli, inputs                        Presses and levels, as asked for and as applied
    settings, leds, layouts, session       A run of a script, with LEDs on its pins
    failures, forecast                     Its errors and its frame rate, for `sk6812 run`
    testing                                Its results, for pytest
"""

from .clock import Reset, Stop
from .platforms import platform_names
from .simulator import Simulator

__all__ = ["Reset", "Simulator", "Stop", "platform_names"]
