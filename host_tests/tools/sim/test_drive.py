"""`--drive`: a board's writes last between runs, and the script's folder stays as it is."""

import json
import random

import pytest

COUNTER = """
try:
    count = int(open("count.txt").read())
except OSError:
    count = 0
file = open("count.txt", "w")
file.write(str(count + 1))
print("run", count + 1)
"""
LISTING = """
import os
def tree(folder=""):
    found = {}
    for name in os.listdir(folder):
        path = folder + "/" + name
        found[name] = tree(path) if os.stat(path)[0] == 0x4000 else open(path).read()
    return found
files = tree()
del files["main.py"]
"""


@pytest.fixture
def project(tmp_path, monkeypatch):
    folder = tmp_path / "project"
    (folder / "b").mkdir(parents=True)
    (folder / "a").write_text("first a")
    (folder / "b/c").write_text("first c")
    (folder / "main.py").write_text(COUNTER)
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def run(project, sk6812_sim):
    def run(source, drive="../drive"):
        (project / "main.py").write_text(source + LISTING)
        return sk6812_sim.run("main.py", drive=drive).globals["files"]

    return run


def test_writes_last_only_with_a_drive(cli, project):
    for options, counts in ([], "11"), (["--drive", "../new/drive"], "123"):
        for count in counts:
            assert f"run {count}" in cli("run", "main.py", *options).out
    assert (project.parent / "new/drive/count.txt").read_text() == "3"
    assert sorted(path.name for path in project.iterdir()) == ["a", "b", "main.py"]


@pytest.mark.parametrize("drive", ["../drive", "drive", "b/drive"])
def test_removals_and_renames_last_and_the_board_sees_no_more(run, project, drive):
    run("import os; os.remove('a'); os.rename('b', 'd')", drive)
    assert run("", drive) == {"d": {"c": "first c"}}
    assert (project / "a").read_text() == "first a" and (project / "b/c").is_file()


def test_a_module_that_the_board_wrote_is_imported_by_the_next_run(run):
    run("open('saved.py', 'w').write('hue = 7')")
    assert run("import saved; open('a', 'w').write(str(saved.hue))")["a"] == "7"


def test_steps_in_separate_runs_end_as_they_do_in_one(run, project):
    chance = random.Random(2)
    actions = ["os.remove({!r})", "os.mkdir({!r})", "os.rename({!r}, {!r})"]
    actions += ["open({!r}, 'a').write({!r})", "open({!r}, 'w').write({!r})"]
    for trial in range(8):
        steps = [
            chance.choice(actions).format(*chance.choices(["a", "b", "b/c", "d", "d/c"], k=2))
            for _ in range(8)
        ]
        steps = [f"import os\ntry:\n {step}\nexcept OSError:\n pass\n" for step in steps]
        apart = [run(step, f"../drive{trial}") for step in steps]
        assert apart[-1] == run("".join(steps), None)
    assert run("", None) == {"a": "first a", "b": {"c": "first c"}}


def test_no_write_reaches_the_record_or_leaves_the_drive(run, project):
    run("import os; os.remove('b/c')")
    (project.parent / "drive/link").symlink_to(project / "a")
    for name in ".sk6812-drive.json", "link":
        with pytest.raises(OSError, match="EACCES"):
            run(f"open({name!r}, 'w')")
    assert run("open('../project', 'w').write('x')")["project"] == "x"
    assert (project / "a").read_text() == "first a"


@pytest.mark.parametrize(
    ("drive", "words"),
    [
        (".", "holds the script"),
        ("..", "holds the script"),
        ("b/..", "holds the script"),
        ("a", "is not a folder"),
        ("a/drive", "cannot be made"),
    ],
)
def test_a_folder_that_will_not_do_is_refused(cli, project, drive, words):
    outcome = cli("run", "main.py", "--drive", drive)
    assert (outcome.code, outcome.out) == (2, "") and words in outcome.err


@pytest.mark.parametrize(
    ("record", "words"),
    [("{", "damaged"), ('{"version": 1, "removed": [1]}', "damaged"), ('{"version": 2}', "newer")],
)
def test_a_record_that_cannot_be_read_is_refused_and_kept(cli, project, record, words):
    (path := project / "b/.sk6812-drive.json").write_text(record)
    outcome = cli("run", "main.py", "--drive", "b")
    assert outcome.code == 2 and words in outcome.err and path.read_text() == record


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_record_of_the_first_version_is_read(run, project, encoding):
    (drive := project.parent / "drive").mkdir()
    record = json.dumps({"version": 1, "removed": ["b"]}) + "\r\n"
    (drive / ".sk6812-drive.json").write_bytes(record.encode(encoding))
    assert run("") == {"a": "first a"}
