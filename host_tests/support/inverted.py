"""What LEDs behind an inverting transistor make of a recorded pin."""

from sk6812_tools.wire import Edges, check, decode


def behind_transistor(probe):
    """The data line from the pin's first rise on. Until then the transistor holds it high."""
    edges = probe.edges
    if edges.first_level:
        return edges.inverted()
    assert len(edges), "the pin never rose"
    return Edges(edges.times_ns[1:], 0, edges.times_ns[0], edges.end_ns)


def assert_sent(probe, *frames):
    """The pin is high, and since its first rise it was low only for the bits of `frames`."""
    line = behind_transistor(probe)
    assert [frame.data for frame in decode(line)] == list(frames)
    assert len(line) == 16 * sum(map(len, frames)) and line.last_level == 0
    if frames:
        assert check(line).violations == []
