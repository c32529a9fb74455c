"""The apps and examples on real MicroPython."""

import pytest

from sk6812_tools.deploy.payload import apps
from sk6812_tools.paths import FIRMWARE
from sk6812_tools.wire import Chain
from support.effort import THOROUGH
from support.firmware import boot, compile_mpy
from support.onlooker import User, solder

pytestmark = pytest.mark.firmware

PROFILE = """\
FORMAT = 1
NAMES = ("desk",)
STRIPS = (("desk", 2, 4, {}),)
SECTIONS = {}
"""
SCRIPTS = ["demo", "selftest"]
if THOROUGH:  # The simulator runs the examples in any case.
    SCRIPTS += sorted(path.stem for path in FIRMWARE.glob("examples/*.py"))


@pytest.fixture(scope="module")
def pico():
    """One board, which keeps the library imported from one test to the next."""
    files = {f"app_{name}.mpy": compile_mpy(name, apps()[name].read_bytes()) for name in apps()}
    return boot("mp1.28", files | {"lib/sk6812_profile.py": PROFILE})


def start(pico, name):
    pico.drop_listeners()
    pico.start(f"import app_{name} as app\nif hasattr(app, 'main'): app.main()")


def test_each_script_lights_the_strip(pico):
    for name in SCRIPTS:
        start(pico, name)
        chain = Chain()
        pico.listen(2, chain)
        pico.run_until(lambda chain=chain: chain.colors.any() or b"Traceback" in pico.received)
        assert chain.colors.any(), (name, pico.received)
        pico.enter_repl()


def test_identify_talks_at_the_repl(pico):
    start(pico, "identify")
    user = User("BWRG", 6, solder(2, 3, "bottom-right", "columns", "snake"))
    pico.listen(2, user.chain)
    printed = ""
    while True:
        pico.run_until(lambda: pico.received.endswith((b". ", b"? ", b"] ", b"\x04>")))
        pico.run_ms(2)
        printed += pico.read().decode().replace("\r", "")
        if printed.endswith("\x04>"):
            break
        pico.write(user.answer(printed.splitlines()[-1]).encode() + b"\r")
    assert 'count = 6\norder = "BWRG"' in printed
    wiring = 'width = 2\nheight = 3\norigin = "bottom-right"\nvertical = true\nserpentine = true'
    assert wiring in printed
