"""What `deploy` suggests when no board is attached, and that those commands work."""

import shlex

import pytest

from support.effort import THOROUGH
from support.firmware import image_path

APP = "from sk6812.profile import open_strip\ns = open_strip()\ns.fill(0x102030)\ns.show()\n"


@pytest.fixture
def suggest(cli, profile, monkeypatch):
    monkeypatch.chdir(profile.parent)
    profile.rename("my $desk.toml")
    profile.with_name("-it's.py").write_text(APP)

    def commands(*arguments):
        result = cli("deploy", "my $desk.toml", *arguments)
        assert result.code == 1 and result.err.startswith("error: no board found")
        return [shlex.split(line)[1:] for line in result.err.splitlines() if line[:2] == "  "]

    return commands


@pytest.mark.parametrize("app", [[], ["--app", "Demo"], ["--app", "./-it's.py"]])
def test_the_suggested_run_lights_the_profiles_strip(cli, suggest, app):
    run, emulate = suggest(*app)
    result = cli(*run, "--frames", 1)
    assert (run[0], emulate[0], result.code) == ("run", "emulate", 0)
    assert "GPIO 5: 2 RGB LEDs" in result.out


@pytest.mark.firmware
@pytest.mark.skipif(not THOROUGH, reason="slow; set SK6812_THOROUGH=1")
def test_the_suggested_emulator_lights_it_too(cli, suggest):
    _, emulate = suggest("--app", "./-it's.py")
    result = cli(*emulate, image_path("mp1.28"), "--port", 0, "--seconds", 1.5)
    assert "102030 102030" in result.out


def test_further_files_go_to_the_emulator_by_a_deployment(suggest, tmp_path):
    (tmp_path / "data.txt").write_text("1")
    _, emulate, deploy = suggest("--app", "./-it's.py", "--file", "data.txt")
    assert emulate == ["emulate"]
    assert deploy[-4:] == ["--file", "data.txt", "--port", "socket://127.0.0.1:6812"]


def test_a_chip_with_no_virtual_twin_gets_only_the_simulator(suggest, tmp_path):
    profile = tmp_path / "my $desk.toml"
    profile.write_text(profile.read_text().replace("pico", "pico-2"))
    assert [command[0] for command in suggest()] == ["run"]
