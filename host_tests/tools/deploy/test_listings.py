"""The generated files: mip's packages with their compact copies, and firmware/manifest.py."""

from pathlib import Path
from types import SimpleNamespace

import pytest

from sk6812_tools.deploy.listings import regenerate, stale_paths

ROOT = Path(__file__).resolve().parents[3]


def test_the_generated_files_are_current():
    assert stale_paths(ROOT) == [], "run: python -m sk6812_tools.deploy.listings"


def test_a_copy_follows_its_module_and_goes_when_it_saves_no_block(tmp_path, small_library):
    copy = "mip/sk6812/strip.py"
    small_library["sk6812/strip.py"] = b"A = 1  " + b"#" * 5000
    regenerate(tmp_path)
    assert (tmp_path / copy).read_text() == "A=1\n"
    assert copy in (tmp_path / "package.json").read_text()

    small_library["sk6812/strip.py"] = b"A = 2  " + b"#" * 5000
    assert stale_paths(tmp_path) == [copy]

    small_library["sk6812/strip.py"] = b"A = 2\n"
    assert stale_paths(tmp_path) == [
        copy,
        "package-driver.json",
        "package-lanes.json",
        "package-measure.json",
        "package-media.json",
        "package-pattern.json",
        "package.json",
    ]
    regenerate(tmp_path)
    assert stale_paths(tmp_path) == list(tmp_path.glob("mip/**/*.py")) == []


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
