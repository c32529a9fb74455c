"""The identify app, answered by a user who looks at a model of the LEDs and where they lie.

test_apps.py has its plain strips, and test_on_firmware.py a real REPL.
"""

import itertools
import tomllib

import pytest

from sk6812_tools.deploy.payload import apps
from sk6812_tools.profiles import compile_profile, load_profile
from sk6812_tools.sim import Simulator
from sk6812_tools.wire import Chain
from support.onlooker import User, solder

CORNERS = ["top-left", "top-right", "bottom-left", "bottom-right"]
WIRINGS = list(itertools.product(CORNERS, ["rows", "columns"], ["snake", "comb"]))
SIZES = [(5, 3), (3, 4), (2, 6), (4, 2), (4, 4)]
DESK = 'board = "pico"\n[strips.desk]\n'


@pytest.fixture
def simulator_with(tmp_path):
    def simulator_with(profile):
        (tmp_path / "profile.toml").write_text(profile)
        module = compile_profile(load_profile(tmp_path / "profile.toml"))
        simulator = Simulator("rp2040")
        simulator.importer.sources["sk6812_profile"] = module
        return simulator

    return simulator_with


@pytest.fixture
def identify(simulator_with, capsys):
    """Runs the app for a user, and returns what it printed."""

    def identify(user, profile=DESK + "pin = 2\ncount = 12"):
        def answer(question):
            sim.run_ms(1)
            return user.answer(question)

        with simulator_with(profile) as sim:
            sim.listen(2, user.chain)
            sim.importer.script_builtins["input"] = answer
            sim.run_file(apps()["identify"])
            sim.run_ms(1)
        assert not user.chain.colors.any()
        return capsys.readouterr().out

    return identify


def profile_lines(printed):
    return "\n".join(line for line in printed.splitlines() if " = " in line or line[:1] == "[")


def assert_right_picture(simulator_with, profile, user, name="matrix"):
    """Draws each cell's own x and y on the profile's matrix, and looks where they show."""
    with simulator_with(profile) as sim:
        chain = Chain(len(user.chain.colors), order=user.chain.order)
        sim.listen(2, chain)
        sim.exec(f"""
from sk6812 import open_layout
matrix = open_layout({name!r})
for x in range(matrix.width):
    for y in range(matrix.height):
        matrix[x, y] = x, y, 9
matrix.show()
matrix.wait()
""")
        sim.run_ms(1)
    shown = {pixel: tuple(chain.colors[pixel][:3]) for pixel in user.cells}
    assert shown == {pixel: (x, y, 9) for pixel, (x, y) in user.cells.items()}


@pytest.mark.parametrize(("wiring", "size"), list(zip(WIRINGS, itertools.cycle(SIZES))))
def test_the_lines_for_each_wiring_load_and_give_the_right_picture(
    identify, simulator_with, wiring, size
):
    cells = solder(*size, *wiring)
    user = User("GRB", len(cells), cells)
    assert_right_picture(simulator_with, DESK + profile_lines(identify(user)), user)


def test_a_matrix_behind_a_boards_own_pixel_on_one_of_two_strips(identify, simulator_with):
    head = 'board = "pico"\nstrips.matrix = { pin = 3, count = 1 }\n[strips.desk]\n'
    cells = solder(4, 3, "bottom-right", "columns", "snake")
    slips = {"Which strip": "desk", "which corner": "BR"}
    user = User([("GRB", 1), ("GRBW", 12)], 13, cells, slips)
    printed = identify(user, head + "pin = 2\ncount = 13")
    assert_right_picture(simulator_with, head + profile_lines(printed), user, "matrix2")


PANEL = solder(4, 3, "top-left", "rows", "snake")
TWO_PANELS = [(left + x, y) for left in (0, 3) for x, y in solder(3, 4, "top-left", "rows", "comb")]


@pytest.mark.parametrize(
    ("cells", "slips", "line"),
    [
        (PANEL[1:] + PANEL[:1], {}, "A matrix's wire starts in a corner."),
        (PANEL, {"How many": "5"}, "12 pixels make no matrix with 5 in each row."),
        (PANEL, {"How many": "0"}, "12 pixels make no matrix with 0 in each row."),
        (PANEL, {"How many": "3"}, "That fits no single matrix."),
        (TWO_PANELS, {}, "That fits no single matrix."),
    ],
)
def test_answers_that_fit_no_matrix_get_a_line_and_keep_the_strips(identify, cells, slips, line):
    printed = identify(User("GRB", len(cells), cells, slips))
    assert printed.splitlines()[-1].startswith(line)
    strip = {"pin": "GP2", "count": len(cells), "order": "GRB"}
    assert tomllib.loads(profile_lines(printed)) == strip


@pytest.mark.parametrize(
    ("order", "count"),
    [
        ([["GRB", 1], ["GRBW", 11]], 12),
        ([["GRBW", 1], ["GRB", 12]], 13),
        ([["GRB", 1], ["GBR", 8]], 9),
        ([["GRB", 1], ["RGB", 1]], 2),
        ([["GRB", 1], ["WCA", 11]], 12),
        ("W", 1),
        ("WCA", 1),
        *itertools.product(["W", "WWW", "ACW", "RGBWC"], [3, 12]),
        *itertools.product(["WCA", "CAW", "CWGRB", "GRBCW"], [11]),
    ],
    ids=str,
)
def test_rarer_orders_are_found(identify, simulator_with, order, count):
    lines = profile_lines(identify(User(order, count)))
    assert tomllib.loads(lines) == {"pin": "GP2", "count": count, "order": order}
    simulator_with(DESK + lines)


def test_colors_that_no_pixel_has_get_a_line(identify):
    printed = identify(User("WWW", 12, slips={"color is it": "red"}))
    assert printed.splitlines()[-1].startswith('No pixel has the colors "RRR".')


class Transistor(Chain):
    """LEDs behind an inverter. The pin's first rise, to its idle level, is no edge for them."""

    is_idle = False

    def feed(self, times_ns):
        super().feed(times_ns[not self.is_idle :])
        self.is_idle = self.is_idle or len(times_ns) > 0


def test_a_profiles_invert_reaches_the_pin(identify):
    user = User("GRB", 12)
    user.chain = Transistor(12, order="GRB")
    printed = identify(user, DESK + "pin = 2\ncount = 12\ninvert = true")
    assert tomllib.loads(profile_lines(printed)) == {"pin": "GP2", "count": 12, "order": "GRB"}


@pytest.mark.parametrize(
    "runs",
    [
        [("GRB", 2), ("RGB", 10)],
        [("GRB", 10), ("GRBW", 10)],
        [("GRB", 1), ("GRBW", 2)],
        [("RGBWC", 2)],
    ],
    ids=str,
)
def test_a_strip_that_was_mistaken_for_another_fails_the_last_check(identify, runs):
    printed = identify(User(runs, sum(count for _, count in runs)))
    assert printed.splitlines()[-1].startswith("Then those lines are wrong")


def test_a_strip_is_found_within_the_size_that_spi_can_send(capsys):
    user = User("GRB", 290)
    user.chain = Transistor(290, order="GRB")
    strip = "('desk', 4, 30, {'invert': True})"

    def answer(question):
        sim.run_ms(1)
        return user.answer(question)

    with Simulator("esp32c3") as sim:
        sim.importer.sources["sk6812_profile"] = f"FORMAT = 3\nNAMES = 'desk',\nSTRIPS = {strip},"
        sim.listen(4, user.chain)
        sim.importer.script_builtins["input"] = answer
        sim.run_file(apps()["identify"])
    assert 'count = 290\norder = "GRB"' in capsys.readouterr().out
