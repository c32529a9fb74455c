"""MicroPython's Unix port, with the library on its path.

`unix_port` is the host's own build. `unix_port_32` is Debian's for 32-bit Arm under QEMU, whose
integers and viper words are as wide as a board's. `each_unix_port` runs a test on both.
"""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from sk6812_tools.paths import LIBRARY

_CACHED = Path.home() / ".cache/sk6812/micropython/bin/micropython"
_ARM_ROOT = Path.home() / ".cache/sk6812/micropython32/usr"
_REQUIRED = bool(os.environ.get("SK6812_REQUIRE_UNIX_PORT"))
_passed = []


class UnixPort:
    def __init__(self, *command):
        self.command = command

    def environment(self, path=()):
        folders = [*map(str, path), str(LIBRARY.parent), ".frozen"]
        return {**os.environ, "MICROPYPATH": os.pathsep.join(folders)}

    def run(self, code, path=(), heap="4M", timeout_s=120):
        """Runs `code`, with the folders of `path` searched first, and returns what it printed."""
        done = subprocess.run(
            [*self.command, "-X", f"heapsize={heap}"],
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
        _lacking("MicroPython's Unix port", _REQUIRED)
    return UnixPort(program)


@pytest.fixture(scope="session")
def unix_port_32():
    program = _ARM_ROOT / "bin/micropython"
    if not (program.is_file() and shutil.which("qemu-arm")):
        _lacking("32-bit MicroPython", os.environ.get("SK6812_REQUIRE_32_BIT"))
    return UnixPort("qemu-arm", "-L", _ARM_ROOT, program)


@pytest.fixture(params=["unix_port", "unix_port_32"])
def each_unix_port(request):
    return request.getfixturevalue(request.param)


def _lacking(what, required):
    reason = f"{what} is not installed; docs/testing.md says how"
    if required:
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(autouse=True)
def _note_unix_port_use(request):
    if "unix_port" in request.fixturenames:
        request.node.user_properties.append(("unix_port", True))


def pytest_runtest_logreport(report):
    if report.when == "call" and report.passed and ("unix_port", True) in report.user_properties:
        _passed.append(report.nodeid)


def pytest_sessionfinish(session):
    if _REQUIRED and not _passed and not hasattr(session.config, "workerinput"):
        print("\nSK6812_REQUIRE_UNIX_PORT is set, but no test ran on the Unix port.")
        session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED
