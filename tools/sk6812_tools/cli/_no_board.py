"""What to try when `sk6812 deploy` finds no board: the same program, on one that is not real."""

from collections.abc import Iterator
from pathlib import Path

from ..deploy.payload import app_path, apps, default_app
from ..deploy.target import chip_of
from ..output.text import shell_words
from ..profiles import Profile, values

_EMULATED_CHIPS = ("rp2040", "esp32c3")
_VIRTUAL_PORT = "socket://127.0.0.1:6812"


def _command(*words: str | Path) -> str:
    return "  " + shell_words("sk6812", *words)


def instead_of_deploying(profile: Profile, app: str | None, files: list[Path]) -> Iterator[str]:
    """The lines of advice, for these arguments of `deploy`."""
    app = app or default_app(profile) or "demo"
    script: str | Path = values.match(app, apps()) or Path(app)
    folder = app_path(app).resolve().parent
    # The simulator's drive is the script's folder.
    strays = any(file.resolve().parent != folder for file in files)
    condition = ", once the other files are beside the script" if strays else ""
    yield f"With no board, see it on the simulator{condition}:"
    yield _command("run", script, "--profile", profile.path)
    if chip_of(profile.board.chip) not in _EMULATED_CHIPS:
        return
    if not files:
        yield "Or on a virtual board with real firmware:"
        yield _command("emulate", "--profile", profile.path, "--app", script)
        return
    more: list[str | Path] = [word for file in files for word in ("--file", file)]
    yield "Or start a virtual board with MicroPython, and deploy from a second terminal:"
    yield _command("emulate")
    yield _command("deploy", profile.path, "--app", script, *more, "--port", _VIRTUAL_PORT)
