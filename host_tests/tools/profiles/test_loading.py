"""Profiles: what is accepted, what is refused and in which words."""

import contextlib
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sk6812_tools.errors import InputError
from sk6812_tools.profiles import compile_profile, load_profile

CLEAN = """\
board = "pico"

[strips.desk]
pin = "GP5"
count = 60
variant = "SK6812RGBW"
order = "GRBW"
max_ma = 1500
dither = true
"""
DESK = ("desk", 5, 60, {"variant": "SK6812RGBW", "order": "GRBW", "max_ma": 1500, "dither": True})


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    path = tmp_path_factory.mktemp("profiles") / "my.toml"

    def run(content):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_profile(path)

    return run


def compiled(profile):
    module = {}
    exec(compile_profile(profile), {"__builtins__": {}}, module)
    return module


def strip(lines, board="pico"):
    return f'board = "{board}"\n[strips.desk]\n' + lines.replace("; ", "\n") + "\n"


SAVED = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "powershell": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "ansi": ("# Küche\n" + CLEAN).encode("cp1252"),
    "upper": CLEAN.upper(),
    "lower": CLEAN.lower(),
    "title": CLEAN.title(),
    "from a web page": CLEAN.replace(" ", "\xa0"),
    "version": "version = 1\n" + CLEAN,
    "gpio5": CLEAN.replace("GP5", "gpio5"),
    "bare pin": CLEAN.replace('"GP5"', "5"),
    "quoted": CLEAN.replace("60", '"60"').replace("1500", '" 1500"').replace("true", '"yes"'),
    "floats": CLEAN.replace("60", "60.0"),
    "hyphens": CLEAN.replace("max_ma", "max-mA").replace("SK6812RGBW", "SK6812-RGBW"),
    "full name": CLEAN.replace("pico", "Raspberry Pi Pico"),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_profile_as_people_save_it_gives_the_clean_result(load, form):
    module = compiled(load(SAVED[form]))
    assert (module["FORMAT"], module["BOARD"], module["STRIPS"]) == (1, "pico", (DESK,))


def many(count, board):
    tables = (f"[strips.s{pin}]\npin = {pin}\ncount = 1\n" for pin in range(count))
    return f'board = "{board}"\n' + "".join(tables)


ONE = "pin = 2; count = 9; "
SUPPLY = "[supplies.psu]; max_ma = "
REFUSED = [
    (strip("pin = 25; count = 1"), "strips.desk.pin: GPIO 25 is reserved: .*LED; use .*0-22"),
    (strip("pin = 34; count = 1", "esp32-devkitc"), "strips.desk.pin: .* input-only; use"),
    (strip("pin = 40; count = 1"), "strips.desk.pin: .* does not bring out GPIO 40; use"),
    (strip('pin = "ADC7"; count = 1'), 'strips.desk.pin: .* no pin "ADC7"; did you mean'),
    (strip("pin = true; count = 1"), "strips.desk.pin: expected a number"),
    (strip("pin = 4; count = 1", "feather-rp2040"), 'strips.desk.pin: .* write "D4"'),
    (strip(ONE + '[strips.b]; pin = "gp2"; count = 1'), 'strips.b.pin: .* carries strip "desk"'),
    (strip(ONE + "power_pin = 2"), "strips.desk.power_pin: GPIO 2 already carries"),
    (strip(ONE + "power_active_high = false"), "strips.desk.power_active_high: .* add power_pin"),
    (many(9, "pico"), "strips: these strips need 9 state machines, .* has 8; join"),
    (many(8, "pico-w"), "strips: .* has 7 beside Wi-Fi"),
    (many(13, "pico-2"), "strips: .* has 12"),
    (strip(ONE + "brigthness = 1"), 'strips.desk.brigthness: .* did you mean "brightness"'),
    (strip(ONE, "picow2"), 'board: unknown board "picow2"; did you mean "pico-'),
    (strip(ONE + 'variant = "SK6821RGBW"'), 'strips.desk.variant: .* did you mean "SK6812RGBW"'),
    (strip(ONE + 'order = "RGG"'), "strips.desk.order: "),
    (strip(ONE + 'backend = "spy"'), 'strips.desk.backend: .* did you mean "spi"'),
    (
        strip('pin = 4; count = 1; backend = "pio"', "esp32-devkitc"),
        "strips.desk.backend: .*no PIO",
    ),
    (strip("pin = 2"), "strips.desk.count: missing"),
    (strip("pin = 2; count = 0"), "strips.desk.count: 0 is out of range; use 1 to 65535"),
    (strip("pin = 2; count = 1.5"), "strips.desk.count: expected a whole number"),
    (strip(ONE + "brightness = 128"), "strips.desk.brightness: .*out of range"),
    (strip(ONE + "brightness = true"), "strips.desk.brightness: expected a number"),
    (strip(ONE + "gamma = nan"), "strips.desk.gamma: expected a number"),
    (strip(ONE + "level = 2026-01-01"), "strips.desk.level: expected a number"),
    (strip(ONE + "max_ma = 5"), "strips.desk.max_ma: .*idle"),
    (strip(ONE + 'white = "exact"'), "strips.desk.white: .*white channel"),
    (strip(ONE + 'dither = "often"'), "strips.desk.dither: expected true or false"),
    (strip(ONE + 'supply = "pus"; ' + SUPPLY + "500"), 'strips.desk.supply: .* mean "psu"'),
    (strip(ONE + 'supply = "psu"; ' + SUPPLY + "5"), "supplies.psu.max_ma: .*idle"),
    (strip(ONE + 'supply = "psu"; max_ma = 50'), "strips.desk.supply: .* remove the strip's"),
    (strip("pin = 21; lanes = 3; count = 1"), "strips.desk.lanes: GPIO 23 is reserved"),
    (strip("pins = [1, 1]; count = 1"), "strips.desk.pins: GPIO 1 already carries"),
    (strip("pins = [1, 2]; count = [5]"), "strips.desk.count: 1 lengths for 2"),
    (strip('pins = [1, 2]; count = 5; backend = "spi"'), "strips.desk.backend: lanes"),
    (strip("pins = [4, 5]; count = 1", "esp32-devkitc"), "strips.desk.pins: lanes need the PIO"),
    (strip("pins = [0, 2, 4, 6, 8, 10, 12, 14, 16]; count = 1"), "strips: .* need 9"),
    ('board = "pico"', "strips: there is no strip"),
    ('board = "pico"\n[strips]\npin = 2', r"strips.pin: .*\[strips.NAME\]"),
    ('board = "pico"\n[strip.desk]', 'strip: unknown key; did you mean "strips"'),
    (strip(ONE + "[strips.DESK]; pin = 3"), "strips.DESK: differs .* only in case"),
    ("", "board: missing"),
    ("version = 2\nfuture = 1", "version: .* up to version 1, not 2; upgrade"),
    ("board = “pico”", ".*straight quotes"),
    (strip("brightness = 0,5"), ".*line 3.* write numbers like"),
    (b"\x89PNG\x81\x8d", "not a text file"),
    ("#" * 1_000_001, "over 1,000,000 bytes"),
    ("board = " + "[" * 5000, ".*nested too deeply"),
]


@pytest.mark.parametrize(("text", "words"), REFUSED, ids=[words[:40] for _, words in REFUSED])
def test_a_mistake_is_named_with_its_file_key_and_remedy(load, text, words):
    with pytest.raises(InputError, match=f"my.toml: {words}"):
        load(text)


@pytest.mark.parametrize(
    "lines",
    [
        "[receiver]; password = hunter2",
        '[receiver]; password = "hunter2"',
        '[receiver]; wifi_password = "hunter2',
        '[receiver]; wifi = {name = "home", key = "hunter2"}',
        '[wifi]; psk = "hunter2"',
        "[receiver]; wifi_key = hunter2",
        "[receiver]; pw = hunter2",
        "[receiver]; password_file = hunter2",
        '[receiver]; wifi = ["home", hunter2]',
        "[receiver]; hunter2",
    ],
)
def test_a_password_written_into_a_profile_is_refused_and_not_repeated(load, lines):
    with pytest.raises(InputError) as error:
        load(strip(ONE + lines, "pico-w"))
    assert "hunter2" not in str(error.value)


def test_a_password_file_given_as_the_profile_is_not_repeated(tmp_path):
    (tmp_path / "wifi.txt").write_text("my=hunter2")
    with pytest.raises(InputError, match="line 1 is not valid TOML") as error:
        load_profile(tmp_path / "wifi.txt")
    assert "hunter2" not in str(error.value)


def test_a_strapping_pin_is_a_warning(load):
    profile = load(strip("pin = 12; count = 1", "esp32-devkitc"))
    assert profile.strips["desk"].pin == 12
    assert ["strips.desk.pin: GPIO 12 is a strapping" in text for text in profile.warnings] == [
        True
    ]


def test_all_26_header_pins_fit_a_pico_w_as_lanes(load):
    pins = [*range(23), 26, 27, 28]
    profile = load(strip(f"pins = {pins}; count = 10", "pico-w"))
    assert compiled(profile)["STRIPS"] == (("desk", pins, [10] * 26, {}),)


@given(st.text(st.characters(codec="utf-8", exclude_characters="\x7f"), min_size=1, max_size=20))
def test_any_name_stays_text_in_the_module(load, name):
    name = f"\"'\n{name}"
    profile = load(
        f'board = "pico"\n[strips.{json.dumps(name, ensure_ascii=False)}]\npin=2\ncount=1'
    )
    assert compile_profile(profile).isascii()
    assert [found.lower() for found in compiled(profile)["NAMES"]] == [name.lower()]


VALUES = st.recursive(
    st.sampled_from(["0", "-1", "0.5", "1e400", "9" * 30, "inf", "true", '""', '"x"', "07:32:00"]),
    lambda inner: (
        st.lists(inner, max_size=4).map(lambda items: f"[{', '.join(items)}]")
        | inner.map(lambda item: f"{{t0h_ns = {item}}}")
    ),
    max_leaves=5,
)
KEYS = (
    "pin pins lanes count variant order backend power_pin power_active_high supply brightness "
    "gamma level max_ma white white_die correction white_point dither keep_lit"
)


@pytest.mark.parametrize("key", KEYS.split())
def test_any_value_gives_a_module_or_an_input_error(load, key):
    @given(VALUES)
    def check(value):
        fields = {"pin": "2", "count": "3", "order": '"GRBW"', key: value}
        lines = "; ".join(f"{name} = {text}" for name, text in fields.items())
        with contextlib.suppress(InputError):
            assert compiled(load(strip(lines)))["NAMES"] == ("desk",)

    check()


@pytest.mark.parametrize("count", ["1.000", '"1.000"', "[30, 1.000]; lanes = 2"])
def test_a_count_that_may_hold_a_thousands_point_is_refused(load, count):
    with pytest.raises(InputError, match=r"count.*1\.000 is ambiguous; write 1 or 1000"):
        load(strip(f"pin = 2; count = {count}"))


def test_a_fraction_may_have_three_zeros(load):
    profile = load(strip("pin = 2; count = 5; gamma = 2.000; correction = [1.000, 0.5, 1]"))
    options = profile.strips["desk"].options
    assert (options["gamma"], options["correction"][0]) == (2, 1)
