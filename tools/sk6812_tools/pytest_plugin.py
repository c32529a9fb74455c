"""The `sk6812_sim` fixture. pytest loads this everywhere, so it imports nothing until used."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from .sim.testing import Bench


@pytest.fixture
def sk6812_sim(request: pytest.FixtureRequest) -> Iterator["Bench"]:
    """A simulated board with LEDs: `run(script, frames=3)`, then assert on frames and timing."""
    from .sim.testing import Bench

    with Bench(request.path.parent) as bench:
        yield bench
