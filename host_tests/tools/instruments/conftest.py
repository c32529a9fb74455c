import pytest

from sk6812_tools.deploy import discovery
from sk6812_tools.instruments import session


@pytest.fixture(autouse=True)
def ports(monkeypatch):
    """The ports that this computer seems to have. No test may find a real board."""
    found = []
    monkeypatch.setattr(discovery.list_ports, "comports", lambda: found)
    monkeypatch.setattr(discovery, "mount_points", list)
    return found


@pytest.fixture
def plug_in(monkeypatch):
    """Puts a `Line` behind every port."""

    def plug_in(line):
        monkeypatch.setattr(session, "Connection", lambda port, if_lost: line)
        return line

    return plug_in
