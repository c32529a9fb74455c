"""The Node.js process that holds the chip. `main.mjs` describes what the two say to each other."""

import json
import shutil
import subprocess
import weakref
from pathlib import Path

import pytest

CORE = Path.home() / ".cache/sk6812/rp2350js/node_modules/rp2350js"

_HERE = Path(__file__).parent
_INSTALL = "host_tests/support/pico2/install"
_OLDEST_NODE = (20, 6)  # The first with `module.register`.


class CoreError(Exception):
    """The emulator cannot go on. The message has its reason."""


def _manifest(folder):
    return json.loads((folder / "package.json").read_text())


def _version(node):
    printed = subprocess.check_output([node, "--version"], text=True)
    return tuple(map(int, printed.removeprefix("v").split(".")[:2]))


def _find_node(core):
    """The path of Node.js. Skips the test without it, or without the pinned core."""
    node = shutil.which("node")
    if not node or _version(node) < _OLDEST_NODE:
        pytest.skip(f"the virtual Pico 2 needs Node.js 20.6 or later; then run {_INSTALL}")
    pinned = _manifest(_HERE)["dependencies"]["rp2350js"]
    if not core.is_dir() or _manifest(core)["version"] != pinned:
        pytest.skip(f"the virtual Pico 2 needs rp2350js {pinned}; run {_INSTALL}")
    return node


def _end(child):
    with child:
        child.kill()


class Process:
    """It ends when this object is dropped. If Python is killed, it ends as its input closes."""

    def __init__(self, core=CORE):
        command = [_find_node(core), _HERE / "main.mjs", core]
        self._child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.pid = self._child.pid
        self.cpu_s = 0.0
        weakref.finalize(self, _end, self._child)
        self._receive()

    def call(self, name, **arguments):
        self._child.stdin.write(json.dumps({"call": name, **arguments}).encode() + b"\n")
        self._child.stdin.flush()
        return self._receive()

    def _receive(self):
        line = self._child.stdout.readline()
        if not line:
            raise CoreError(f"Node.js ended with status {self._child.wait()}; see its stderr")
        reply = json.loads(line)
        if "error" in reply:
            raise CoreError(reply["error"])
        self.cpu_s = reply["cpu_s"]
        return reply
