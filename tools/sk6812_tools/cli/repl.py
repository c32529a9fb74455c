"""`sk6812 repl`: a prompt on a board or on the simulator, with the profile's strips open."""

import signal
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from ..deploy.connection import Line
from ..deploy.discovery import NoBoardError
from ..deploy.target import CIRCUITPYTHON
from ..errors import InputError
from ..instruments.session import choose_port
from ..output.text import one_line
from ..profiles import Profile, load_profile
from ..repl import terminal
from ..repl.board import board_repl
from ..repl.statements import split
from . import _streams

_DEFAULT_PROFILE = Path("profile.toml")
_BOARD, _SIMULATOR = "On a board", "On the simulator, which each of these chooses"


class _Terminated(BaseException):
    """A signal has asked us to end. As an exception, it restores the terminal on its way out."""


def _option(text: str, panel: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, help=text, rich_help_panel=panel, show_default=False, **more)


@contextmanager
def _ending_on_signals() -> Iterator[None]:
    def end(number: int, frame: object) -> None:
        raise _Terminated(number)

    numbers = [
        signal.Signals[name] for name in ("SIGTERM", "SIGHUP", "SIGQUIT") if hasattr(signal, name)
    ]
    before = {number: signal.signal(number, end) for number in numbers}
    try:
        yield
    except _Terminated as request:
        raise typer.Exit(128 + request.args[0]) from None
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _say(line: str) -> None:
    """Not on the standard output, which holds only what the board prints."""
    print(one_line(line), file=sys.stderr, flush=True)


def _write(output: bytes) -> None:
    sys.stdout.buffer.write(output)
    sys.stdout.buffer.flush()


def _write_lines(output: bytes) -> None:
    _write(output.replace(b"\r", b""))


def _attach(port: str) -> None:
    with closing(Line(port, terminal.IF_LOST)) as line:
        if not sys.stdin.isatty():
            return terminal.relay(line, _write_lines)
        _say(f"Attached to {port}, whose program runs on. Enter may make it speak.")
        _say("Ctrl-C stops the program, Ctrl-D then starts it again, and Ctrl-] leaves.")
        terminal.converse(line, terminal.Keys(ctrl_d_leaves=False))


def _on_board(port: str, profile: Profile | None, lend: bool) -> bool:
    """Returns whether all went well."""
    with board_repl(port) as repl:
        if sys.stdin.isatty():
            _say(f"{repl.firmware} at {port}. Its program is stopped.")
            if repl.firmware.implementation == CIRCUITPYTHON:
                repl.go_to_prompt()
            repl.open(profile, lend, _say)
            repl.go_to_prompt()
            _say("Ctrl-C stops a loop, and Ctrl-D or Ctrl-] leaves.")
            terminal.converse(repl.connection, terminal.Keys(ctrl_d_leaves=True), terminal.PROMPT)
            return True
        repl.open(profile, lend, lambda line: None)
        lines = (line.decode(errors="replace") for line in sys.stdin.buffer)
        went_well = True
        for traceback in repl.run_script(split(lines), _write_lines):
            print(traceback, file=sys.stderr, flush=True)
            went_well = False
        return went_well


def _on_simulator(profile: Profile | None, **options: Any) -> bool:
    from ..repl import simulated
    from ..sim.settings import Settings

    settings = Settings(profile=profile, cpu="board", **options)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(line_buffering=True)  # A pipe's reader may be waiting for a line.
    with _streams.unfiltered():
        if not sys.stdin.isatty():
            return simulated.run_piped(settings)
        simulated.run_interactive(settings, _say)
        return True


def _load(path: Path | None) -> Profile | None:
    if path is None and not _DEFAULT_PROFILE.exists():
        return None
    profile = load_profile(path or _DEFAULT_PROFILE)
    for warning in profile.warnings:
        print(f"warning: {warning}", file=sys.stderr)
    return profile


def command(
    profile_path: Annotated[
        Path | None,
        typer.Argument(
            metavar="PROFILE",
            help="Default: profile.toml if there is one, or else the board's own.",
            show_default=False,
        ),
    ] = None,
    port: Annotated[
        str | None, _option("Any port that mpremote takes, or a virtual board's.", _BOARD)
    ] = None,
    attach: Annotated[
        bool, _option("Only talk to the program that runs, such as identify.", _BOARD, "--attach")
    ] = False,
    lend: Annotated[
        bool, _option("Use this computer's library in place of the board's.", _BOARD, "--lend")
    ] = False,
    simulator: Annotated[
        bool, _option("Use it even if a board is attached.", _SIMULATOR, "--simulator")
    ] = False,
    board: Annotated[
        str | None, _option("A board or a chip. Default: the profile's, or pico.", _SIMULATOR)
    ] = None,
    firmware: Annotated[
        str | None, _option("micropython or circuitpython, as in micropython-1.25.", _SIMULATOR)
    ] = None,
    stub: Annotated[
        list[str] | None, _option("Put a dummy in a module's place.", _SIMULATOR, metavar="MODULE")
    ] = None,
) -> None:
    """Open a REPL with the profile's strip as `strip`: on a board, or else on the simulator.

    Piped statements run in turn, and the exit code is then 1 if any raised.
    """
    needs_board = port is not None or attach or lend
    simulator |= board is not None or firmware is not None or bool(stub)
    if needs_board and simulator:
        raise InputError(
            "--port, --attach and --lend are for a board, and --simulator, --board, --firmware "
            "and --stub for the simulator; give only one kind"
        )
    if attach and (profile_path or lend):
        raise InputError("--attach changes nothing on the board; leave out the profile and --lend")
    if sys.stdin is None or sys.stdout is None:
        raise InputError("a REPL needs the standard input and output; leave them open")
    profile = None if attach else _load(profile_path)
    try:
        device = None if simulator else choose_port(port)
    except NoBoardError:
        if needs_board:
            raise
        _say("No board found, so this is the simulator. For a virtual board, give its --port.")
        device = None
    stubs = [name.strip() for names in stub or () for name in names.split(",")]
    with _ending_on_signals():
        if device is None:
            went_well = _on_simulator(profile, board=board, firmware=firmware, stubs=stubs)
        elif attach:
            return _attach(device)
        else:
            went_well = _on_board(device, profile, lend)
    raise typer.Exit(int(not went_well))
