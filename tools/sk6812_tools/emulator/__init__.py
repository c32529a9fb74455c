"""Virtual boards that run real firmware and report every edge on their pins.

    board = open_board("RPI_PICO.uf2", files=read_tree(Path("lib"), "lib"))
    probe = board.watch(2)
    board.exec("import my_program")
    print(probe.frames)

docs/emulator.md says what is real in each board, what is home-made, and what is missing.
"""

from ..errors import require

require("rp2040py", "emulate")

from .air import AccessPoint, Air, Connection, Datagram  # noqa: E402
from .board import Board, DeviceError  # noqa: E402
from .choice import open_board  # noqa: E402
from .drive import read_tree  # noqa: E402
from .image import Image, load_image  # noqa: E402
from .rp2040.pico import Pico  # noqa: E402
from .rp2040.pico_w import PicoW  # noqa: E402
from .server import Server  # noqa: E402

__all__ = [
    "AccessPoint",
    "Air",
    "Board",
    "Connection",
    "Datagram",
    "DeviceError",
    "Image",
    "Pico",
    "PicoW",
    "Server",
    "load_image",
    "open_board",
    "read_tree",
]
