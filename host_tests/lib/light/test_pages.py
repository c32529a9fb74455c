"""The code of docs/light.md and docs/layouts.md runs."""

import pytest

from sk6812_tools.profiles import compile_profile, load_profile
from sk6812_tools.sim import Simulator
from support.pages import blocks

EXAMPLES = blocks("light.md", "python") + blocks("layouts.md", "python")


@pytest.mark.parametrize("code", EXAMPLES, ids=range(len(EXAMPLES)))
def test_an_example_lights_its_strip(code, tmp_path):
    (tmp_path / "lights.toml").write_text(blocks("layouts.md", "toml")[0])
    profile = compile_profile(load_profile(tmp_path / "lights.toml"))
    with Simulator() as sim:
        sim.importer.sources["sk6812_profile"] = profile
        probe = sim.watch(2)
        sim.exec(code)
        sim.run_ms(20)
        assert any(probe.frames[-1])
