"""The example in docs/stand-ins.md gives what the page shows."""

from pathlib import Path

from support.pages import blocks


def test_the_pages_script_names_its_missing_modules_as_shown(cli, tmp_path, monkeypatch):
    (script,), (console,) = blocks("stand-ins.md", "python"), blocks("stand-ins.md", "console")
    command, *shown = console.splitlines()
    monkeypatch.chdir(tmp_path)
    Path("main.py").write_text(script)
    assert cli(*command.split()[2:]).err.splitlines() == shown
    assert cli(*command.split()[2:], *shown[-1].split()[-2:]).code == 0
