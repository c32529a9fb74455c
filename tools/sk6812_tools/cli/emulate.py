"""`sk6812 emulate`: a virtual board with real firmware, for mpremote and the REPL."""

import codecs
import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console
from rich.text import Text

from sk6812 import variants

from ..deploy.payload import read_app
from ..errors import InputError
from ..profiles import load_profile
from ..profiles.sections.time import server_names
from ..view import SHAPE_HELP
from ..view.display import Display
from ..wire.orders import ORDER_HELP

_LONGEST_LINE = 4096


class _Echo:
    """Prints the board's output above the LEDs, a line at a time."""

    def __init__(self, console: Console) -> None:
        self._console = console
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._rest = ""

    def write(self, data: bytes) -> None:
        *lines, self._rest = (self._rest + self._decoder.decode(data)).split("\n")
        for line in lines:
            self._print(line)
        if len(self._rest) > _LONGEST_LINE:
            self.flush()

    def flush(self) -> None:
        if self._rest.strip("> \r"):
            self._print(self._rest)
        self._rest = ""

    def _print(self, line: str) -> None:
        self._console.print(Text.from_ansi(line.rstrip("\r")), soft_wrap=True)


@contextmanager
def _stop_request() -> Iterator[threading.Event]:
    """Set by Ctrl-C, which as an exception could land in the middle of an instruction."""
    stop = threading.Event()
    numbers = (signal.SIGINT, signal.SIGTERM)
    before = {number: signal.signal(number, lambda *_: stop.set()) for number in numbers}
    try:
        yield stop
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def command(
    context: typer.Context,
    image_path: Annotated[
        Path | None,
        typer.Argument(
            metavar="IMAGE",
            help="Firmware for a Pico, a Pico W or an ESP32-C3. Default: choose from the cache.",
        ),
    ] = None,
    port: Annotated[
        int, typer.Option(min=0, max=65535, help="The port on 127.0.0.1; 0 takes a free one.")
    ] = 6812,
    library: Annotated[
        bool, typer.Option("--library", help="Start with the library installed.")
    ] = False,
    app: Annotated[
        str | None,
        typer.Option(metavar="NAME_OR_FILE", help="Install the library, and run this at boot."),
    ] = None,
    profile_path: Annotated[
        Path | None,
        typer.Option("--profile", help="Install the library and a profile, and attach its strips."),
    ] = None,
    files: Annotated[
        Path | None, typer.Option(metavar="FOLDER", help="Copy its files to the board's drive.")
    ] = None,
    pin: Annotated[
        list[int] | None,
        typer.Option(metavar="GPIO", help="A GPIO with LEDs; may be repeated. Default: all."),
    ] = None,
    variant: Annotated[
        str | None, typer.Option(help="The LEDs that are attached. Default: any.")
    ] = None,
    order: Annotated[
        str | None, typer.Option(help=f"Their wire order, {ORDER_HELP}. Default: the variant's.")
    ] = None,
    invert: Annotated[
        bool | None, typer.Option(help="They are behind an inverter. Default: as the profile says.")
    ] = None,
    shape: Annotated[str, typer.Option(help=SHAPE_HELP)] = "strip",
    seconds: Annotated[
        float | None, typer.Option(help="Stop after this much of the board's time.")
    ] = None,
    gif: Annotated[Path | None, typer.Option(help="Write the LEDs to an animated GIF.")] = None,
    vcd: Annotated[Path | None, typer.Option(help="Write the pins to a VCD file.")] = None,
) -> None:
    """Run real firmware on a virtual board, for mpremote and the REPL, and draw its LEDs."""
    from .. import emulator
    from ..emulator.contents import deployed_files
    from ._images import choose_image

    if seconds is not None and not seconds > 0:
        raise InputError(f"--seconds {seconds:g} is no duration; give more than 0")
    if files and not files.is_dir():
        raise InputError(f"--files takes a folder, and {files} is none; for a script, use --app")
    image = emulator.load_image(image_path or choose_image())
    profile = load_profile(profile_path) if profile_path else None
    drive = emulator.read_tree(files) if files else {}
    if library or app or profile:
        drive |= deployed_files(image, profile, read_app(app) if app else None)
    board = emulator.open_board(image, drive, repl=False)
    if air := getattr(board, "air", None):  # Its network is in memory, so it has its own server.
        air.serve_time(time.time, *server_names(profile))

    display = Display(lambda: board.now_ns, shape, gif, vcd)
    source = context.get_parameter_source("shape")
    if profile and source and source.name == "DEFAULT":  # Even `--shape strip` overrides.
        display.follow_maps(profile)
    specs = profile.all_strips.values() if profile else ()
    known = {number: spec for spec in specs for number in spec.pins}
    try:
        for number in dict.fromkeys(pin or known or image.model.led_pins):
            spec = known.get(number)
            part = variants.get(variant or (spec.variant if spec else "any"))
            wire_order = order or (spec.order if spec and not variant else None)
            count = spec.counts[spec.pins.index(number)] if spec else None
            inverted = bool(spec and spec.inverted) if invert is None else invert
            display.attach(board.listen, number, part, wire_order, count, inverted)
    except ValueError as error:
        raise InputError(str(error)) from None

    end_ns = math.inf if seconds is None else seconds * 1e9
    with emulator.Server(board, port) as server:
        echo = _Echo(display.terminal.console)
        with display, _stop_request() as stop:
            # A plain `print` would be broken at the terminal's width, in the middle of a command.
            display.terminal.console.out(
                f"{image.implementation} {image.version} on a virtual {image.model.title}. "
                "Ctrl-C stops it.\n"
                f"Its port, for sk6812 deploy and mpremote, is {server.url}\n"
                f"For the REPL: sk6812 repl --port {server.url}"
            )
            while board.now_ns < end_ns and not stop.is_set():
                echo.write(server.step())
            echo.flush()
    print(*display.summary(), sep="\n")
