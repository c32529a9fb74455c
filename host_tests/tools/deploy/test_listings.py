"""package.json and firmware/manifest.py."""

from pathlib import Path
from types import SimpleNamespace

import pytest
from mpremote import mip

from sk6812_tools.deploy.listings import listings

ROOT = Path(__file__).resolve().parents[3]


@pytest.mark.parametrize("name", ["package.json", "firmware/manifest.py"])
def test_a_generated_file_is_current(name):
    remedy = "run: python -m sk6812_tools.deploy.listings"
    assert (ROOT / name).read_text() == listings()[name], remedy


def test_what_mpremotes_mip_installs_imports_on_micropython(tmp_path, unix_port):
    board = SimpleNamespace(
        fs_exists=lambda path: Path(path).exists(),
        fs_mkdir=lambda path: Path(path).mkdir(),
        fs_writefile=lambda path, data, **_: Path(path).write_bytes(data),
    )
    package, target = (ROOT / "package.json").as_posix(), tmp_path.as_posix()
    mip._install_package(board, package, None, target, None, True)
    code = f"""
import sys
sys.path[:] = [{target!r}]
import sk6812.compat.micropython_neopixel, sk6812.layout, sk6812.player, sk6812.stream.receiver
print(all(map(sk6812.effects.find, sk6812.effects.names())))
"""
    assert unix_port.run(code) == "True"


@pytest.mark.parametrize(
    ("given", "left_out"),
    [
        ({}, ()),
        ({"rp2": False, "thumb": False}, ("rp2_", "_thumb")),
        ({"viper": False}, ("_viper", "_thumb")),
    ],
)
def test_the_manifest_freezes_what_a_port_can_compile(given, left_out):
    frozen = []
    options = SimpleNamespace()
    options.defaults = lambda **defaults: vars(options).update(defaults | given)

    def package(name, files, base_path):
        frozen.extend(ROOT / "firmware" / base_path / name / file for file in files)

    names = {"options": options, "package": package, "metadata": dict}
    exec((ROOT / "firmware/manifest.py").read_text(), names)
    assert all(path.is_file() for path in frozen)
    for word in ("strip", "rp2_", "_viper", "_thumb"):
        assert any(word in path.name for path in frozen) == (word not in left_out)
