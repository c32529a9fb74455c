"""The packages for mip, and the form in which each of their modules is installed."""

from . import library
from .compact import compact
from .room import Littlefs
from .target import MICROPYTHON

_DRIVER = ("parallel", "power", "profile", "strip", "timing", "variants")
_DRAWING = ("color", "draw", "effects.*", "layout.*", "player")

# Each package's file, with the modules of `sk6812` that it offers. It also gets all that they can
# load, so it stands alone. mip's "deps" will not do: it looks for a local one in the current
# folder, and not beside the package that names it.
PACKAGES = {
    "package.json": (*_DRIVER, *_DRAWING, "compat.*", "stream.*"),
    "package-driver.json": _DRIVER,
    # With any of these in it, the first package would not fit a Pico W's drive.
    "package-pattern.json": (*_DRIVER, *_DRAWING, "pattern"),
    "package-media.json": (*_DRIVER, *_DRAWING, *library.MEDIA),
    "package-measure.json": (*_DRIVER, "measure"),
    "package-lanes.json": (*_DRIVER, *_DRAWING),
}
# What lets the longest lanes do without a copy of their frame. The other packages have no room.
_LONG_LANES = ("sk6812/_kernels/direct", "sk6812/_output/lanes_direct")

COPIES_FOLDER = "mip"


def modules(package: str) -> dict[str, bytes]:
    """The sources that a package needs on any MicroPython port."""
    patterns = [f"sk6812.{name}" for name in PACKAGES[package]]
    sources = library.sources_for(MICROPYTHON)
    if package != "package-lanes.json":
        sources = {path: text for path, text in sources.items() if not path.startswith(_LONG_LANES)}
    return library.reached_from(patterns, sources, lanes=True)


def compact_copies() -> dict[str, bytes]:
    """mip can only fetch files as they are. These modules save a block by having a compact copy."""
    room = Littlefs.on("rp2040").file_bytes
    sources = {path: source for name in PACKAGES for path, source in modules(name).items()}
    return {
        path: compact(source)
        for path, source in sources.items()
        if room(len(compact(source))) < room(len(source))
    }
