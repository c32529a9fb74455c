"""What a deployment writes, keeps and removes, on MicroPython with littlefs."""

import json

import pytest

from sk6812_tools.paths import FIRMWARE, LIBRARY

RECORD = ".sk6812.json"
MINE = b"print('mine')\n"
small = pytest.mark.usefixtures("small_library")


def backups(files):
    return {path: data for path, data in files.items() if ".backup" in path}


@pytest.mark.parametrize(("flag", "suffix"), [("--mpy", ".mpy"), ("--no-mpy", ".py")])
def test_the_deployed_library_and_profile_import_on_the_board(deploy, flash_board, flag, suffix):
    deploy(flag)
    printed = flash_board.run(
        "from sk6812 import _kernels, effects, layout, profile\n"
        "print(profile.settings()['pin'], effects.find('fire').__name__,"
        " _kernels.core_viper.__file__)"
    )
    assert printed == f"5 Fire /lib/sk6812/_kernels/core_viper{suffix}"
    files = flash_board.files()
    assert not [path for path in files if "circuitpython" in path or path[:4] != "lib/"][1:]
    assert "Wrote and verified 0 file(s)" in deploy(flag).out
    assert flash_board.restarts == 2


def test_source_arrives_byte_for_byte(deploy, flash_board):
    deploy("--no-mpy", "--minimal", "--app", "selftest")
    files = flash_board.files()
    assert files["main.py"] == (FIRMWARE / "selftest.py").read_text().encode()
    assert files["lib/sk6812/_pio.py"] == (LIBRARY / "_pio.py").read_text("utf-8").encode()
    assert not [path for path in files if "/effects/" in path or "/stream/" in path]


def test_a_minimal_deployment_keeps_what_the_boards_own_programs_import(deploy, flash_board):
    flash_board.put(
        {
            "boot.py": b"import missing",
            "main.py": b"import lamp.glow  # caf\xe9",
            "lib/lamp/__init__.py": b"import main, sk6812.color",
            "lib/lamp/glow.py": b"from sk6812.effects import Fire\nprint(Fire.__name__)",
        }
    )
    deploy("--no-mpy", "--minimal")
    assert flash_board.run("import main") == "Fire"
    deploy("--no-mpy", "--minimal", "--app", "selftest")
    assert "lib/sk6812/effects/fire.py" not in flash_board.files()


@small
def test_only_what_changed_is_copied(deploy, profile, flash_board):
    deploy("--no-mpy")
    profile.write_text(profile.read_text().replace("5", "6"))
    lines = deploy("--no-mpy").out.splitlines()
    assert [line for line in lines if line[0] == " "] == ["  write lib/sk6812_profile.py"]


@small
def test_without_an_app_the_boards_programs_are_left_alone(deploy, flash_board):
    own = {"main.py": MINE, "boot.py": b"1\n", "lib/other.py": b"2\n", "lib/sk6812/my.py": b"3\n"}
    flash_board.put(own)
    deploy()
    files = flash_board.files()
    assert own.items() <= files.items()
    assert not backups(files)


@small
def test_each_of_a_users_programs_is_kept_under_a_new_name(deploy, flash_board):
    flash_board.put({"main.py": MINE, "main.backup1.py": b"older\n"})
    assert "yours is kept as main.backup2.py" in deploy("--app", "demo").out
    deploy("--app", "SelfTest")  # The demo was not the user's.
    flash_board.put({"main.py": b"edited on the board\n"})
    deploy("--app", "demo")
    assert backups(flash_board.files()) == {
        "main.backup1.py": b"older\n",
        "main.backup2.py": MINE,
        "main.backup3.py": b"edited on the board\n",
    }


@small
def test_a_folder_that_boot_py_adds_to_the_path_is_not_taken_for_the_top(deploy, flash_board):
    flash_board.put({"sd/main.py": MINE})
    flash_board.run("import sys\nsys.path.insert(0, '/sd/lib')")
    deploy("--app", "demo")
    files = flash_board.files()
    assert "main.py" in files and [path for path in files if path[:3] == "sd/"] == ["sd/main.py"]


@small
def test_what_a_timer_prints_is_not_taken_for_an_answer(deploy, flash_board, monkeypatch):
    execute = flash_board.execute
    monkeypatch.setattr(flash_board, "execute", lambda code: execute(f"print(21.5)\n{code}"))
    flash_board.put({"main.py": MINE})
    deploy("--app", "demo")
    assert backups(flash_board.files()) == {"main.backup1.py": MINE}
    assert "verified 0 file(s)" in deploy("--app", "demo").out


@small
def test_an_example_with_pins_of_its_own_gets_a_warning(deploy):
    assert "does not read the profile" in deploy("--app", "Rainbow").err
    assert deploy("--app", "from_profile").err == deploy("--app", "demo").err == ""


@small
def test_a_dry_run_lists_the_changes_and_makes_none(deploy, flash_board):
    flash_board.put({"main.py": MINE})
    listed = deploy("--app", "demo", "--dry-run").out
    assert flash_board.files() == {"main.py": MINE}
    made = [line[2:] for line in deploy("--app", "demo").out.splitlines() if line[0] == " "]
    assert [line[8:] for line in listed.splitlines() if line[0] == " "] == made != []


@small
def test_a_change_of_form_leaves_no_twin_to_hide_the_new_file(deploy, flash_board, small_library):
    for flag, suffix in [("--no-mpy", ".py"), ("--mpy", ".mpy"), ("--no-mpy", ".py")]:
        deploy(flag)
        modules = {f"lib/{path.removesuffix('.py')}{suffix}" for path in small_library}
        assert flash_board.files().keys() == {RECORD, "lib/sk6812_profile.py", *modules}


def test_source_from_mip_goes_and_an_edited_one_is_kept(deploy, flash_board, small_library):
    flash_board.put({f"lib/{path}": data for path, data in small_library.items()})
    flash_board.put({"lib/sk6812/strip.py": MINE})
    deploy("--mpy")
    sources = {path: data for path, data in flash_board.files().items() if path.endswith(".py")}
    assert sources.keys() == {"lib/sk6812_profile.py", "lib/sk6812/strip.backup1.py"}
    assert sources["lib/sk6812/strip.backup1.py"] == MINE


def test_a_package_that_became_a_module_no_longer_hides_it(deploy, flash_board, small_library):
    deploy("--no-mpy")
    del small_library["sk6812/old/__init__.py"]
    small_library["sk6812/old.py"] = b"B = 3\n"
    deploy("--no-mpy")
    assert flash_board.run("from sk6812.old import B\nprint(B)") == "3"


def test_a_dropped_module_that_the_user_edited_stays(deploy, flash_board, small_library):
    deploy("--no-mpy")
    flash_board.put({"lib/sk6812/old/__init__.py": MINE})
    del small_library["sk6812/old/__init__.py"]
    deploy("--no-mpy")
    assert flash_board.files()["lib/sk6812/old/__init__.py"] == MINE


@small
@pytest.mark.parametrize("record", [b"", b"[]", b'{"version":1,"files":{"a":5}}', b"\xff"])
def test_with_a_damaged_record_every_file_is_the_users(deploy, flash_board, record):
    deploy("--app", "demo")
    flash_board.put({RECORD: record})
    deploy("--app", "selftest")
    assert backups(flash_board.files()).keys() == {"main.backup1.py"}


@small
def test_a_record_of_version_1_is_read_and_a_later_one_refused(deploy, flash_board):
    # The digest is the start of SHA-256("abc"), from FIPS 180.
    record = {"version": 1, "files": {"lib/sk6812/gone.py": ["ba7816bf8f01cfea"]}}
    flash_board.put({RECORD: json.dumps(record).encode(), "lib/sk6812/gone.py": b"abc"})
    assert "remove lib/sk6812/gone.py" in deploy().out
    flash_board.put({RECORD: b'{"version": 3}'})
    assert "a newer sk6812" in deploy(code=2).err


@small
def test_a_copy_in_the_top_folder_gets_a_warning(deploy, flash_board):
    flash_board.put({"sk6812/__init__.py": MINE})
    assert "sk6812 on the board hides the one in lib/" in deploy().err


@small
@pytest.mark.parametrize("path", ["lib", "main.py/notes"])
def test_what_is_in_the_way_is_named_and_left(deploy, flash_board, path):
    flash_board.put({path: MINE})
    assert "in the way" in deploy("--app", "demo", code=1).err
    assert flash_board.files() == {path: MINE}


@small
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_script_as_windows_saves_it_runs(deploy, flash_board, tmp_path, encoding):
    (tmp_path / "My App.PY").write_bytes("print(ord('é'))\r\n".encode(encoding))
    (tmp_path / 'it\'s "data".bin'.replace('"', "é")).write_bytes(bytes(range(256)))
    deploy("--app", tmp_path / "My App.PY", "--file", next(tmp_path.glob("*.bin")))
    assert flash_board.run("import main") == "233"
    assert flash_board.files()["it's édataé.bin"] == bytes(range(256))


@pytest.mark.parametrize(
    ("app", "words"),
    [("demi", 'did you mean "demo"'), ("no.py", "no such file"), ("bad.py", "bad.py: line 2")],
)
def test_a_bad_app_stops_before_the_board_is_touched(
    deploy, flash_board, tmp_path, monkeypatch, app, words
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bad.py").write_text("pass\nif\n")
    assert words in deploy("--app", app, code=2).err
    assert flash_board.commands == 0


def test_another_chip_is_refused_and_its_program_restarted(deploy, flash_board):
    flash_board.machine = "Generic ESP32S3 module with ESP32-S3"
    assert "has an rp2040, but the attached board runs MicroPython" in deploy(code=2).err
    assert (flash_board.files(), flash_board.restarts) == ({}, 1)


@small
def test_a_player_table_needs_no_code_but_replaces_no_program(deploy, flash_board, profile):
    profile.write_text(profile.read_text() + "[player]\n")
    assert deploy().err == deploy().err == ""
    assert b"open_player" in flash_board.files()["main.py"]
    flash_board.put({"main.py": MINE})
    assert "add --app player" in deploy().err
    assert flash_board.files()["main.py"] == MINE


@small
@pytest.mark.parametrize("source", ["file", "environment"])
def test_the_wifi_password_reaches_only_its_own_file(
    deploy, flash_board, profile, monkeypatch, source
):
    text = profile.read_text().replace("pico", "pico-w") + '[receiver]\nwifi = "home"\n'
    profile.write_text(text + 'password_file = "wifi.txt"\n' * (source == "file"))
    assert "password" in deploy(code=2).err
    assert flash_board.commands == 0
    if source == "file":
        profile.with_name("wifi.txt").write_text("hunter22\r\n", "utf-16")
    else:
        monkeypatch.setenv("SK6812_WIFI_PASSWORD", "hunter22")
    assert "hunter22" not in repr([deploy("--dry-run"), deploy()])
    files = flash_board.files()
    assert {path: data for path, data in files.items() if b"hunter22" in data} == {
        "sk6812_wifi.txt": b"hunter22"
    }
    assert b"open_receiver" in files["main.py"]
