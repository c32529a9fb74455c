"""Measures what each operation costs on the emulated Pico, for `sk6812 run --cpu board`.

Usage: python -m benchmarks.prices [--write]

Each of `_probes` is timed on the firmware. Its price is then set so that the simulator takes as
long for it. Probes lean on each other's prices, so that is repeated a few times. With `--write`,
the result replaces the simulator's prices; else the two are printed side by side.
"""

import contextlib
import io
import json
import sys
import textwrap
from collections import defaultdict
from unittest import mock

from sk6812_tools.sim import Simulator
from sk6812_tools.sim.cpu import prices

from ._probes import GLOBALS, LOCALS, PROBES, Probe
from ._rig import print_table, start

_BOARDS = {
    "micropython": ("mp1.28", "rp2040"),
    "circuitpython": ("cp10", "circuitpython-rp2040"),
}
_ROUNDS = 4
_TRIAL_CYCLES = 1000
_IMPORTS = "import sk6812, sk6812.draw, sk6812.color, sk6812.layout"
_FILL_HOLES = "for _ in range(1200): x = (i, j)"


def program(probe: Probe) -> str:
    """A script whose last line of output is the microseconds that the probe's loop took."""
    body = "\n".join(
        (
            LOCALS,
            probe.setup,
            f"for turns in 1, {probe.turns}:  # Once first, for anything that is loaded on use.",
            "    gc.collect()",
            f"    if turns == {probe.turns}:",
            f"        {_FILL_HOLES if probe.fills_holes else 'pass'}",
            "    started = now_us()",
            "    for _ in range(turns):",
            textwrap.indent(probe.statement, " " * 8),
            "    elapsed = now_us() - started",
            "print(elapsed)",
        )
    )
    return f"{GLOBALS}\n{probe.header}\ndef timed():\n{textwrap.indent(body, '    ')}\ntimed()"


def probes_of(implementation: str) -> dict[str, Probe]:
    return {name: each for name, each in PROBES.items() if each.only in ("", implementation)}


def on_firmware(implementation: str) -> tuple[dict[str, int], int]:
    """The microseconds of each probe, and the bytes of heap that `_IMPORTS` take."""
    pico = start(_BOARDS[implementation][0])
    used = "gc.collect(); print(gc.mem_alloc())"
    # Those that load the library come last, as that changes the heap for good.
    probes = sorted(probes_of(implementation).items(), key=lambda pair: "sk6812" in pair[1].setup)
    times_us = {name: int(pico.exec(program(it), timeout_s=600).split()[-1]) for name, it in probes}
    pico = start(_BOARDS[implementation][0])
    before, after = map(int, pico.exec(f"{used}\n{_IMPORTS}\n{used}", timeout_s=600).split())
    return times_us, after - before


@contextlib.contextmanager
def _simulator(implementation: str, table: dict[str, float]):
    with (
        mock.patch.object(prices, "load", lambda _: table),
        Simulator(_BOARDS[implementation][1], cpu="board") as sim,
    ):
        yield sim


def simulated_us(implementation: str, table: dict[str, float], probe: Probe) -> int:
    output = io.StringIO()
    with _simulator(implementation, table) as sim, contextlib.redirect_stdout(output):
        sim.exec(program(probe))
    return int(output.getvalue().split()[-1])


def _bytes_per_expression(implementation: str, import_bytes: int) -> float:
    with _simulator(implementation, defaultdict(float, bytes_per_expression=16)) as sim:
        before = sim.meter.heap.live_blocks
        sim.exec(_IMPORTS)
        return import_bytes / (sim.meter.heap.live_blocks - before)


def _weight(implementation: str, name: str, probe: Probe, table: dict[str, float]) -> float:
    """The microseconds that each cycle of the price `name` adds to `probe`."""
    without = simulated_us(implementation, table, probe)
    trial = defaultdict(float, table | {name: _TRIAL_CYCLES})
    if (added_us := simulated_us(implementation, trial, probe) - without) <= 0:
        sys.exit(f"The probe for {name} does not use that price.")
    return added_us / _TRIAL_CYCLES


def solve(implementation: str, times_us: dict[str, int], import_bytes: int) -> dict[str, float]:
    """The prices with which the simulator's times are the firmware's. None is below 0."""
    table = defaultdict(float)
    table["bytes_per_expression"] = _bytes_per_expression(implementation, import_bytes)
    probes = probes_of(implementation)
    us_per_cycle = {name: _weight(implementation, name, it, table) for name, it in probes.items()}
    for _ in range(_ROUNDS):
        for name, probe in probes.items():
            missing_us = times_us[name] - simulated_us(implementation, table, probe)
            table[name] = max(0, table[name] + missing_us / us_per_cycle[name])
    return {name: round(table[name], 2) for name in ("bytes_per_expression", *probes)}


def main(arguments: list[str]) -> None:
    measured = {each: solve(each, *on_firmware(each)) for each in _BOARDS}
    if arguments == ["--write"]:
        prices.FILE.write_text(json.dumps(measured, indent=1) + "\n", "utf-8")
        return
    for implementation, table in measured.items():
        kept = prices.load(implementation)
        rows = [(name, price, kept.get(name, "")) for name, price in table.items()]
        print_table((implementation, "cycles measured", "cycles in use"), rows)


if __name__ == "__main__":
    main(sys.argv[1:])
