"""`sk6812 deploy` of the demo to a blank emulated Pico, beside `mpremote cp -r` of the same files.

Usage: python -m benchmarks.deploy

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


def _deploy(folder: Path) -> tuple[dict[str, bytes], float]:
    (folder / "profile.toml").write_text(_PROFILE)
    arguments = "deploy", "profile.toml", "--port", "PORT", "--app", "demo", "--minimal"
    return _install(folder, "sk6812_tools", *arguments)


def _copy(folder: Path, files: dict[str, bytes]) -> tuple[dict[str, bytes], float]:
    for path, data in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(data)
    return _install(folder, "mpremote", "connect", "PORT", "cp", "-r", "lib", "main.py", ":")


def main() -> None:
    require_image(_IMAGE)
    with tempfile.TemporaryDirectory() as folder:
        ours = _deploy(Path(folder))
        theirs = _copy(Path(folder), ours[0])
    rows = [
        (
            label,
            len(files),
            f"{sum(map(len, files.values())):,}",
            kb(taken_bytes(Littlefs.on("rp2040"), files)),
            f"{seconds:.0f}",
        )
        for label, (files, seconds) in (
            ("`sk6812 deploy --app demo --minimal`, compiled and verified", ours),
            ("`mpremote cp -r` of the files that it wrote", theirs),
        )
    ]
    print_table(("to a blank Pico", "files", "bytes", "of the drive", "CPU s"), rows)


if __name__ == "__main__":
    main()
