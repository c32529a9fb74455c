"""Makes the fonts that `sk6812.font.Font` reads: from BDF files, and the library's own."""

from .bdf import convert_bdf
from .format import SUFFIX

__all__ = ["SUFFIX", "convert_bdf"]
