"""A simulated board: virtual time, pins, cycle-accurate PIO, and the firmware's modules."""

from .clock import Reset, Stop
from .platforms import platform_names
from .simulator import Simulator

__all__ = ["Reset", "Simulator", "Stop", "platform_names"]
