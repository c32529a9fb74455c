"""Logic analyzers' and oscilloscopes' files: reading one channel, and saying what is wrong."""

from .analysis import Analysis, analyze
from .files import read_capture
from .timebase import Capture
from .volts import Volts

__all__ = ["Analysis", "Capture", "Volts", "analyze", "read_capture"]
