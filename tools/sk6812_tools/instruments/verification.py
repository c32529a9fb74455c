"""Has a board measure the pins of a profile's strips.

The driver is the board's own wherever that can run the strip, since it is what the user's programs
get. What measures and judges it always comes from this computer, so it is alike on every board.
"""

from dataclasses import dataclass, field
from typing import Any

from sk6812.host import OPTION_DEFAULTS

from ..deploy.library import LIBRARY_LACKS
from ..errors import InputError
from ..profiles import Profile, StripSpec
from ..profiles.compiler import literal
from ..wire.report import Pulse, Verdict, limits_ns, worst
from .lending import Lender
from .session import BoardError, Session, WrongBoardError

_USE_CAPTURE = "record its line with a Pico and `sk6812 capture`, and give that to `sk6812 check`"
# These change the bytes and not the pulses, and could dim the test frame to nothing but zeros.
_COLOR_OPTIONS = {*OPTION_DEFAULTS, "supply"}


@dataclass(frozen=True)
class Lane:
    """What one pin did. A pin that is stuck or shorted has that among its `violations`."""

    pin: int
    verdict: Verdict
    resolution_ns: float
    pulses: dict[str, Pulse]
    violations: list[str]
    doubts: list[str]


@dataclass(frozen=True)
class Finding:
    """One strip. It has `lanes`, or else an `error`.

    `why_lent` says why this computer's driver ran it, and is empty if the board's own did.
    """

    strip: StripSpec
    why_lent: str
    lanes: list[Lane] = field(default_factory=list)
    error: str = ""

    @property
    def verdict(self) -> Verdict:
        return worst([lane.verdict for lane in self.lanes])


def strips_to_verify(profile: Profile) -> list[StripSpec]:
    """Those that the profile names, or else the board's own pixel."""
    if not profile.board.state_machines:
        raise InputError(
            f"{profile.path}: board: an {profile.board.chip} has no PIO with which to measure "
            f"itself; {_USE_CAPTURE}"
        )
    return list((profile.strips or profile.all_strips).values())


class Verifier:
    """The board of `session`, ready to measure the strips of `profile`.

    `library` is the version and the file of the board's own, or None.
    """

    def __init__(self, session: Session, profile: Profile) -> None:
        _check_board(session, profile)
        self._lender = Lender(session)
        session.load("examiner")
        self._lender.value("rehearse()")
        self.library: tuple[str, str] | None = None
        self._why_no_library = ""
        try:
            self.library = session.value("installed_version()")
        except BoardError as error:
            self._why_no_library = error.reason

    def examine(self, strip: StripSpec) -> Finding:
        """Measures each lane of `strip`."""
        if not self.library:
            return self._run(strip, why_lent=self._why_no_library)
        finding = self._run(strip, why_lent="")
        return (
            self._run(strip, finding.error) if finding.error.startswith(LIBRARY_LACKS) else finding
        )

    def _run(self, strip: StripSpec, why_lent: str) -> Finding:
        options = {key: value for key, value in strip.options.items() if key not in _COLOR_OPTIONS}
        sizes = [strip.wire_bytes * count // strip.count for count in strip.counts]
        arguments = list(strip.pins), list(strip.counts), sizes, strip.parallel, options
        load = "borrow" if why_lent else "installed"
        try:
            found = self._lender.value(f"examine({load}, *{literal(arguments)})")
        except BoardError as error:
            return Finding(strip, why_lent, error=error.reason)
        lanes = [_lane(strip, pin, data) for pin, data in zip(strip.pins, found, strict=True)]
        return Finding(strip, why_lent, lanes)


def _check_board(session: Session, profile: Profile) -> None:
    if not session.has_pio:
        raise WrongBoardError(
            f"the board runs {session.firmware}, which has no PIO with which to measure itself; "
            + _USE_CAPTURE
        )
    try:
        session.firmware.check(profile)
    except InputError as error:
        raise WrongBoardError(str(error)) from None


def _lane(strip: StripSpec, pin: int, data: dict[str, Any]) -> Lane:
    limits = limits_ns(strip.variant)
    seen = data.pop("pulses")
    pulses = {name: Pulse(limits[name], *seen[name]) for name in limits if name in seen}
    # `measure` judges what it saw. Here every kind was sent, so one that is missing is a doubt.
    missing = [name for name in limits if name not in seen]
    if missing and data["verdict"] != "fail":
        doubt = f"not seen: {', '.join(missing)}"
        data |= {"verdict": "inconclusive", "doubts": [*data["doubts"], doubt]}
    return Lane(pin, pulses=pulses, **data)
