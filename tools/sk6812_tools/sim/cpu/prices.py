"""What each operation costs, in an RP2040's cycles. `python -m benchmarks.prices` measures it."""

import functools
import json
from pathlib import Path

FILE = Path(__file__).with_name("prices.json")
FREE = {"local": 0.0, "constant": 0.0, "trivial_call": 0.0}
"""These take a few cycles, which cannot be told from those of fetching or calling them.

A measured price is 0 too where the other operations of its probe account for all the time.
"""


@functools.cache
def load(implementation: str) -> dict[str, float]:
    """The prices with "micropython" or "circuitpython". What one lacks, it takes from the other."""
    tables = json.loads(FILE.read_text("utf-8"))
    return FREE | tables["micropython"] | tables["circuitpython"] | tables[implementation]
