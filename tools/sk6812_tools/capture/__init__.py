"""Logic-analyzer files: reading one channel of them, and saying what is wrong with it."""

from .analysis import Analysis, analyze
from .files import read_capture
from .timebase import Capture

__all__ = ["Analysis", "Capture", "analyze", "read_capture"]
