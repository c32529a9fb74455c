"""A virtual Raspberry Pi Pico that runs real firmware and reports every edge on its pins.

    pico = Pico("RPI_PICO.uf2", files=read_tree(Path("lib"), "lib"))
    probe = pico.watch(2)
    pico.exec("import my_program")
    print(probe.frames)

docs/emulator.md says what is corrected in rp2040py, the core, and what is not modeled.
"""

from ..errors import require

require("rp2040py", "emulate")

from .board import DeviceError, Pico  # noqa: E402
from .drive import read_tree  # noqa: E402
from .image import Image, load_image  # noqa: E402
from .server import Server  # noqa: E402

__all__ = ["DeviceError", "Image", "Pico", "Server", "load_image", "read_tree"]
