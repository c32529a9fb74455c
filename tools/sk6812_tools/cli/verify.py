"""`sk6812 verify`: has an attached board measure the signal on each of its strips' pins."""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

from ..errors import InputError, ToolError
from ..instruments import report
from ..instruments.session import HOW_TO_RESTART, attach, choose_port
from ..instruments.verification import Verifier, strips_to_verify
from ..output.text import one_line
from ..profiles import Profile, load_profile
from ..wire.report import EXIT_CODES, Verdict, worst


def _say(lines: Iterable[str]) -> None:
    """A name, or text from the board, must not be able to add a line to the report."""
    for line in lines:
        print(one_line(line), flush=True)


def _verify(profile: Profile, port: str | None) -> Verdict:
    strips = strips_to_verify(profile)
    with attach(choose_port(port)) as session:
        verifier = Verifier(session, profile)
        print(f"The board's program is stopped. Afterward, {HOW_TO_RESTART}.", file=sys.stderr)
        _say(report.heading(session, profile, verifier.library))
        verdicts = []
        for strip in strips:
            finding = verifier.examine(strip)
            _say(report.describe(finding))
            verdicts.append(finding.verdict)
    return worst(verdicts)


def command(
    profile_path: Annotated[Path, typer.Argument(metavar="PROFILE", help="A profile's TOML file.")],
    port: Annotated[
        str | None, typer.Option(help="The board: any port that mpremote takes.")
    ] = None,
) -> None:
    """Have an RP2040 or RP2350 measure the signal of each strip, with no wire added.

    Exits with 0 for a pass, 1 for a fail, 2 for bad input or no board, and 3 if inconclusive.
    """
    try:
        verdict = _verify(load_profile(profile_path), port)
    except ToolError as error:  # Its own exit code would read as a signal that failed.
        raise InputError(str(error)) from None
    _say(["", report.conclusion(verdict)])
    raise typer.Exit(EXIT_CODES[verdict])
