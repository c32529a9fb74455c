import pytest

from sk6812_tools.errors import InputError
from sk6812_tools.profiles import compile_profile, load_profile
from sk6812_tools.profiles.loader import board_files

DESK = 'board = "pico-w"\n[strips.desk]\npin = 2\ncount = 400\n'
SHELF = "[strips.shelf]\npin = 3\ncount = 10\n"
SECRET = " hunter2 #é"
FROM_FILE = 'wifi = "home"\npassword_file = "wifi.txt"'


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.delenv("SK6812_WIFI_PASSWORD", raising=False)

    def load(table, before=DESK):
        path = tmp_path / "profile.toml"
        path.write_text(f"{before}[receiver]\n{table}\n", encoding="utf-8")
        return load_profile(path)

    return load


def test_an_empty_table_means_ddp_to_the_only_strip(load):
    profile = load("")
    assert profile.sections["receiver"] == {"protocol": "ddp", "target": "desk"}
    assert (profile.warnings, board_files(profile, "MicroPython")) == ([], {})


@pytest.mark.parametrize(
    ("written", "protocol"),
    [("E1.31", "e131"), ("sACN", "e131"), ("Art-Net", "artnet"), ("AWA", "adalight")],
)
def test_a_protocol_may_be_spelled_as_senders_spell_it(load, written, protocol):
    assert load(f'protocol = "{written}"').sections["receiver"]["protocol"] == protocol


def test_values_are_read_as_people_write_them(load):
    table = """Protocol = "e131"
        Target = "Shelf"
        universe = "7"
        On-Loss = "Fade"
        fade_ms = 500.0
        multicast = "no"
        wifi = "Café "
        allow = "192.168.1.20, 10.1.2.3/8"
    """
    assert load(table, DESK + SHELF).sections["receiver"] == {
        **{"protocol": "e131", "target": "shelf", "universe": 7, "on_loss": "fade"},
        **{"fade_ms": 500, "multicast": False, "wifi": "Café "},
        "allow": ["192.168.1.20", "10.0.0.0/8"],
    }


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ('protocol = "dpp"', 'did you mean "ddp"'),
        ("universe = 1", "receiver.universe: means nothing to ddp"),
        ('protocol = "adalight"\nwifi = "home"', "means nothing to adalight"),
        ('protocol = "e131"\nuniverse = 0', "universe 0 out of range; use 1 to 63999"),
        ('protocol = "artnet"\nuniverse = 32766', "3 universes from 32766"),
        ('protocol = "artnet"\nslots = 600', "slots 600 out of range"),
        ("timeout_ms = 2.5", "receiver.timeout_ms: 2.5 is out of range"),
        ("port = 70000", "receiver.port"),
        ("fade_ms = 100", 'only with on_loss = "fade"'),
        ('on_loss = "hold"\neffect = "fire"', 'only with on_loss = "effect"'),
        ('effect = "fyre"', 'did you mean "fire"'),
        ('target = "desc"', 'did you mean "desk"'),
        ("allow = []", "remove the key to hear all"),
        ('allow = ["my-pc"]', '"my-pc" is no IPv4 address'),
        ('bind = "10.0.0.0/8"', "is no IPv4 address"),
        ('password_file = "wifi.txt"', "receiver.wifi: missing"),
        (FROM_FILE + "\nopen_network = true", "an open network has no password"),
    ],
)
def test_a_mistake_is_named(load, table, words):
    with pytest.raises(InputError, match=words):
        load(table)


def test_several_strips_need_a_target(load):
    with pytest.raises(InputError, match=r'receiver\.target: missing; .* "desk", "shelf"'):
        load("", DESK + SHELF)


def test_a_board_without_wifi_gets_a_warning(load):
    assert "has no Wi-Fi" in load("", DESK.replace("pico-w", "pico")).warnings[0]
    assert not load('protocol = "adalight"', DESK.replace("pico-w", "pico")).warnings


@pytest.mark.parametrize(
    "table",
    [
        'password = "hunter22"',
        "password = hunter22",
        'WiFi-Key = "hunter22"',
        'wifi = {ssid = "home", psk = "hunter22"}',
        'wifi = ["home", "hunter22"]',
        '[receiver.wifi]\npassword = "hunter22"',
        'wifi = "home"\npassword_file = "hunter22"',
        'wifi = "home"\npassword_file = ["hunter22"]',
    ],
)
def test_a_password_in_the_profile_is_refused_and_not_repeated(load, table):
    with pytest.raises(InputError) as error:
        board_files(load(table), "MicroPython")
    assert "hunter22" not in str(error.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("end", ["", "\n", "\r\n\r\n", "\n  \n"])
def test_the_password_reaches_its_own_file_and_not_the_profile(load, tmp_path, encoding, end):
    (tmp_path / "wifi.txt").write_bytes((SECRET + end).encode(encoding))
    profile = load(FROM_FILE)
    assert board_files(profile, "MicroPython") == {"sk6812_wifi.txt": SECRET.encode()}
    assert "hunter" not in compile_profile(profile) + repr(profile)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("hunter22 ", "ends with a space"),  # From cmd's `echo hunter22 > wifi.txt`.
        ("hunter\xa022", "an invisible character"),
        ("hunter22e\u0301", "an accent"),
        ("'hunter22'", "a quote"),
        ("hunter 22 \xe9'", None),
    ],
)
def test_what_is_seldom_meant_in_a_name_or_password_is_kept_with_a_warning(
    load, tmp_path, text, words
):
    (tmp_path / "wifi.txt").write_bytes(text.encode() + b"\r\n")
    profile = load(FROM_FILE.replace("home", text))
    assert profile.sections["receiver"]["wifi"] == text
    assert board_files(profile, "MicroPython") == {"sk6812_wifi.txt": text.encode()}
    assert [words in warning for warning in profile.warnings] == ([True, True] if words else [])
    assert "hunter" not in str(profile.warnings).replace(str(tmp_path), "")


def test_a_password_in_place_of_its_files_name_reaches_no_board_or_bundle(load):
    profile = load('wifi = "home"\npassword_file = "hunter22"')
    assert "hunter" not in compile_profile(profile) + repr(profile)


def test_the_password_may_come_from_the_environment(load, monkeypatch):
    profile = load('wifi = "home"')
    with pytest.raises(InputError, match="password_file, or set SK6812_WIFI_PASSWORD"):
        board_files(profile, "MicroPython")
    monkeypatch.setenv("SK6812_WIFI_PASSWORD", SECRET)
    assert board_files(profile, "CircuitPython") == {"sk6812_wifi.txt": SECRET.encode()}


@pytest.mark.parametrize("text", ["", "hunter2", "home\nhunter22", "hunter22" * 9])
def test_what_cannot_be_a_password_is_refused_and_not_repeated(load, tmp_path, text):
    (tmp_path / "wifi.txt").write_text(text)
    with pytest.raises(InputError, match="must hold only the password") as error:
        board_files(load(FROM_FILE), "MicroPython")
    assert "hunter" not in str(error.value).replace(str(tmp_path), "")


def test_an_open_network_gets_an_empty_password(load):
    profile = load('wifi = "cafe"\nopen_network = true')
    assert board_files(profile, "MicroPython") == {"sk6812_wifi.txt": b""}
