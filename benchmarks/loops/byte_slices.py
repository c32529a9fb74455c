"""Rows of a picture scroll at their own speeds, as slices of bytes sent with `bitstream`."""

from machine import Pin, bitstream

WIDTH, HEIGHT = 10, 12
PITCH = 3 * WIDTH
TIMING_NS = (400, 850, 800, 450)
GAMMA = bytes(round(80 * (level / 255) ** 2.2) for level in range(256))


def main():
    pin = Pin(2, Pin.OUT)
    rows = [bytes((7 * i * (y + 1)) & 255 for i in range(PITCH)) for y in range(HEIGHT)]
    frame = bytearray(PITCH * HEIGHT)
    view = memoryview(frame)
    step = 0
    while True:
        for y, row in enumerate(rows):
            cut = step * (y + 1) // 4 % WIDTH * 3
            view[y * PITCH : (y + 1) * PITCH] = row[cut:] + row[:cut]
        frame[-PITCH:] = bytes(reversed(frame[:PITCH]))
        wire = bytearray(GAMMA[level] for level in frame)
        bitstream(pin, 0, TIMING_NS, wire)
        step += 1


main()
