import pytest

from support.light import simulated_bench


@pytest.fixture
def bench():
    with simulated_bench() as bench:
        yield bench
