import os
import re
import subprocess
import sys

import pytest

from sk6812_tools.cli import demo
from support.datasheets import EVERY_VARIANT

OLDER_PART = """
import sk6812, time
strip = sk6812.Strip(2, 1, variant="SK6812")
strip.fill(255)
strip.show()
time.sleep(1)
"""
# As after a plain install: the extras cannot be imported.
WITHOUT_EXTRAS = """
import sys
sys.modules.update(dict.fromkeys(["matplotlib", "rp2040py", "littlefs", "fatfs", "mpy_cross"]))
from sk6812_tools.cli import main
main()
"""


def test_every_variants_measured_pulses_are_inside_its_datasheet(cli):
    outcome = cli("demo", "--seconds", 0.2)
    rows = re.findall(r"^(\S+)((?: +\d+){7}) *$", outcome.out, re.MULTILINE)
    promises = EVERY_VARIANT
    assert (outcome.code, {name for name, _ in rows}) == (0, set(promises))
    for name, cells in rows:
        *widths, _, _, margin = map(int, cells.split())
        assert promises[name].margin(*widths) == margin >= promises[name].margin_ns


def test_an_example_with_bad_pulses_fails_the_demo(cli, tmp_path, monkeypatch):
    (tmp_path / "bad.py").write_text(OLDER_PART)
    monkeypatch.setattr(demo, "_EXAMPLE", tmp_path / "bad.py")
    outcome = cli("demo")
    assert (outcome.code, "T1H too short" in outcome.out) == (1, True)


def test_in_a_terminal_it_draws_moving_leds_and_ends_without_any_extra(tmp_path):
    terminal = {"FORCE_COLOR": "1", "COLORTERM": "truecolor", "TERM": "xterm", "PYTHONUTF8": "1"}
    output = subprocess.run(
        [sys.executable, "-c", WITHOUT_EXTRAS, "demo", "--seconds", "0.5"],
        env={key: value for key, value in os.environ.items() if key != "NO_COLOR"} | terminal,
        cwd=tmp_path,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        check=True,
        timeout=120,
    ).stdout
    strips = {tuple(re.findall(r"38;2;[\d;]+m●", line)) for line in output.splitlines()} - {()}
    assert {len(strip) for strip in strips} == {30}
    assert len(strips) > 1


@pytest.mark.parametrize("seconds", [0, "nan", "inf"])
def test_a_bad_duration_is_refused(cli, seconds):
    assert cli("demo", "--seconds", seconds).code == 2
