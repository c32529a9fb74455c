"""Each variant's pulses beside its limits, as a table or as JSON."""

from typing import Any

from rich.console import Console
from rich.table import Table
from rich.text import Text

from sk6812.timing import Timing
from sk6812.variants import Variant

from ..wire.report import BIT_PULSES, limits_ns

# A variant with its pulses, or with the reason that it has none.
Row = tuple[Variant, Timing | str]


def widths_ns(timing: Timing) -> dict[str, float]:
    widths = (timing.t0h_ns, timing.t0l_ns, timing.t1h_ns, timing.t1l_ns)
    return dict(zip(BIT_PULSES, widths, strict=True))


def faults(timing: Timing) -> dict[str, str]:
    """What is outside its limits: "too short" or "too long", by name."""
    limits = limits_ns(timing.variant)
    periods = (timing.t0h_ns + timing.t0l_ns, timing.t1h_ns + timing.t1l_ns)
    found = {}
    for name, width in [*widths_ns(timing).items(), *(("period", width) for width in periods)]:
        least, most = limits[name]
        if not least - 0.01 < width < most + 0.01:
            found[name] = "too short" if width < least else "too long"
    if timing.reset_us <= timing.variant.reset_us:
        found["reset"] = "too short"
    return found


def is_legal(row: Row) -> bool:
    return not isinstance(row[1], str) and row[1].legal


def to_json(row: Row, with_reset: bool) -> dict[str, Any]:
    variant, timing = row
    limits = {name: window for name, window in limits_ns(variant).items() if name != "reset"}
    common = {
        "variant": variant.name,
        "verdict": "pass" if is_legal(row) else "fail",
        "limits_ns": limits,
        "reset_over_us": variant.reset_us,
    }
    if isinstance(timing, str):
        return common | {"error": timing}
    return common | {
        "pulses_ns": widths_ns(timing) | {"period": timing.period_ns},
        "reset_us": timing.reset_us if with_reset else None,
        "margin_ns": timing.margin_ns,
        "violations": [f"{name} {fault}" for name, fault in faults(timing).items()],
        "divider": timing.divider or None,
        "cycles": timing.cycles if timing.divider else None,
    }


def show(console: Console, title: str, rows: list[Row], with_reset: bool) -> None:
    """Two lines for each variant: its pulses, and under them its limits."""
    table = Table(box=None, pad_edge=False, padding=(0, 1, 0, 0))
    table.add_column("variant", no_wrap=True)
    for heading in (*BIT_PULSES, "period", "reset", "margin"):
        table.add_column(heading, justify="right", overflow="fold")
    notes = []
    for variant, timing in rows:
        if isinstance(timing, str):
            table.add_row(Text(variant.name), *["-"] * 7)
            notes.append(f"{variant.name}: {timing}")
        else:
            table.add_row(Text(variant.name), *_cells(timing, with_reset))
            if found := ", ".join(f"{name} {fault}" for name, fault in faults(timing).items()):
                notes.append(f"{variant.name}: {found}")
        *pulses, (least_ns, most_ns), _ = limits_ns(variant).values()
        windows = [f"{least}–{most}" for least, most in pulses]
        period = f"{least_ns}–{most_ns}" if most_ns < 20_000 else f"{least_ns}+"
        table.add_row("  limits", *windows, period, f">{variant.reset_us}", style="dim")
    console.print(Text(f"{title}\nTimes are in ns, and the reset in µs.\n"), soft_wrap=True)
    console.print(table)
    if not notes:
        console.print(Text("\nEvery pulse is inside its limits.", "green"))
        return
    console.print(Text("\nOUTSIDE the limits of", "red"))
    console.print(Text("\n".join(f"  {note}" for note in notes)), soft_wrap=True)
    if inside := [row[0].name for row in rows if is_legal(row)]:
        console.print(Text(f"Inside those of {', '.join(inside)}", "green"), soft_wrap=True)


def _cells(timing: Timing, with_reset: bool) -> list[Text]:
    texts = {name: f"{width:.0f}" for name, width in widths_ns(timing).items()}
    texts["period"] = f"{timing.period_ns:.0f}"
    texts["reset"] = f"{timing.reset_us}" if with_reset else "-"
    wrong = faults(timing)
    cells = [Text(text, "bold red" if name in wrong else "") for name, text in texts.items()]
    return [*cells, Text(f"{timing.margin_ns:.0f}", "green" if timing.legal else "bold red")]
