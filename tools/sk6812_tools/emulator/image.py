"""Reads a firmware image, finds which board it is for, and explains one that cannot run."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import InputError
from . import esp_image, uf2
from .models import ESP32_C3, PICO, PICO_2, PICO_2_W, PICO_W, Model
from .uf2 import UnusableError

WHERE_TO_DOWNLOAD = (
    "Download an image from https://micropython.org/download/RPI_PICO/ (or RPI_PICO_W, or "
    "ESP32_GENERIC_C3) or https://circuitpython.org/board/raspberry_pi_pico/"
)

_MAX_FILE_BYTES = 8 << 20
_CIRCUITPY_OFFSET = 0x100000
# By the name in the firmware's banner.
_MODELS = {
    "Raspberry Pi Pico": PICO,
    "Raspberry Pi Pico W": PICO_W,
    "Raspberry Pi Pico2": PICO_2,
    "Raspberry Pi Pico 2": PICO_2,
    "Raspberry Pi Pico 2 W": PICO_2_W,
    "ESP32C3 module": ESP32_C3,
}


@dataclass(frozen=True)
class Image:
    """Firmware for one `model` of board. `implementation` is "MicroPython" or "CircuitPython"."""

    implementation: str
    version: str
    flash: bytes = field(repr=False)
    model: Model = PICO

    @property
    def drive_offset(self) -> int:
        """Where the drive begins in the flash, in bytes."""
        if self.implementation == "CircuitPython":
            return _CIRCUITPY_OFFSET
        return self.model.flash_bytes - self.model.micropython_drive_bytes


def image_folder() -> Path:
    """Where images are kept: the folder that `SK6812_IMAGES` names, or the user's cache."""
    return Path(os.environ.get("SK6812_IMAGES") or Path.home() / ".cache/sk6812/images")


def load_image(path: str | Path) -> Image:
    """Reads the .uf2 or .bin file at `path`, which is known by its content and not by its name."""
    try:
        return _identify(*_unpack(_read(Path(path))))
    except UnusableError as fault:
        raise InputError(f"{path} {fault}. {WHERE_TO_DOWNLOAD}") from None


def _read(path: Path) -> bytes:
    if path.is_dir():
        raise UnusableError("is a folder, not a firmware image")
    if not path.exists():
        raise UnusableError("does not exist")
    with path.open("rb") as file:
        data = file.read(_MAX_FILE_BYTES + 1)
    if not data:
        raise UnusableError("is empty")
    if len(data) > _MAX_FILE_BYTES:
        raise UnusableError(f"is over {_MAX_FILE_BYTES >> 20} MB, too large for these boards")
    return data


def _unpack(data: bytes) -> tuple[str, bytes]:
    if data.startswith(uf2.START_MAGIC):
        return uf2.unpack(data)
    if esp_image.is_one(data):
        return ESP32_C3.chip, esp_image.unpack(data)
    if re.search(rb"<(!doctype|html)", data[:1024], re.IGNORECASE):
        raise UnusableError("is a web page, not a firmware image")
    raise UnusableError("is not a UF2 file, nor an ESP32's .bin")


def _identify(chip: str, flash: bytes) -> Image:
    # CircuitPython comes first because it descends from MicroPython, and may mention it.
    banner = re.search(rb"(CircuitPython) (\d+\.\d+[!-:<-~]*)", flash) or re.search(
        rb"(MicroPython) v(\d+\.\d+[!-:<-~]*)", flash
    )
    if not banner:
        raise UnusableError("holds neither MicroPython nor CircuitPython")
    implementation = banner[1].decode()
    board = re.search(rb"; ([ -:<-~]{1,60}) with (?:RP2|rp2|ESP32)", flash)
    name = board[1].decode() if board else "an unknown board"
    model = _MODELS.get(name)
    if not model or model.chip != chip:
        raise UnusableError(f"is for {name}, whose flash may be laid out unlike a virtual board's")
    if implementation == "CircuitPython" and model != PICO:
        raise UnusableError(f"is CircuitPython for the {model.title}, where only MicroPython runs")
    return Image(implementation, banner[2].decode(), flash, model)
