"""The clips and fonts that a profile brings, and what to do when a drive has no room for them."""

from ..errors import ToolError
from ..profiles import Profile
from ..profiles.values import show
from .room import kb
from .target import CIRCUITPYTHON

_MOST_NAMED = 3


class LargeMediaError(ToolError):
    """The library would fit the drive, but not with the profile's clips."""


def media_files(profile: Profile | None) -> dict[str, bytes]:
    """Each converted file, by its path on a board."""
    return {path: file.data for path, file in profile.media.items()} if profile else {}


def needs_compact_source(profile: Profile | None, implementation: str) -> bool:
    """CircuitPython reads docstrings into its heap. A Pico then has no room to compile a clock."""
    return implementation == CIRCUITPYTHON and bool(profile and profile.media_effects)


def refuse_large_media(profile: Profile | None, lacking_bytes: int, drive: str) -> None:
    """Raises if `drive` lacks those bytes, and smaller clips would free as many."""
    files = sorted(profile.media.values() if profile else (), key=lambda file: -len(file.data))
    total = sum(len(file.data) for file in files)
    if not 0 < lacking_bytes < total:
        return
    sizes = [f"{show(file.source.name)} takes {kb(len(file.data))}" for file in files[:_MOST_NAMED]]
    if len(files) > 1:
        sizes.append(f"all {len(files)} files take {kb(total)}")
    raise LargeMediaError(
        f"converted, {', '.join(sizes)}, and {drive} has room for {kb(total - lacking_bytes)} "
        "beside the library; take a part with from_ms and to_ms, use fewer pixels, or put it on "
        "an SD card with `sk6812 convert` and name it there with board_file"
    )
