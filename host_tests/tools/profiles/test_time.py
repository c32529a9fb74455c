"""`[time]` in a profile, and the rules that are compiled for its zone."""

import functools
import random
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo, _zoneinfo

import pytest

from sk6812.timekeeper import _offset_at
from sk6812_tools.deploy import library, packages
from sk6812_tools.deploy.payload import needed_by
from sk6812_tools.errors import InputError
from sk6812_tools.profiles import compile_profile, load_profile
from sk6812_tools.profiles.glitches import avoid_glitches
from sk6812_tools.profiles.loader import board_files
from sk6812_tools.profiles.time_zones import compile_rules, zone_names
from support.effort import THOROUGH

EPOCH, FIRST, END = (datetime(year, 1, 1, tzinfo=UTC) for year in (2000, 2025, 2100))
MINUTE = timedelta(minutes=1)
BERLIN = '[time]\nzone = "Europe/Berlin"\n'
OPEN = 'wifi = "home"\nopen_network = true\n'


@pytest.fixture
def load(tmp_path):
    def load(tables, board="pico-w"):
        path = tmp_path / "profile.toml"
        path.write_text(f'board = "{board}"\nstrips.desk = {{ pin = 2, count = 8 }}\n{tables}')
        return load_profile(path)

    return load


@functools.cache
def changes_in_database(name):
    """The minutes of each change, from the zone's file and the rule at its end."""
    zone = _zoneinfo.ZoneInfo(name)  # The one in Python, whose tables can be read.
    seconds = set(zone._trans_utc)
    if hasattr(rule := zone._tz_after, "transitions"):
        for year in range(FIRST.year, END.year):
            start, end = rule.transitions(year)
            seconds |= {
                start - rule.std.utcoff.total_seconds(),
                end - rule.dst.utcoff.total_seconds(),
            }
    inside = [each for each in seconds if FIRST.timestamp() < each < END.timestamp()]
    return tuple(sorted(int(each - EPOCH.timestamp()) // 60 for each in inside))


def test_every_zone_agrees_with_zoneinfo_until_2100():
    """On both sides of every change, and at random. Of zones with one future, one is tried."""
    rng, seen = random.Random(1), set()
    span = (FIRST - EPOCH) // MINUTE, (END - EPOCH) // MINUTE
    assert len(zone_names()) > 400
    for name in zone_names():
        zone, changes = ZoneInfo(name), changes_in_database(name)
        future = changes, FIRST.astimezone(zone).utcoffset(), END.astimezone(zone).utcoffset()
        if future in seen and not THOROUGH:
            continue
        seen.add(future)
        rules = compile_rules(name)
        assert len(rules) < 1100, name
        minutes = [minute - before for minute in changes for before in (0, 1)]
        for minute in minutes + [rng.randrange(*span) for _ in range(50)]:
            offset = (EPOCH + minute * MINUTE).astimezone(zone).utcoffset()
            assert _offset_at(rules, minute) * MINUTE == offset, (name, minute)


@pytest.mark.parametrize(
    ("written", "zone"),
    [
        (" europe/BERLIN ", "Europe/Berlin"),
        ("utc", "UTC"),
        ("America/New York", "America/New_York"),
        ("america/port-au-prince", "America/Port-au-Prince"),
    ],
)
def test_a_zone_is_found_as_people_write_it(load, written, zone):
    profile = load(f'[time]\ntimezone = "{written}"\n{OPEN}')
    assert profile.sections["time"]["zone"] == zone and not profile.warnings


@pytest.mark.parametrize(
    ("written", "server"),
    [
        ("NTP.Example.org.", ("ntp.example.org", 123)),
        ("ntp://192.0.2.1:1123/", ("192.0.2.1", 1123)),
        ("localhost", ("127.0.0.1", 123)),
    ],
)
def test_a_server_is_a_name_or_an_address(load, written, server):
    assert load(f'{BERLIN}server = "{written}"').sections["time"]["server"] == server


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ('[time]\nzone = "Berlin"', 'did you mean "Europe/Berlin"'),
        ('[time]\nzone = "Europe/Berln"', 'did you mean "Europe/Berlin"'),
        ('[time]\nzone = "US/New_York"', 'did you mean "America/New_York"'),
        ('[time]\nzone = "UTC+1"', "nothing of daylight saving"),
        ('[time]\nzone = "PST"', "nothing of daylight saving"),
        ('[time]\nzone = "../../etc/hosts"', "unknown time zone"),
        ('[time]\nzone = "localtime"', "unknown time zone"),
        ('[time]\nzone = ""', "name a city"),
        ("[time]\nzone = 1", "name a city"),
        ("[time]", "time.zone: missing"),
        ('time = "Europe/Berlin"', r"write \[time\]"),
        (BERLIN + 'tz = "UTC"', "repeats the key zone"),
        (BERLIN + 'server = "192.0.2"', "no IPv4 address"),
        (BERLIN + 'server = "224.0.1.1"', "not one computer"),
        (BERLIN + 'server = "::1"', "no name or IPv4 address"),
        (BERLIN + 'server = "http://a.test"', "no name or IPv4 address"),
        (BERLIN + 'server = "a.test:0"', "out of range"),
        (BERLIN + 'password = "12345678"', "must hold no password"),
        (BERLIN + 'password_file = "wifi.txt"', "time.wifi: missing"),
        (f'{BERLIN}wifi = "other"\n[lamp]\n{OPEN}', r"\[lamp\] names another network"),
        ('[lamp]\ntimezone = "Europe/Berlin"', r"add \[time\] with zone"),
        ('[lamp]\nzone = "Europe/Berlin"', r"add \[time\] with zone"),
        ('[lamp]\nzone = "desk"', 'did you mean "zones"'),
        ("[lamp]\nntp = true", r"add \[time\]"),
        ('[player]\nwifi = "home"', r"under \[time\]"),
        ('[player]\neffect = "fire"\ntimezone = "UTC"', r"add \[time\] with zone"),
        ('timezone = "UTC"', r"add \[time\] with zone"),
        ('[wifi]\nname = "home"', r"under \[time\]"),
    ],
)
def test_a_mistake_gets_its_remedy(load, tables, message):
    with pytest.raises(InputError, match=message):
        load(tables)


@pytest.mark.parametrize(
    ("tables", "board", "message"),
    [
        (BERLIN, "pico-w", 'add wifi = "NAME"'),
        (BERLIN, "pico", "only follows daylight saving"),
        (f'[time]\nzone = "Etc/GMT+2"\n{OPEN}', "pico-w", "2 h behind UTC"),
        (f'[time]\nzone = "EST"\n{OPEN}', "pico-w", "no daylight saving"),
        (f'{BERLIN}{OPEN}server = "nas.local"', "pico-w", "give the address"),
        (f"{BERLIN}[receiver]\n{OPEN}", "pico-w", "the receiver does not"),
    ],
)
def test_what_is_seldom_meant_gets_a_warning(load, tables, board, message):
    [warning] = load(tables, board).warnings
    assert message in warning


@pytest.mark.parametrize(
    ("board", "tables", "is_short"),
    [
        ("pico-w", f"{BERLIN}[lamp]\n{OPEN}", True),
        ("pico-w", f"{BERLIN}{OPEN}[lamp]", False),
        ("pico-2-w", f"{BERLIN}[lamp]\n{OPEN}", False),
    ],
)
def test_a_pico_w_is_said_to_have_no_heap_for_a_clock_beside_the_page(
    load, board, tables, is_short
):
    face = 'layouts.face = { kind = "matrix", of = "desk", width = 4, height = 2 }\n'
    warnings = load(face + tables, board).warnings
    assert any("no heap for the clock" in warning for warning in warnings) == is_short
    assert any("none for the clock" in warning for warning in warnings) == is_short


def test_on_a_chip_with_one_core_the_strip_moves_to_spi(load):
    profile, _ = avoid_glitches(load(BERLIN + OPEN, "esp32-c3-devkitm-1"), "micropython")
    assert profile.strips["desk"].options["backend"] == "spi"


def test_a_board_without_a_radio_is_refused_a_network(load):
    with pytest.raises(InputError, match="has no Wi-Fi"):
        load(BERLIN + OPEN, "pico")


@pytest.mark.parametrize("table", ["", "[lamp]\n"])
def test_the_password_goes_to_its_own_file_only(load, tmp_path, table):
    (tmp_path / "wifi.txt").write_text("correct horse\n")
    profile = load(f'{BERLIN}{table}wifi = "home"\npassword_file = "wifi.txt"')
    assert board_files(profile, "micropython") == {"sk6812_wifi.txt": b"correct horse"}
    assert profile.sections["time"]["wifi"] == "home" and not profile.warnings
    assert "horse" not in compile_profile(profile) and "wifi.txt" not in compile_profile(profile)


@pytest.mark.parametrize("app", ["player", "lamp"])
@pytest.mark.parametrize("tables", ["", BERLIN])
def test_a_minimal_deployment_brings_the_timekeeper_only_for_time(load, app, tables):
    needed = needed_by([("sk6812", app)], load(tables), library.all_sources())
    assert ("sk6812/timekeeper/_sntp.py" in needed) == bool(tables)


def test_of_the_packages_for_mip_only_that_for_media_has_it():
    path = "sk6812/timekeeper/_sntp.py"
    holders = [name for name in packages.PACKAGES if path in packages.modules(name)]
    assert holders == ["package-media.json"]
