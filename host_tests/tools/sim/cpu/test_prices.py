"""The stored prices, the probes that measure them and the code that charges them agree."""

import json
import re
from collections import defaultdict
from pathlib import Path

import pytest
from benchmarks.prices import probes_of, simulated_us

from sk6812_tools.sim import cpu
from sk6812_tools.sim.cpu import prices

TABLES = json.loads(prices.FILE.read_text())


@pytest.mark.parametrize("implementation", TABLES)
def test_each_price_has_a_probe(implementation):
    assert {*TABLES[implementation]} == {"bytes_per_expression", *probes_of(implementation)}


@pytest.mark.parametrize("implementation", TABLES)
def test_each_probe_is_charged_its_price(implementation):
    """Stand-ins and kernels are known by name, so a renamed one would lose its price unseen."""
    unused = []
    for name, probe in probes_of(implementation).items():
        once = probe._replace(turns=1, fills_holes=False)
        dear = defaultdict(float, {name: 100_000})  # 800 µs.
        if simulated_us(implementation, dear, once) < 700:
            unused.append(name)
    assert unused == []


def test_each_price_that_a_call_names_exists():
    source = (Path(cpu.__file__).parent / "calls.py").read_text()
    named = {*re.findall(r'Call\("(\w+)"', source)}
    assert named and named <= prices.load("micropython").keys()
