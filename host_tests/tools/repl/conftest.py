import pytest

from sk6812_tools.deploy import discovery

PROFILE = """\
board = "pico"
[strips.desk]
pin = 5
count = 4
[strips."it's\\u001b[2J"]
pin = 6
count = 2
[layouts.left]
kind = "segment"
of = "desk"
start = 0
count = 2
"""


@pytest.fixture(autouse=True)
def nothing_attached(monkeypatch):
    """No test may find a real board. One that starts a process gives --port or --simulator."""
    monkeypatch.setattr(discovery.list_ports, "comports", list)
    monkeypatch.setattr(discovery, "mount_points", list)


@pytest.fixture
def folder(tmp_path):
    """It has a profile.toml with two strips and a layout."""
    (tmp_path / "profile.toml").write_text(PROFILE)
    return tmp_path
