"""Tells from a project's imports which firmware it was written for."""

from pathlib import Path

from .project import Chance, read_needs

OWN_MODULES = {
    "micropython": frozenset(
        (
            *("machine", "rp2", "esp", "esp32", "network", "pyb", "framebuf", "_thread"),
            *("ntptime", "urequests", "umqtt", "utime", "uasyncio", "uos", "urandom", "plasma"),
        )
    ),
    "circuitpython": frozenset(
        (
            *("board", "microcontroller", "supervisor", "digitalio", "analogio", "busio", "pwmio"),
            *("keypad", "touchio", "rotaryio", "neopixel_write", "rainbowio", "rp2pio", "usb_cdc"),
            *("wifi", "socketpool"),
        )
    ),
}
"""For each firmware, the usual modules that the other one lacks."""


def firmware_of(module: str) -> str | None:
    """The only firmware that has `module`, if there is one."""
    top = module.partition(".")[0]
    return next((firmware for firmware, own in OWN_MODULES.items() if top in own), None)


def guess_firmware(script: Path | str) -> str:
    """The firmware whose modules `script` most surely imports. A `str` is a script's text.

    A module that the project brings, such as a `board.py`, says nothing. With no sign either way,
    only a `code.py` is CircuitPython's.
    """
    signs = dict.fromkeys(OWN_MODULES, Chance.NONE)
    # A project's copy of the library has code for both.
    for need in read_needs(script, is_built_in=lambda name: name == "sk6812"):
        if firmware := firmware_of(need.module):
            signs[firmware] = max(signs[firmware], need.chance)
        elif need.module.startswith("adafruit_"):
            signs["circuitpython"] = max(signs["circuitpython"], min(need.chance, Chance.LIKELY))
    if signs["micropython"] != signs["circuitpython"]:
        return max(signs, key=signs.__getitem__)
    is_code_py = isinstance(script, Path) and script.name == "code.py"
    return "circuitpython" if is_code_py else "micropython"
