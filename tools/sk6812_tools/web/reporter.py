"""The live view's end in a run's process."""

import signal
import sys
import time
from collections import deque
from collections.abc import Callable
from typing import Any

from ..sim.analog import Source
from ..sim.session import Session
from ..view.display import Display
from .messages import Halt, Parts, Positions
from .pictures import Pictures
from .process import Link

_PICTURE_S = 0.01
_INPUTS_S = 0.05
_STATUS_S = 0.5
_SPEED_SAMPLES = 5


class Reporter:
    """Sends what a session shows, and works its inputs. `summary` gives the lines that judge it.

    All happens between steps of the board's clock, so no other thread touches the simulator.
    """

    def __init__(
        self, link: Link, session: Session, display: Display, summary: Callable[[], list[str]]
    ) -> None:
        self._link, self._session, self._display, self._summary = link, session, display, summary
        self._pictures = Pictures()
        self._positions = Positions()
        self._buttons: set[int] = set()
        self._levels: dict[Source, float] = {}
        self._inputs: dict[str, Any] | None = None
        self._times: deque[tuple[float, float]] = deque(maxlen=_SPEED_SAMPLES)
        # The last run's picture and inputs stay until this one has had time to set up its own.
        self._picture_due = 0.0
        self._inputs_due = self._status_due = time.monotonic() + _STATUS_S
        self._has_shapes = False
        display.add_view(self._pictures)
        session.awaits_inputs = True
        session.sim.clock.after_step.append(self._tick)
        self._move(link.first_positions)

    def finish(self) -> None:
        """Sends how the run left things."""
        self._send(self._changed_inputs() | {"status": self._status()})

    def _tick(self) -> None:
        now = time.monotonic()
        if now < self._picture_due:
            return
        self._picture_due = now + _PICTURE_S
        self._obey()
        parts: dict[str, Any] = {}
        if now >= self._inputs_due:
            self._inputs_due = now + _INPUTS_S
            parts |= self._changed_inputs()
        if now >= self._status_due:
            self._status_due = now + _STATUS_S
            parts["status"] = self._status() | {"speed": self._speed(now)}
        self._send(parts)

    def _send(self, parts: dict[str, Any]) -> None:
        sys.stdout.flush()  # A prompt has no line end.
        parts |= self._pictures.take_changes()
        if "status" in parts and not self._has_shapes:
            parts = {"shapes": [], "frames": []} | parts
        self._has_shapes |= "shapes" in parts
        if parts:
            self._link.send(Parts(parts))

    def _obey(self) -> None:
        for message in self._link.received():
            if message is Halt.STOP:
                self._session.stop()
            elif message is Halt.INTERRUPT:
                signal.raise_signal(signal.SIGTERM)
            elif self._move(message):
                return  # The script gets some time to see each press and each release.

    def _move(self, positions: Positions) -> bool:
        """Returns whether a button moved. A new profile's board may lack a pin of the last."""
        inputs, pins = self._session.inputs, self._session.sim.pins
        before, self._positions = self._positions, positions
        for pin in (positions.held ^ before.held) & pins.numbers:
            (inputs.press if pin in positions.held else inputs.release)(pin)
        for source, level in positions.levels.items() - before.levels.items():
            self._session.hold_level(source, level)
        return positions.held != before.held

    def _changed_inputs(self) -> dict[str, Any]:
        """An input stays listed for the whole run, so a button can be held through a reset."""
        inputs = self._session.inputs
        self._buttons |= {button.pin for button in inputs.buttons()}
        self._levels |= {knob.source: round(knob.level, 3) for knob in inputs.knobs()}
        listed = {
            "buttons": [{"pin": pin, "label": _label(pin)} for pin in sorted(self._buttons)],
            "sliders": [
                {"pin": source, "label": _label(source), "level": level}
                for source, level in self._levels.items()
            ],
        }
        before, self._inputs = self._inputs, listed
        return {} if listed == before else {"inputs": listed}

    def _status(self) -> dict[str, Any]:
        now_ns = self._session.sim.now_ns
        verdicts = {report.verdict for report in self._display.reports().values()}
        return {
            "verdict": next((v for v in ("fail", "inconclusive", "pass") if v in verdicts), ""),
            "fps": self._pictures.fps(now_ns),
            "seconds": now_ns / 1e9,
            "findings": self._summary(),
        }

    def _speed(self, now: float) -> float | None:
        """The board's seconds in one of the PC's, of late."""
        board_now = self._session.sim.now_ns / 1e9
        self._times.append((now, board_now))
        then, board_then = self._times[0]
        return (board_now - board_then) / (now - then) if now > then else None


def _label(source: Source) -> str:
    return f"GPIO {source}" if isinstance(source, int) else source
