"""`sk6812 check`: decodes a logic analyzer's file and judges it against a datasheet."""

import json
from pathlib import Path
from typing import Annotated

import typer

from sk6812 import variants

from ..capture import analyze, output, read_capture
from ..capture.histogram import plot_histogram
from ..capture.timebase import EXACT, parse_hz
from ..errors import InputError
from ..output.console import Console
from ..wire.figures import check_plot_path
from ..wire.report import EXIT_CODES


def _sample_rate_hz(text: str | None) -> float | None:
    if text is None:
        return None
    rate_hz = EXACT if text.lower() == "exact" else parse_hz(text)
    if rate_hz is None or rate_hz < 1000:
        raise InputError(f"{text!r} is no sample rate; write it as 24MHz, 24000000 or exact")
    return rate_hz


def command(
    capture: Annotated[Path, typer.Argument(help="A sigrok .sr, a VCD, or sigrok or Saleae CSV.")],
    channel: Annotated[
        str | None, typer.Option(help="Its name or number; needed if several carry data.")
    ] = None,
    variant: Annotated[
        str | None, typer.Option(help="The part to judge against. Default: try them all.")
    ] = None,
    order: Annotated[
        str | None, typer.Option(help="The wire order, such as GRBW. Default: the variant's.")
    ] = None,
    sample_rate: Annotated[
        str | None, typer.Option(help="The analyzer's rate, such as 24MHz, or exact.")
    ] = None,
    invert: Annotated[bool, typer.Option("--invert", help="Swap high and low first.")] = False,
    colors: Annotated[bool, typer.Option("--colors", help="List every pixel.")] = False,
    plot: Annotated[
        Path | None, typer.Option(help="Write a histogram of the pulses (.png, .svg or .pdf).")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Decode a logic-analyzer capture and judge it against a datasheet.

    Exits with 0 for a pass, 1 for a fail, 2 for bad input and 3 if inconclusive.
    """
    try:
        part = None if variant is None else variants.get(variant)
        order = None if order is None else variants.check_order(order)
    except ValueError as error:
        raise InputError(str(error)) from None
    if plot:
        check_plot_path(plot)
    found = read_capture(capture, channel, _sample_rate_hz(sample_rate))
    analysis = analyze(found.edges.inverted() if invert else found.edges, part, order)
    if plot:
        plot_histogram(analysis.report, plot)
    if as_json:
        print(json.dumps(output.to_json(found, analysis), allow_nan=False))
    else:
        output.show(Console(), found, analysis, colors)
    raise typer.Exit(EXIT_CODES[analysis.report.verdict])
