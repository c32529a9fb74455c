"""The packages for mip, as mpremote's own installer puts them on a Pico W's drive."""

from types import SimpleNamespace

import pytest
from mpremote import mip

from sk6812_tools.deploy import library
from sk6812_tools.deploy.packages import PACKAGES
from sk6812_tools.deploy.room import Littlefs, taken_bytes
from support.littlefs_board import PICO_W_BLOCKS, image_kb
from support.pages import DOCS, ROOT

on_a_pico_w = pytest.mark.parametrize("flash_board", [PICO_W_BLOCKS], indirect=True)


def installed(package):
    files = {}
    board = SimpleNamespace(
        fs_exists=lambda path: True,
        fs_writefile=lambda path, data, **_: files.update({path: data}),
    )
    mip._install_package(board, (ROOT / package).as_posix(), None, "lib", None, True)
    return files


@pytest.mark.parametrize(
    ("package", "most_kb"),
    [
        ("package.json", 780),
        ("package-pattern.json", 740),
        ("package-media.json", 780),
        ("package-lanes.json", 660),
        ("package-driver.json", 320),
        ("package-measure.json", 360),
    ],
)
def test_a_package_takes_no_more_of_the_drive_than_the_manual_says(package, most_kb):
    files = installed(package)
    assert image_kb(files) <= min(most_kb, taken_bytes(Littlefs.on("rp2040"), files) / 1024)
    row = next(
        line for line in (DOCS / "deploy.md").read_text().split("\n") if f"| `{package}`" in line
    )
    assert f"| {most_kb} KB |" in row


def test_every_module_for_micropython_is_in_a_package():
    paths = {path.removeprefix("lib/") for package in PACKAGES for path in installed(package)}
    assert paths == library.sources_for("MicroPython").keys()


@on_a_pico_w
@pytest.mark.parametrize("package", PACKAGES)
def test_a_package_holds_all_that_its_modules_import(flash_board, package):
    files = installed(package)
    flash_board.put(files)
    # The Unix port has neither the RP2's modules nor a Thumb assembler.
    here = library.sources_for("MicroPython", "pc", thumb=False)
    names = [library.module_name(path) for path in here if f"lib/{path}" in files]
    assert flash_board.run(f"import {', '.join(names)}\nprint(sk6812.__file__)").startswith("/lib/")


@on_a_pico_w
def test_the_main_package_draws_every_effect_and_a_program_fits(flash_board):
    flash_board.put(installed("package.json") | {"main.py": bytes(32 * 1024)})
    code = """
import sk6812.compat.micropython_neopixel, sk6812.layout, sk6812.player, sk6812.stream.receiver
from sk6812 import draw, effects
canvas = draw.Canvas(draw.Pixels(64, 3))
canvas.width = canvas.height = 8
for name in effects.names():
    effects.find(name)(canvas).draw(1500)
print(len(effects.names()))
"""
    assert int(flash_board.run(code)) >= 26


@on_a_pico_w
def test_with_its_package_a_pattern_works_at_the_repl_and_a_program_fits(flash_board):
    flash_board.put(installed("package-pattern.json") | {"main.py": bytes(32 * 1024)})
    code = """
from sk6812 import draw
from sk6812.pattern import pattern, rgb
@pattern
def ramp(p):
    return rgb(p.x, p.t, 0)
pixels = draw.Pixels(2, 3)
ramp(pixels).draw(200)
print(list(pixels))
"""
    assert flash_board.run(code) == "[(0, 51, 0), (255, 51, 0)]"


@on_a_pico_w
def test_the_driver_alone_sends_frames_with_its_options(flash_board, unix_port):
    files = installed("package-driver.json")
    assert not [path for path in files if "/effects/" in path or "/stream/" in path]
    flash_board.put(files)
    code = """
import sk6812.parallel, sk6812.power, sk6812.profile, sk6812.timing
class Bus:
    sent = []
    def init(self, **settings): pass
    def write(self, data): self.sent.append(bytes(data))
from sk6812 import _platform as platform
platform.known_chip = "esp32c6"
for options in {}, dict(gamma=2.2, max_ma=100, dither=True, white="exact", correction=(1, 1, 0)):
    with sk6812.Strip(Bus(), 2, variant="SK6812RGBW", **options) as strip:
        strip.fill((200, 100, 50))
        strip.show()
        print(Bus.sent[-1].hex())
"""
    frames = flash_board.run(code).split()
    assert frames == unix_port.run(code).split()  # As from the whole library in lib/.
    assert len(set(frames)) == 2
