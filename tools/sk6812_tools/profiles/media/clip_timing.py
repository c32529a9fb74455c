"""Makes a playlist keep its clips' times, where the profile does not give times of its own."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from .clip import Timing

USUAL_FPS = 50
_SEQUENCE_RATES = (20, 25, 40, USUAL_FPS)  # The lowest first, so that a frame is sent only once.
_EFFECT_RATES = (USUAL_FPS, 40)  # Effects and fades are smooth at either.
_SHORTEST_TURN_MS = 5000  # A shorter animation would be gone before it had been seen.

Entry = dict[str, Any]
Timings = Mapping[str, Timing | None]


def _layers(entry: Entry) -> list[Entry]:
    """An effect of the user's may mean anything by an option of this name."""
    layers = entry.get("layers")
    return layers if isinstance(layers, list) and all(isinstance(it, dict) for it in layers) else []


def _parts(entry: Entry) -> Iterator[Entry]:
    """The effects in an entry's layers, at any depth, or else the entry itself."""
    if not _layers(entry):
        yield entry
    for layer in _layers(entry):
        yield from _parts(layer)


def _is_clip(part: Entry, timings: Timings) -> bool:
    return isinstance(part.get("file"), str) and part["file"] in timings


def _is_sequence(part: Entry, timings: Timings) -> bool:
    timing = timings[part["file"]] if _is_clip(part, timings) else None
    return timing is not None and timing.is_sequence


def _is_show(part: Entry, timings: Timings) -> bool:
    """A `board_file` cannot be read here, and is taken for a sequence of unknown length."""
    return _is_sequence(part, timings) or (_is_clip(part, timings) and not timings[part["file"]])


def _turn_ms(clip: Entry, timings: Timings) -> int:
    """How long an entry lasts that ends as this clip does, or 0 if it has no known end."""
    timing = timings[clip["file"]]
    if not (timing and timing.frame_times_ms):
        return 0
    left_ms: int = timing.length_ms - clip.get("start_ms", 0)
    if timing.is_sequence or left_ms >= _SHORTEST_TURN_MS:
        return left_ms
    return left_ms + math.ceil((_SHORTEST_TURN_MS - left_ms) / timing.length_ms) * timing.length_ms


def _leading_clips(entry: Entry, timings: Timings) -> list[Entry]:
    """The clips whose times an entry takes: itself, or the longest shows among its layers."""
    if _is_clip(entry, timings):
        return [entry]
    shows = [part for part in _parts(entry) if _is_show(part, timings)]
    longest_ms = max((_turn_ms(show, timings) for show in shows), default=0)
    return [show for show in shows if _turn_ms(show, timings) == longest_ms]


def _holding(entry: Entry, clips: list[Entry]) -> Entry:
    """`entry`, in which these `clips` stay on their last frames unless they say otherwise."""
    if _layers(entry):
        return entry | {"layers": [_holding(layer, clips) for layer in _layers(entry)]}
    return {"repeat": False} | entry if entry in clips else entry


def timed(entries: list[Entry], settings: dict[str, Any], timings: Timings) -> list[Entry]:
    """The `entries` of a playlist that has these `settings`, with the times of their clips."""
    result = []
    for entry in entries:
        implied = {}
        if clips := _leading_clips(entry, timings):
            is_show, turn_ms = _is_show(clips[0], timings), _turn_ms(clips[0], timings)
            stated = settings | entry
            if is_show and "fade_ms" not in stated:
                implied["fade_ms"] = 0
            if turn_ms and "duration_ms" not in stated:
                implied["duration_ms"] = turn_ms
            # A clip goes on while the next entry fades in, and a show must not begin again there.
            is_followed = len(entries) > 1 and is_show and "duration_ms" in implied
            if is_followed or (len(entries) == 1 and not settings.get("repeat", True)):
                entry = _holding(entry, clips)
        result.append(implied | entry)
    return result


def suitable_fps(entries: list[Entry], timings: Timings) -> int:
    """A rate that shows every frame of every clip, and if it can, at its very time.

    `entries` are those of every zone, as the zones share one rate.
    """
    frames_ms = [ms for timing in timings.values() if timing for ms in timing.frame_times_ms]
    if not frames_ms:
        return USUAL_FPS
    parts = [part for entry in entries for part in _parts(entry)]
    starts_ms = [part.get("start_ms", 0) for part in parts if _is_clip(part, timings)]
    durations_ms = [entry.get("duration_ms", 0) for entry in entries]
    frame_step_ms = math.gcd(*frames_ms)
    step_ms = math.gcd(frame_step_ms, *starts_ms, *durations_ms)
    never_fades = all(entry.get("fade_ms") == 0 for entry in entries)
    only_sequences = never_fades and all(_is_sequence(part, timings) for part in parts)
    for fps in _SEQUENCE_RATES if only_sequences else _EFFECT_RATES:
        # A rate below the usual one must meet the durations and the starts too.
        if (step_ms if fps < USUAL_FPS else frame_step_ms) % (1000 // fps) == 0:
            return fps
    return max(USUAL_FPS, math.ceil(1000 / min(frames_ms)))
