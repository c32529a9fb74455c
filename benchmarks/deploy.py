"""`sk6812 deploy` of the demo to a blank emulated Pico, beside `mpremote cp -r` of the same files.

Usage: python -m benchmarks.deploy [minimal] [cp] [whole]

Each is a whole process that talks to MicroPython 1.28 through mpremote's transport. The emulator
takes most of the time, so read the seconds as ratios. Its CPU time and that of the command count
together, as those change least on a busy computer.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from sk6812_tools.deploy.record import RECORD_PATH
from sk6812_tools.deploy.room import Littlefs, kb, taken_bytes
from support.firmware import boot, serving

from ._rig import print_table, require_image

_IMAGE = "mp1.28"
_PROFILE = 'board = "pico"\n[strips.desk]\npin = 2\ncount = 30\n'
_PARTS = ("minimal", "cp", "whole")
_LABELS = {
    "minimal": "`sk6812 deploy --app demo --minimal`",
    "cp": "`mpremote cp -r` of those files, unverified",
    "whole": "`sk6812 deploy --app demo`",
}


def _cpu_s() -> float:
    """Of this process and of its children. Windows counts only the first."""
    return sum(os.times()[:4])


def _install(folder: Path, *arguments: str) -> tuple[dict[str, bytes], float]:
    """Runs a module with `arguments`, in which "PORT" is a blank Pico's. Gives files and time."""
    pico = boot(_IMAGE, library=False)
    with serving(pico) as url:
        command = [sys.executable, "-m", *(url if word == "PORT" else word for word in arguments)]
        started_s = _cpu_s()
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
        seconds = _cpu_s() - started_s
    if done.returncode:
        sys.exit(f"{arguments[0]} failed: {done.stdout}{done.stderr}")
    return {path: data for path, data in pico.read_files().items() if path != RECORD_PATH}, seconds


def _deploy(folder: Path, *flags: str) -> tuple[dict[str, bytes], float]:
    (folder / "profile.toml").write_text(_PROFILE)
    arguments = "deploy", "profile.toml", "--port", "PORT", "--app", "demo", *flags
    return _install(folder, "sk6812_tools", *arguments)


def _copy(folder: Path, files: dict[str, bytes]) -> tuple[dict[str, bytes], float]:
    for path, data in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(data)
    return _install(folder, "mpremote", "connect", "PORT", "cp", "-r", "lib", "main.py", ":")


def main(parts: list[str]) -> None:
    if set(parts) - set(_PARTS):
        sys.exit(f"The parts are {', '.join(_PARTS)}.")
    require_image(_IMAGE)
    parts, results = parts or list(_PARTS), {}
    with tempfile.TemporaryDirectory() as name:
        if "minimal" in parts or "cp" in parts:
            results["minimal"] = _deploy(Path(name), "--minimal")
        if "cp" in parts:
            results["cp"] = _copy(Path(name), results["minimal"][0])
        if "whole" in parts:
            results["whole"] = _deploy(Path(name))
    rows = [
        (
            _LABELS[part],
            len(files),
            f"{sum(map(len, files.values())):,}",
            kb(taken_bytes(Littlefs.on("rp2040"), files)),
            f"{seconds:.0f}",
        )
        for part, (files, seconds) in results.items()
    ]
    print_table(("to a blank Pico", "files", "bytes", "of the drive", "CPU s"), rows)


if __name__ == "__main__":
    main(sys.argv[1:])
