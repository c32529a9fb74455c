"""The code on the simulator's pages runs."""

import re
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[3] / "docs"


@pytest.mark.parametrize("name", ["simulator.md", "planning.md"])
def test_the_pages_script_gives_the_output_shown(name, cli, tmp_path, monkeypatch):
    page = (DOCS / name).read_text(encoding="utf-8")
    [script] = re.findall(r"```python\n(.*?)```", page, re.S)
    command, shown = re.search(r"```console\n\$ sk6812 (.*?)\n(.*?)```", page, re.S).groups()
    monkeypatch.chdir(tmp_path)
    Path("main.py").write_text(script)
    assert cli(*command.split()).out.endswith(shown.removeprefix("...\n"))
