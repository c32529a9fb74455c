"""Ways to look at LEDs and their data line: in the terminal, as a GIF, or as a VCD file.

`TerminalView` and `GifWriter` both take `show(pin, time_ns, colors)`, which fits a chain:

    Chain(on_latch=functools.partial(view.show, pin))
"""

from .gif import GifWriter
from .shapes import Shape
from .terminal import TerminalView
from .vcd import VcdWriter
from .wiring import SHAPE_HELP, parse_shape

__all__ = ["SHAPE_HELP", "GifWriter", "Shape", "TerminalView", "VcdWriter", "parse_shape"]
