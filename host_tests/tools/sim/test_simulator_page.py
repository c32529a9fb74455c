"""The code in docs/simulator.md runs."""

import re
from pathlib import Path

PAGE = Path(__file__).parents[3] / "docs/simulator.md"


def test_the_pages_script_gives_the_output_shown_and_passes_the_pages_tests(
    cli, sk6812_sim, tmp_path, monkeypatch
):
    page = PAGE.read_text(encoding="utf-8")
    script, tests, direct = re.findall(r"```python\n(.*?)```", page, re.S)
    command, shown = re.search(r"```console\n\$ sk6812 (.*?)\n(.*?)```", page, re.S).groups()
    monkeypatch.chdir(tmp_path)
    Path("main.py").write_text(script)
    assert cli(*command.split()).out == shown
    exec(direct, {})
    exec(tests, names := {})
    examples = [test for name, test in names.items() if name.startswith("test_")]
    assert examples
    for test in examples:
        test(sk6812_sim)
