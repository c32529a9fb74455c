"""Text, clocks and their fonts in a profile."""

from pathlib import Path

import pytest

from sk6812.font import Font
from sk6812_tools.errors import InputError
from sk6812_tools.profiles import load_profile
from support.lettering import GLYPHS, bdf, font_file, written
from support.pages import blocks

HEAD = """
board = "pico"
strips.sign = { pin = 2, count = 256, order = "RGB" }
layouts.panel = { kind = "matrix", width = 32, height = 8 }
[player]
"""
PLAY = "from sk6812.player import open_player\nopen_player().run(100)"


def profile_file(tmp_path, text):
    font_file(tmp_path, characters="A😀")
    (tmp_path / "profile.toml").write_text(HEAD + text, "utf-8")
    return tmp_path / "profile.toml"


def shown(run):
    marks = "".join("#" if any(color) else "." for color in run.frames[-1])
    return [marks[at : at + 32] for at in range(0, 256, 32)]


@pytest.mark.parametrize("font", ["test.bdf", "Test.BDF", "test.font"])
def test_a_font_file_reaches_the_pin(sk6812_sim, tmp_path, font):
    text = f'effect = "text"\ntext = "A😀"\nfont = "{font}"\nAlign = "Left"\nvalign = "bottom"'
    run = sk6812_sim.exec(PLAY, profile=profile_file(tmp_path, text))
    assert shown(run) == ["." * 32] * 3 + [
        row.ljust(32, ".") for row in (".#..#.#", "#.#", "###.###", "#.#", "")
    ]


def test_the_clock_shows_the_simulated_time(sk6812_sim, tmp_path):
    path = profile_file(tmp_path, 'effect = "clock"\nfont = "Medium"\ntwelve_hour = "yes"')
    run = sk6812_sim.exec(PLAY, profile=path, clock="22:41")
    assert shown(run) == written("medium", "10:41", 5, 0, 32, 8)


@pytest.mark.parametrize(
    ("effect", "kept"), [('effect = "text"\ntext = "je\u0301"', "jé"), ('effect = "clock"', "07:")]
)
def test_only_what_the_effect_needs_is_converted(tmp_path, effect, kept):
    characters = "Ajé0123456789:"
    (tmp_path / "all.bdf").write_text(bdf(dict.fromkeys(characters, GLYPHS["A"])))
    profile = load_profile(profile_file(tmp_path, f'{effect}\nfont = "all.bdf"'))
    (media,) = profile.media.values()
    (tmp_path / "kept.font").write_bytes(media.data)
    assert set("Ajé07:") - set(Font(tmp_path / "kept.font").missing(characters)) == set(kept)
    assert profile.warnings == []


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ('effect = "text"\ntext = "5 €\\n中€"', 'player.text: the font lacks "€中"'),
        ('effect = "text"\ntext = "Axy"\nfont = "test.bdf"', 'player.font: the font lacks "xy"'),
        ('effect = "clock"\nfont = "test.font"', 'player.font: the font lacks "0123456789:"'),
    ],
)
def test_characters_that_the_font_lacks_are_warned_of(tmp_path, text, warning):
    (found,) = load_profile(profile_file(tmp_path, text)).warnings
    assert warning in found


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('font = "smal"', r'font: "smal" is no font, .*did you mean "small"'),
        ("font = 8", "font: expected text"),
        ('font = "tset.bdf"', r'font: there is no file .*did you mean "test.bdf"'),
        ('font = "profile.toml"', r'font: "profile.toml": is not a BDF font'),
        ('font = "cut.font"', r'font: "cut.font" is damaged or cut short'),
        ('align = "centre"', r'align: unknown align "centre"; did you mean "center"'),
        ("scale = 0", "scale: scale 0 out of range"),
        ("secnds = true", 'secnds: unknown key; did you mean "seconds"'),
    ],
)
def test_a_mistake_is_named_by_its_key(tmp_path, line, message):
    (tmp_path / "cut.font").write_bytes(Path(font_file(tmp_path)).read_bytes()[:-1])
    with pytest.raises(InputError, match=rf"player\.{message}"):
        load_profile(profile_file(tmp_path, f'effect = "clock"\n{line}'))


@pytest.mark.parametrize("code", blocks("text.md", "python"), ids=lambda _: "")
def test_the_manuals_programs_light_the_matrix(sk6812_sim, code):
    assert any(map(any, sk6812_sim.exec(code).frames[-1]))


def test_the_manuals_profile_plays(sk6812_sim, tmp_path):
    (tmp_path / "profile.toml").write_text(blocks("text.md", "toml")[0])
    run = sk6812_sim.exec(PLAY.replace("100", "1200"), profile=tmp_path / "profile.toml")
    assert any(map(any, run.frames[-1]))
