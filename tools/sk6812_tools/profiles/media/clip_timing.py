"""Makes a playlist keep its clips' times, where the profile does not give times of its own."""

import math
from collections.abc import Mapping
from typing import Any

from .clip import Timing

USUAL_FPS = 50
_SHOW_FPS = 40  # With 20, the rate of most sequences.
_SHORTEST_TURN_MS = 5000  # A shorter animation would be gone before it had been seen.

Timings = Mapping[str, Timing | None]


def _is_clip(entry: dict[str, Any], timings: Timings) -> bool:
    return isinstance(entry.get("file"), str) and entry["file"] in timings


def _turn_ms(timing: Timing, start_ms: int) -> int:
    """How long an entry lasts that ends as its clip does."""
    left_ms = timing.length_ms - start_ms
    if timing.is_sequence or left_ms >= _SHORTEST_TURN_MS:
        return left_ms
    return left_ms + math.ceil((_SHORTEST_TURN_MS - left_ms) / timing.length_ms) * timing.length_ms


def timed(
    entries: list[dict[str, Any]], settings: dict[str, Any], timings: Timings
) -> list[dict[str, Any]]:
    """The `entries` of a playlist that has these `settings`, with the times of their clips."""
    result = []
    for entry in entries:
        implied: dict[str, Any] = {}
        if _is_clip(entry, timings):
            timing, stated = timings[entry["file"]], settings | entry
            is_show = timing is None or timing.is_sequence
            if is_show and "fade_ms" not in stated:
                implied["fade_ms"] = 0
            if timing and timing.frame_times_ms and "duration_ms" not in stated:
                implied["duration_ms"] = _turn_ms(timing, entry.get("start_ms", 0))
            # A clip goes on while the next entry fades in, and a show must not begin again there.
            is_followed = len(entries) > 1 and is_show and "duration_ms" in implied
            if is_followed or (len(entries) == 1 and not settings.get("repeat", True)):
                implied["repeat"] = False
        result.append(implied | entry)
    return result


def suitable_fps(entries: list[dict[str, Any]], timings: Timings) -> int:
    """A rate that shows every frame of every clip, and if it can, at its very time."""
    known = [timing for timing in timings.values() if timing and timing.frame_times_ms]
    times_ms = [time_ms for timing in known for time_ms in timing.frame_times_ms]
    if not times_ms:
        return USUAL_FPS
    step_ms = math.gcd(*times_ms)
    # Effects and fades need a rate of their own. Without them, a frame is sent only once.
    only_shows = all(
        _is_clip(entry, timings) and timings[entry["file"]] and not entry.get("fade_ms", True)
        for entry in entries
    )
    if only_shows and step_ms == min(times_ms) and 1000 % step_ms == 0:
        return 1000 // step_ms
    for fps in (USUAL_FPS, _SHOW_FPS):
        if step_ms % (1000 // fps) == 0:
            return fps
    return max(USUAL_FPS, math.ceil(1000 / min(times_ms)))
