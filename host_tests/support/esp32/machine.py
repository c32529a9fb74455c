"""An ESP32's `machine` for MicroPython's Unix port, after `ports/esp32` in its source.

Time is virtual: it passes in transfers and in reads of the clock.
"""

apb_hz = 80_000_000
rmt_hz = 40_000_000
now_us = 0
edges = []  # (GPIO, microseconds, further nanoseconds), or None to record nothing.

_pins = {}


def ticks_us():
    global now_us
    now_us += 3
    return now_us


def freq():
    return 160_000_000


class Pin:
    IN, OUT = 1, 3

    def __new__(cls, number, *_, **__):
        if number not in range(40) or number == 24 or 28 <= number <= 31:
            raise ValueError("invalid pin")
        if number not in _pins:
            pin = _pins[number] = object.__new__(cls)
            pin.number, pin.level = number, 0
        return _pins[number]

    def __init__(self, _, mode=None, value=None):
        self.init(mode, value=value)

    def init(self, mode=None, *, value=None):
        if mode == Pin.OUT and self.number >= 34:
            raise ValueError("pin can only be input")
        if value is not None:
            self.value(value)

    def value(self, level):
        self.set(level, 0)
        ticks_us()

    def set(self, level, after_ns):
        if level != self.level:
            self.level = level
            edges.append((self.number, now_us, after_ns))

    def __repr__(self):
        return f"Pin({self.number})"


def _finish(pin, duration_ns):
    global now_us
    pin.set(0, duration_ns)
    now_us += int(duration_ns) // 1000 + 1


def bitstream(pin, encoding, timing, data):
    if encoding != 0 or len(timing) != 4:
        raise ValueError
    if edges is None:
        return
    if not all(isinstance(width, int) for width in timing):
        raise TypeError("can't convert float to int")
    widths = [rmt_hz // 1000 * width // 1_000_000 * 1e9 / rmt_hz for width in timing]
    at = 0
    for byte in data:
        for shift in range(7, -1, -1):
            first = 2 * (byte >> shift & 1)
            pin.set(1, at)
            pin.set(0, at + widths[first])
            at += widths[first] + widths[first + 1]
    _finish(pin, at)


class SPI:
    def __init__(self, id, *, sck, mosi, miso):
        if id not in (1, 2):
            raise ValueError("SPI doesn't exist")
        if mosi.number >= 34:
            raise OSError("invalid configuration")
        self.mosi, self.divider = mosi, 160

    def init(self, *, baudrate, polarity, phase, bits):
        self.divider = (apb_hz + baudrate // 2) // baudrate

    def write(self, data):
        if edges is None:
            return
        at, tick = 0, 1e9 * self.divider / apb_hz
        for i, byte in enumerate(data):
            at += 30_000 * (i > 0 and i % 4092 == 0)
            for shift in range(7, -1, -1):
                self.mosi.set(byte >> shift & 1, at)
                at += tick
        _finish(self.mosi, at)

    def deinit(self):
        self.mosi = None

    def __repr__(self):
        return f"SPI(id=1, baudrate={apb_hz // self.divider}, polarity=0, phase=0, bits=8)"
