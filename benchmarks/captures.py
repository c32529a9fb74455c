"""`sk6812 check` beside sigrok-cli's rgb_led_ws281x decoder, whole process against whole process.

Usage: python -m benchmarks.captures [CAPTURE.sr [CHANNEL]]
"""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

from ._rig import print_table

_CAPTURE = Path.home() / ".cache/sk6812/captures/ws2812b_neopixel24_24mhz.sr"


def _timed(command: list[str], exit_codes: tuple[int, ...]) -> tuple[float, str]:
    """CPU seconds, and the output. Windows keeps no CPU time of children: there, wall time."""
    before, started = os.times(), time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    after, wall_s = os.times(), time.perf_counter() - started
    if done.returncode not in exit_codes or not done.stdout:
        sys.exit(f"{command[0]} failed: {done.stderr.strip()}")
    user_s = after.children_user - before.children_user
    return user_s + after.children_system - before.children_system or wall_s, done.stdout


def _run_ours(capture: Path, channel: str, *options: str) -> tuple[float, list[str], int]:
    """The median time of three runs, the colors, and the whole pixels that a cut frame holds."""
    command = [sys.executable, "-m", "sk6812_tools", "check", str(capture), "--channel", channel]
    runs = sorted(_timed([*command, *options, "--json"], (0, 1, 3)) for _ in range(3))
    seconds, output = runs[1]
    result = json.loads(output)
    wire = "".join(result["frames"])
    pixels = [wire[first : first + 6] for first in range(0, len(wire), 6)]
    colors = [grb[2:4] + grb[:2] + grb[4:] for grb in pixels]
    return seconds, colors, sum(cut["bits"] // 24 for cut in result["cut_frames"])


def _run_sigrok(capture: Path, channel: str) -> tuple[float, list[str]]:
    decoder = ["-P", f"rgb_led_ws281x:din={channel}", "-A", "rgb_led_ws281x=rgb"]
    seconds, output = _timed(["sigrok-cli", "-i", str(capture), *decoder], (0,))
    return seconds, [line.rpartition("#")[2] for line in output.splitlines()]


def main(arguments: list[str]) -> None:
    capture = Path(arguments[0]) if arguments else _CAPTURE
    channel = arguments[1] if arguments[1:] else "DATA_IN"
    if not capture.is_file() or not shutil.which("sigrok-cli"):
        print(f"Skipped: this needs sigrok-cli and {capture.name}; see docs/testing.md.")
        return
    their_s, theirs = _run_sigrok(capture, channel)
    rows, all_same = [], True
    for label, options in (
        ("`sk6812 check --variant SK6812`", ("--variant", "SK6812")),
        ("`sk6812 check`, all variants", ()),
    ):
        our_s, ours, cut_pixels = _run_ours(capture, channel, *options)
        # sigrok also lists the pixels of a frame that the end of the capture cuts off.
        same = ours == theirs[: len(ours)] and len(theirs) - len(ours) <= cut_pixels
        speedup = their_s / our_s
        all_same = all_same and same
        rows.append((label, f"{our_s:.2f}", f"{speedup:.0f}×", len(ours), "yes" if same else "NO"))
    rows.append(("`sigrok-cli -P rgb_led_ws281x`", f"{their_s:.2f}", "1×", "", ""))
    print_table((capture.name, "CPU s", "speed", "pixels in whole frames", "same colors"), rows)
    if not all_same:
        sys.exit("The decoders disagree on the colors, so the figures mean nothing.")


if __name__ == "__main__":
    main(sys.argv[1:])
