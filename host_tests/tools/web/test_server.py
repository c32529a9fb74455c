"""The live view's server, with no script behind it."""

import json
import re
import socket
from contextlib import ExitStack, closing
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sk6812_tools import web
from sk6812_tools.web import server
from sk6812_tools.web.controls import Controls
from sk6812_tools.web.state import State
from support.live_view import Client, request, wait_for

PAGE = Path(web.__file__).with_name("page")


@pytest.fixture
def site(capfd):
    state, controls, told = State(), Controls(), []
    controls.buttons, controls.sliders = {14, 15}, {26, "A0"}
    controls.connect(told.append)
    with server.serving(0, state, controls) as url, closing(Client(url)) as page:
        yield SimpleNamespace(url=url, port=urlsplit(url).port, state=state, told=told, page=page)
    assert capfd.readouterr() == ("", "")


def connect(site):
    return socket.create_connection(("127.0.0.1", site.port), timeout=60)


def test_it_listens_on_loopback_only(monkeypatch):
    bound, bind = [], socket.socket.bind
    monkeypatch.setattr(socket.socket, "bind", lambda s, at: (bound.append(at), bind(s, at)))
    with server.serving(0, State(), Controls()):
        assert bound == [("127.0.0.1", 0)]


def test_every_file_is_served_with_a_policy_that_allows_only_the_pages_own(site):
    kinds = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
    for file in PAGE.iterdir():
        status, headers, body = request(site.url, path=f"/{file.name}")
        assert (status, body) == (200, file.read_bytes())
        assert headers.get_content_type() == kinds.get(file.suffix, "image/svg+xml")
        policy = dict(rule.split(None, 1) for rule in headers["Content-Security-Policy"].split(";"))
        assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
        assert {policy[name] for name in policy if name.endswith("-src")} == {"'none'", "'self'"}
        assert not re.search(rb'(?<!xmlns=")https?:|innerHTML', body)


@pytest.mark.parametrize("path", ["/server.py", "/../server.py", "/%2e%2e/state.py", "/page/"])
def test_no_other_file_is_served(site, path):
    assert request(site.url, path=path)[0] == 404


def test_a_request_for_another_host_is_refused(site):
    port = site.port
    others = None, "127.0.0.1", f"127.0.0.1:{port + 1}", f"a.test:{port}", f"localhost.test:{port}"
    for path in "/", "/events":
        assert {request(site.url, path=path, Host=host)[0] for host in others} == {403}
    assert request(site.url, Host=f"LocalHost:{port}")[0] == 200


def test_another_sites_page_can_neither_listen_nor_press(site):
    press = json.dumps({"page": site.page.parts["page"], "pin": 14, "held": True}).encode()
    own = site.url.rstrip("/")
    for origin in "null", "http://a.test", f"{own}.a.test", f"http://127.0.0.1:{site.port + 1}":
        assert request(site.url, path="/events", Origin=origin)[0] == 403
        assert request(site.url, "POST", "/controls", press, Origin=origin)[0] == 403
    assert request(site.url, "POST", "/controls", press)[0] == 403
    assert not site.told[-1].held
    assert request(site.url, "POST", "/controls", press, Origin=own)[0] == 200
    assert site.told[-1].held == {14}


def test_a_large_request_is_refused_before_it_is_read(site):
    for length, status in (10**12, 413), (-1, 413), ("many", 400):
        headers = {"Origin": site.url.rstrip("/"), "Content-Length": length}
        assert request(site.url, "POST", "/controls", **headers)[0] == status


def test_a_request_that_makes_no_sense_changes_nothing(site):
    for body in b"{", b"\xff\xfe\xfd", b"[" * 250, b"null":
        assert request(site.url, "POST", "/controls", body, Origin=site.url.rstrip("/"))[0] == 400
    for change in (
        {"pin": 14, "held": True, "page": "another"},
        {"pin": 2, "held": True},
        {"pin": 14, "held": "yes"},
        {"pin": 14, "level": 0.5},
        *({"pin": 26, "level": level} for level in (-0.1, 1.1, float("nan"), "1", None)),
    ):
        assert site.page.send(**change) == 400
    assert len(site.told) == 1


VALUES = st.sampled_from([14, 26, "A0", True, None, [], {}]) | st.floats() | st.text(max_size=2)


@given(st.lists(st.dictionaries(st.sampled_from(["pin", "held", "level"]), VALUES)))
def test_only_the_scripts_inputs_and_real_levels_reach_it(changes):
    controls, told = Controls(), []
    controls.buttons, controls.sliders = {14}, {26, "A0"}
    controls.connect(told.append)
    with controls.open_page() as page:
        for change in changes:
            try:
                controls.apply({"page": page, **change})
            except ValueError:
                continue
            assert told[-1].held <= {14} and told[-1].levels.keys() <= {26, "A0"}
            assert all(0 <= level <= 1 for level in told[-1].levels.values())
    assert not told[-1].held


def test_a_page_that_vanishes_lets_go_of_its_buttons_and_leaves_its_sliders(site):
    with closing(Client(site.url)) as other:
        site.page.send(pin=14, held=True)
        other.send(pin=14, held=True)
        other.send(pin=15, held=True)
        other.send(pin="A0", level=0.25)
        assert site.told[-1].held == {14, 15}
    wait_for(lambda: site.told[-1].held == {14})
    assert site.told[-1].levels == {"A0": 0.25}


def test_a_page_that_does_not_read_holds_up_nobody_and_then_skips_to_the_newest(site):
    with closing(Client(site.url)) as slow:
        for number in range(20):
            site.state.publish(big=f"{number:>1000000}")
            site.page.until(lambda n=number: int(site.page.parts.get("big", -1)) == n)
        seen = set()
        slow.until(lambda: seen.add(int(slow.parts.get("big", -1))) or 19 in seen)
    assert len(seen) < 10


def test_connections_that_say_nothing_are_limited_and_dropped(site, monkeypatch):
    with ExitStack() as idle:
        for _ in range(63):  # With the page's, that is 64.
            idle.enter_context(connect(site))
        with connect(site) as one_more:
            assert one_more.recv(1) == b""
        site.state.publish(word="still here")
        site.page.until(lambda: "word" in site.page.parts)
    monkeypatch.setattr(server._Handler, "timeout", 0.05)

    def is_served():
        try:
            return request(site.url)[0] == 200
        except OSError:
            return False

    wait_for(is_served)
    with connect(site) as silent:
        assert silent.recv(1) == b""


@given(st.lists(st.tuples(st.characters(), st.integers(0, 30_000)), min_size=1, max_size=4))
def test_the_end_of_the_output_is_kept(runs):
    state, pieces = State(), [character * count for character, count in runs]
    for piece in pieces:
        state.add_output(piece)
    kept = "".join(pieces)[-20_000:]
    assert json.loads(state.changes(0, 0)[1]) == json.loads(json.dumps({"output": kept}))


def test_a_busy_usual_port_is_passed_over(site, monkeypatch):
    monkeypatch.setattr(server, "USUAL_PORT", site.port)
    with server.serving(None, State(), Controls()) as url:
        assert urlsplit(url).port > site.port and request(url)[0] == 200
