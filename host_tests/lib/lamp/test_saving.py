"""The state file: what comes back after a loss of power, and how seldom it is written."""

import json

import pytest

from support.lamp import BLACK, BLUE, HALVES, RED, RGB
from support.lamp_unix import FAKE_STRIP

FILE = "sk6812_lamp.json"
# Format 1. Every later release must open this.
SAVED = """{"version": 1, "zones": {"desk": {"on": true, "brightness": 1, "color": [0, 0, 255],
"kelvin": null, "effect": "solid", "options": {}, "timer_s": 0}}, "resume": ["desk"], "presets": [
{"number": 7, "name": "Grüße", "zones": {"desk": {"on": true, "brightness": 0.5, "color": null,
"kelvin": 2700, "effect": "fire", "options": {"height": 0.25}}}}
]}
"""


def put(rig, data, name=FILE):
    rig.drive.mkdir(exist_ok=True)
    (rig.drive / name).write_bytes(data if isinstance(data, bytes) else data.encode())


def test_it_comes_back_as_it_was_left(rig):
    lamp = rig.start(HALVES)
    lamp.set({"left": {"color": RED, "brightness": 1}, "right": {"on": False, "effect": "fire"}})
    lamp.save_preset('"Ünï" \\ 🔥')
    rig.wait(3100)
    left = [lamp.state(zone) for zone in lamp.zones], lamp.presets
    lamp = rig.start(HALVES)
    assert ([lamp.state(zone) for zone in lamp.zones], lamp.presets) == left
    assert rig.pixels == [RED, RED, BLACK, BLACK]


@pytest.mark.parametrize("was_on", [True, False])
@pytest.mark.parametrize("start", ["last", "on", "off"])
def test_a_setting_makes_it_start_on_or_off(rig, was_on, start):
    lamp = rig.start(HALVES)
    lamp.set({"left": {"on": False}}, color=RED, brightness=1)
    lamp.set(on=was_on)
    lamp.save()
    lamp = rig.start(HALVES, f'start = "{start}"')
    is_on = {"last": was_on, "on": True, "off": False}[start]
    assert {pixel[0] > 0 for frame in rig.run.frames[1:] for pixel in frame[2:]} <= {is_on, False}
    assert rig.pixels == [BLACK] * 2 + [RED if is_on else BLACK] * 2
    lamp.set(on=True)
    assert rig.pixels == [BLACK, BLACK, RED, RED]


def test_a_timer_that_was_running_runs_again(rig):
    rig.start().set(timer_s=600)
    rig.wait(3100)
    assert 590 < rig.start().state()["timer_s"] <= 600


@pytest.mark.parametrize(
    "data", [SAVED, "\ufeff" + SAVED, SAVED.replace("\n", "\r\n")], ids=["plain", "BOM", "CRLF"]
)
def test_a_file_of_format_1_opens_whole(rig, data):
    put(rig, data)
    lamp = rig.start()
    assert (rig.pixels[0], lamp.presets) == (BLUE, {7: "Grüße"})
    lamp.set(preset=7)
    assert lamp.state()["options"] == {"height": 0.25}


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (SAVED.replace('"version": 1', '"version": 2'), "is from a newer sk6812"),
        (SAVED[:100], "is damaged"),
        (b"\xff\xfe{}", "is damaged"),
        ("[1]", "is damaged"),
        (SAVED.replace('"number": 7', '"number": "7"'), "is damaged"),
        (SAVED.replace('{"desk": {"on": true, "brightness": 1,', '{"a": 1, "b": {'), "is damaged"),
        (" " * 70_000, "is over 64000 bytes"),
    ],
    ids=range(7),
)
def test_a_file_that_cannot_be_used_is_named_and_left_alone(rig, capsys, data, reason):
    put(rig, data)
    before = (rig.drive / FILE).read_bytes()
    rig.start().set(color=RED, brightness=1)
    rig.wait(3500)
    assert f"{FILE} {reason}" in capsys.readouterr().out
    assert (rig.pixels[0], (rig.drive / FILE).read_bytes()) == (RED, before)


def test_an_effect_that_is_gone_leaves_the_rest_of_the_state(rig):
    put(rig, SAVED.replace('"solid"', '"my_old_pattern"'))
    assert rig.start().presets == {7: "Grüße"}
    assert rig.pixels[0] == BLUE


def test_a_preset_keeps_a_zone_that_the_profile_lacks_for_now(rig):
    put(rig, SAVED)
    lamp = rig.start(RGB.replace("desk", "shelf"))
    with pytest.raises(ValueError, match="is for zones that this lamp no longer has"):
        lamp.set(preset=7)
    lamp.set(color=RED)
    lamp.save()
    assert json.loads((rig.drive / FILE).read_bytes())["presets"] == json.loads(SAVED)["presets"]


def test_on_fat_power_may_go_between_removing_the_old_file_and_naming_the_new(rig):
    put(rig, SAVED, FILE + ".new")
    assert rig.start().presets == {7: "Grüße"}
    assert [path.name for path in rig.drive.iterdir()] == [FILE]


@pytest.fixture
def writes(rig, monkeypatch):
    """The times at which the file is put in place."""
    from sk6812_tools.sim.drive import Drive

    times, rename = [], Drive.rename
    monkeypatch.setattr(Drive, "rename", lambda *given: (times.append(rig.now_ms), rename(*given)))
    return times


def test_a_dragged_slider_is_one_write_and_no_change_none(rig, writes):
    lamp = rig.start()
    rig.wait(4000)
    assert writes == []
    for step in range(40):
        lamp.set(brightness=1 - step / 50)
        rig.wait(100)
    rig.wait(4000)
    lamp.toggle()
    lamp.toggle()
    rig.wait(4000)
    assert len(writes) == 1


@pytest.mark.parametrize("every_s", [1, 5])
def test_endless_changes_are_written_every_two_minutes(rig, writes, every_s):
    lamp = rig.start()
    for second in range(1200):
        if second % every_s == 0:
            lamp.set(kelvin=2000 + second, fade_ms=0)
        lamp.step()
        rig.run.sim.run_ms(1000)
    assert len([at_ms for at_ms in writes if at_ms > 590_000]) in (5, 6)
    assert len(writes) <= 20


def test_a_drive_that_cannot_be_written_is_named_once(rig, capsys):
    (rig.drive / f"{FILE}.new").mkdir(parents=True)
    lamp = rig.start()
    for color in (BLUE, RED):
        lamp.set(color=color, brightness=1)
        rig.wait(3100)
    assert (capsys.readouterr().out.count("cannot save"), rig.pixels[0]) == (1, RED)


def test_power_lost_at_any_write_to_littlefs_leaves_the_old_state_or_the_new(unix_port):
    printed = unix_port.run(
        FAKE_STRIP
        + """
import os, vfs
from sk6812.lamp import Lamp

class Flash:
    def __init__(self):
        self.data, self.writes_left = bytearray(b"\\xff" * 4096 * 16), -1
    def readblocks(self, block, buffer, offset=0):
        start = 4096 * block + offset
        buffer[:] = self.data[start : start + len(buffer)]
    def writeblocks(self, block, buffer, offset=0):
        if self.writes_left == 0:
            return -5
        self.writes_left -= 1
        size = len(buffer) // 2 if self.writes_left == 0 else len(buffer)  # The last is torn.
        start = 4096 * block + offset
        self.data[start : start + size] = buffer[:size]
    def ioctl(self, request, block):
        if request == 6:
            return self.writeblocks(block, b"\\xff" * 4096) or 0
        return {4: 16, 5: 4096}.get(request, 0)

def boot(flash):
    flash.writes_left = -1
    try:
        vfs.umount("/flash")
    except OSError:
        pass
    vfs.mount(vfs.VfsLfs2(flash, progsize=256), "/flash")
    return Lamp(FakeStrip(), file="/flash/state.json")

for writes in range(20):
    flash = Flash()
    vfs.VfsLfs2.mkfs(flash, progsize=256)
    lamp = boot(flash)
    lamp.set(kelvin=2000)
    lamp.save()
    lamp.set(kelvin=6000)
    lamp.save_preset("new")
    flash.writes_left = writes
    lamp.save()
    lamp = boot(flash)
    print("found", lamp.state()["kelvin"], len(lamp.presets))
"""
    )
    found = [line for line in printed.splitlines() if not line.startswith("cannot save")]
    assert found == sorted(found) and set(found) == {"found 2000 3", "found 6000 4"}


def test_a_save_that_failed_is_tried_again(rig):
    obstacle = rig.drive / f"{FILE}.new"
    obstacle.mkdir(parents=True)
    rig.start().save_preset("Kept")
    rig.wait(3100)
    obstacle.rmdir()
    rig.wait(3100)
    assert "Kept" in rig.start().presets.values()


def test_a_long_fade_does_not_delay_the_light_at_power_on(rig):
    put(rig, SAVED)
    assert rig.start(keys="fade_ms = 20000").fade_ms == 20_000
    assert rig.run.frames[-1][0] == BLUE


def test_an_empty_file_is_as_good_as_none(rig):
    put(rig, b"")
    rig.start().save_preset("Kept")
    rig.wait(3100)
    assert "Kept" in rig.start().presets.values()
