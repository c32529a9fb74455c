import pytest

from sk6812_tools.errors import InputError
from sk6812_tools.profiles import compile_profile, load_profile
from sk6812_tools.profiles.glitches import avoid_glitches
from sk6812_tools.profiles.loader import board_files

DESK = 'board = "pico-w"\n[strips.desk]\npin = 2\ncount = 64\n'
HALVES = DESK + "".join(
    f'[layouts.{name}]\nkind = "segment"\nof = "desk"\nstart = {start}\ncount = 32\n'
    for name, start in (("left", 0), ("right", 32))
)
WIFI = 'wifi = "home"\nopen_network = true\n'
LOGIN = WIFI + 'mqtt = "192.0.2.5"\nmqtt_user = "lamp"\n'
PATTERN = "from sk6812.pattern import *\n@pattern\ndef glow(p):\n    return hsv(p.t)\n"


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.delenv("SK6812_MQTT_PASSWORD", raising=False)

    def load(table, before=DESK):
        path = tmp_path / "profile.toml"
        path.write_text(f"{before}[lamp]\n{table}\n", encoding="utf-8")
        return load_profile(path)

    return load


def test_each_strip_or_layout_that_is_part_of_no_layout_is_a_zone(load):
    shelf = HALVES + "[strips.shelf]\npin = 3\ncount = 5\n"
    assert load("", shelf).sections["lamp"]["zones"] == ["shelf", "left", "right"]
    data = load('zones = "Right"', shelf).sections["lamp"]
    assert (data["zones"], data["strips"]) == (["right"], ["desk"])


def test_only_plain_segments_do_without_the_layouts_code(load):
    spans = {"left": ("desk", 0, 32), "right": ("desk", 32, 32)}
    assert load(WIFI, HALVES).sections["lamp"]["spans"] == spans
    profile = load(WIFI, HALVES + '[layouts.back]\nkind = "reversed"\nof = "left"\n')
    assert profile.sections["lamp"]["spans"] == {} and "little heap" in profile.warnings[0]


@pytest.mark.parametrize(
    ("name", "hostname"),
    [("Desk", "desk"), ("Ben's Küche 2", "bens-kuche-2"), ("台灯", "lamp"), ("a" * 32, "a" * 30)],
)
def test_the_hostname_is_made_from_the_name(load, name, hostname):
    assert load(f'name = "{name}"').sections["lamp"]["hostname"] == hostname


@pytest.mark.parametrize(
    ("written", "broker"),
    [
        ("192.0.2.5", ("192.0.2.5", 1883)),
        (" MQTT://192.0.2.5:1884/", ("192.0.2.5", 1884)),
        ("localhost", ("127.0.0.1", 1883)),
    ],
)
def test_a_broker_is_an_address_with_or_without_a_port(load, written, broker):
    assert load(f'mqtt = "{written}"').sections["lamp"]["mqtt"] == broker


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ('mqtt = "homeassistant.local"', "would stall the light"),
        ('mqtt = "mqtts://192.0.2.5"', "plain MQTT only"),
        ('mqtt = "mqtt://me:hunter22@192.0.2.5"', "takes no login"),
        ('mqtt = "192.0.2.5:0"', "1 to 65535"),
        ('mqtt_password = "hunter22"', "mqtt_password_file"),
        ('password = "hunter22"', "must hold no password"),
        ('mqtt_user = "me"', "mqtt: missing"),
        ("button = 2", 'already serves strip "desk"'),
        ("button = 23", "belongs to the radio"),
        ("button = 40", "does not bring out"),
        ('name = "a\\nb"', "one line"),
        ('start = "dim"', "last"),
        ('zones = ["desk", "Desk"]', "named twice"),
        ("zones = []", "list 1 to 8"),
        ('hosts = "http://a"', "no host name"),
    ],
)
def test_a_mistake_is_named_and_no_password_is_shown(load, table, message):
    with pytest.raises(InputError, match=message) as caught:
        load(table)
    assert "hunter22" not in str(caught.value)


def test_wifi_needs_a_radio(load):
    with pytest.raises(InputError, match="has no Wi-Fi"):
        load(WIFI, DESK.replace("pico-w", "pico"))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_brokers_password_goes_to_a_file_of_its_own(load, tmp_path, encoding):
    (tmp_path / "hunter.txt").write_bytes("sésame\r\n\r\n".encode(encoding))
    profile = load(LOGIN + 'mqtt_password_file = "hunter.txt"')
    assert board_files(profile, "MicroPython")["sk6812_mqtt.txt"] == "sésame".encode()
    assert "hunter" not in compile_profile(profile) and "same" not in compile_profile(profile)


def test_a_login_without_a_password_names_both_ways_to_give_one(load, monkeypatch):
    with pytest.raises(InputError, match="mqtt_password_file, or set SK6812_MQTT_PASSWORD"):
        board_files(load(LOGIN), "MicroPython")
    monkeypatch.setenv("SK6812_MQTT_PASSWORD", "open")
    assert board_files(load(LOGIN), "MicroPython")["sk6812_mqtt.txt"] == b"open"


def test_it_shares_the_users_files_with_the_player(load, tmp_path):
    for name in ("one", "two"):
        (tmp_path / f"{name}.py").write_text(PATTERN.replace("glow", name))
    profile = load('file = "one.py"', DESK + '[player]\nfile = "two.py"\n')
    assert (sorted(profile.own_files), profile.warnings) == (["one", "two"], [])
    assert profile.sections["lamp"]["modules"] == {"one": "one"}
    assert profile.sections["player"]["modules"] == {"two": "two"}


def test_a_pico_w_is_said_to_have_no_heap_for_patterns(load, tmp_path):
    (tmp_path / "mine.py").write_text(PATTERN)
    assert "too little heap for patterns" in load(WIFI + 'file = "mine.py"').warnings[0]
    assert load(WIFI + 'file = "mine.py"', DESK.replace("pico-w", "pico-2-w")).warnings == []


def test_on_a_chip_with_one_core_its_strip_moves_to_spi(load):
    profile = load(WIFI, DESK.replace("2", "4").replace("pico-w", "esp32-c3-devkitm-1"))
    assert avoid_glitches(profile, "MicroPython")[0].strips["desk"].options["backend"] == "spi"
