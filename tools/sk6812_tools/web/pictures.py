"""A display's LEDs, in the form that the page draws."""

import base64
from collections import deque
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..view.light import Colors
from ..view.shapes import Panel

_RATE_WINDOW_NS = 1e9


@dataclass
class _Picture:
    colors: Colors
    recent: deque[tuple[float, int]] = field(default_factory=deque)  # Frames' times and numbers.

    def fps(self, now_ns: float) -> float | None:
        (first_ns, first), (last_ns, last) = self.recent[0], self.recent[-1]
        if last == first or last_ns == first_ns:
            return None
        interval_ns = (last_ns - first_ns) / (last - first)
        has_paused = now_ns - last_ns > max(_RATE_WINDOW_NS, 2 * interval_ns)
        return 0.0 if has_paused else 1e9 / interval_ns


class Pictures:
    """A view that keeps each panel's newest frame."""

    def __init__(self) -> None:
        self._pictures: dict[Panel, _Picture] = {}
        self._reshaped = self._changed = False

    def show(self, panel: Panel, time_ns: float, colors: Colors, number: int) -> None:
        picture = self._pictures.get(panel)
        if picture is None or len(picture.colors) != len(colors):
            self._reshaped = True
        picture = picture or self._pictures.setdefault(panel, _Picture(colors))
        picture.colors, self._changed = colors, True
        picture.recent.append((time_ns, number))
        while len(picture.recent) > 2 and picture.recent[1][0] < time_ns - _RATE_WINDOW_NS:
            picture.recent.popleft()

    def remove(self, panel: Panel) -> None:
        if self._pictures.pop(panel, None):
            self._reshaped = self._changed = True

    def fps(self, now_ns: float) -> float | None:
        """Frames in a second of the board's time, of late, on the panel that has most."""
        rates = [picture.fps(now_ns) for picture in self._pictures.values()]
        return max((rate for rate in rates if rate is not None), default=None)

    def take_changes(self) -> dict[str, Any]:
        """The parts "shapes" and "frames", if they differ from the last call's."""
        ordered = sorted(self._pictures.items(), key=lambda item: (item[0].pin, item[0].label))
        parts = {}
        if self._reshaped:
            parts["shapes"] = [_shape(panel, len(picture.colors)) for panel, picture in ordered]
        if self._changed:
            parts["frames"] = [_frame(picture.colors) for _, picture in ordered]
        self._reshaped = self._changed = False
        return parts


def _shape(panel: Panel, sent: int) -> dict[str, Any]:
    shape = panel.shape
    # A strip has no places: the page wraps it to the width of the window.
    places: Any = (
        () if shape.kind == "strip" else shape.space or np.round(shape.place(sent, sent), 3)
    )
    return {
        "label": panel.label,
        "kind": shape.kind,
        "count": shape.count(sent),
        "places": np.asarray(places).tolist(),
    }


def _frame(colors: Colors) -> dict[str, Any]:
    return {"channels": colors.shape[1], "levels": base64.b64encode(colors.tobytes()).decode()}
