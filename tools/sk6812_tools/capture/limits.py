"""What the readers refuse. docs/captures.md states the same figures."""

MOST_BYTES = 512 << 20  # Of a file, and of all that a zip expands to.
MOST_EDGES = 20_000_000
MOST_SCOPE_NUMBERS = 50_000_000  # Times and voltages, which are held in memory.
MOST_CHANNELS = 1024
MOST_LINE_CHARACTERS = 1 << 20
LEAST_RATE_HZ, MOST_RATE_HZ = 1, 10**12
MOST_TIME_NS = 2e14  # About two days. A float64 then still holds 0.03 ns.

FORMATS = "a .sr, .dsl or VCD file, or the CSV of a logic analyzer or an oscilloscope"
FOREIGN = f"this is no capture; give {FORMATS}"


class CaptureError(Exception):
    """A fault in a capture. `read_capture` puts the file's name before the message."""


def quote(text: str) -> str:
    """A piece of a file, made short and safe for a one-line message."""
    return repr(text if len(text) <= 40 else text[:40] + "...")
