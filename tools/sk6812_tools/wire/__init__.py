"""What is on a data line: its edges, the frames they carry, and what the LEDs make of them.

Simulated pins, the emulated Pico and a logic analyzer's file all end up here.
"""

from .chain import Chain
from .checker import Checker, check
from .edges import Edges, Listener
from .frames import Frame, decode
from .probe import Probe
from .report import Pulse, Report, Violation

__all__ = [
    "Chain",
    "Checker",
    "Edges",
    "Frame",
    "Listener",
    "Probe",
    "Pulse",
    "Report",
    "Violation",
    "check",
    "decode",
]
