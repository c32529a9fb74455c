"""Compiles modules to the .mpy format that one board loads."""

import importlib.util
import re
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from ..errors import InputError, ToolError, require
from .compact import compact
from .library import THUMB, VIPER
from .target import MICROPYTHON, Firmware

# In the order of MicroPython's py/persistentcode.h, from 1.
_ARCHITECTURES = (
    *("x86", "x64", "armv6", "armv6m", "armv7m", "armv7em", "armv7emsp", "armv7emdp"),
    *("xtensa", "xtensawin", "rv32imc", "rv64imc"),
)
_OLDEST, _OLDEST_NAME = (1, 26), "1.26"
_VERSION = re.compile(r"(?<=MicroPython )v(\d+)\.(\d+)(?:(\.0-preview)|\.\d+)?")
_REMEDY = f'run pip install --upgrade "mpy-cross>={_OLDEST_NAME}", or deploy with --no-mpy'


class ForeignFormatError(InputError):
    """The board does not load what mpy-cross writes."""


def architecture(firmware: Firmware) -> str | None:
    """The kind of machine code that the firmware runs, as mpy-cross names it."""
    number = firmware.mpy >> 10 & 0xF
    return _ARCHITECTURES[number - 1] if 0 < number <= len(_ARCHITECTURES) else None


def installed() -> bool:
    return importlib.util.find_spec("mpy_cross") is not None


def _run(*arguments: str, folder: str | None = None) -> tuple[bool, str]:
    """Whether mpy-cross succeeded, and what it printed."""
    try:
        process = require("mpy_cross", "mpy").run(
            *arguments, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
    except OSError as error:
        raise ToolError(f"mpy-cross does not start ({error.strerror}); {_REMEDY}") from None
    printed = process.communicate()[0].decode(errors="replace").strip()
    return process.returncode == 0, printed


def _check_version() -> None:
    """Asks the program itself. Its faulty output looks valid, and passes every later check."""
    found = _VERSION.search(_run("--version")[1])
    # A preview comes before the release of its number.
    if not found or (int(found[1]), int(found[2]), not found[3]) < (*_OLDEST, True):
        name = found[0] if found else "of unknown version"
        raise InputError(
            f"mpy-cross {name} is installed, and those before {_OLDEST_NAME} can write corrupt "
            f"RISC-V code; {_REMEDY}"
        )


def _cross_compile(source: bytes, *options: str) -> tuple[bytes | None, str]:
    """The .mpy file, or None and the complaint."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "module.py").write_bytes(source)
        succeeded, printed = _run(*options, "module.py", folder=folder)
        return Path(folder, "module.mpy").read_bytes() if succeeded else None, printed


def accepts(source: bytes) -> bool:
    """Whether this compiles for a Pico. The code is dropped, so any version will do."""
    return _cross_compile(source, "-march=armv6m")[0] is not None


def _compile(path: str, source: bytes, firmware: Firmware, lines: bool) -> bytes | None:
    """The compiled module, or None for a kernel that the board has to compile itself."""
    march = architecture(firmware)
    options = [f"-march={march}"] * bool(march) + ["-O3"] * (not lines)
    code, complaint = _cross_compile(source, *options, "-s", path)
    if code is None and path.endswith((VIPER, THUMB)):
        return None
    if code is None:
        raise ToolError(f"mpy-cross failed on {path} ({complaint}); deploy with --no-mpy")
    if code[1] != firmware.mpy & 0xFF:
        raise ForeignFormatError(
            f"this mpy-cross writes .mpy version {code[1]}, which {firmware} does not load; "
            "deploy with --no-mpy"
        )
    # Machine code must match the minor version too; bytecode need not.
    return None if code[2] >> 2 and code[2] & 3 != firmware.mpy >> 8 & 3 else code


def compile_all(
    sources: dict[str, bytes], firmware: Firmware, *, lines: bool = True
) -> dict[str, bytes]:
    """`sources`, with each module replaced by its .mpy where the board can load that.

    Without `lines`, tracebacks have no line numbers.
    """
    if firmware.implementation != MICROPYTHON:
        raise ForeignFormatError(
            "CircuitPython does not load MicroPython's .mpy files; leave out --mpy"
        )
    _check_version()
    # Without the imports for type checkers, whose names would take 300 bytes of heap. This is done
    # before the threads start, as `ast.parse` in two at once can fail on Python 3.11.
    short = {path: compact(source) for path, source in sources.items()}
    with ThreadPoolExecutor(4) as pool:
        codes = list(pool.map(lambda path: _compile(path, short[path], firmware, lines), sources))
    return {
        path.removesuffix(".py") + ".mpy" if code else path: code or source
        for (path, source), code in zip(sources.items(), codes, strict=True)
    }
