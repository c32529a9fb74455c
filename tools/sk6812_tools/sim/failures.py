"""Words a script's error as a board would: its own lines, and none of the simulator's."""

import itertools
import re
import sys
import traceback
from pathlib import Path
from types import ModuleType

import sk6812

from .. import source
from .._library import host_library
from ..output.text import one_line
from ..profiles import MODULE_NAME, board_names, load_board
from .compiler import SPEND
from .firmware import firmware_of
from .missing import find_missing
from .modules.circuitpython.port import names_of
from .near_misses import NearMiss
from .simulator import Simulator

_MOST_PLACES = 12
_NETWORK_MODULES = {
    "micropython": ("network", "socket", "usocket", "ssl", "ntptime", "requests", "urequests"),
    "circuitpython": ("wifi", "socketpool", "ssl"),
}
# Many a board has these, so no file that the user could bring would replace them.
_NOT_SIMULATED = (
    *("bluetooth", "ubluetooth", "aioble", "espnow", "aioespnow", "mip", "vfs", "btree"),
    *("_bleio", "alarm", "audiobusio", "audiocore", "audioio", "audiomixer", "audiomp3"),
    *("audiopwmio", "displayio", "synthio", "usb_cdc", "usb_hid", "usb_midi"),
)
_TITLES = {"micropython": "MicroPython", "circuitpython": "CircuitPython"}


def _shown(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path


def print_near_miss(miss: NearMiss) -> None:
    """For the command line, in place of a Python warning."""
    place = f"{_shown(Path(miss.filename))}, line {miss.line}"
    print(one_line(f"warning: {place}: {miss}"), file=sys.stderr, flush=True)


def _place(filename: str, line_number: int, function: str | None) -> list[str]:
    path = Path(filename)
    where = f'  File "{_shown(path)}", line {line_number}' + (
        f", in {function}" if function else ""
    )
    try:
        text = source.decode(path.read_bytes()).split("\n")[line_number - 1].strip()
    except (OSError, ValueError, SyntaxError, IndexError):
        return [where]
    return [where, f"    {text[:200]}"] if text.replace("\t", " ").isprintable() else [where]


def _missing_module(error: BaseException | None) -> str | None:
    if isinstance(error, ModuleNotFoundError):
        return error.name
    return _missing_module(error.__context__) if isinstance(error, ImportError) else None


def _boards_with_pin(name: str) -> str:
    return ", ".join(board for board in board_names() if name in names_of(load_board(board)))


def _missing_member(error: BaseException) -> tuple[str, str] | None:
    """The module and the name in it that `error` is about, unless that module is a file."""
    if isinstance(error, ImportError) and not error.path:
        wanted = re.match(r"cannot import name '(\w+)'", str(error))
        return (error.name, wanted[1]) if wanted and error.name else None
    if isinstance(error, AttributeError) and isinstance(error.obj, ModuleType) and error.name:
        return None if "__file__" in vars(error.obj) else (error.obj.__name__, error.name)
    return None


def _name_to_stub(error: BaseException, sim: Simulator) -> str | None:
    """What `--stub` takes to get past `error`, if a dummy would."""
    if member := _missing_member(error):
        is_stand_in = member[0] != "neopixel" and sim.importer.lacks_member(*member)
        return ".".join(member) if is_stand_in else None
    module = _missing_module(error) or ""
    if module.partition(".")[0] in ("", "sk6812", MODULE_NAME):
        return None
    return sim.importer.stubs.name_for(module)


def _way_to_get(name: str, sim: Simulator) -> str:
    """How a script comes by the module `name`, as the start of a sentence."""
    running, top = sim.platform.implementation, name.partition(".")[0]
    path = name.replace(".", "/")
    for folder, file in itertools.product(("", "lib/"), (top, path)):
        if sim.files.places(f"/{folder}{file}.mpy"):
            return f"The simulator cannot run {folder}{file}.mpy. Put its .py there"
    if top in _NETWORK_MODULES.get(running, ()) and not sim.platform.has_wifi:
        return "This board has no Wi-Fi. Use --board pico-w"
    if (firmware := firmware_of(top)) and firmware != running and top != "umqtt":
        return f"That is {_TITLES[firmware]}'s. Use --firmware {firmware}"
    if top in ("esp", "esp32") and not sim.platform.chip.startswith("esp"):
        return "That is an ESP's. Use --board esp32-devkitc"
    if top in ("plasma", "pimoroni"):
        return "That is in Pimoroni's firmware. Use --board plasma-2040"
    if top.startswith("adafruit_"):
        return f"Install Adafruit's library with pip, or put {path}.py in lib/"
    return f"Put {path}.py beside the script or in lib/"


def _librarys_hint(error: BaseException) -> str | None:
    """What a board says of `from sk6812 import matrix`. CPython has replaced it with its own."""
    wanted = re.match(r"cannot import name '(\w+)' from 'sk6812' ", str(error))
    if not (isinstance(error, ImportError) and wanted):
        return None
    try:
        with host_library():
            getattr(sk6812, wanted[1])
    except AttributeError as hint:
        return str(hint)
    return None


def _remedy(error: BaseException, sim: Simulator) -> str | None:
    stub = _name_to_stub(error, sim)
    if member := _missing_member(error):
        module, name = member
        if stub and sim.platform.spare_pin(stub):
            boards = _boards_with_pin(name)
            other = f"Use --board with one that has: {boards}. Or " if boards else ""
            return (
                f"This board has no pin {name}. {other}--stub {stub} gives a spare pin that name."
            )
        if module == "neopixel":
            return "This is the stock neopixel. Put a neopixel.py of your own beside the script."
        return stub and f"If the board has it, --stub {stub} puts a dummy in its place."
    module = _missing_module(error) or ""
    if module == MODULE_NAME:
        return "Give the simulator one with --profile FILE."
    if stub in _NOT_SIMULATED:
        return f"The simulator lacks this part of the firmware; --stub {stub} puts a dummy there."
    return stub and f"{_way_to_get(module, sim)}, or --stub {stub} puts a dummy in its place."


def _others_missing(error: BaseException, sim: Simulator) -> tuple[list[str], list[str]]:
    """The lines that list what else the board lacks, and all the stubs that the project needs."""
    first = _name_to_stub(error, sim)
    if first is None:
        return [], []
    others = {name: place for name, place in find_missing(sim).items() if name != first}
    lines = [f"  {name} ({place})" for name, place in others.items()]
    stubs = [*sorted(sim.importer.stubs.names), first, *others]
    return ["Also missing:", *lines] if others else [], stubs


def note_stubs(error: BaseException, sim: Simulator) -> None:
    """For a test: if `error` is about a missing module, notes on it all the stubs to ask for."""
    lines, stubs = _others_missing(error, sim)
    if stubs:
        error.add_note("\n".join([*lines, f"To run with dummies: stubs={stubs}"]))


def describe(error: BaseException, sim: Simulator) -> str:
    places = [
        _place(frame.f_code.co_filename, line_number, frame.f_code.co_name)
        for frame, line_number in traceback.walk_tb(error.__traceback__)
        if SPEND in frame.f_builtins or SPEND in frame.f_globals
    ]
    if isinstance(error, SyntaxError) and error.filename:
        places.append(_place(error.filename, error.lineno or 1, None))
    if len(places) > _MOST_PLACES:
        places[_MOST_PLACES // 2 : -_MOST_PLACES // 2] = [["  ..."]]
    message = error.msg if isinstance(error, SyntaxError) else str(error)
    if isinstance(error, ModuleNotFoundError):
        message = message.replace("No module", "no module", 1)
    message = _librarys_hint(error) or message
    kind = "ImportError" if isinstance(error, ImportError) else type(error).__name__
    others, stubs = _others_missing(error, sim)
    if others:
        others.append(f"To run with dummies for them all: --stub {','.join(stubs)}")
    return "\n".join(
        [
            "Traceback (most recent call last):",
            *(line for place in places for line in place),
            f"{kind}: {message}" if message else kind,
            *getattr(error, "__notes__", ()),
            *filter(None, [_remedy(error, sim)]),
            *others,
        ]
    )
