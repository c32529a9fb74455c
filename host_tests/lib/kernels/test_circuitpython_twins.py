"""Which form of a kernel CircuitPython loads, and which boards are given it."""

import pytest

from sk6812_tools.deploy import library
from sk6812_tools.deploy.target import CIRCUITPYTHON, MICROPYTHON
from sk6812_tools.sim import Simulator


def loaded_form(folder, platform, twin):
    """The module that the simulated `platform` loads for a made-up kernel with this `twin`."""
    (folder / "loops.py").write_text("")
    if twin is not None:
        (folder / "loops_circuitpython.py").write_text(twin)
    with Simulator(platform):
        from sk6812 import _kernels

        _kernels.__path__.append(str(folder))
        return _kernels.load("loops").__name__.rpartition(".")[2]


@pytest.mark.parametrize(
    ("platform", "twin", "expected"),
    [
        ("circuitpython-rp2040", "from ulab import numpy", "loops_circuitpython"),
        ("circuitpython-rp2040", "import absent_helper", "loops"),
        ("circuitpython-rp2040", None, "loops"),
        ("rp2040", "", "loops"),
    ],
)
def test_only_circuitpython_with_the_helpers_loads_the_twin(tmp_path, platform, twin, expected):
    assert loaded_form(tmp_path, platform, twin) == expected


def test_a_fault_in_a_twin_is_not_hidden(tmp_path):
    with pytest.raises(SyntaxError):
        loaded_form(tmp_path, "circuitpython-rp2040", "def")


def test_only_circuitpython_is_given_the_twin_and_it_keeps_the_plain_form(monkeypatch):
    twin, plain = "sk6812/_kernels/bulk_circuitpython.py", "sk6812/_kernels/bulk.py"
    sources = library.all_sources() | {twin: b""}
    monkeypatch.setattr(library, "all_sources", lambda: sources)
    usable = library.sources_for(CIRCUITPYTHON, "rp2040")
    assert {twin, plain} <= library.reached_from(["sk6812.draw"], usable, lanes=False).keys()
    assert twin not in library.sources_for(MICROPYTHON)
