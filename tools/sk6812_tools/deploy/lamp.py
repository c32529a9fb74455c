"""What a lamp needs on a board beside the library's modules: its page, and Microdot to serve it."""

from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from ..errors import InputError
from ..paths import LIBRARY
from ..profiles import Profile
from .imports import Name
from .library import LAMP_FOLDER
from .target import CIRCUITPYTHON, Files, Firmware

# Left free, as the drive spreads the wear of saving the state over its free blocks.
SPARE_BYTES = 150 * 1024

_MICRODOT = ("__init__.py", "microdot.py")
_PAGE = ("page.html", "page.js")


def is_wanted(profile: Profile | None, scripts: Iterable[bytes]) -> bool:
    """Whether the profile has a [lamp], or one of the `scripts` may import one."""
    if profile and "lamp" in profile.sections:
        return True
    return any(b"sk6812.lamp" in script or b"sk6812 import lamp" in script for script in scripts)


def may_offer_clock(imports: Iterable[Name]) -> bool:
    """Whether a program may make a `Lamp` itself, on a matrix that the profile does not have."""
    return any(name[:2] == ("sk6812", "lamp") and name[2:] != ("open_lamp",) for name in imports)


def may_join_zones(profile: Profile) -> bool:
    """Whether its lamp may need a layout to stream to RGB and RGBW strips as one."""
    channels = {strip.channels for strip in profile.all_strips.values()}
    return "lamp" in profile.sections and len(channels) > 1


def is_installed(files: Files) -> bool:
    return bool(files.inspect(["lib/" + LAMP_FOLDER.rstrip("/")]))


def serves(profile: Profile | None) -> bool:
    return profile is not None and "wifi" in profile.sections.get("lamp", {})


def check(profile: Profile, firmware: Firmware, *, is_compiled: bool) -> list[str]:
    """Warnings of what the lamp will lack on this firmware. Raises if that is easily mended."""
    if "lamp" not in profile.sections:
        return []
    if firmware.implementation != CIRCUITPYTHON:
        if serves(profile) and not is_compiled and firmware.chip != "rp2350":
            raise InputError(
                "this board has too little heap to compile the lamp's web server; "
                'run pip install "mpy-cross>=1.26", and deploy without --no-mpy'
            )
        return []
    lacks = ["saves its state only if boot.py makes the drive writable"]
    if serves(profile) and firmware.chip == "rp2040":
        lacks.append("has too little heap for its network; flash MicroPython")
    if "mqtt" in profile.sections["lamp"]:
        lacks.append("has no MQTT")
    return [f"on CircuitPython, the lamp {lack}" for lack in lacks]


def _plain(data: bytes) -> bytes:
    return data.replace(b"\r\n", b"\n")


def server_modules(profile: Profile | None) -> dict[str, bytes]:
    """Those of Microdot's modules that the lamp uses, from its package on this computer."""
    if not serves(profile):
        return {}
    package, paths = metadata.distribution("microdot"), [f"microdot/{name}" for name in _MICRODOT]
    return {path: _plain(Path(str(package.locate_file(path))).read_bytes()) for path in paths}


def server_files(profile: Profile | None) -> dict[str, bytes]:
    """The page, and Microdot's licence, by their paths in lib/."""
    if not serves(profile):
        return {}
    files = {LAMP_FOLDER + name: _plain((LIBRARY / "lamp" / name).read_bytes()) for name in _PAGE}
    for file in metadata.files("microdot") or ():
        if file.name == "LICENSE":
            files["microdot/LICENSE"] = _plain(file.read_binary())
    return files
