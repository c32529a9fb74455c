"""Layers in a profile, from its text to the pin."""

import pytest

from sk6812_tools.errors import InputError
from sk6812_tools.profiles import compile_profile, load_profile

HEAD = """
board = "pico"
strips.sign = { pin = 2, count = 4, order = "RGB" }
layouts.panel = { kind = "matrix", width = 2, height = 2, serpentine = true }
"""
BLUE = '{ name = "solid", color = "blue" }'
RED = '{ name = "solid", color = "red", area = [0, 1, 1, 1], mode = "add" }'
PLAY = "from sk6812.player import open_player\nopen_player().run(1200)"


def written(tmp_path, text):
    path = tmp_path / "profile.toml"
    path.write_text(HEAD + text)
    return path


@pytest.mark.parametrize(
    "text",
    [
        f"[player]\nlayers = [{BLUE}, {RED}]",
        f'[player]\neffect = "layers"\nlayers = [{BLUE}, {RED}]',
        f'[player]\neffects = [{{ name = "layers", layers = [{BLUE}, {RED}] }}]',
        f"[player.zones.panel]\nlayers = [{BLUE}, {RED}]",
        """[[Player.Layers]]\nname = "Solid"\ncolor = "blue"\n[[Player.Layers]]\neffect = "solid"
        Color = "#f00"\nAREA = ["0", 1.0, 1, 1]\nMode = "Add"\nopacity = "1"\nopaque = "no" """,
        f'[player]\nfile = "mine.py"\nlayers = [{{ name = "layers", layers = ["Blue"] }}, {RED}]',
        f'[player]\nfile = "mine.py"\neffect = "Scene"\nlayers = ["Blue", {RED}]',
    ],
)
def test_each_way_to_write_layers_reaches_the_pin(sk6812_sim, tmp_path, text):
    (tmp_path / "mine.py").write_text(
        "class Blue:\n def __init__(self, strip): self.strip = strip\n"
        " def draw(self, time_ms): self.strip.fill(0x0000FF)\n"
        "from sk6812.effects import Layers\nclass Scene(Layers): pass\n"
    )
    run = sk6812_sim.exec(PLAY, profile=written(tmp_path, text))
    # The bottom left of a serpentine matrix is its last LED.
    assert run.frames[-1] == [(0, 0, 255)] * 3 + [(255, 0, 255)]


def test_a_key_that_the_layer_and_its_effect_both_have_is_refused(tmp_path):
    (tmp_path / "mine.py").write_text(
        "class Mist:\n def __init__(self, strip, mode): pass\n def draw(self, time_ms): pass"
    )
    text = '[player]\nfile = "mine.py"\nlayers = [{ name = "mist", Mode = "add" }]'
    with pytest.raises(InputError, match="mode: is a key of the layer, and an option of Mist"):
        load_profile(written(tmp_path, text))


def test_an_older_library_would_refuse_the_profile(tmp_path):
    profile = load_profile(written(tmp_path, '[player]\nlayers = ["fire"]'))
    assert "FORMAT = 4" in compile_profile(profile)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("layers = []", "player.layers: missing; list them from the bottom up"),
        ('effect = "layers"', "player.layers: missing"),
        ('layers = "fire"', "player.layers: expected a list"),
        (
            'layers = ["fire", "fyre"]',
            'player.layers.2: unknown effect "fyre"; did you mean "fire"',
        ),
        ('layers = [{ name = "fire", mode = "ad" }]', 'layers.1.mode: unknown mode "ad"; did you'),
        ('layers = [{ name = "fire", opacity = 50 }]', "layers.1.opacity: 50 is out of range"),
        ('layers = [{ name = "fire", opacty = 1 }]', 'did you mean "opacity"'),
        ('layers = [{ name = "fire", area = [0, 1] }]', "layers.1.area: area is .x, y, width"),
        ('layers = [{ name = "fire", key = "#01000000" }]', "layers.1.key: .*white"),
        ('layers = [{ name = "fire", height = 8 }]', "layers.1.height: height 8 out of range"),
        ('layers = ["fire"]\neffects = ["comet"]', "player.layers: list it in effects"),
        ("layers = [" + '"fire", ' * 17 + "]", "player.layers: too many layers; use at most 16"),
        ("layers = " + '[{ name = "layers", layers = ' * 3 + '["fire"]' + "}]" * 3, "nest over 3"),
    ],
)
def test_a_mistake_is_named_by_its_key(tmp_path, line, message):
    with pytest.raises(InputError, match=message):
        load_profile(written(tmp_path, f"[player]\n{line}"))
