"""Real firmware on the virtual boards: its fixtures, and the `firmware` marker of their tests.

A test is marked by itself if its id names an image, as `test_fill[mp1.28]` does. Any other needs
`@pytest.mark.firmware`, and fails without it.
"""

import functools
import hashlib
import os
import re
import subprocess
import tempfile
import threading
from contextlib import contextmanager
from importlib import metadata
from pathlib import Path

import pytest

from sk6812_tools.deploy.compact import compact
from sk6812_tools.deploy.library import sources_for, without_fallbacks
from sk6812_tools.deploy.mpy import architecture
from sk6812_tools.deploy.target import MICROPYTHON
from sk6812_tools.errors import InputError
from sk6812_tools.paths import LIBRARY

from .effort import THOROUGH

IMAGE_FOLDER = Path(os.environ.get("SK6812_IMAGES") or Path.home() / ".cache/sk6812/images")
IMAGES = {
    "mp1.25": "RPI_PICO-20250415-v1.25.0.uf2",
    "mp1.28": "RPI_PICO-20260406-v1.28.0.uf2",
    "cp9": "adafruit-circuitpython-raspberry_pi_pico-en_US-9.1.4.uf2",
    "cp10": "adafruit-circuitpython-raspberry_pi_pico-en_US-10.0.0.uf2",
    "mp1.23_w": "RPI_PICO_W-20240602-v1.23.0.uf2",
    "mp1.24_2": "RPI_PICO2-20241129-v1.24.1.uf2",
    "mp1.26_2w": "RPI_PICO2_W-20250911-v1.26.1.uf2",
    "mp1.22_c3": "ESP32_GENERIC_C3-20240105-v1.22.1.bin",
    "mp1.27_c3": "ESP32_GENERIC_C3-20251209-v1.27.0.bin",
}
ESP32_C3S = ["mp1.22_c3", "mp1.27_c3"]
PICO_2S = ["mp1.24_2", "mp1.26_2w"]
# Importing the library takes the emulator 20 s there. A few tests name "cp9" in any case.
CIRCUITPYTHONS = ["cp9", "cp10"] if THOROUGH else ["cp10"]
_MPY_CACHE = Path.home() / ".cache/sk6812/mpy"

_running = None


def pytest_itemcollected(item):
    words = re.findall(r"[\w.]+", item.name.partition("[")[2])
    if IMAGES.keys() & words:
        item.add_marker("firmware")


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    """Notes the test before its fixtures are made, as they may ask for an image too."""
    global _running
    _running = item


def _emulator():
    pytest.importorskip("rp2040py", reason="the 'emulate' extra is not installed")
    from sk6812_tools import emulator

    return emulator


def image_path(name):
    """The image called `name` in IMAGES. Skips the test if it is not there."""
    if _running and not _running.get_closest_marker("firmware"):
        pytest.fail(f"this test needs the image {name}; add @pytest.mark.firmware", pytrace=False)
    path = IMAGE_FOLDER / IMAGES[name]
    if not path.is_file():
        pytest.skip(f"no firmware image {path}; docs/emulator.md says where to get it")
    return path


def compile_mpy(name, source, march="armv6m"):
    """`source` as an .mpy, or None if it does not compile. Cached by content.

    `march` is the kind of machine code, or None for a board that runs none.
    """
    mpy_cross = pytest.importorskip("mpy_cross", reason="the 'mpy' extra is not installed")
    key = hashlib.sha256(f"{_mpy_cross_version()} {march} {name} ".encode() + source).hexdigest()
    cached = _MPY_CACHE / f"{key}.mpy"
    if not cached.exists():
        _MPY_CACHE.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=_MPY_CACHE) as folder:
            Path(folder, "module.py").write_bytes(source)
            options = [f"-march={march}"] if march else []
            command = [mpy_cross.mpy_cross, *options, "-s", name, "module.py"]
            if subprocess.run(command, cwd=folder, capture_output=True).returncode:
                return None
            Path(folder, "module.mpy").replace(cached)  # Atomic, for parallel test runs.
    return cached.read_bytes()


@functools.cache
def _mpy_cross_version():
    return metadata.version("mpy-cross")


def library_files(compiled=False, march="armv6m"):
    """The library, keyed by its paths on a board. It is compacted and compiled as by `deploy`.

    With the lamp, it would not fit a Pico W's drive. `lamp_board` deploys that.
    """
    files = {}
    for name, source in _emulator().read_tree(LIBRARY, "lib/sk6812").items():
        if name.endswith(".py") and not name.startswith(("lib/sk6812/lamp/", "lib/sk6812/host.py")):
            # A module that does not compile stays source, so that the board reports its error.
            if code := compiled and compile_mpy(name.removeprefix("lib/"), compact(source), march):
                files[name.removesuffix(".py") + ".mpy"] = code
            else:
                files[name] = compact(source)
    return files


def _architecture(image):
    from sk6812_tools.emulator.contents import firmware_of

    return architecture(firmware_of(image))


def _board_class(name):
    if name in PICO_2S:
        from .pico2 import Pico2

        return Pico2
    if name in ESP32_C3S:
        pytest.importorskip("unicorn", reason="the 'emulate-c3' extra is not installed")
        from sk6812_tools.emulator.esp32c3.rom import load_rom

        try:
            load_rom(IMAGE_FOLDER)
        except InputError as error:
            pytest.skip(str(error))
    return _emulator().open_board


def boot(name, files=None, library=True, repl=True):
    """A new board with the image `name`, and `files` (path: text or bytes) on its drive.

    `library` puts the library in /lib: "source", "mpy" (MicroPython only), or True for
    whichever of them imports faster. With `repl=False`, main.py or code.py is left to run.
    """
    path = image_path(name)
    compiled = library == "mpy" or (library is True and name.startswith("mp"))
    image = _emulator().load_image(path)
    drive = library_files(compiled, _architecture(image)) if library else {}
    if name == "mp1.23_w":  # Its drive is too small for modules that it would never load.
        usable = without_fallbacks(sources_for(MICROPYTHON, "rp2040"))
        stems = {"lib/" + path.removesuffix(".py") for path in usable}
        drive = {path: code for path, code in drive.items() if path.rpartition(".")[0] in stems}
    return _board_class(name)(image, {**drive, **(files or {})}, repl=repl)


_booted = {}


def shared_pico(name):
    """This process's one Pico for `name`, soft-reset and without listeners. Files persist."""
    # A board that fails to reset is not put back, so one test's wreck fails no more than one other.
    pico = _booted.pop(name, None)
    if pico:
        pico.drop_listeners()
        pico.soft_reset()
    _booted[name] = pico or boot(name)
    return _booted[name]


@pytest.fixture(params=["mp1.25", "mp1.28"])
def micropython_pico(request):
    return shared_pico(request.param)


@pytest.fixture(params=CIRCUITPYTHONS)
def circuitpython_pico(request):
    return shared_pico(request.param)


@contextmanager
def serving(pico):
    """Runs `pico` in a thread, and yields its socket:// URL. Leave `pico` alone meanwhile."""
    stop, failures = threading.Event(), []

    def serve():
        try:
            while not stop.is_set():
                server.step()
        except Exception as error:
            failures.append(error)
            server.close()

    with _emulator().Server(pico) as server:
        thread = threading.Thread(target=serve, daemon=True)
        thread.start()
        try:
            yield server.url
        finally:
            stop.set()
            thread.join()
            if failures:
                raise failures[0]
