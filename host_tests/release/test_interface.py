"""Every name, argument and flag that 0.1.0 documented is still there. More may be added."""

import ast
import inspect
import pkgutil
import tomllib
from pathlib import Path

import pytest

from sk6812 import color, effects, variants
from support import release
from support.datasheets import ONCE_ANY

RECORD = Path(__file__).with_name("0.1.0")
NAMES = tomllib.loads((RECORD / "names.toml").read_text())


def sections(file):
    """The lines under each [heading] of a record."""
    found = {}
    for line in (RECORD / file).read_text().splitlines():
        if line.startswith("["):
            lines = found[line.strip("[]")] = []
        elif line and not line.startswith("#"):
            lines.append(line)
    return found


def signature(parameters):
    return inspect.signature(eval(f"lambda {parameters}: None"))


API, COMMANDS = sections("api.txt"), sections("commands.txt")


def check_line(line, module, instance):
    """Checks one line of api.txt, whose first lines give the forms."""
    name, _, rest = line.partition(" ")
    if "(" in name:
        name, _, parameters = line.removesuffix(")").partition("(")
        owner, _, member = name.rpartition(".")
        today = getattr(instance(owner) if owner else module, member)
        assert not release.breaks(signature(parameters), inspect.signature(today)), line
    elif name.endswith(":"):
        made = instance(name.removesuffix(":"))
        assert not [each for each in rest.split() if not hasattr(made, each)], line
    elif rest.startswith("= "):
        assert getattr(module, name) == ast.literal_eval(rest.removeprefix("= ")), line
    elif rest.startswith("is "):
        assert getattr(module, name) is pkgutil.resolve_name(rest.removeprefix("is ")), line
    else:
        assert hasattr(module, name), line


@pytest.mark.parametrize("name", API)
def test_a_module_keeps_its_names_and_signatures(name):
    with release.imported(name) as (module, instance):
        assert module.__name__ == name
        for line in API[name]:
            check_line(line, module, instance)


@pytest.mark.parametrize(
    ("today", "compatible"),
    [
        ("a, b=1, *, c=2", True),
        ("a, b=1, new=0, *, c=2, newer=0, **more", True),
        ("a=0, b=1, c=2", True),
        ("a, new=0, b=1, *, c=2", False),
        ("renamed, b=1, *, c=2", False),
        ("a, /, b=1, *, c=2", False),
        ("a, *, b=1, c=2", False),
        ("a, b=3, *, c=2", False),
        ("a, b=1, *, c", False),
        ("a, b=1", False),
        ("a, b=1, *, c=2, new", False),
    ],
)
def test_a_signature_may_grow_but_not_change(today, compatible):
    assert (not release.breaks(signature("a, b=1, *, c=2"), signature(today))) == compatible


@pytest.mark.parametrize("heading", COMMANDS)
def test_a_command_keeps_its_arguments_and_options(heading):
    today = release.commands()[heading.removeprefix("sk6812").strip()]
    released = dict(line.split(":", 1) for line in COMMANDS[heading])
    for name, facts in released.items():
        facts = set(filter(None, facts.strip().split(", ")))
        assert facts - {"required"} <= set(today[name]), name
    required = {name for name, facts in today.items() if "required" in facts}
    assert required <= {name for name, facts in released.items() if "required" in facts}


def test_effects_and_palettes_keep_their_names():
    assert set(NAMES["effects"]) <= set(effects.names())
    assert set(NAMES["palettes"]) <= set(color.palette_names())


@pytest.mark.parametrize("name", NAMES["variants"])
def test_a_variant_keeps_its_limits(name):
    assert name in variants.names()
    variant = variants.get(name)
    assert variant.name == name
    for key, value in NAMES["variants"][name].items():
        if name in ONCE_ANY and key.endswith("_ns"):
            continue  # They now have their own sheets' windows; see test_pulses.py.
        assert getattr(variant, key) == (tuple(value) if isinstance(value, list) else value), key


@pytest.mark.parametrize("name", NAMES["boards"])
def test_a_board_keeps_its_name(cli, name):
    assert cli("boards", name).code == 0


def test_the_apps_keep_their_names(cli, tmp_path):
    (tmp_path / "boot_out.txt").write_text("CircuitPython 10.0.0 on 2025-10-01; Pico with rp2040")
    for app in NAMES["apps"]:
        result = cli("deploy", RECORD / "desk.toml", "--drive", tmp_path, "--app", app, "--dry-run")
        assert "would write code.py" in result.out, app
