"""The simulator's warning of a misspelled attribute."""

import warnings

import pytest

from sk6812_tools.sim import near_misses
from sk6812_tools.sim.near_misses import NearMissWarning

SET_UP = """\
from sk6812 import Strip
from sk6812.effects import Comet
from sk6812.layout import Matrix
from sk6812.player import Player
from sk6812.power import Supply
strip = Strip(2, 16)
matrix = Matrix(strip, 4, 4)
comet = Comet(strip)
supply = Supply(500)
player = Player(strip)
"""
SLIPS = {
    "strip.brightnes": "brightness",
    "strip.Brightness": "brightness",
    "strip.BRIGTHNESS": "brightness",
    "strip.gama": "gamma",
    "strip.whitepoint": "white_point",
    "strip.Order": "order",
    "lanes.dithering": "dither",
    "matrix.levle": "level",
    "comet.colour": "color",
    "comet.period": "period_ms",
    "supply.max_mA": "max_ma",
    "player.FPS": "fps",
}


def heard(sk6812_sim, code, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        run = sk6812_sim.exec(SET_UP + code, **options)
    return run, [(w.lineno, str(w.message)) for w in caught if w.category is NearMissWarning]


def test_each_slip_is_named_once_with_its_line_and_is_still_stored(sk6812_sim):
    code = "from sk6812.parallel import Parallel\nlanes = Parallel.on_pins([4, 5], [2, 2])\n"
    code += "for _ in range(3):\n" + "".join(f"    {slip} = 7\n" for slip in SLIPS)
    run, found = heard(sk6812_sim, code)
    first_line = SET_UP.count("\n") + 4
    assert [(line, text.rpartition(" ")[2]) for line, text in found] == [
        (line, f"{name!r}?") for line, name in enumerate(SLIPS.values(), first_line)
    ]
    assert run.globals["strip"].brightnes == 7


def test_a_programs_own_attributes_pass_in_silence(sk6812_sim):
    own = "name pin count channel border shown old_brightness brightness2 _gamma mode state n bus"
    code = "".join(f"strip.{name} = matrix.{name} = 1\n" for name in own.split())
    code += """
class Mine(Strip):
    levels = ()
    def __init__(self):
        self.gammas = [1]
        super().__init__(7, 1)
mine = Mine()
mine.levels = mine.gammas = [2]
strip.brightness, comet.color, player.fps, supply.max_ma = 0.5, 255, 20, 400
player.play(comet)
player.run(100)
"""
    assert heard(sk6812_sim, code)[1] == []


def test_a_helper_function_is_no_subclass(sk6812_sim):
    code = "def dim(s):\n def inner(t):\n  t.gama = 1\n s.levl = 0\n inner(s)\ndim(strip)"
    assert len(heard(sk6812_sim, code)[1]) == 2


def test_watching_takes_none_of_the_boards_time(sk6812_sim, monkeypatch):
    code = "strip.brightnes = comet.colour = 1\nplayer.play(comet)\nplayer.run(100)"
    watched, found = heard(sk6812_sim, code, cpu="board")
    monkeypatch.setattr(near_misses, "watch", lambda *_: None)
    plain, none = heard(sk6812_sim, code, cpu="board")
    assert (len(found), none) == (2, [])
    assert watched.times_ms and watched.times_ms == plain.times_ms


@pytest.mark.parametrize("firmware", ["micropython", "circuitpython"])
def test_run_names_the_file_and_still_passes(cli, tmp_path, monkeypatch, firmware):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "dim.py").write_text("def dim(strip):\n    strip.brightnes = 0.1\n")
    (tmp_path / "main.py").write_text(
        "import dim, sk6812\ns = sk6812.Strip(2, 1)\ndim.dim(s)\ns.show()\n"
    )
    result = cli("run", "main.py", "--firmware", firmware)
    assert (result.code, result.err) == (
        0,
        "warning: dim.py, line 2: Strip has no attribute 'brightnes'; did you mean 'brightness'?\n",
    )
