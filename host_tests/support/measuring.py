"""Calls `sk6812.measure.measure` on a simulated or emulated board, and brings the result back."""

from types import SimpleNamespace

import pytest

from .firmware import CIRCUITPYTHONS
from .ports import open_board

MICROPYTHONS = ["rp2040 1.22", "rp2040 1.28", "rp2350 1.24", "rp2350 1.28"]
SIMULATED_CIRCUITPYTHONS = ["circuitpython-rp2040", "circuitpython-rp2350"]
SIMULATED = MICROPYTHONS + SIMULATED_CIRCUITPYTHONS
EMULATED = ["mp1.25", "mp1.28", *CIRCUITPYTHONS]

_PRELUDE = """
from sk6812.measure import measure
def facts(result):
    names = "verdict legal t0h_ns t0l_ns t1h_ns t1l_ns period_ns reset_us margin_ns clock_hz"
    names += " resolution_ns violations doubts frames bit_count truncated stuck shorted"
    found = {name: getattr(result, name) for name in names.split()}
    found["pulses"] = {
        name: (pulse.count, pulse.least_ns, pulse.most_ns) for name, pulse in result.pulses.items()
    }
    return found
"""


@pytest.fixture
def chip(request):
    """A board with `measure` imported. `measured(arguments)` gives the result's attributes."""
    with open_board(request.param, request) as board:
        board.run(_PRELUDE)
        board.measured = lambda arguments: SimpleNamespace(
            **board.value(f"facts(measure({arguments}))")
        )
        yield board


def on(*names):
    """Runs a test's `chip` on each of these."""
    return pytest.mark.parametrize("chip", names, indirect=True)


def short(board, pin, level):
    if board.real:
        board.device.short(pin, level)
    else:
        board.device.pins[pin].short = None if level is None else int(level)
