"""`Supply`: one budget of current for several strips."""

from . import backends
from .light.limit import UNITS_PER_MA, check_budget, portion

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from .light.limit import Limit

__all__ = ["Supply"]

_TOGETHER = 2  # How `Together` marks the strips that it is showing.


def _in_use(limit: "Limit") -> bool:
    output = limit.output
    if not output.stage or output.stage.limit is not limit:
        return False
    return getattr(output.strip, "_backend", None) in backends._open


def _drawn(limit: "Limit") -> int:
    """The most that a strip can draw just now: its last frame lights it until the next latches."""
    strip = limit.output.strip
    if limit.last_claim > limit.claim:
        if strip._showing[0] or strip.busy:
            return limit.last_claim
        limit.last_claim = 0
    return limit.claim


def _resend(limit: "Limit", share: int) -> None:
    """Sends a strip's last frame again, dimmer. Its callbacks wait their turn, as in `show()`."""
    strip = limit.output.strip
    showing, backend = strip._showing, strip._backend
    before, wire = showing[0], backend.wire
    showing[1] = before and showing[1]
    try:
        showing[0], limit.held_to = before or True, share
        if wire is not None:
            backend.wait_for_wire()
            strip._output.render(wire, strip._buffer)
            if strip._powered:
                backend.start()
        showing[0], limit.held_to = before, None
    except BaseException as error:
        showing[0], limit.held_to = before, None
        # That a callback has closed this strip is no fault of the one being shown.
        if backend.wire is not None or not isinstance(error, Exception):
            raise
    finally:
        if showing[2] and not before:
            showing[2](strip)
    if showing[1] and not before and backend.wire is not None:
        strip.show()


def _total_ma(strips: "tuple[Any, ...]") -> float:
    """Each strip's estimate knows only the others' last frames, so the sum may need a limit."""
    totals: dict[Supply | None, float] = {}
    for strip in strips:
        supply = strip.max_ma if isinstance(strip.max_ma, Supply) else None
        totals[supply] = totals.get(supply, 0) + strip.current_ma
    return sum(min(ma, supply.max_ma) if supply else ma for supply, ma in totals.items())


class Supply:
    """Give it as `max_ma` to each strip that it feeds. Together they draw at most `max_ma`.

    When they ask for more, all are dimmed alike. To make room for one strip's frame, another's
    last frame may be sent again, dimmer.
    """

    def __init__(self, max_ma: float) -> None:
        self._limits: list[Limit] = []
        self._allotting = [False]
        self.max_ma = max_ma

    @property
    def max_ma(self) -> float:
        """The budget. A new one holds from the next `show()` of any of the strips."""
        return self._max_ma

    @max_ma.setter
    def max_ma(self, max_ma: float) -> None:
        check_budget(max_ma, sum(limit.idle_ma for limit in self._limits if _in_use(limit)))
        self._max_ma, self._budget = max_ma, int(max_ma * UNITS_PER_MA)

    @property
    def strips(self) -> "tuple[Any, ...]":
        """The open strips that have this supply as their `max_ma`."""
        return tuple(limit.output.strip for limit in self._limits if _in_use(limit))

    @property
    def current_ma(self) -> float:
        """What the strips draw when they all show their present pixels."""
        return _total_ma(self.strips)

    def __repr__(self) -> str:
        return f"Supply({self._max_ma})"

    def _join(self, limit: "Limit") -> None:
        others = [other for other in self._limits if _in_use(other)]
        check_budget(self._max_ma, limit.idle_ma + sum(other.idle_ma for other in others))
        self._limits = others + [limit]

    def _fair(self, limit: "Limit", demand: int) -> int:
        """The share of a strip with that demand, if all are dimmed alike."""
        room, total = self._budget - limit.idle, demand
        for other in self._limits:
            if other is not limit and _in_use(other):
                room -= other.idle
                total += other.demand
        return demand if total <= room else portion(demand, room, total) if room > 0 else 0

    def _free(self, limit: "Limit") -> int:
        """What the other strips leave. It is negative after the budget was lowered."""
        free = self._budget - limit.idle
        for other in self._limits:
            if other is not limit and _in_use(other):
                free -= other.idle + _drawn(other)
        return free

    def _foresee(self, limit: "Limit", demand: int) -> int:
        return limit.claim if demand == limit.demand else self._fair(limit, demand)

    def _allot(self, limit: "Limit", demand: int) -> int:
        """The load that a strip's new frame may have."""
        allotting = self._allotting
        nested = allotting[0]
        try:
            allotting[0] = True
            if limit not in self._limits:
                self._limits.append(limit)
            limit.demand = demand
            share = self._fair(limit, demand)
            if nested:  # From a callback: what is free may be about to be claimed.
                share = min(share, limit.claim)
            else:
                free = self._free(limit)
                # A small shortfall mends itself in the next frames, without a wait.
                if free < share - (share >> 4):
                    self._make_room(limit)
                    free = self._free(limit)
                share = max(min(share, free), 0)
            limit.last_claim, limit.claim = limit.claim, share
            return share
        finally:
            allotting[0] = nested

    def _make_room(self, limit: "Limit") -> None:
        together = limit.output.strip._showing[0] == _TOGETHER
        for other in self._limits:
            if other is limit or not _in_use(other):
                continue
            strip = other.output.strip
            showing = strip._showing
            if showing[0] and not (together and showing[0] == _TOGETHER):
                continue  # We are in a callback that has interrupted its show().
            share = self._fair(other, other.demand)
            # Under Together, a dimmer frame may be made but not yet sent.
            if share < other.claim or (showing[0] and other.claim < other.last_claim):
                _resend(other, share)
            strip._backend.wait()
            if showing[0]:
                other.last_claim = 0
