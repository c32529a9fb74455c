"""Picks the virtual board that an image is for."""

from collections.abc import Mapping
from pathlib import Path

from ..errors import InputError, require
from .board import Board
from .image import Image, load_image
from .models import ESP32_C3, PICO, PICO_W, Model
from .rp2040.pico import Pico
from .rp2040.pico_w import PicoW


def open_board(
    image: Image | Path | str,
    files: Mapping[str, bytes | str] | None = None,
    *,
    repl: bool = True,
) -> Board:
    """The `Board` that `image` is for, with `files` on its drive, and at the raw REPL if `repl`."""
    image = image if isinstance(image, Image) else load_image(image)
    return board_class(image.model)(image, files, repl=repl)


def board_class(model: Model) -> type[Board]:
    """Raises InputError if `model` cannot run here."""
    if model == PICO:
        return Pico
    if model == PICO_W:
        return PicoW
    if model == ESP32_C3:
        require("unicorn", "emulate-c3")
        from .esp32c3 import Esp32C3

        return Esp32C3
    raise InputError(
        f"this image is for the {model.title}, whose {model.chip.upper()} is not emulated here; "
        f"`sk6812 run --board {model.name}` simulates it"
    )
