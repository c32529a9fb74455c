"""`sk6812 run`: the options for a board's script on the simulator."""

import io
import os
import sys
from pathlib import Path
from typing import Annotated, Any

import typer

from ..deploy.payload import apps
from ..errors import InputError
from ..profiles import values
from ..sim.settings import Settings
from ..sim.stimuli import parse_press, parse_turn
from ..view import SHAPE_HELP
from ..wire.orders import ORDER_HELP
from ._script_run import Options, ScriptRun

_LARGEST_SCRIPT_BYTES = 4_000_000
_BOARD, _INPUTS, _LEDS, _OUTPUT = "The board", "Its inputs", "The LEDs", "Output"
_ADC_HELP = "An ADC's level, from 0 to 1. 26=1@5 steps at 5 s, and 26=1@5+2 ramps for 2 s."


def _option(text: str, panel: str | None = None, *names: str, **more: Any) -> Any:
    return typer.Option(*names, help=text, rich_help_panel=panel, show_default=False, **more)


def _find_script(name: str) -> Path:
    path = Path(name)
    if not path.is_file() and (app := values.match(name, apps())):
        return apps()[app]
    if path.is_dir():
        mains = [path / main for main in ("main.py", "code.py") if (path / main).is_file()]
        if not mains:
            raise InputError(f"{path} holds no main.py or code.py; name the script")
        path = mains[0]
    if not path.is_file():
        remedy = "" if path.suffix else f", and no such app; {values.suggest(name, apps())}"
        raise InputError(f"{path}: no such file{remedy}")
    if path.stat().st_size > _LARGEST_SCRIPT_BYTES:
        raise InputError(f"{path}: over {_LARGEST_SCRIPT_BYTES:,} bytes, too much for a board")
    return path


def _was_given(context: typer.Context, option: str) -> bool:
    source = context.get_parameter_source(option)
    return source is not None and source.name != "DEFAULT"


def _open_serial_port() -> None:
    """Makes a pseudo-terminal the standard input. Its far end stays open between senders."""
    if sys.platform == "win32":
        raise InputError("--serial needs Linux or macOS; pipe the bytes in, or use the network")
    import tty

    ours, theirs = os.openpty()
    tty.setraw(theirs)
    sys.stdin = io.FileIO(ours, "r+")
    print(f"serial port: {os.ttyname(theirs)}", flush=True)


def command(
    context: typer.Context,
    script: Annotated[
        str, typer.Argument(help="A .py file, a folder with main.py, or a ready-made app's name.")
    ],
    frames: Annotated[int | None, _option("Stop after this many frames.")] = None,
    seconds: Annotated[float | None, _option("Stop after this much of the board's time.")] = None,
    fast: Annotated[
        bool, _option("In a terminal, do not slow down to real time.", None, "--fast")
    ] = False,
    board: Annotated[
        str | None, _option("A board, board file or chip. Default: the profile's, or pico.", _BOARD)
    ] = None,
    profile: Annotated[Path | None, _option("The profile that open_strip reads.", _BOARD)] = None,
    firmware: Annotated[
        str | None, _option("micropython or circuitpython, as in micropython-1.25.", _BOARD)
    ] = None,
    cpu: Annotated[
        str,
        _option("board: code takes as long as there (default). instant: next to no time.", _BOARD),
    ] = "board",
    stub: Annotated[
        list[str] | None, _option("Put a dummy in a module's place.", _BOARD, metavar="MODULE")
    ] = None,
    seed: Annotated[int, _option("Gives `random` other numbers.", _BOARD)] = 0,
    bind: Annotated[
        str, _option("Where sockets listen. Default: 127.0.0.1.", _BOARD, metavar="ADDRESS")
    ] = "127.0.0.1",
    serial: Annotated[
        bool, _option("Feed standard input from a virtual serial port.", _BOARD, "--serial")
    ] = False,
    press: Annotated[
        list[str] | None,
        _option("Press a button for 0.1 s, or 2 s with 14@1+2.", _INPUTS, metavar="PIN@SECOND"),
    ] = None,
    adc: Annotated[
        list[str] | None, _option(_ADC_HELP, _INPUTS, "--adc", metavar="PIN=LEVEL")
    ] = None,
    clock: Annotated[
        str | None,
        _option("The date at power-on: 2026-12-24T18:30, 18:30 or now.", _INPUTS, metavar="DATE"),
    ] = None,
    drive: Annotated[
        Path | None,
        _option("Keep the board's writes there between runs.", _INPUTS, metavar="FOLDER"),
    ] = None,
    variant: Annotated[
        str | None, _option("The part that is attached. Default: what the script says.", _LEDS)
    ] = None,
    order: Annotated[
        str | None, _option(f"Its wire order, {ORDER_HELP}. Default: the variant's.", _LEDS)
    ] = None,
    invert: Annotated[
        bool | None, _option("It is behind an inverter. Default: what the script says.", _LEDS)
    ] = None,
    count: Annotated[
        int | None, _option("LEDs on a pin. Default: all that are sent.", _LEDS)
    ] = None,
    pin: Annotated[
        list[str] | None, _option("A pin with LEDs. Default: all.", _LEDS, "--pin", metavar="PIN")
    ] = None,
    shape: Annotated[str, _option(SHAPE_HELP, _LEDS)] = "strip",
    web: Annotated[
        bool, _option("Show it live in a browser, and restart it on each save.", _OUTPUT, "--web")
    ] = False,
    web_port: Annotated[
        int | None, _option("Its port; 0 for any. Default: 6812.", _OUTPUT, min=0, max=65_535)
    ] = None,
    gif: Annotated[Path | None, _option("Write the LEDs to an animated GIF.", _OUTPUT)] = None,
    gif_size: Annotated[
        int | None, _option("The most pixels on a side. Default: 640.", _OUTPUT, min=16, max=2048)
    ] = None,
    gif_fps: Annotated[
        int | None, _option("Its most pictures a second. Default: 33.", _OUTPUT, min=1, max=50)
    ] = None,
    vcd: Annotated[Path | None, _option("Write the data lines to a VCD file.", _OUTPUT)] = None,
) -> None:
    """Run a board's script on the simulator, show its LEDs and judge its timing.

    Exits with 1 if the script raises, or breaks the limits of a variant that was named.
    """
    path = _find_script(script)
    settings = Settings(
        board=board,
        firmware=firmware,
        cpu=cpu,
        variant=variant,
        order=order,
        invert=invert,
        count=count,
        pins=pin or (),
        frames=frames,
        seconds=seconds,
        stubs=[name.strip() for names in stub or () for name in names.split(",")],
        presses=[parse_press(text) for text in press or ()],
        adc=[parse_turn(text) for text in adc or ()],
        clock=clock,
        drive=drive,
        seed=seed,
        bind=bind,
    )
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(line_buffering=True)  # A pipe's reader may be waiting for a line.
    options = Options(
        script=path,
        settings=settings,
        profile=profile,
        shape=shape if _was_given(context, "shape") else None,
        gif=gif,
        gif_size=gif_size,
        gif_fps=gif_fps,
        vcd=vcd,
        fast=fast,
    )
    run = ScriptRun(options)  # With --web too: it refuses bad options before anything is served.
    if serial:
        _open_serial_port()
    if web or web_port is not None:
        from . import _web

        return _web.serve(options, web_port)
    for warning in run.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    run.run()
    print(end="", flush=True)  # If the script failed for a full disk, say only that.
    for line in run.summary():
        print(line, flush=True)
    if failure := run.failure():
        print(failure, file=sys.stderr)
    raise typer.Exit(int(run.failed))
