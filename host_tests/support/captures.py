"""Capture files: real ones, where they are at hand, and ones written as analyzers write them."""

import io
import shutil
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pytest

_FOLDERS = (
    Path.home() / ".cache/sk6812/captures",
    Path(__file__).resolve().parents[3] / "shared/captures",
)


def real(name):
    for folder in _FOLDERS:
        if (folder / name).is_file():
            return folder / name
    pytest.skip(f"no {name} in {' or '.join(map(str, _FOLDERS))}; see docs/testing.md")


def sigrok_cli(*arguments):
    if not shutil.which("sigrok-cli"):
        pytest.skip("sigrok-cli is not installed")
    command = ["sigrok-cli", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True, timeout=120).stdout


def levels(edges):
    """One level for each sample of a sampled recording."""
    flipped = np.zeros(round(edges.end_ns / edges.resolution_ns) + 1, np.uint8)
    flipped[(edges.times_ns / edges.resolution_ns).round().astype(int)] = 1
    return (flipped.cumsum() + edges.first_level) % 2


def changes(edges):
    """Rows of time in ns and level, with one for each end of the recording."""
    times = [edges.start_ns, *edges.times_ns]
    rows = [(time, (edges.first_level + index) % 2) for index, time in enumerate(times)]
    return [*rows, (edges.end_ns, rows[-1][1])]


def zipped(members, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return data.getvalue()


def metadata(rate="24 MHz", probes=8, unit_size=1):
    names = "".join(f"probe{bit + 1}=D{bit}\n" for bit in range(probes))
    return (
        "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\n"
        f"total probes={probes}\nsamplerate={rate}\n{names}unitsize={unit_size}\n"
    )


def session(edges, bit=0, unit_size=1, parts=1):
    samples = (levels(edges) << bit).astype(f"<u{unit_size}").view(np.uint8)
    rate = f"{1000 / edges.resolution_ns:g} MHz"
    members = {"version": "2", "metadata": metadata(rate, 8 * unit_size, unit_size)}
    for number, part in enumerate(np.array_split(samples, parts), 1):
        members[f"logic-1-{number}"] = part.tobytes()
    return zipped(dict(sorted(members.items())))


def vcd(edges, comment="", timescale="1 ns", tick_ns=1):
    head = f"$comment {comment} $end\n$timescale {timescale} $end\n$var wire 1 ! D0 $end\n"
    body = "".join(f"#{round(time / tick_ns)} {level}!\n" for time, level in changes(edges))
    return f"{head}$enddefinitions $end\n{body}".encode()


def saleae_csv(edges, trigger_ns=0):
    rows = "".join(f"{(t - trigger_ns) / 1e9:.9f},1,{level}\n" for t, level in changes(edges))
    return f"Time [s],Channel 0,Channel 1\n{rows}".encode()


def sample_csv(edges):
    head = f"; Channels (2/8): CLK, DIN\n; Samplerate: {1000 / edges.resolution_ns:g} MHz\n"
    return (head + "logic,logic\n" + "".join(f"0,{level}\n" for level in levels(edges))).encode()


def dsl_members(edges, blocks=1, probes=("DIN",), mode=0):
    """As DSView's `StoreSession` saves a logic capture. The last probe has the signal."""
    samples = levels(edges)
    packed = bytes(
        sum(int(level) << bit for bit, level in enumerate(samples[at : at + 8]))
        for at in range(0, len(samples), 8)
    )
    header = (
        f"[version]\nversion = 3\n[header]\ndriver = DSLogic\ndevice mode = {mode}\n"
        f"capturefile = data\ntotal samples = {len(samples)}\ntotal probes = {len(probes)}\n"
        f"total blocks = {blocks}\nsamplerate = {1000 / edges.resolution_ns:g} MHz\n"
        "trigger pos = 0\n"
    )
    members = {}
    for count, name in enumerate(probes):
        index = 5 * count  # Channels that were switched off leave gaps.
        header += f"probe{index} = {name}\n trigger{count} = X\n"
        data = packed if name == probes[-1] else bytes(len(packed))
        for number, part in enumerate(np.array_split(np.frombuffer(data, np.uint8), blocks)):
            members[f"L-{index}/{number}"] = part.tobytes()
    return {"header": header, **members}
