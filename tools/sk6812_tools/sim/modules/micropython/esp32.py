"""`esp32`. It has only `RMT`, after `ports/esp32/esp32_rmt.c`, without loops or a carrier."""

import math
from types import SimpleNamespace
from typing import Any

import numpy as np

from ...clock import NEVER_NS
from ...integers import whole
from ...posix import POLLOUT
from ...pulses import block_until
from .port import MicroPythonPort

_SOURCE_HZ = 80_000_000
_NEW_DRIVER = (1, 27)  # From this version on, the firmware chooses the channels itself.


def _pulses(durations: Any, levels: Any) -> tuple[list[int], list[bool]]:
    """The ticks and the level of each pulse, from any of the three forms of `write_pulses`."""
    has_levels = isinstance(levels, tuple | list)
    if has_levels and isinstance(durations, int):
        durations = [durations] * len(levels)
    if not isinstance(durations, tuple | list):
        raise TypeError(f"object '{type(durations).__name__}' isn't a tuple or list")
    if not has_levels:
        levels = [bool(levels) ^ index & 1 for index in range(len(durations))]
    if len(durations) != len(levels):
        raise ValueError("duration and data must have same length")
    if not durations:
        raise ValueError("No pulses")
    ticks = [whole(duration) & RMT.PULSE_MAX for duration in durations]
    end = [*ticks, 0].index(0)  # The hardware stops at a duration of 0.
    return ticks[:end], [bool(level) for level in levels[:end]]


class RmtChannels:
    """Which blocks of the RMT's memory are taken. A channel's own is the one of its number."""

    def __init__(self, senders: int, blocks: int, block_symbols: int) -> None:
        self.senders, self.block_symbols = senders, block_symbols
        self.taken: set[int] = set()
        self._blocks = blocks

    def find(self, symbols: int) -> range | None:
        """The first free blocks in a row for a sender, as ESP-IDF's `rmt_tx.c` looks for them."""
        for first in range(self.senders):
            wanted = range(first, first + math.ceil(symbols / self.block_symbols))
            if wanted.stop <= self._blocks and self.taken.isdisjoint(wanted):
                return wanted
        return None


class RMT:
    PULSE_MAX = 32767
    _platform: MicroPythonPort
    _settings: SimpleNamespace  # Shared with any subclass.
    _channels: RmtChannels

    def __init__(
        self,
        id: int | None = None,
        *,
        pin: Any,
        clock_div: int | None = None,
        resolution_hz: int | None = None,
        idle_level: object = False,
        tx_carrier: object = None,
        num_symbols: int | None = None,
    ) -> None:
        platform = self._platform
        if platform.version < _NEW_DRIVER:
            if id is None or (resolution_hz, num_symbols) != (None, None):
                raise TypeError("before 1.27, RMT takes a channel and clock_div")
            if id == self._settings.bitstream_channel:
                raise ValueError("channel used by bitstream")
        if tx_carrier is not None:
            raise NotImplementedError("the simulator's RMT has no carrier")
        self._divider = self._find_divider(clock_div, resolution_hz)
        self._clock, self._idle_level = platform.sim.clock, bool(idle_level)
        self._line = platform.sim.pins[platform.pin_number(pin)]
        self._blocks = self._find_blocks(id, num_symbols)
        self._channels.taken.update(self._blocks)
        self._line.latch = int(self._idle_level)
        self._line.take(output=True)
        self._line.owner = self
        self._is_open = True
        self._end_ns = 0.0
        self._clock.access()

    def _find_blocks(self, id: int | None, symbols: int | None) -> range:
        channels = self._channels
        if self._platform.version < _NEW_DRIVER:
            if id is None or not 0 <= id < channels.senders:
                raise OSError(-0x102, "ESP_ERR_INVALID_ARG")
            if id in channels.taken:
                raise OSError(-0x103, "ESP_ERR_INVALID_STATE")
            return range(id, id + 1)
        least = channels.block_symbols
        if symbols is not None and (whole(symbols) < least or symbols % 2):
            raise ValueError(f"num_symbols must be even and at least {least}")
        if blocks := channels.find(symbols or least):
            return blocks
        raise OSError(-0x105, "ESP_ERR_NOT_FOUND")

    @staticmethod
    def _find_divider(clock_div: int | None, resolution_hz: int | None) -> int:
        if resolution_hz is None:
            if clock_div is not None and not 1 <= whole(clock_div) <= 255:
                raise ValueError("clock_div must be between 1 and 255")
            return clock_div or 8
        if clock_div is not None:
            raise ValueError("resolution_hz and clock_div are mutually exclusive")
        if whole(resolution_hz) <= 0:
            raise ValueError("resolution_hz must be positive")
        return max(1, round(_SOURCE_HZ / resolution_hz))

    def _check_open(self) -> None:
        if not self._is_open:
            raise OSError("already deinitialized")

    @staticmethod
    def source_freq() -> int:
        return _SOURCE_HZ

    def clock_div(self) -> int:
        self._check_open()
        return self._divider

    def write_pulses(self, durations: Any, levels: Any = True, /) -> None:
        """Waits for the last train of pulses, and starts this one."""
        self._check_open()
        ticks, highs = _pulses(durations, levels)
        self._clock.catch_up()
        block_until(self._clock, self._end_ns)
        widths_ns = np.array(ticks) * (self._divider * 1e9 / _SOURCE_HZ)
        self._end_ns = self._clock.now_ns + widths_ns.sum()
        if self._idle_level:  # A last high, which lasts until the next train.
            widths_ns, highs = np.append(widths_ns, NEVER_NS), [*highs, True]
        if self._line.owner is self:
            self._line.play(np.where(highs, widths_ns, 0), np.where(highs, 0, widths_ns))
        self._clock.access()

    def _is_sending(self) -> bool:
        self._clock.poll()
        return self._clock.now_ns < self._end_ns

    def wait_done(self, *, timeout: int = 0) -> bool:
        self._check_open()
        self._clock.catch_up()
        if whole(timeout):
            latest_ns = NEVER_NS if timeout < 0 else self._clock.now_ns + timeout * 1_000_000
            block_until(self._clock, min(self._end_ns, latest_ns))
        return not self._is_sending()

    def ioctl(self, request: int, events: int) -> int:
        return 0 if self._is_sending() else events & POLLOUT

    def loop(self, enable: int, /) -> None:
        if enable:
            raise NotImplementedError("the simulator's RMT does not loop")

    def deinit(self) -> None:
        if self._line.owner is self:
            self._clock.access()
            self._line.take(output=True)
        self._channels.taken.difference_update(self._blocks)
        self._is_open, self._end_ns, self._blocks = False, 0, range(0)

    @classmethod
    def bitstream_channel(cls, *wanted: int | None) -> int | None:
        """With None, `machine.bitstream` uses a timed loop."""
        if wanted:
            channel = wanted[0]
            is_automatic = cls._platform.version >= _NEW_DRIVER and channel is not None
            if channel is not None and (
                channel < 0 or (channel >= cls._channels.senders and not is_automatic)
            ):
                raise ValueError("invalid channel")
            cls._settings.bitstream_channel = 1 if is_automatic else channel
        return cls._settings.bitstream_channel


class NewRMT(RMT):
    loop_count = RMT.loop

    def active(self, state: object = None, /) -> bool:
        if state:
            raise ValueError("activate by calling write_pulses()")
        if state is not None and self._is_sending() and self._line.owner is self:
            self._line.take(output=True)
            self._line.owner, self._end_ns = self, 0
        return self._is_sending()

    @classmethod
    def bitstream_rmt(cls, *wanted: object) -> bool:
        return cls.bitstream_channel(*(1 if each else None for each in wanted)) is not None


def serves_bitstream(rmt: type[RMT]) -> bool:
    """Whether `machine.bitstream` gets a channel now. If not, it silently uses a timed loop."""
    is_kept = rmt._platform.version < _NEW_DRIVER
    return rmt.bitstream_channel() is not None and (is_kept or bool(rmt._channels.find(1)))


def esp32_module(platform: MicroPythonPort, channels: RmtChannels) -> SimpleNamespace:
    """Before 1.27, `bitstream` keeps the last of the channels that can send."""
    is_new = platform.version >= _NEW_DRIVER
    settings = SimpleNamespace(bitstream_channel=1 if is_new else channels.senders - 1)
    members = {"_platform": platform, "_settings": settings, "_channels": channels}
    return SimpleNamespace(RMT=type("RMT", (NewRMT if is_new else RMT,), members))
