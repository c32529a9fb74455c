"""Mangled streams, through the plain kernels on CPython and through viper on the Unix port."""

import ast
import random
import struct
from pathlib import Path

import pytest

from support import fuzz_decoders, packets
from support.effort import THOROUGH
from support.firmware import boot

SUPPORT = Path(fuzz_decoders.__file__).parent
PACKETS = 4000
CASES = [
    ("ddp", 1, 3, {}),
    ("ddp", 61, 4, {"start_channel": 8}),
    ("ddp", 90, 3, {"channels": 4}),
    ("e131", 171, 3, {"slots": 512}),
    ("e131", 50, 4, {"slots": 61, "channels": 3, "start_channel": 6}),
    ("artnet", 200, 4, {}),
    ("artnet", 45, 3, {"slots": 70, "channels": 4, "start_channel": 2}),
    ("adalight", 34, 3, {}),
    ("adalight", 100, 4, {}),
]


def good_packets(protocol, count, settings, source):
    sequence = 0
    while True:
        sequence = sequence + source.choice([1] * 12 + [0, -1, 100]) & 255
        pixels = source.choice([count] * 6 + [1, count + 1, 2 * count + 9])
        data = source.randbytes(pixels * 12)[: pixels * source.choice([3] * 5 + [4])]
        slots = settings.get("slots", 512)
        if protocol == "ddp":
            kind, timecode = source.choice([0, 0x0B, 0x1B]), source.choice([None, 1])
            split, offset = source.randrange(30, 400), source.randrange(9)
            frame = packets.ddp_frame(data, split, offset, kind=kind, timecode=timecode)
            for packet in source.choice([frame] * 5 + [packets.openrgb_frame(data * 3)]):
                yield from [packet] * source.choice([1, 1, 2])
            yield from [packets.ddp_query(250 + sequence % 2)] * (sequence < 9)
        elif protocol == "e131":
            odd = [{"cid": bytes(16)}, {"priority": 150}, {"options": 0x40}, {"sync": 0}]
            odd += [{"cid": bytes(16), "priority": 50}]
            fields = {"sync": 5} | source.choice([{}] * 30 + odd)
            yield from packets.e131_frame(data, sequence, slots, **fields)
            yield from [packets.e131_sync(5, sequence)] * (sequence < 90)
        elif protocol == "artnet":
            yield from packets.artnet_frame(data, sequence, slots)
            yield from [packets.ART_SYNC] * (sequence < 90) + [packets.ART_POLL] * (sequence < 9)
            yield from [packets.targeted_poll(1, sequence)] * (sequence < 9)
        else:
            data = data[: len(data) // 12 * 12] or bytes(12)
            frames = [packets.awa(data, magic) for magic in (b"Awa", b"AwA", b"AWa")]
            frames += [packets.adalight(data), packets.adalight(data, exact=True)]
            frames += [packets.adalight(bytes(source.choices(b"AadwW\x03U\0", k=len(data))))]
            yield from [packets.HANDSHAKE] * (sequence < 3)
            yield from packets.pieces(source.choice(frames), source.choice([5, 64, 200, 512, 512]))


def mangle(packet, source):
    packet, way = bytearray(packet), source.randrange(20)
    if way == 0:
        return source.randbytes(source.randrange(700))
    if way == 1:
        return packet[: source.randrange(len(packet) + 1)]
    if way == 2:
        return packet + source.randbytes(source.randrange(2000))
    for _ in range(source.randrange(1, 4) if way < 6 else 0):
        at = source.choice([source.randrange(22), source.randrange(108, 126)]) % len(packet)
        packet[at] = source.choice([0, 1, 2, 0x7F, 0x80, 0xFF, source.randrange(256)])
    return packet


def write_packets(path, case, total):
    """Returns the first arguments of `fuzz_decoders.run`."""
    protocol, count, _, settings = case
    source = random.Random(count)
    stream = good_packets(protocol, count, settings, source)
    with path.open("wb") as file:
        for _ in range(total):
            packet = mangle(next(stream), source)
            pause_ms = source.choice([1] * 60 + [50, 600, 5000])
            sender, shift = source.random() < 0.01, source.randrange(4)
            file.write(struct.pack("<HHBB", len(packet), pause_ms, sender, shift) + packet)
    return str(path), *case


@pytest.fixture(params=CASES, ids=lambda case: f"{case[0]}-{case[1]}")
def arguments(request, tmp_path):
    return write_packets(tmp_path / "packets", request.param, PACKETS)


def test_nothing_crashes_and_no_byte_past_a_packet_matters(arguments):
    result = fuzz_decoders.run(*arguments, 0)
    assert fuzz_decoders.run(*arguments, 0x41) == result
    assert min(result[1:]) > 20  # Frames were shown, dropped and clipped.


@pytest.mark.parametrize(("port", "total"), [("unix_port", PACKETS), ("unix_port_32", 400)])
@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case[0]}-{case[1]}")
def test_viper_agrees_and_stays_in_bounds(request, tmp_path, case, port, total):
    arguments = write_packets(tmp_path / "packets", case, total)
    printed = request.getfixturevalue(port).run(
        "import sys, fuzz_decoders\n"
        f"print(fuzz_decoders.run(*{(*arguments, 0xFF)!r}))\n"
        "assert 'sk6812._kernels.packets_viper' in sys.modules",
        path=[SUPPORT],
    )
    assert ast.literal_eval(printed) == fuzz_decoders.run(*arguments, 0)


@pytest.mark.parametrize("image", ["mp1.27_c3", "mp1.26_2w"][: 1 + THOROUGH])
def test_viper_agrees_when_a_board_compiles_it(tmp_path, image):
    runs = [write_packets(tmp_path / f"packets{n}", case, 100) for n, case in enumerate(CASES)]
    files = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    files["fuzz_decoders.py"] = (SUPPORT / "fuzz_decoders.py").read_text()
    board = boot(image, files, library="source")
    board.exec("import sys, fuzz_decoders")
    for path, *case in runs:
        printed = board.exec(f"print(fuzz_decoders.run{(Path(path).name, *case, 0xFF)})")
        assert ast.literal_eval(printed) == fuzz_decoders.run(path, *case, 0), case
    assert board.exec("print('sk6812._kernels.packets_viper' in sys.modules)") == "True"


@pytest.mark.parametrize("width", [3, 4])
@pytest.mark.parametrize("protocol", ["ddp", "e131", "artnet", "adalight"])
def test_no_packet_allocates(protocol, width, unix_port):
    source = random.Random(width)
    stream = good_packets(protocol, 200, {}, source)
    sent = [bytes(mangle(next(stream), source)) for _ in range(1500)]
    printed = unix_port.run(f"""
import micropython
from sk6812.layout import Reversed
from sk6812._pixels import Pixels
from sk6812.stream.{protocol} import Decoder

def feed(decoder, sent, sender):
    micropython.heap_lock()
    for packet in sent:
        decoder.feed(packet, None, sender)
        decoder.poll()
        while decoder.reply:
            decoder.next_reply()
    micropython.heap_unlock()
    return decoder.frames

print(feed(Decoder(Reversed(Pixels(200, {width}))), {sent!r}, ("192.0.2.1", 1)))
""")
    assert int(printed) > 5


@pytest.mark.parametrize("protocol", ["ddp", "e131", "artnet", "adalight"])
def test_no_assignment_takes_a_kernel_out_of_bounds(protocol, unix_port):
    data = packets.picture(400)
    sent = {
        "ddp": [*packets.ddp_frame(data, 500), packets.ddp_query(251)],
        "e131": packets.e131_frame(data),
        "artnet": [*packets.artnet_frame(data), packets.ART_POLL],
        "adalight": [packets.awa(data), packets.HANDSHAKE],
    }[protocol]
    code = f"import assign_receivers\nprint(assign_receivers.sweep({protocol!r}, 200, {sent!r}))"
    names, worked = ast.literal_eval(unix_port.run(code, path=[SUPPORT]).splitlines()[-1])
    assert {"decoder", "live", "shown", "frames", "reply", "ended"} <= set(names)
    assert worked > 50


def test_viper_compares_as_the_plain_kernel_does(each_unix_port):
    printed = each_unix_port.run("""
from array import array
from sk6812._kernels import packets, packets_viper

data, outcomes = bytes(range(1, 40)), set()
for channels, width in (3, 3), (3, 4), (4, 3), (4, 4):
    for position in range(-12, 20):
        span, frame = array("i", (0, 0, 4, channels)), bytearray(4 * channels)
        packets.store(span, frame, position, data, 2, 10, width)
        assert packets_viper.holds(span, frame, position, data, 2, 10, width)
        for at in range(len(frame)):
            frame[at] ^= 0x80
            arguments = span, frame, position, data, 2, 10, width
            outcomes.add((packets.holds(*arguments), packets_viper.holds(*arguments)))
            frame[at] ^= 0x80
print(sorted(outcomes))
""")
    assert printed == "[(False, False), (True, True)]"
