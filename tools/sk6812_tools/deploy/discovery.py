"""Finds the attached board, without opening any port."""

import os
import re
import string
import sys
from pathlib import Path

from serial.tools import list_ports
from serial.tools.list_ports_common import ListPortInfo

from ..errors import InputError, ToolError
from ..output.text import shell_words
from .drive import read_firmware

# USB ids that only MicroPython uses: its own vendor, and its product at Raspberry Pi's.
_MICROPYTHON_VENDOR = 0xF055
_MICROPYTHON_ON_RP2 = (0x2E8A, 0x0005)
_SHORTCUTS = {"a": "/dev/ttyACM", "u": "/dev/ttyUSB", "c": "COM"}


class NoBoardError(ToolError):
    """Nothing that looks like a board is attached."""


def mount_points() -> list[Path]:
    """The places where this system shows a USB drive."""
    if sys.platform == "win32":
        return [Path(f"{letter}:\\") for letter in string.ascii_uppercase[3:]]
    patterns = (
        "Volumes/*",
        "media/*",
        "media/*/*",
        "run/media/*/*",
        "mnt/*",
        "mnt/chromeos/removable/*",
    )
    return sorted(path for pattern in patterns for path in Path(os.sep).glob(pattern))


def resolve_port(port: str) -> str:
    """The device that one of mpremote's spellings stands for: id:SERIAL, port:PATH, a0, c3."""
    if port.startswith("id:"):
        for attached in list_ports.comports():
            if attached.serial_number == port[3:]:
                return attached.device
        raise ToolError(f"no board has the serial number {port[3:]}; `mpremote devs` lists them")
    if shortcut := re.fullmatch(r"([auc])(\d+)", port):
        return _SHORTCUTS[shortcut[1]] + shortcut[2]
    return port.removeprefix("port:")


def _usb_ports() -> list[ListPortInfo]:
    return sorted(port for port in list_ports.comports() if port.vid is not None)


def _choice(port: ListPortInfo) -> str:
    return f"  --port {shell_words(port.device)}   {port.description}"


def _several(choices: list[str]) -> InputError:
    return InputError("\n".join(["several boards are attached; choose one:", *choices]))


def _no_board(mounted: list[Path], options: str) -> ToolError:
    for path in mounted:
        if os.path.exists(path / "INFO_UF2.TXT"):
            return ToolError(f"the board at {path} has no firmware running; copy a .uf2 file to it")
    return NoBoardError(
        f"no board found; plug one in with a cable that carries data, or give {options}"
    )


def find_port() -> str:
    """The port of the only board, whichever firmware it runs."""
    ports = _usb_ports()
    if len(ports) > 1:
        raise _several([_choice(port) for port in ports])
    if not ports:
        raise _no_board(mount_points(), "--port, such as the one that `sk6812 emulate` prints")
    return ports[0].device


def find_board() -> str | Path:
    """The port or the CIRCUITPY drive of the only board."""
    mounted = mount_points()
    drives = {path: firmware for path in mounted if (firmware := read_firmware(path))}
    ports = _usb_ports()
    only_micropython = [
        port
        for port in ports
        if port.vid == _MICROPYTHON_VENDOR or (port.vid, port.pid) == _MICROPYTHON_ON_RP2
    ]
    # A CircuitPython board has a port as well as a drive.
    if len(drives) == 1 and len(ports) <= 1 and not only_micropython:
        return next(iter(drives))
    if len(ports) == 1 and not drives:
        return ports[0].device
    if ports or drives:
        choices = [_choice(port) for port in ports]
        choices += [
            f"  --drive {shell_words(path)}   {firmware}" for path, firmware in drives.items()
        ]
        raise _several(choices)
    raise _no_board(mounted, "--port or --drive")
