"""`sk6812 check`: decodes a recording of the data line and judges it against a datasheet."""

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
from ..profiles import StripSpec, load_profile
from ..wire.figures import check_plot_path
from ..wire.orders import ORDER_HELP, read_order
from ..wire.report import EXIT_CODES


def _sample_rate_hz(text: str | None) -> float | None:
    if text is None:
        return None
    rate_hz = EXACT if text.lower() == "exact" else parse_hz(text)
    if rate_hz is None or rate_hz < 1000:
        raise InputError(f"{text!r} is no sample rate; write it as 24MHz, 24000000 or exact")
    return rate_hz


def _strip_of(path: Path, name: str | None) -> StripSpec:
    """The strip called `name`. Where all have the same part and order, any will do."""
    profile = load_profile(path)
    strips = profile.all_strips if name else profile.strips or profile.all_strips
    if not strips:
        raise InputError(f"{path} has no strip; give --variant instead")
    if name:
        if name not in strips:
            raise InputError(f"{path} has no strip {name!r}; use one of {', '.join(strips)}")
        return strips[name]
    first, *others = strips.values()
    part = first.options.get("variant"), first.order
    if any((other.options.get("variant"), other.order) != part for other in others):
        raise InputError(f"the strips of {path} differ; give --strip, one of {', '.join(strips)}")
    return first


def command(
    capture: Annotated[
        Path, typer.Argument(help="A .sr, .dsl or VCD, or an analyzer's or oscilloscope's CSV.")
    ],
    channel: Annotated[
        str | None, typer.Option(help="Its name or number; needed if several carry data.")
    ] = None,
    variant: Annotated[
        str | None, typer.Option(help="The part to judge against. Default: try them all.")
    ] = None,
    order: Annotated[
        str | None, typer.Option(help=f"The wire order, {ORDER_HELP}. Default: the variant's.")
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
    profile: Annotated[
        Path | None, typer.Option(help="Take the variant and order from a strip of this profile.")
    ] = None,
    strip: Annotated[
        str | None, typer.Option(help="That strip's name; needed if the strips differ.")
    ] = None,
) -> None:
    """Decode an analyzer's or oscilloscope's capture and judge it against a datasheet.

    Exits with 0 for a pass, 1 for a fail, 2 for bad input and 3 if inconclusive.
    """
    if profile and variant:
        raise InputError("give --variant or --profile, not both; --strip picks a profile's part")
    if strip and not profile:
        raise InputError("--strip names a strip of a profile; give --profile too")
    try:
        part = None if variant is None else variants.get(variant)
        wire_order = None if order is None else read_order(order)
    except ValueError as error:
        raise InputError(str(error)) from None
    if profile:
        spec = _strip_of(profile, strip)
        part, wire_order = spec.variant, wire_order or spec.order
    if plot:
        check_plot_path(plot)
    found = read_capture(capture, channel, _sample_rate_hz(sample_rate))
    edges = found.edges.inverted() if invert else found.edges
    analysis = analyze(edges, part, wire_order, found.volts)
    if plot:
        plot_histogram(analysis.report, plot)
    if as_json:
        print(json.dumps(output.to_json(found, analysis), allow_nan=False))
    else:
        output.show(Console(), found, analysis, colors)
    raise typer.Exit(EXIT_CODES[analysis.verdict])
