"""`Supply`: one budget of current for several strips."""

from ._output.options import load_for

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["Supply"]


class Supply:
    """Give it as `max_ma` to each strip that it feeds. Together they draw at most `max_ma`.

    When they ask for more, all are dimmed alike. To make room for one strip's frame, another's
    last frame may be sent again, dimmer, and `show()` waits for that to latch. A shortfall of under
    1/16 evens out over the next frames instead, without a wait.

    - A strip brightens again only at its own next `show()`. A layout of several strips sees to that
      within one `show()`.
    - A strip's light counts from its first `show()` on the supply until `deinit()`, which leaves
      the LEDs lit. Clear and show it first.
    - A strip that is `off()` keeps its share, because `on()` sends its last frame again. Clear and
      show it to give the share up.
    - A `show()` from a callback cannot dim the strip whose `show()` it has interrupted, so that
      frame may get less than its share.
    - Show the strips of one supply from one core.
    """

    def __init__(self, max_ma: float) -> None:
        load_for("max_ma", True)
        from ._output.pool import Pool

        self._current_pool = Pool()
        self.max_ma = max_ma

    @property
    def max_ma(self) -> float:
        """The budget. A new one holds from the next `show()` of any of the strips."""
        return self._current_pool.max_ma

    @max_ma.setter
    def max_ma(self, max_ma: float) -> None:
        self._current_pool.set_budget(max_ma)

    @property
    def strips(self) -> "tuple[Any, ...]":
        """The open strips that have this supply as their `max_ma`."""
        return self._current_pool.strips()

    @property
    def current_ma(self) -> float:
        """What the strips draw when they all show their present pixels."""
        from ._output.pool import total_ma

        return total_ma(self.strips)

    def __repr__(self) -> str:
        return f"Supply({self.max_ma})"
