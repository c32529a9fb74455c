"""Which of the modules for drawing on a matrix each board and program gets."""

import pytest

from sk6812_tools.deploy import library, packages
from sk6812_tools.deploy.imports import read_imports
from sk6812_tools.deploy.target import CIRCUITPYTHON, MICROPYTHON

PAINTERS = {
    MICROPYTHON: {"sk6812/_stencil.py"},
    CIRCUITPYTHON: {"sk6812/_brush.py", "sk6812/_shapes.py", "sk6812/_packed.py"},
}
FONT = {"sk6812/font/__init__.py", "sk6812/font/_small.py"}


def minimal(implementation, call):
    program = f"from sk6812.layout import open_layout\nopen_layout().{call}"
    names = read_imports("main.py", program.encode()).names
    return library.reached_by(names, library.sources_for(implementation), lanes=False).keys()


@pytest.mark.parametrize("implementation", PAINTERS)
def test_a_firmware_gets_only_its_own_painter(implementation):
    both = set().union(*PAINTERS.values())
    assert library.sources_for(implementation).keys() & both == PAINTERS[implementation]
    assert minimal(implementation, "line(0, 0, 1, 1, 1)") & both == PAINTERS[implementation]


@pytest.mark.parametrize("implementation", PAINTERS)
def test_the_fonts_come_only_to_a_program_that_may_pass_one(implementation):
    assert minimal(implementation, "text('a', 0, 0, 1, font=chosen)") >= FONT
    assert minimal(implementation, "text('a', 0, 0, 1, **style)") >= FONT
    assert not minimal(implementation, "text('a', 0, 0, 1, align='right')") & FONT


def test_the_fonts_are_in_the_media_package_and_not_in_the_main_one():
    assert packages.modules("package-media.json").keys() >= FONT
    assert not packages.modules("package.json").keys() & FONT
