"""What counts as a save."""

import os

import pytest

from sk6812_tools.web.watch import Watcher, stamp


@pytest.fixture
def script(tmp_path):
    (tmp_path / "main.py").write_text("a = 1")
    return tmp_path / "main.py"


def watching(path):
    watcher = Watcher()
    watcher.add(str(path), stamp(str(path)))
    return watcher


def looks(watcher):
    return [watcher.saved(), watcher.saved()]


def test_a_file_that_is_only_read_is_not_saved(script):
    watcher = watching(script)
    script.read_text()
    assert looks(watcher) == [None, None]


def test_a_save_counts_once_the_editor_has_finished_writing(script):
    watcher = watching(script)
    script.write_text("")
    assert watcher.saved() is None
    script.write_text("a = 22")
    assert looks(watcher) == [None, str(script)]


def test_a_rename_over_it_counts_even_with_the_same_size_and_time(script):
    watcher, old, new = watching(script), script.stat(), script.with_suffix(".tmp")
    new.write_text("a = 2")
    os.utime(new, ns=(old.st_atime_ns, old.st_mtime_ns))
    new.replace(script)
    assert looks(watcher) == [None, str(script)]


def test_a_file_that_is_moved_aside_counts_when_it_is_back(script):
    watcher = watching(script)
    script.rename(script.with_suffix(".py~"))
    assert looks(watcher) == [None, None]
    script.write_text("a = 2")
    assert looks(watcher) == [None, str(script)]


def test_a_file_that_never_rests_does_not_hide_a_save(script):
    watcher, log = watching(script), script.with_name("log.txt")
    watcher.add(str(log), None)
    script.write_text("a = 22")
    for length, expected in (1, None), (2, str(script)):
        log.write_text("x" * length)
        assert watcher.saved() == expected


def test_in_a_folder_a_new_module_counts_and_an_editors_own_files_do_not(script, tmp_path):
    watcher = watching(tmp_path)
    for name in ".main.py.swp", "main.py~", "#main.py#", "4913", "out.gif", "__pycache__":
        (tmp_path / name).touch()
    assert looks(watcher) == [None, None]
    (tmp_path / "helper.py").touch()
    assert looks(watcher) == [None, str(tmp_path)]
