"""A deployment works out its room before it writes, and chooses a form that fits."""

import shutil
from types import SimpleNamespace

import pytest

from sk6812_tools.deploy.drive import DriveFiles
from sk6812_tools.deploy.remote import RemoteFiles
from sk6812_tools.deploy.room import Fat, Littlefs
from support.littlefs_board import image_kb

APP = "from sk6812.effects import Fire\nprint(len(Fire))\n"


@pytest.fixture
def app(tmp_path):
    (tmp_path / "app.py").write_text(APP)
    return tmp_path / "app.py"


@pytest.mark.parametrize("size", [512, 513, 4096, 4097, 8188, 8189, 12276, 12277, 100_000])
def test_a_file_takes_the_blocks_that_littlefs_gives_it(size):
    taken_kb = image_kb({"a": bytes(size)}) - image_kb({})
    assert Littlefs.on("rp2040").file_bytes(size) == taken_kb * 1024


@pytest.mark.parametrize("flash_board", [40], indirect=True)
@pytest.mark.parametrize("spare", [0, 3, 15])
def test_the_free_room_is_right_although_statvfs_counts_folders_twice(flash_board, spare):
    flash_board.put({"lib/a/b/c.py": b"", "lib/d/e.py": b""})
    flash_board.fill("big", spare)
    assert RemoteFiles(flash_board.execute).space()[0] == spare * 4096


def test_a_micropython_drive_with_fat_is_known_as_such(flash_board):
    flash_board.run("""
import os, vfs
class Disk:
    data = bytearray(512 * 400)
    def readblocks(self, n, buffer): buffer[:] = self.data[512 * n : 512 * n + len(buffer)]
    def writeblocks(self, n, buffer): self.data[512 * n : 512 * n + len(buffer)] = buffer
    def ioctl(self, request, _): return {4: 400, 5: 512}.get(request, 0)
vfs.VfsFat.mkfs(Disk())
vfs.umount("/")
vfs.mount(vfs.VfsFat(Disk()), "/")
""")
    flash_board.put({"lib/a.py": b"1"})
    cluster, _, _, free = eval(flash_board.run("print(os.statvfs('/')[:4])"))
    assert RemoteFiles(flash_board.execute).space() == (free * cluster, Fat(cluster))


@pytest.fixture
def wordy_library(small_library):
    """Each module takes three blocks, or one without its docstring. The app needs five of them."""
    small_library.clear()
    names = ["__init__", "strip", "profile", "effects/__init__", "effects/fire", "effects/rain"]
    for name in [*names, *(f"extra{number}" for number in range(24))]:
        small_library[f"sk6812/{name}.py"] = b'"""%s"""\nFire = %a\n' % (b"." * 8000, "x" * 600)
    small_library["sk6812/__init__.py"] += b"from . import strip\n"


@pytest.mark.usefixtures("wordy_library")
@pytest.mark.parametrize("flash_board", [130], indirect=True)
def test_as_the_drive_fills_the_library_shrinks_and_is_then_refused(deploy, flash_board, app):
    flash_board.save()
    outcomes = []
    for spare in (120, 60, 35, 22, 10):
        flash_board.restore()
        flash_board.fill("big", spare)
        result = deploy("--no-mpy", "--app", app, code=None)
        files = flash_board.files()
        if result.code:
            assert list(files) == ["big"]
            assert f"and {spare * 4} KB are free; delete some files" in result.err
            outcomes.append("refused")
            continue
        is_compact = b'"""' not in files["lib/sk6812/strip.py"]
        is_minimal = "lib/sk6812/effects/rain.py" not in files
        assert ("compact source" in result.out) == is_compact
        assert ("only the modules" in result.out) == is_minimal
        assert flash_board.run("import main") == "600"
        outcomes.append(("whole", "compact", "minimal", "both")[is_compact + 2 * is_minimal])
        # There is room left to change the app, and the library stays as it is.
        app.write_text(f"{APP}# {spare}")
        again = deploy("--no-mpy", "--app", app).out.splitlines()
        assert [line for line in again if line[0] == " "] == ["  write main.py"]
    assert list(dict.fromkeys(outcomes)) == ["whole", "compact", "minimal", "both", "refused"]


@pytest.mark.parametrize("flash_board", [80], indirect=True)
@pytest.mark.parametrize("is_used", [False, True])
def test_measure_is_the_first_to_go_unless_it_is_used(
    deploy, flash_board, app, small_library, is_used
):
    for name in "measure/__init__", "spare":  # There is room for either, and not for both.
        small_library[f"sk6812/{name}.py"] = b"A = %a\n" % ("x" * 60_000)
    flash_board.fill("big", 48)
    app.write_text("import sk6812.measure" * is_used + "\nprint(1)")
    result = deploy("--no-mpy", "--app", app)
    files = flash_board.files()
    assert ("lib/sk6812/measure/__init__.py" in files) == is_used
    assert ("lib/sk6812/spare.py" in files) == ("all but sk6812.measure" in result.out) != is_used


@pytest.mark.usefixtures("wordy_library")
@pytest.mark.parametrize("flash_board", [130], indirect=True)
def test_a_dry_run_tells_the_choice_or_the_refusal(deploy, flash_board):
    assert "of free room" in deploy("--no-mpy", "--dry-run").out
    flash_board.fill("big", 60)
    assert "the drive has 240 KB free, so" in deploy("--no-mpy", "--dry-run").out
    flash_board.fill("more", 5)
    assert "too full" in deploy("--no-mpy", "--dry-run", code=1).err
    assert flash_board.files().keys() == {"big", "more"}


@pytest.mark.usefixtures("small_library")
@pytest.mark.parametrize("flash_board", [60], indirect=True)
def test_a_backup_keeps_its_room_and_a_replaced_file_gives_it_back(deploy, flash_board, app):
    notes = app.with_name("notes.txt")  # It is written before the app.

    def deploy_both(size, *flags):
        for file in (notes, app):
            file.write_text("#" * size)
        return deploy("--no-mpy", "--file", notes, "--app", app, *flags)

    def needed_kb():
        words = deploy_both(20_001, "--dry-run").out.split()
        return int(words[words.index("needs") + 1])

    deploy_both(20_000)
    replacing = needed_kb()
    flash_board.put({"notes.txt": b"#" * 20_002})
    assert needed_kb() == replacing + 20


@pytest.mark.usefixtures("wordy_library")
@pytest.mark.parametrize("flash_board", [130], indirect=True)
@pytest.mark.parametrize("flags", [[], ["--minimal"]], ids=["whole", "minimal"])
def test_a_change_to_the_app_needs_no_room_to_spare(deploy, flash_board, app, flags):
    deploy("--no-mpy", "--app", app, *flags)
    flash_board.fill("log", 2)
    app.write_text(APP + "#" * 600)
    lines = deploy("--no-mpy", "--app", app, *flags).out.splitlines()
    assert [line for line in lines if line[0] == " "] == ["  write main.py"]


@pytest.mark.usefixtures("wordy_library")
@pytest.mark.parametrize("flash_board", [212], indirect=True)
def test_a_large_data_file_needs_its_room_only_once(deploy, flash_board, tmp_path):
    (tmp_path / "show.bin").write_bytes(bytes(350_000))
    assert "This needs" in deploy("--no-mpy", "--file", tmp_path / "show.bin").out
    assert len(flash_board.files()["show.bin"]) == 350_000


@pytest.mark.usefixtures("wordy_library")
@pytest.mark.parametrize("flash_board", [130], indirect=True)
def test_what_fits_only_with_no_room_to_spare_is_not_refused(deploy, flash_board, app):
    app.write_text(APP + "#" * 40_000)
    flash_board.fill("big", 26)
    deploy("--no-mpy", "--app", app)
    assert flash_board.run("import main") == "600"


@pytest.mark.usefixtures("wordy_library")
@pytest.mark.parametrize("flash_board", [130], indirect=True)
@pytest.mark.parametrize("path", ["by_hand.py", "shows/night/storm.py", "lib/mine/leds.py"])
def test_an_unasked_fallback_keeps_what_any_program_imports(deploy, flash_board, app, path):
    flash_board.put({path: b"from sk6812.effects import Rain\n"})
    flash_board.fill("big", 35)
    assert "only the modules" in deploy("--no-mpy", "--app", app).out
    files = flash_board.files()
    assert "lib/sk6812/effects/rain.py" in files and "lib/sk6812/extra0.py" not in files


@pytest.mark.usefixtures("wordy_library")
@pytest.mark.parametrize("flash_board", [130], indirect=True)
@pytest.mark.parametrize(
    ("path", "data"),
    [("lib/leds.mpy", b"M\x06\0\x1f\x1ask6812.extra0\0"), ("odd.py", b"import sk6812.extra0\n(")],
    ids=["compiled", "unparsable"],
)
def test_only_the_user_drops_modules_that_an_unreadable_program_may_need(
    deploy, flash_board, app, path, data
):
    flash_board.put({path: data})
    flash_board.fill("big", 30)
    assert "or add --minimal" in deploy("--no-mpy", "--app", app, code=1).err
    assert flash_board.files().keys() == {path, "big"}
    deploy("--no-mpy", "--app", app, "--minimal")


def test_compact_source_from_mip_goes_without_a_backup(deploy, flash_board, small_library):
    flash_board.put({"lib/sk6812/__init__.py": b"from.strip import A\n"})
    flash_board.put({"lib/sk6812/old/__init__.py": b"B = 2\r\n"})
    deploy("--no-mpy", "--minimal")
    assert not [path for path in flash_board.files() if "backup" in path or "old" in path]


def test_a_circuitpy_drive_is_checked_too(cli, profile, tmp_path, monkeypatch):
    drive = tmp_path / "CIRCUITPY"
    drive.mkdir()
    (drive / "boot_out.txt").write_text("CircuitPython 10.0.0 on 2025-10-01; Pico with rp2040\n")
    monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=20 * 1024))
    assert "20 KB are free" in cli("deploy", profile, "--drive", drive).err
    assert [path.name for path in drive.iterdir()] == ["boot_out.txt"]

    (drive / "shows").mkdir()
    (drive / "shows/storm.py").write_text("from sk6812.effects import Rain\n")
    monkeypatch.setattr(DriveFiles, "space", lambda self: (400 * 1024, Fat(4096)))
    assert "only the modules" in cli("deploy", profile, "--drive", drive).out
    assert (drive / "lib/sk6812/effects/rain.py").exists()
