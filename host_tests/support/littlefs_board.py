"""A quick board for deployments: MicroPython's Unix port, with littlefs on flash held in RAM."""

import ast
import subprocess
from base64 import b64encode

import pytest

from sk6812_tools.errors import ToolError

PICO_W_BLOCKS = 212  # 848 KB.

_PROGRAM = """
import binascii, io, os, sys, vfs

class Flash:
    fat = None  # A disk to mount in place of this flash.
    def __init__(self, blocks):
        self.data, self.power = bytearray(b"\\xff" * (4096 * blocks)), -1
    def readblocks(self, block, buffer, offset=0):
        start = 4096 * block + offset
        buffer[:] = memoryview(self.data)[start : start + len(buffer)]
    def writeblocks(self, block, buffer, offset=0):
        if self.power:  # Once it is gone, no write arrives.
            self.power -= 1
            start = 4096 * block + offset
            self.data[start : start + len(buffer)] = buffer
        else:
            return -5
    def ioctl(self, request, block):
        if request == 6:
            return self.writeblocks(block, b"\\xff" * 4096) or 0
        return {4: len(self.data) // 4096, 5: 4096}.get(request, 0)

def boot():
    try:
        scope["part"].close()  # As a soft reset does, if there is power for it.
    except (KeyError, OSError):
        pass
    flash.power = -1
    vfs.umount("/")
    vfs.mount(vfs.VfsFat(flash.fat) if flash.fat else vfs.VfsLfs2(flash, progsize=256), "/")
    os.chdir("/")
    sys.modules.clear()
    scope.clear()
    scope.update(_boot=boot, _flash=flash, _files=files)

def files(folder=""):
    found = {}
    for name, kind, *_ in os.ilistdir(folder or "/"):
        if kind == 0x4000:
            found.update(files(folder + "/" + name) or {(folder + "/" + name)[1:] + "/": b""})
        else:
            with open(folder + "/" + name, "rb") as file:
                found[(folder + "/" + name)[1:]] = file.read()
    return found

flash, scope = Flash(int(sys.argv[1])), {}
vfs.VfsLfs2.mkfs(flash, progsize=256)
sys.path[:] = ["", "/lib"]
boot()
while line := sys.stdin.readline().strip():
    traceback = io.StringIO()
    try:
        exec(binascii.a2b_base64(line).decode(), scope)
    except Exception as error:
        sys.print_exception(error, traceback)
    print("\\x04" + repr(traceback.getvalue()))
"""


def image_kb(files, blocks=PICO_W_BLOCKS):
    """What `files` take of a drive, by default a Pico W's, with its superblock and folders."""
    littlefs = pytest.importorskip("littlefs", reason="the 'emulate' extra is not installed")
    drive = littlefs.LittleFS(block_size=4096, block_count=blocks, prog_size=256)
    for path, data in files.items():
        if "/" in path:
            drive.makedirs(path.rpartition("/")[0], exist_ok=True)
        with drive.open(path, "wb") as file:
            file.write(data)
    return drive.used_block_count * 4


class LittlefsBoard:
    """Stands in for a deployment's `Connection`, and calls itself by the name in `machine`.

    The line drops after `commands_left` more commands.
    """

    cut_boot = False

    def __init__(self, unix_port, blocks=352):
        self.machine = "Raspberry Pi Pico with RP2040"
        self.commands_left = float("inf")
        self.commands = self.restarts = 0
        self._process = subprocess.Popen(
            [*unix_port.command, "-X", "heapsize=16M", "-c", _PROGRAM, str(blocks)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )

    def _send(self, code):
        print(b64encode(code.encode()).decode(), file=self._process.stdin, flush=True)
        output = ""
        while (line := self._process.stdout.readline()) and line[0] != "\x04":
            output += line
        return output, ast.literal_eval(line[1:])

    def execute(self, code):
        if self.commands_left <= 0:
            raise ToolError("lost the connection")
        self.commands_left -= 1
        self.commands += 1
        return self._send(code.replace('getattr(i, "_machine", None)', repr(self.machine)))

    def run(self, code):
        output, traceback = self._send(code)
        assert not traceback, traceback
        return output.rstrip()

    def restart(self):
        self.restarts += 1
        return ""

    def close(self):
        """Restarts the board, with its line and its power back."""
        self.commands_left = float("inf")
        self.run("_boot()")

    def lose_power_after(self, writes):
        self.run(f"_flash.power = {writes}")

    def save(self):
        self.run("_flash.saved = bytes(_flash.data)")

    def restore(self):
        self.run("_flash.data[:] = _flash.saved\n_boot()")

    def put(self, files):
        for path, data in files.items():
            folders = [path[:end] for end in range(len(path)) if path[end] == "/"]
            self.run(
                f"import os\nfor folder in {folders}:\n try: os.mkdir(folder)\n except OSError: 0\n"
                f"with open({path!a}, 'wb') as file: file.write({data!r})"
            )

    def fill(self, path, spare_blocks):
        """Writes the largest file that fits, less some blocks. statvfs counts too few as free."""
        code = f"with open({path!a}, 'wb') as file: file.write(bytes(4080 * %d))"
        total, free = ast.literal_eval(self.run("import os\nprint(os.statvfs('/')[2:4])"))
        blocks = free if free <= total else 0  # Less than none wraps around.
        while not self._send(code % (blocks + 1))[1]:
            blocks += 1
            self.run(f"os.remove({path!a})")
        self.run(code % (blocks - spare_blocks))

    def files(self):
        """Every file by its path, and every empty folder by its path and a slash."""
        return ast.literal_eval(self.run("print(_files())"))

    def stop(self):
        self._process.communicate("")
