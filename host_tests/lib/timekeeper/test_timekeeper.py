"""A player keeps time on a simulated board, by servers of the tests' own on loopback."""

import random
import socket
import threading
from datetime import UTC, datetime, timedelta
from itertools import pairwise
from zoneinfo import ZoneInfo

import ntplib
import pytest

from sk6812_tools.profiles.time_zones import compile_rules
from sk6812_tools.router import answer_ntp
from sk6812_tools.sim.clock import Clock
from sk6812_tools.sim.testing import Bench
from support.time_servers import Server, dns_reply, ntp_reply, utc_s

SUMMER = "2027-07-01T10:00:00"
STRIPS = "strips.desk = { pin = 2, count = 2 }"


class VirtualClock(Clock):
    """A socket would put the clock on real time. On loopback, what is sent is there at once."""

    real_time = property(lambda self: False, lambda self, value: None)


class Board:
    """`start` opens a timekeeper, whose servers tell `utc` at power-on, and the time since."""

    def __init__(self, bench, folder):
        self._bench, self._profile = bench, folder / "profile.toml"
        self.names, self.asked_s = {}, []
        self.replies = lambda request: [ntp_reply(request, self.true_s)]
        self.ntp = Server(self._answer)
        self.dns = Server(lambda request: [dns_reply(request, self.names)])

    def _answer(self, request):
        self.asked_s.append(self.sim.now_ns / 1e9)
        return self.replies(request)

    def power_on(self, utc=SUMMER, zone="Europe/Berlin", server="127.0.0.1", more="", **options):
        board = options.pop("board", "pico-w")
        self._profile.write_text(
            f'board = "{board}"\n{STRIPS}\n{more}\n[time]\nzone = "{zone}"\nwifi = "home"\n'
            f'server = "{server}:{self.ntp.port}"'
        )
        self.run = self._bench.start(profile=self._profile, cpu="instant", **options)
        self.sim, self._start_s = self.run.sim, utc_s(utc)
        self.sim.clock.__class__ = VirtualClock

    def open(self):
        found = self.sim.exec(
            "from sk6812.stream import _wifi\nfrom sk6812.timekeeper import open_timekeeper\n"
            "keeper = open_timekeeper()"
        )
        self.keeper, self.station = found["keeper"], found["_wifi"].opened
        self.station.name_server = lambda: self.dns.address

    def start(self, *arguments, **options):
        self.power_on(*arguments, **options)
        self.open()

    @property
    def true_s(self):
        return self._start_s + self.sim.now_ns / 1e9

    @property
    def shown(self):
        return datetime(*self.sim.module("time").localtime()[:6])

    def error_s(self, zone="Europe/Berlin"):
        local = datetime.fromtimestamp(self.true_s, ZoneInfo(zone)).replace(tzinfo=None)
        return abs((self.shown - local).total_seconds())

    def wait(self, seconds, step_ms=50):
        for _ in range(int(seconds * 1000 / step_ms)):
            self.keeper.poll()
            self.dns.serve()
            self.ntp.serve()
            self.sim.run_ms(step_ms)

    def lose_network(self):
        self.station._address = lambda: None


@pytest.fixture
def clock(tmp_path):
    with Bench(tmp_path) as bench:
        board = Board(bench, tmp_path)
        yield board
        board.ntp.close()
        board.dns.close()


@pytest.mark.parametrize("answer", [ntp_reply, answer_ntp])
def test_ntplib_reads_the_tests_server_and_the_simulated_one(answer):
    server = Server(lambda request: [answer(request, utc_s(SUMMER) + 0.25)])
    thread = threading.Thread(target=server.serve, args=(5,))
    thread.start()
    told = ntplib.NTPClient().request("127.0.0.1", version=4, port=server.port)
    thread.join()
    server.close()
    assert (told.mode, told.version, told.leap) == (4, 4, 0) and 1 <= told.stratum <= 15
    assert told.tx_time == pytest.approx(utc_s(SUMMER) + 0.25, abs=1e-3)


def test_ntplib_reads_the_request_as_a_version_4_clients(clock):
    clock.start()
    clock.wait(3)
    [request], packet = clock.ntp.requests, ntplib.NTPPacket()
    packet.from_data(request)
    assert (len(request), packet.version, packet.mode, packet.stratum) == (48, 4, 3, 0)
    assert packet.tx_timestamp


@pytest.mark.parametrize(
    ("board", "firmware"),
    [("pico-w", "mp"), ("pico-w", "cp"), ("esp32-devkitc", "mp")],  # The last counts from 2000.
)
@pytest.mark.parametrize(
    "utc", [SUMMER, "2036-02-07T06:28:15", "2038-01-19T03:14:08", "2096-02-29"]
)
def test_the_clock_is_set_to_local_time(clock, board, firmware, utc):
    clock.start(utc, board=board, firmware=firmware)
    assert not clock.keeper.is_synced and clock.keeper.offset_min is None
    clock.wait(4)
    assert clock.keeper.is_synced and clock.error_s() < 1.1
    assert clock.keeper.offset_min == (120 if utc == SUMMER else 60)


def test_a_name_is_looked_up_through_its_aliases(clock):
    clock.names = {"time.test.": "a.other.test.", "a.other.test.": "127.0.0.1"}
    clock.start(server="Time.Test")
    clock.wait(4)
    assert len(clock.dns.requests) == 1 and clock.error_s() < 1.1


def test_an_unknown_name_is_reported_and_tried_again(clock, capsys):
    clock.start(server="time.test")
    clock.wait(4)
    assert "no time from time.test: DNS knows no such name" in capsys.readouterr().out
    clock.names = {"time.test.": "127.0.0.1"}
    clock.wait(17, 200)
    assert clock.keeper.is_synced


def test_damaged_dns_replies_never_raise():
    from sk6812.timekeeper._sntp import _dns_question, _first_address

    question, rng = _dns_question("time.test"), random.Random(1)
    names = {"time.test.": "a.other.test.", "a.other.test.": "127.0.0.9"}
    reply = dns_reply(b"id\1\0\0\1\0\0\0\0\0\0" + question, names)
    start = 12 + len(question)
    assert _first_address(reply, start) == "127.0.0.9"
    assert not any(_first_address(reply[:size], start) for size in range(len(reply)))
    for _ in range(2000):
        damaged = bytearray(reply)
        for _ in range(3):
            damaged[rng.randrange(len(reply))] = rng.randrange(256)
        found = _first_address(bytes(damaged), start)
        assert found is None or socket.inet_aton(found) in damaged


WRONG_S = utc_s("2031-01-01")
FOREIGN = {
    "short": lambda request: ntp_reply(request, WRONG_S)[:47],
    "empty": lambda request: b"",
    "an echo": lambda request: request,
    "broadcast mode": lambda request: ntp_reply(request, WRONG_S, mode=5),
    "another's stamp": lambda request: ntp_reply(request[:40] + bytes(8), WRONG_S),
    "another's kiss": lambda request: ntp_reply(request[:40] + bytes(8), WRONG_S, stratum=0),
}


@pytest.mark.parametrize("kind", FOREIGN)
def test_a_foreign_packet_does_not_spoil_the_answer_after_it(clock, kind):
    clock.replies = lambda request: [FOREIGN[kind](request), ntp_reply(request, clock.true_s)]
    clock.start()
    clock.wait(4)
    assert len(clock.asked_s) == 1 and clock.error_s() < 1.1


@pytest.mark.parametrize("host", ["127.0.0.1", "127.0.0.2"])
def test_an_answer_from_another_port_or_host_is_ignored(clock, host):
    with socket.socket(type=socket.SOCK_DGRAM) as other:
        other.bind((host, clock.ntp.port * (host != "127.0.0.1")))

        def replies(request):
            other.sendto(ntp_reply(request, WRONG_S), clock.ntp.client)
            return []

        clock.replies = replies
        clock.start()
        clock.wait(4)
    assert clock.asked_s and not clock.keeper.is_synced


UNSET = {
    "leap 3": lambda request: ntp_reply(request, WRONG_S, leap=3),
    "stratum 16": lambda request: ntp_reply(request, WRONG_S, stratum=16),
    "no stamp": lambda request: ntp_reply(request, WRONG_S)[:40] + bytes(8),
    "1970": lambda request: ntp_reply(request, 100),
    "2000": lambda request: ntp_reply(request, utc_s("2000-01-02")),
}


@pytest.mark.parametrize("kind", UNSET)
def test_a_server_whose_own_clock_is_not_set_is_not_believed(clock, kind, capsys):
    clock.replies = lambda request: [UNSET[kind](request)]
    clock.start()
    clock.wait(4)
    assert clock.shown.year == 2021 and "its own clock is not set" in capsys.readouterr().out


def test_silence_doubles_the_pause_and_an_answer_lasts_an_hour(clock):
    answer, clock.replies = clock.replies, lambda request: []
    clock.start()
    clock.wait(3200, 1000)
    pauses = [after - before for before, after in pairwise(clock.asked_s)]
    assert pauses == pytest.approx([22, 38, 70, 134, 262, 518, 1030, 1030], abs=2)
    clock.replies, clock.asked_s = answer, []
    clock.wait(4800, 1000)
    assert clock.asked_s[1] - clock.asked_s[0] == pytest.approx(3600, abs=4)


def test_a_kiss_of_death_is_heeded_for_an_hour(clock):
    clock.replies = lambda request: [ntp_reply(request, WRONG_S, leap=3, stratum=0, source=b"RATE")]
    clock.start()
    clock.wait(3500, 2000)
    assert len(clock.asked_s) == 1 and not clock.keeper.is_synced


@pytest.mark.parametrize(("step_ms", "held_s"), [(20, 0), (900, 0), (900, 0.6)])
def test_a_slow_poll_or_server_does_not_shift_the_time(clock, step_ms, held_s):
    """The change of daylight saving shows to the millisecond when the board thinks that it is."""
    clock.replies = lambda request: [ntp_reply(request, clock.true_s + held_s, held_s=held_s)]
    clock.start("2027-03-28T00:59:50")
    clock.wait(9, step_ms)
    while clock.shown.hour != 3:
        clock.wait(0.005, 5)
    assert clock.true_s == pytest.approx(utc_s("2027-03-28T01:00:00"), abs=0.11)


@pytest.mark.parametrize("firmware", ["mp", "cp"])
@pytest.mark.parametrize(
    ("zone", "utc", "before", "after"),
    [
        ("Europe/Berlin", "2027-03-28T00:59:30", "01:59", "03:00"),
        ("Europe/Dublin", "2027-10-31T00:59:30", "01:59", "01:00"),
        ("Australia/Lord_Howe", "2027-04-03T14:59:30", "01:59", "01:30"),
        ("America/Nuuk", "2027-03-28T00:59:30", "22:59", "00:00"),
        ("America/Santiago", "2027-04-04T02:59:30", "23:59", "23:00"),
    ],
)
def test_daylight_saving_changes_while_the_network_is_down(
    clock, firmware, zone, utc, before, after
):
    clock.start(utc, zone, firmware=firmware)
    clock.wait(4)
    clock.lose_network()
    assert f"{clock.shown:%H:%M}" == before
    clock.wait(30, 500)
    assert f"{clock.shown:%H:%M}" == after and clock.error_s(zone) < 1.6


def test_it_keeps_time_for_weeks_without_a_network_while_the_ticks_wrap(clock):
    clock.start("2027-10-10")
    clock.wait(4)
    clock.lose_network()
    for _ in range(30):
        clock.wait(86_400, 3_600_000)
        assert clock.error_s() < 1.1
    assert clock.keeper.offset_min == 60


def test_after_a_soft_reset_the_clock_is_not_shifted_again_and_still_follows_the_zone(clock):
    clock.start("2027-10-30T23:59:00")
    clock.wait(4)
    clock.sim.soft_reset()
    clock.open()
    clock.lose_network()
    assert clock.keeper.offset_min == 120 and clock.error_s() < 1.1
    clock.wait(3700, 10_000)
    assert not clock.keeper.is_synced and clock.keeper.offset_min == 60 and clock.error_s() < 2.1


def test_a_reset_in_the_hour_that_comes_twice_never_puts_the_clock_back_again(clock):
    clock.start(clock="2027-10-31T02:30")
    clock.lose_network()
    clock.wait(3600, 10_000)
    assert f"{clock.shown:%H:%M}" == "03:30"


def test_the_calendar_agrees_with_datetime_on_every_day():
    from sk6812.timekeeper import _date_after, _days_until

    for days in range(36_525 + 1):
        date = (datetime(2000, 1, 1) + timedelta(days)).timetuple()[:3]
        assert _date_after(days) == date and _days_until(*date) == days


ZONES = """
layouts.a = { kind = "segment", of = "desk", start = 0, count = 1 }
layouts.b = { kind = "segment", of = "desk", start = 1, count = 1 }
player = { fps = 10, zones = { a = { effect = "solid" }, b = { effect = "solid" } } }
"""
PLAYER = 'player = { fps = 10, effect = "solid" }'
LOOPS = {
    "run": "player.run(4000)",
    "run_async": "import asyncio\nasyncio.run(player.run_async(4000))",
    "step": "import time\nfor _ in range(40):\n    time.sleep_ms(player.step())",
}


@pytest.mark.parametrize("tables", [PLAYER, ZONES], ids=["player", "zones"])
@pytest.mark.parametrize("loop", LOOPS)
def test_every_way_of_playing_keeps_time_and_no_frame_waits(clock, tables, loop):
    clock.power_on(more=tables)
    for at_ms in range(0, 4000, 700):  # A slow server.
        clock.sim.after_ms(at_ms, clock.ntp.serve)
    clock.sim.exec("from sk6812.player import open_player\nplayer = open_player()\n" + LOOPS[loop])
    assert clock.error_s() < 1.5
    assert max(after - before for before, after in pairwise(clock.run.times_ms)) < 102


def test_a_player_without_time_loads_none_of_it(tmp_path):
    (tmp_path / "profile.toml").write_text(f'board = "pico-w"\n{STRIPS}\n{PLAYER}')
    source = "import sys\nfrom sk6812.player import open_player\nopen_player().run(50)\n"
    with Bench(tmp_path) as bench:
        loaded = bench.exec(source + "loaded = list(sys.modules)", profile="profile.toml")
    assert "sk6812.player" in loaded.globals["loaded"]
    assert not {"sk6812.timekeeper", "sk6812.stream"} & set(loaded.globals["loaded"])


@pytest.mark.parametrize("firmware", ["mp", "cp"])
@pytest.mark.parametrize("server", ["", 'server = "192.0.2.77:1123"'])
@pytest.mark.parametrize("option", [None, "now", "2027-12-24T18:30", "2027-12-24T13:00Z"])
def test_the_simulated_router_tells_the_time_and_nothing_is_sent(
    tmp_path, monkeypatch, firmware, server, option
):
    for owner, name in (
        (socket, "getaddrinfo"),
        (socket, "gethostbyname"),
        (socket.socket, "sendto"),
    ):
        monkeypatch.setattr(owner, name, lambda *_, name=name: pytest.fail(f"{name} was called"))
    text = f'board = "pico-w"\n{STRIPS}\n{PLAYER}\n[time]\nzone = "Asia/Kolkata"\nwifi = "a"\n'
    (tmp_path / "profile.toml").write_text(text + server)
    source = """
        import time
        from sk6812.player import open_player
        player = open_player()
        player.run(4000)
        shown, is_synced = tuple(time.localtime())[:6], player.timekeeper.is_synced
    """
    expected = datetime(2027, 12, 24, 18, 30)
    if option in (None, "now"):
        expected = datetime.now(UTC).replace(tzinfo=None) + timedelta(hours=5.5)
    with Bench(tmp_path) as bench:
        run = bench.exec(source, profile="profile.toml", firmware=firmware, clock=option, seconds=9)
    assert run.globals["is_synced"] and not run.sim.clock.real_time
    assert 2 <= (datetime(*run.globals["shown"]) - expected).total_seconds() < 30


def test_a_board_without_a_radio_says_so_and_goes_on(tmp_path, capsys):
    with Bench(tmp_path) as bench:
        bench.exec("from sk6812.timekeeper import Timekeeper\nTimekeeper(60).poll()", board="pico")
    assert "cannot set the clock: this board has no Wi-Fi" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("'Europe/Berlin'", "name a zone in"),
        ("1", "minutes in steps of 15"),
        ("server='a..b'", "no name or address"),
        ("server='1.2.3.400'", "no address"),
        ("port=0", "port"),
    ],
)
def test_a_wrong_argument_is_named(tmp_path, arguments, message):
    source = f"from sk6812.timekeeper import Timekeeper\nTimekeeper({arguments})"
    with Bench(tmp_path) as bench, pytest.raises(ValueError, match=message):
        bench.exec(source, board="pico-w")


def test_a_computers_clock_is_left_alone(unix_port):
    code = (
        "from sk6812.timekeeper import Timekeeper\nk = Timekeeper(server='127.0.0.1')\nk.poll()\n"
    )
    assert unix_port.run(code + "print(k.offset_min, k.is_synced)") == "None False"


def test_polling_allocates_nothing_between_requests(each_unix_port):
    """For 50 minutes. The port has no radio or RTC, so the keeper is given a state and a client."""
    code = f"""
import micropython
from sk6812 import timekeeper
from sk6812.timekeeper import _sntp

now_ms = (1 << 29) - 100_000
timekeeper.ticks_ms = _sntp.ticks_ms = lambda: now_ms
timekeeper._set_rtc = lambda minute, second: None
_sntp._wifi.opened = "a station"
keeper = timekeeper.Timekeeper({compile_rules("Europe/Berlin")!r})
keeper._client = _sntp.Client("127.0.0.1", 123, None, keeper._take_answer)
keeper._client._end(3_600_000)
keeper._take_answer(*_sntp._now({ntp_reply(bytes(48), utc_s("2090-03-26T00:30"))!r}, 20))
micropython.heap_lock()
for _ in range(10_000):
    now_ms += 300
    keeper.poll()
micropython.heap_unlock()
print(keeper.offset_min)
"""
    assert each_unix_port.run(code) == "the clock is set\n120"
