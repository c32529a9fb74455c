"""`sk6812 init`: writes a starter profile."""

import json
import math
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from sk6812 import variants

from ..errors import InputError
from ..output.files import writing
from ..output.text import one_line, shell_words
from ..profiles import board_names, load_board, values

_STARTER = """\
# Names a board's strips, so that code holds no pins. Install it with:
#     sk6812 deploy THIS_FILE --app demo
version = 1
board = {board}  # `sk6812 boards` lists the others

# In code: from sk6812.profile import open_strip; strip = open_strip("desk")
[strips.desk]
pin = {pin}  # a GPIO number, or a name printed on the board
count = {count}  # the number of pixels
variant = {variant}  # "any" suits all RGB parts; with a white die, use "SK6812RGBW"
# order = "GRB"  # if the colors come out wrong, `--app identify` finds the order
brightness = 0.25  # 0.0 to 1.0
max_ma = {max_ma}  # the most current to draw: raise it once the strip has its own supply
# gamma = 2.2  # makes fades look even
# power_pin = ...  # a pin that switches the supply, for off() and on()
"""


def _quoted(text: str) -> str:
    """A TOML string, which unlike JSON's may not hold a raw DEL."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def command(
    path: Annotated[Path, typer.Argument(help="The file to write.")] = Path("profile.toml"),
    board: Annotated[str, typer.Option(help="A board's name, or your own board file.")] = "pico",
    pin: Annotated[str | None, typer.Option(help="The data pin.")] = None,
    count: Annotated[int, typer.Option(min=1, max=65535, help="The number of pixels.")] = 30,
    variant: Annotated[str, typer.Option(help="The kind of LED.")] = "any",
    force: Annotated[bool, typer.Option("--force", help="Replace an existing file.")] = False,
) -> None:
    """Write a commented starter profile."""
    if path.exists() and not force:
        raise InputError(f"{path} exists; choose another name, or replace it with --force")
    facts = load_board(board)
    option = values.Where("--pin")
    number = facts.output_pin(pin or f"GP{facts.suggested_pin}", option)
    variant = values.choice(variant, values.Where("--variant"), variants.names(), "variant")
    if Path(board).is_file() and not values.match(board, board_names()):
        try:
            name = Path(os.path.relpath(board, path.parent)).as_posix()
        except ValueError:  # On another of Windows' drives.
            name = Path(board).resolve().as_posix()
    else:
        name = facts.name
    # What a USB port can spare, unless the strip would take most of that while dark.
    max_ma = max(400, 100 * math.ceil(count * variants.get(variant).idle_ma / 100) + 100)
    text = _STARTER.format(
        max_ma=max_ma,
        board=_quoted(name),
        pin=_quoted(f"GP{number}"),
        count=count,
        variant=_quoted(variant),
    )
    with writing(path, "t", encoding="utf-8") as file:
        file.write(text)
    for warning in option.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    print(one_line(f"Wrote {path}: {count} pixels on GPIO {number} of a {facts.title}."))
    deploy = shell_words("sk6812", "deploy", path, "--app", "demo")
    repl = shell_words("sk6812", "repl", path)
    print(f"To try it at a prompt, with or without a board: {repl}")
    print(f"Edit it to match your strip, then run: {deploy}")
