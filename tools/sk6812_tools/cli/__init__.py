"""The `sk6812` command. Each public module here is a subcommand: its `command` function."""

import importlib
import os
import pkgutil
import sys
from collections.abc import Sequence
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from sk6812 import __version__

from ..errors import InputError, ToolError


def _with_bare_flags(kind: Any) -> Any:
    """Newer Typer shows `<bool>` after a flag, as if it took a value."""

    def get_params(command: Any, context: Any) -> list[Any]:
        parameters = kind.get_params(command, context)
        for parameter in parameters:
            if getattr(parameter, "is_flag", False):
                parameter.metavar = ""
        return parameters

    return type(kind.__name__, (kind,), {"get_params": get_params})


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"sk6812 {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Simulate, check and deploy programs for SK6812 LEDs."""


def _build_app(arguments: Sequence[str]) -> typer.Typer:
    app = typer.Typer(
        cls=_with_bare_flags(TyperGroup),
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
    )
    app.callback()(_options)
    names = [module.name for module in pkgutil.iter_modules(__path__) if module.name[0] != "_"]
    # Importing only the command that was asked for keeps start-up short.
    for name in [name for name in names if name in arguments[:1]] or names:
        module = importlib.import_module(f"{__name__}.{name}")
        app.command(name, cls=_with_bare_flags(TyperCommand))(module.command)
    return app


def main(arguments: Sequence[str] | None = None) -> None:
    """Runs the command line, and always ends in `SystemExit`."""
    arguments = sys.argv[1:] if arguments is None else arguments
    # A GIF's matrix products are small. On a busy machine, threads for them cost eightfold.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    for stream in (sys.stdout, sys.stderr):
        # A redirected stream on Windows has a code page that lacks some of our characters.
        if hasattr(stream, "reconfigure") and stream.errors in ("strict", "surrogateescape"):
            stream.reconfigure(errors="replace")
    try:
        _build_app(arguments)(list(arguments), prog_name="sk6812")
    except ToolError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(error.exit_code)
    except OSError as error:
        if error.filename is None:
            raise
        print(f"error: {error.filename}: {error.strerror}", file=sys.stderr)
        sys.exit(InputError.exit_code)
