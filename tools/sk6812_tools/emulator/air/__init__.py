"""A Wi-Fi network that exists only in memory. Nothing here opens a socket.

A radio exchanges Ethernet frames with a `Lan`, and a test uses that through an `Air`.
"""

from .access_point import AccessPoint, Refusal
from .hosts import Air, Connection
from .lan import Datagram, Lan

__all__ = ["AccessPoint", "Air", "Connection", "Datagram", "Lan", "Refusal"]
