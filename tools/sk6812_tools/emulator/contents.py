"""What `sk6812 deploy` would leave on a virtual board, without the wait for its serial port."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from sk6812.host import MQTT_PASSWORD_FILE, PASSWORD_FILE

from ..deploy.imports import read_imports
from ..deploy.lamp import is_wanted
from ..deploy.media import refuse_large_media
from ..deploy.payload import SPARABLE, Choices, build_payload, own_files
from ..deploy.room import CIRCUITPY, Littlefs, taken_bytes
from ..deploy.target import MICROPYTHON, Firmware
from ..deploy.usage import read_usage
from ..profiles import Profile, load_board
from .image import Image

# The parts of `sys.implementation._mpy`, from MicroPython's py/persistentcode.h: the format, its
# minor version from the given release on, and each chip's kind of machine code.
_MPY_FORMAT = 6
_MPY_MINORS = {(1, 22): 2, (1, 23): 3}
_MPY_UNKNOWN_FROM = (2, 0)
_ARCHITECTURES = {"rp2040": 4, "rp2350": 7, "esp32c3": 11}
_RISCV_CODE_FROM = (1, 24)
_SPARE_BYTES = 32 * 1024  # For the files of `--files`, and those that programs write.


def firmware_of(image: Image) -> Firmware:
    """What the board would say of itself. `mpy` is 0 where its format is not known."""
    chip = image.model.chip
    version = tuple(map(int, re.findall(r"\d+", image.version)[:3]))
    minors = [minor for since, minor in _MPY_MINORS.items() if since <= version < _MPY_UNKNOWN_FROM]
    if image.implementation != MICROPYTHON or not minors:
        return Firmware(image.implementation, version, chip)
    architecture = 0 if chip == "esp32c3" and version < _RISCV_CODE_FROM else _ARCHITECTURES[chip]
    return Firmware(MICROPYTHON, version, chip, _MPY_FORMAT | minors[-1] << 8 | architecture << 10)


def _forms(whole: Choices, profile: Profile) -> Iterator[Choices]:
    """Ever less of the library, as far as the programs' imports can be known."""
    programs = {"main.py": whole.app or b""} | own_files(profile)
    found = [read_imports(path, source) for path, source in programs.items()]
    if any(imports.doubt for imports in found):
        yield whole
        return
    names = frozenset(name for imports in found for name in imports.names)
    if not whole.lamp:  # It needs much of a Pico W's drive.
        yield whole
        yield from (replace(whole, spared=spared, imports=names) for spared in SPARABLE)
    yield replace(whole, minimal=True, imports=names)
    yield replace(whole, minimal=True, imports=names, usage=read_usage(programs))


def _fitting_files(image: Image, profile: Profile, whole: Choices) -> dict[str, bytes]:
    """The fullest form that fits the drive, or else the least."""
    firmware = firmware_of(image)
    system = Littlefs.on(firmware.chip) if firmware.implementation == MICROPYTHON else CIRCUITPY
    for form in _forms(whole, profile):
        files = build_payload(profile, firmware, form).files
        lacking = taken_bytes(system, files) - (image.model.flash_bytes - image.drive_offset)
        if lacking + _SPARE_BYTES <= 0:
            break
    refuse_large_media(profile, lacking, "the virtual board's drive")
    return files


def deployed_files(image: Image, profile: Profile | None, app: bytes | None) -> dict[str, bytes]:
    """The library, with `profile` and with `app` as what runs at boot."""
    firmware = firmware_of(image)
    profile = profile or Profile(Path(), load_board(image.model.name))
    firmware.check(profile)
    with_lamp = is_wanted(profile, [app or b""])
    whole = Choices(app, compiled=None if firmware.mpy else False, lamp=with_lamp)
    files = _fitting_files(image, profile, whole)
    # The virtual access point takes any password, so the real ones stay where they are.
    if any("wifi" in profile.sections.get(name, {}) for name in ("receiver", "lamp", "time")):
        files[PASSWORD_FILE] = b"any password"
    if "mqtt_user" in profile.sections.get("lamp", {}):
        files[MQTT_PASSWORD_FILE] = b"any password"
    return files
