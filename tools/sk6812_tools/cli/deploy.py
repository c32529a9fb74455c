"""`sk6812 deploy`: installs the library, a profile and an app on a board."""

import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer
from rich.progress import BarColumn, DownloadColumn, Progress

from ..deploy import discovery
from ..deploy.apply import apply_plan
from ..deploy.connection import Connection
from ..deploy.drive import DriveFiles, lies_on
from ..deploy.fit import prepare
from ..deploy.payload import Choices, app_path, ignores_profile, read_app, read_file
from ..deploy.plan import Plan
from ..deploy.remote import RemoteFiles
from ..deploy.target import MICROPYTHON, Files, digest
from ..errors import InputError, ToolError
from ..output.console import Console
from ..output.text import shell_words
from ..profiles import load_profile
from ..profiles.loader import board_files
from . import _no_board

_ENDLESS_BOOT = (
    "boot.py did not end, and was interrupted; move its loop to main.py, "
    "as neither the app nor a Pico's USB port starts before it ends"
)


def _warn(warnings: list[str]) -> None:
    for warning in warnings:
        print(f"warning: {warning}", file=sys.stderr)


def _read_files(paths: list[Path]) -> dict[str, bytes]:
    if len({path.name.lower() for path in paths}) < len(paths):
        raise InputError("two files given with --file have the same name; rename one")
    return {path.name: read_file(path) for path in paths}


def _digests_from(drive: Path, paths: list[Path]) -> frozenset[str]:
    """Of those files that lie on the drive: each as it is there, and as it would be written."""
    there = [path for path in paths if path.is_file() and lies_on(drive, path)]
    return frozenset(
        digest(data) for path in there for data in (path.read_bytes(), read_file(path))
    )


@contextmanager
def _attach(place: str | Path) -> Iterator[tuple[DriveFiles | RemoteFiles, Connection | None]]:
    if isinstance(place, Path):
        yield DriveFiles(place), None
        return
    with closing(Connection(place)) as connection:
        if connection.cut_boot:
            _warn([_ENDLESS_BOOT])
        yield RemoteFiles(connection.execute), connection


def _write(files: Files, plan: Plan) -> None:
    console = Console()
    writes = sum(step.data is not None for step in plan.steps)
    columns = ("Copying", BarColumn(), DownloadColumn())
    with Progress(
        *columns, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task = bar.add_task("", total=plan.size)
        apply_plan(
            files,
            plan,
            lambda size: bar.advance(task, size),
            lambda step: console.print(f"  {step}", soft_wrap=True),
        )
    print(f"Wrote and verified {writes} file(s), {plan.size:,} bytes; {plan.unchanged} unchanged.")
    if plan.removes_password:
        print("Removed the Wi-Fi password from the board, as the profile has none.")


def command(
    profile_path: Annotated[Path, typer.Argument(metavar="PROFILE", help="A profile's TOML file.")],
    port: Annotated[
        str | None, typer.Option(help="A MicroPython board: any port that mpremote takes.")
    ] = None,
    drive: Annotated[Path | None, typer.Option(help="A CircuitPython board's drive.")] = None,
    app: Annotated[
        str | None,
        typer.Option(
            metavar="NAME_OR_FILE",
            help="What runs at boot: demo, identify, lamp, another app, or your own script.",
        ),
    ] = None,
    file: Annotated[
        list[Path] | None, typer.Option(help="Another file for the top folder. May be repeated.")
    ] = None,
    mpy: Annotated[
        bool | None,
        typer.Option(help="Compile the library. The default, with the 'mpy' extra installed."),
    ] = None,
    neopixel_shim: Annotated[
        bool | None, typer.Option(help="Add or remove a neopixel.py that points at the drop-in.")
    ] = None,
    minimal: Annotated[
        bool, typer.Option("--minimal", help="Copy only the modules that app and profile can load.")
    ] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only list the changes.")] = False,
) -> None:
    """Install the library, a profile and an app on a board."""
    if port is not None and drive is not None:
        raise InputError("give --port for MicroPython or --drive for CircuitPython, not both")
    if port == "":  # As from a shell variable that is not set.
        raise InputError("--port is empty; name a port, or leave the option out")
    profile = load_profile(profile_path)
    board_files(profile, MICROPYTHON)  # Any fault in them shows before a board is touched.
    _warn(profile.warnings)
    source = None if app is None else read_app(app)
    if app is not None and ignores_profile(app):
        _warn([f"the example {app} does not read the profile; it has its own pin and count"])
    choices = Choices(source, _read_files(file or []), mpy, neopixel_shim, minimal)
    named_port = discovery.resolve_port(port) if port not in (None, "auto") else None
    try:
        place = drive or named_port or discovery.find_board()
    except discovery.NoBoardError as error:
        others = _no_board.instead_of_deploying(profile, app, file or [])
        raise ToolError("\n".join([str(error), *others])) from None
    if isinstance(place, Path):
        named = [profile_path, *(file or []), *([] if app is None else [app_path(app)])]
        named += [own.path for own in profile.own_files.values()]
        choices = replace(choices, from_drive=_digests_from(place, named))

    with _attach(place) as (files, connection):
        print(f"{files.firmware} at {place}", flush=True)
        try:
            plan = prepare(files, profile, choices)
            _warn(plan.warnings)
            print(plan.room, flush=True)
            if dry_run:
                print(*(f"  would {step}\n" for step in plan.steps), sep="", end="")
                if plan.removes_password:
                    print("The Wi-Fi password would be removed, as the profile has none.")
                print(f"Dry run: {len(plan.steps)} change(s), {plan.unchanged} file(s) unchanged.")
        except (ToolError, OSError) as error:
            if connection:
                with suppress(ToolError):
                    connection.restart()
            if isinstance(error, ToolError):
                raise
            raise ToolError(f"cannot read the board's drive: {error.strerror}") from None
        if not dry_run:
            _write(files, plan)
        # Connecting stopped the board's program, so even a dry run starts it again.
        traceback = connection.restart() if connection else ""

    if traceback and plan.has_app and not dry_run:
        raise ToolError(f"the app is installed, but failed on the board:\n{traceback}")
    if traceback:
        _warn([f"the board's own program failed:\n{traceback}"])
    if dry_run:
        return
    print("Restarted the board." if connection else "CircuitPython reloads by itself.")
    if not connection and any(step.path == "boot.py" for step in plan.steps):
        print("Eject the drive and plug the board in again, so that its new boot.py runs.")
    if app is not None and app.lower() == "identify":
        attach = shell_words("sk6812", "repl", "--attach", *(["--port", port] if port else []))
        print(f"To answer its questions, run this and press Enter: {attach}")
