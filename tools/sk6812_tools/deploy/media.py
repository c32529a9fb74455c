"""The clips and fonts that a profile brings, and what to do when a drive has no room for them."""

from ..errors import ToolError
from ..profiles import Profile
from ..profiles.values import show
from .room import kb

_MOST_NAMED = 3


def media_files(profile: Profile | None) -> dict[str, bytes]:
    """Each converted file, by its path on a board."""
    return {path: file.data for path, file in profile.media.items()} if profile else {}


def refuse_large_media(profile: Profile | None, lacking_bytes: int, drive: str) -> None:
    """Raises ToolError if `drive` lacks those bytes, and smaller clips would free as many."""
    files = sorted(profile.media.values() if profile else (), key=lambda file: -len(file.data))
    total = sum(len(file.data) for file in files)
    if not 0 < lacking_bytes < total:
        return
    sizes = [f"{show(file.source.name)} takes {kb(len(file.data))}" for file in files[:_MOST_NAMED]]
    if len(files) > 1:
        sizes.append(f"all {len(files)} files take {kb(total)}")
    raise ToolError(
        f"converted, {', '.join(sizes)}, and {drive} has room for {kb(total - lacking_bytes)} "
        "beside the library; take a part with from_ms and to_ms, use fewer pixels, or put it on "
        "an SD card with `sk6812 convert` and name it there with board_file"
    )
