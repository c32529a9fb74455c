"""What the lamp's pages show works as it stands."""

import re

from sk6812_tools.profiles import load_profile
from sk6812_tools.profiles.sections.lamp import _KEYS
from support.pages import DOCS, blocks


def profile_of_the_page(folder):
    (folder / "mqtt.txt").write_text("sesame")
    (folder / "profile.toml").write_text("".join(blocks("lamp.md", "toml")), "utf-8")
    return folder / "profile.toml"


def test_the_profile_is_valid_and_the_page_lists_every_key(tmp_path):
    assert load_profile(profile_of_the_page(tmp_path)).warnings == []
    table = (DOCS / "lamp.md").read_text("utf-8").partition("## Keys")[2].partition("##")[0]
    cells = [row.split("|")[1] for row in table.splitlines() if row.startswith("| `")]
    assert sorted(re.findall(r"`(\w+)`", "".join(cells))) == sorted(_KEYS)


def test_the_motion_sensor_switches_the_lamp_on(cli, tmp_path):
    (tmp_path / "main.py").write_text(blocks("lamp.md", "python")[0])
    profile = tmp_path / "profile.toml"
    profile.write_text('board = "pico"\nstrips.desk = { pin = 2, count = 1 }\nlamp.start = "off"')
    run = ("run", tmp_path / "main.py", "--profile", profile, "--seconds", 2)
    assert "000000" in cli(*run).out
    lit = cli(*run, "--press", "16@1")
    assert lit.code == 0 and "000000" not in lit.out


def test_the_saved_file_opens_and_the_requests_are_taken(rig):
    rig.drive.mkdir()
    (rig.drive / "sk6812_lamp.json").write_text(blocks("formats.md", "json")[0])
    lamp = rig.serve()
    assert lamp.presets == {1: "Warm"}
    for body in re.findall("-d '(.*)'", blocks("lamp-api.md", "sh")[0]):
        rig.post(body.encode(), "/lamp")
    assert (lamp.brightness, lamp.state()["options"]) == (0.5, {"height": 0.4})
