"""The `unix_port` fixture: MicroPython's Unix port, with the library on its path."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from sk6812_tools.paths import LIBRARY

_CACHED = Path.home() / ".cache/sk6812/micropython/bin/micropython"


class UnixPort:
    def __init__(self, program):
        self.program = program

    def environment(self, path=()):
        folders = [*map(str, path), str(LIBRARY.parent), ".frozen"]
        return {**os.environ, "MICROPYPATH": os.pathsep.join(folders)}

    def run(self, code, path=(), heap="4M", timeout_s=120):
        """Runs `code`, with the folders of `path` searched first, and returns what it printed."""
        done = subprocess.run(
            [self.program, "-X", f"heapsize={heap}"],
            input=code,
            env=self.environment(path),
            capture_output=True,
            text=True,
            timeout=timeout_s,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout.rstrip()


@pytest.fixture(scope="session")
def unix_port():
    program = os.environ.get("SK6812_MICROPYTHON") or shutil.which(_CACHED)
    program = program or shutil.which("micropython")
    if not program:
        reason = "MicroPython's Unix port is not installed; docs/testing.md says how"
        if os.environ.get("SK6812_REQUIRE_UNIX_PORT"):
            pytest.fail(reason)
        pytest.skip(reason)
    return UnixPort(program)
