"""Runs the benchmarks that are named, or all. Usage: python -m benchmarks [NAME ...]"""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

_FOLDER = Path(__file__).resolve().parent
_ARGUMENTS = {"strip": [str(_FOLDER.parent / "docs/benchmark.png")]}


def _run(name: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [sys.executable, "-X", "utf8", "-m", f"benchmarks.{name}", *_ARGUMENTS.get(name, [])],
        cwd=_FOLDER.parent,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )


def main(names: list[str]) -> None:
    known = sorted(path.stem for path in _FOLDER.glob("[!_]*.py"))
    if unknown := set(names) - set(known):
        sys.exit(f"There is no benchmark {min(unknown)}; use one of {', '.join(known)}.")
    names, failed = names or known, []
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for name, done in zip(names, pool.map(_run, names), strict=True):
            print(f"## {name}\n\n{done.stdout.rstrip()}\n", flush=True)
            if done.returncode:
                failed.append(name)
    if failed:
        sys.exit(f"These did not succeed: {', '.join(failed)}.")


main(sys.argv[1:])
