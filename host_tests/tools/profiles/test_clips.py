"""The effect "clip" in a profile: what is converted, and the times that the player gets."""

import numpy as np
import pytest

from sk6812_tools.clips import limits
from sk6812_tools.clips.format import decode, describe, encode
from sk6812_tools.errors import InputError
from sk6812_tools.profiles import load_profile
from support.media import art, fseq, saved, show
from support.pages import blocks

STRIP = 'board = "pico-w"\nstrips.all = { pin = 2, count = 6 }\n'
SHOW = show(8, 36)
PIXELS = SHOW.reshape(8, 12, 3)
SEQUENCE = '{ name = "clip", file = "show.fseq" }'


@pytest.fixture
def load(tmp_path):
    frames = [art(3, 2, seed) for seed in range(3)]
    files = {
        "show.fseq": fseq(SHOW, 25, packing="zstd"),
        "short.gif": saved(frames, "GIF", duration=100),
        "long.gif": saved(frames, "GIF", duration=2100),
        "still.png": saved(frames[0]),
        "done.clip": encode([(frame[:6], 50) for frame in PIXELS], width=6, height=1),
        "white.clip": encode([(SHOW[:6, :4], 50)], width=6, height=1, channels=4),
        "slow.gif": saved(frames, "GIF", duration=1000),
        "pause.fseq": fseq(np.zeros((40, 18)) + 1, 50),
        "steps.fseq": fseq(np.repeat(SHOW, 20, axis=0), 50),
        "cut.fseq": fseq(SHOW)[:-1],
        **{f"{step}.fseq": fseq(SHOW, step) for step in (10, 15, 20, 33, 40, 50, 100)},
    }
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)

    def load(text, head=STRIP):
        (tmp_path / "p.toml").write_text(head + text, "utf-8")
        return load_profile(tmp_path / "p.toml")

    return load


def clip(file, more=""):
    return f'{{ name = "clip", file = "{file}"{more and ", "}{more} }}'


def layers(*effects):
    return f'{{ name = "layers", layers = [{", ".join(effects)}] }}'


def entries(profile, zone=0):
    return profile.sections["player"]["zones"][zone][1]


def data_of(profile, entry):
    return profile.media[entry["file"].removeprefix("/")].data


def frames_of(profile, entry):
    return np.array([pixels for pixels, _ in decode(data_of(profile, entry))])


@pytest.mark.parametrize(
    "text",
    [
        '[player]\neffect = "clip"\nfile = "show.fseq"\nstart_channel = 4',
        '[player]\nEffect = "Clip"\nFile = "SHOW.FSEQ"\nStart-Channel = "4"',
        'player.effect = { name = "clip", file = "show.fseq", start_channel = 4 }',
        'player.effects = [{ name = "clip", file = "show.fseq", start_channel = 4 }]',
        '[player.zones.all]\neffect = "clip"\nfile = "show.fseq"\nstart_channel = 4',
    ],
)
def test_each_way_to_name_a_sequence(load, text):
    profile = load(text)
    (entry,) = entries(profile)
    assert np.array_equal(frames_of(profile, entry), PIXELS[:, 1:7])
    assert entry.keys() == {"name", "file", "fade_ms", "duration_ms"} and not profile.warnings


def test_a_receiver_falls_back_on_a_clip(load):
    profile = load(f"receiver.effect = {SEQUENCE}")
    name, options = profile.sections["receiver"]["effect"]
    assert name == "clip" and options.keys() == {"file"}
    assert np.array_equal(frames_of(profile, options), PIXELS[:, :6])


def test_a_layer_is_fitted_to_its_area(load):
    profile = load(
        'layouts.sign = { kind = "matrix", width = 3, height = 2 }\n[player]\neffect = "layers"\n'
        'layers = [{ name = "clip", file = "still.png", area = [1, 0, 2, 2] }]'
    )
    header = describe(data_of(profile, entries(profile)[0]["layers"][0]))
    assert (header.width, header.height) == (2, 2)


def test_a_python_file_beside_effect_clip_is_still_the_users_own(load, tmp_path):
    (tmp_path / "mine.py").write_text(
        "class Clip:\n def __init__(self, strip): pass\n def draw(self, time_ms): pass\n"
    )
    profile = load('player = { effect = "clip", file = "mine.py" }')
    assert profile.sections["player"]["modules"] == {"Clip": "mine"} and not profile.media


@pytest.mark.parametrize(
    ("file", "more", "times"),
    [
        ("show.fseq", "", {"duration_ms": 200, "fade_ms": 0, "repeat": False}),
        ("done.clip", "", {"duration_ms": 400, "fade_ms": 0, "repeat": False}),
        (
            "show.fseq",
            ", start_ms = 50, fade_ms = 9",
            {"duration_ms": 150, "fade_ms": 9, "repeat": False, "start_ms": 50},
        ),
        ("show.fseq", ", duration_ms = 900", {"duration_ms": 900, "fade_ms": 0}),
        ("long.gif", "", {"duration_ms": 6300}),
        ("short.gif", "", {"duration_ms": 5100}),
        ("still.png", "", {}),
    ],
)
def test_an_entry_takes_its_clips_times(load, file, more, times):
    entry, fire = entries(
        load(f'player.effects = [{{ name = "clip", file = "{file}"{more} }}, "fire"]')
    )
    assert entry == {"name": "clip", "file": entry["file"], **times} and fire == {"name": "fire"}


def test_the_players_own_times_come_first(load):
    profile = load(f"player = {{ duration_ms = 7, fade_ms = 3, fps = 9, effect = {SEQUENCE} }}")
    assert entries(profile)[0].keys() == {"name", "file"}
    assert profile.sections["player"]["fps"] == 9


def test_a_lone_clip_ends_if_the_player_does_not_repeat(load):
    (entry,) = entries(load('player = { effect = "clip", file = "show.fseq", repeat = false }'))
    assert entry["repeat"] is False


@pytest.mark.parametrize(
    ("effects", "fps"),
    [
        (["show.fseq"], 40),
        (["50.fseq"], 20),
        (["50.fseq", "100.fseq"], 20),
        (["100.fseq"], 20),
        (["40.fseq"], 25),
        (["done.clip"], 20),
        (["10.fseq"], 100),
        (["50.fseq", "fire"], 40),
        (["100.fseq", "fire"], 50),
        (["20.fseq", "show.fseq"], 50),
        (["33.fseq"], 50),
        (["15.fseq"], 67),
        (["short.gif"], 50),
        (["still.png"], 50),
    ],
)
def test_the_frame_rate_suits_the_clips(load, effects, fps):
    listed = [f'{{ name = "clip", file = "{it}" }}' if "." in it else f'"{it}"' for it in effects]
    assert load(f"player.effects = [{', '.join(listed)}]").sections["player"]["fps"] == fps


@pytest.mark.parametrize(
    ("effects", "fps"),
    [
        ([clip("still.png", "duration_ms = 250"), clip("slow.gif", "duration_ms = 2000")], 50),
        ([clip("slow.gif")], 50),
        ([clip("50.fseq"), clip("still.png", "duration_ms = 300")], 40),
        ([clip("50.fseq", "duration_ms = 250")], 20),
        ([clip("50.fseq", "duration_ms = 75")], 40),
        ([clip("50.fseq", "duration_ms = 60")], 50),
        ([clip("50.fseq", "start_ms = 25, duration_ms = 100")], 40),
        ([clip("50.fseq", "fade_ms = 100")], 40),
        ([layers(clip("50.fseq"), layers(clip("100.fseq")))], 20),
        ([layers(clip("50.fseq"), clip("100.fseq", "start_ms = 425"))], 40),
        ([layers(clip("50.fseq"), layers('"fire"'))], 40),
        ([layers(clip("100.fseq"), clip("slow.gif"))], 50),
    ],
)
def test_a_low_rate_is_for_sequences_alone_and_meets_every_stated_time(load, effects, fps):
    profile = load(f"player = {{ fade_ms = 0, effects = [{', '.join(effects)}] }}")
    assert profile.sections["player"]["fps"] == fps


def test_one_zones_sequence_does_not_slow_another_zone(load):
    profile = load(
        f"[player]\nfade_ms = 0\nzones.all.effect = {clip('100.fseq')}\n"
        f"zones.other = {{ duration_ms = 20, effects = [{clip('100.fseq')}] }}",
        STRIP + "strips.other = { pin = 3, count = 6 }\n",
    )
    assert profile.sections["player"]["fps"] == 50


@pytest.mark.parametrize(
    ("source", "times", "fps"),
    [
        ("pause.fseq", {"duration_ms": 2000, "fade_ms": 0, "repeat": False}, 20),
        ("steps.fseq", {"duration_ms": 8000, "fade_ms": 0, "repeat": False}, 20),
        ("short.gif", {"duration_ms": 5100}, 50),
        ("still.png", {}, 50),
    ],
)
def test_a_converted_clip_has_the_times_of_its_source(load, cli, tmp_path, source, times, fps):
    out = str(tmp_path / "made.clip")
    assert cli("convert", str(tmp_path / source), "--pixels", "6", "-o", out).code == 0
    for file in (source, "made.clip"):
        profile = load(f"player.effects = [{clip(file)}, {clip('100.fseq')}]")
        entry = entries(profile)[0]
        assert entry == {"name": "clip", "file": entry["file"], **times}
        assert profile.sections["player"]["fps"] == fps


def test_layers_take_the_times_of_their_longest_sequence(load):
    inner = layers(clip("100.fseq", "start_ms = 400"), clip("50.fseq"), clip("long.gif"))
    entry, _ = entries(load(f'player.effects = [{layers(SEQUENCE, inner)}, "fire"]'))
    assert (entry["duration_ms"], entry["fade_ms"]) == (400, 0) and "repeat" not in entry
    shorter, inner = entry["layers"]
    repeats = [layer.get("repeat", True) for layer in (shorter, *inner["layers"])]
    assert repeats == [True, False, False, True] and inner.keys() == {"name", "layers"}


def test_an_animation_in_a_layer_gives_no_times(load):
    entry, _ = entries(load(f'player.effects = [{layers(clip("long.gif"))}, "fire"]'))
    assert entry.keys() == {"name", "layers"} and entry["layers"][0].keys() == {"name", "file"}


@pytest.mark.parametrize(
    ("player", "own", "repeats"),
    [("false", "", False), ("true", "", True), ("false", "repeat = true", True)],
)
def test_a_sequence_in_a_layer_ends_if_the_player_does_not_repeat(load, player, own, repeats):
    listed = f"{clip('show.fseq', own)}, {clip('short.gif')}"
    (entry,) = entries(load(f"player = {{ repeat = {player}, layers = [{listed}] }}"))
    assert [layer.get("repeat", True) for layer in entry["layers"]] == [repeats, True]


@pytest.mark.parametrize("value", ["3", "[1, 2]", "[]"])
def test_an_own_effects_option_called_layers_is_left_alone(load, tmp_path, value):
    (tmp_path / "mine.py").write_text(
        "class Cake:\n def __init__(self, strip, layers): pass\n def draw(self, time_ms): pass\n"
    )
    effects = f'[{{ name = "Cake", layers = {value} }}, {clip("50.fseq")}]'
    profile = load(f'player = {{ file = "mine.py", fade_ms = 0, effects = {effects} }}')
    assert entries(profile)[0].keys() == {"name", "layers"}
    assert profile.sections["player"]["fps"] == 40


@pytest.mark.parametrize(
    "text",
    [
        'player.effect = "FILE"',
        'player.effects = ["fire", "FILE"]',
        'player.effects = [{ name = "FILE" }]',
        'player.layers = ["FILE"]',
        'player.zones.all.effect = "FILE"',
        'receiver.effect = "FILE"',
        'player.file = "FILE"',
        'player = { effects = ["clip"], file = "FILE" }',
        'player = { effect = "clip", file = ["FILE", "50.fseq"] }',
        'player = { effect = "clip", file = ["mine.py", "FILE"] }',
        'player.zones.all = { effect = "clip", file = ["FILE"] }',
    ],
)
@pytest.mark.parametrize("file", ["show.fseq", "Short.GIF"])
def test_a_file_in_the_wrong_place_is_shown_the_right_one(load, text, file):
    with pytest.raises(InputError) as caught:
        load(text.replace("FILE", file))
    assert f'{{ name = "clip", file = "{file}" }}' in str(caught.value)


@pytest.mark.parametrize(
    ("name", "content", "leds"),
    [
        (
            "ledmap.json",
            '{"width": 3, "height": 2, "map": [5, -1, 4, 1, 2, -1]}',
            [5, None, 4, 1, 2, None],
        ),
        ("tree.csv", "0,0\n1,5\n2,1\n3,7\n4,2\n5,0\n", range(6)),
    ],
)
def test_on_a_map_each_led_gets_the_channels_of_its_number(load, tmp_path, name, content, leds):
    (tmp_path / name).write_text(content)
    profile = load(f'layouts.m = {{ kind = "map", file = "{name}" }}\nplayer.effect = {SEQUENCE}')
    expected = [[0, 0, 0] if led is None else PIXELS[0, led].tolist() for led in leds]
    assert frames_of(profile, entries(profile)[0])[0].tolist() == expected


def test_a_converted_clip_goes_as_it_is(load, tmp_path):
    profile = load('player = { effect = "clip", file = "done.clip" }')
    assert data_of(profile, entries(profile)[0]) == (tmp_path / "done.clip").read_bytes()


def test_a_board_file_is_not_brought(load):
    profile = load('player = { effect = "clip", board_file = "/sd/show.clip" }')
    assert entries(profile) == [{"name": "clip", "file": "/sd/show.clip", "fade_ms": 0}]
    assert not profile.media and profile.media_effects == {"clip"}


def test_the_same_file_and_options_convert_once_and_all_share_the_limits(load, monkeypatch):
    monkeypatch.setattr(limits, "CLIP_FRAMES", limits.CLIP_FRAMES._replace(most=15))
    head = STRIP + "strips.other = { pin = 3, count = 6 }\n"
    assert len(load(f"player.effects = [{SEQUENCE}, {SEQUENCE}]", head).media) == 1
    other = '{ name = "clip", file = "show.fseq", start_channel = 2 }'
    with pytest.raises(
        InputError, match=r"effects\.2\.file: .* brings the total to over 15 frames"
    ):
        load(f"player.effects = [{SEQUENCE}, {other}]", head)


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        ('file = "show.fseq"\nstart_channel = 31', "channels 1 to 36, which reach only 2 of the 7"),
        ('file = "done.clip"', "made for 6 by 1 pixels, and not 7 by 1"),
    ],
)
def test_a_doubt_is_a_warning(load, keys, warning):
    (found,) = load(f'[player]\neffect = "clip"\n{keys}', STRIP.replace("6", "7")).warnings
    assert "player.file: " in found and warning in found


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("", "player: a clip needs a file"),
        (
            'file = "shwo.fseq"',
            'player.file: there is no file "shwo.fseq".*did you mean "show.fseq"',
        ),
        ('file = "cut.fseq"', 'player.file: "cut.fseq": this sequence is cut short'),
        ('file = "p.toml"', "no sequence or picture"),
        ('file = "show.fseq"\nstart_channel = 0', "player.start_channel: 0 is out of range"),
        ('file = "show.fseq"\nstart_channel = 37', "so start_channel 37 is past its end"),
        ('file = "show.fseq"\nchannels = 5', "player.channels: 5 is out of range; use 3 to 4"),
        ('file = "show.fseq"\nstart_ms = 200', "player.start_ms: the clip lasts 200 ms"),
        ('file = "show.fseq"\nstart_ms = -1', "player.start_ms: .*out of range"),
        ('file = "show.fseq"\nstartchanel = 1', 'did you mean "start_channel"'),
        ('file = "still.png"\nfit = "fill"', 'player.fit: unknown fit "fill"'),
        ('file = "done.clip"\nto_ms = 5', "to_ms means nothing to a clip that is already"),
        ('file = "white.clip"', "it has white, and these LEDs have none"),
        ('board_file = "/sd/show.fseq"', "player.board_file: .* sk6812 convert makes one"),
        ('board_file = "/sd/a.clip"\nfit = "cover"', "player.fit: a board_file is already"),
        ('board_file = "/sd/a.clip"\nfile = "done.clip"', "cannot stand beside board_file"),
    ],
)
def test_a_mistake_is_named(load, keys, message):
    with pytest.raises(InputError, match=message):
        load(f'[player]\neffect = "clip"\n{keys}')


@pytest.mark.parametrize("text", blocks("clips.md", "toml"), ids=lambda text: str(len(text)))
def test_the_manuals_profiles_load(load, tmp_path, text):
    (tmp_path / "show.fseq").write_bytes(fseq(show(20, 1500)))
    (tmp_path / "heart.gif").write_bytes((tmp_path / "short.gif").read_bytes())
    (tmp_path / "logo.png").write_bytes((tmp_path / "still.png").read_bytes())
    profile = load(text, head="")
    assert profile.media_effects == {"clip"} and not profile.warnings
