import json
import tracemalloc

import numpy as np
from vcd.reader import TokenKind, tokenize

from sk6812_tools.view import VcdWriter
from support.signals import flips


def parse(path):
    """Each channel's (time, level) changes, as pyvcd reads them."""
    names, changes, now = {}, {}, 0
    with path.open("rb") as file:
        for token in tokenize(file):
            if token.kind is TokenKind.VAR:
                names[token.data.id_code] = token.data.reference
            elif token.kind is TokenKind.CHANGE_TIME:
                now = token.data
            elif token.kind is TokenKind.CHANGE_SCALAR:
                changes.setdefault(names[token.data.id_code], []).append((now, token.data.value))
    return changes


def test_pins_that_moved_are_merged_in_time_order(tmp_path):
    with VcdWriter(tmp_path / "a.vcd") as writer:
        writer.listener(9).feed([1_000_100.4, 1_000_700])
        writer.listener(2).feed([1_000_000])
        writer.listener(2).feed([1_000_300])
        writer.listener(3)
    assert parse(tmp_path / "a.vcd") == {
        "GPIO2": [(0, "0"), (1_000_000, "1"), (1_000_300, "0")],
        "GPIO9": [(0, "0"), (1_000_100, "1"), (1_000_700, "0")],
    }


def test_a_frame_that_the_end_of_the_run_cuts_is_no_violation(cli, tmp_path):
    times = flips([b"\x12\x34\x56"] * 2, start_ns=0)[:-22]
    with VcdWriter(tmp_path / "a.vcd") as writer:
        writer.listener(2).feed(times)
        writer.listener(2).advance(times[-1] + 100)
    result = json.loads(cli("check", tmp_path / "a.vcd", "--variant", "any", "--json").out)
    assert (result["verdict"], result["frames"][0]) == ("pass", "123456")


def test_memory_stays_flat_while_recording(tmp_path):
    writer = VcdWriter(tmp_path / "a.vcd")
    tracemalloc.start()
    for batch in range(100):
        writer.listener(2).feed(batch * 1e6 + np.arange(500) * 600)
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    writer.close()
    assert held < 50_000
    assert writer.edge_count == 50_000


def test_no_file_is_written_for_pins_that_never_moved(tmp_path):
    with VcdWriter(tmp_path / "a.vcd") as writer:
        writer.listener(2).advance(1e9)
    assert not writer.path.exists()
