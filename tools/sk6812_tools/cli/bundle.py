"""`sk6812 bundle`: builds the zip files for Thonny, CIRCUITPY and circup."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from ..deploy.bundles import write_bundles
from ..deploy.lamp import serves
from ..deploy.payload import default_app, read_app
from ..deploy.target import CIRCUITPYTHON, MICROPYTHON
from ..profiles import Profile, load_profile
from ..profiles.glitches import avoid_glitches


def _warnings(profile: Profile, app: bytes | None) -> list[str]:
    warnings = list(profile.warnings)
    if serves(profile) and profile.board.chip != "rp2350":
        warnings.append("zips hold source, too large here for the lamp's network; use deploy")
    return warnings + [
        f"on {firmware}, {advice}"
        for firmware in (MICROPYTHON, CIRCUITPYTHON)
        for advice in avoid_glitches(profile, firmware, [app or b""])[1]
    ]


def command(
    profile_path: Annotated[
        Path | None, typer.Argument(metavar="[PROFILE]", help="A profile to include.")
    ] = None,
    app: Annotated[
        str | None,
        typer.Option(metavar="NAME_OR_FILE", help="An app to include as main.py and code.py."),
    ] = None,
    out: Annotated[Path, typer.Option(help="The folder to write to.")] = Path("dist"),
) -> None:
    """Build zip files to upload with Thonny, to copy to CIRCUITPY, and for circup."""
    profile = load_profile(profile_path) if profile_path else None
    if profile:
        app = app or default_app(profile)
    source = read_app(app) if app else None
    written = write_bundles(out, profile, source)
    for warning in _warnings(profile, source) if profile else ():
        print(f"warning: {warning}", file=sys.stderr)
    for path, use in written.items():
        print(f"{path}: {use}")
