"""CircuitPython's `rp2pio`, after `ports/raspberrypi/common-hal/rp2pio/StateMachine.c`."""

import errno
from collections import deque
from types import SimpleNamespace
from typing import Any

import numpy as np

from ...chip import Block, Chip
from ...chip.block import TXF
from ...chip.dma import COUNT, CTRL, READ, WRITE, Channel
from ...posix import os_error
from ...pulses import as_bytes
from .peripheral import Peripheral, on_board
from .port import CircuitPythonPort

_IN, _OUT, _PUSH_PULL = 2, 3, 4
_FIFO_JOINS = {"txrx": 0, "tx": 1, "rx": 2}


def _divider(clock_hz: int, frequency_hz: int) -> int:
    """The divider in 1/256.

    The firmware means to round it up, but looks for a remainder by dividing by the divider and
    not by the frequency. This does the same.
    """
    if not clock_hz // 65536 <= (frequency_hz or clock_hz) <= clock_hz:
        raise ValueError("frequency out of range")
    divider = 256 * clock_hz // (frequency_hz or clock_hz)
    return divider + bool(256 * clock_hz % divider)


def _element_size(buffer: Any) -> int:
    as_bytes(buffer)
    if memoryview(buffer).itemsize > 4:
        raise ValueError("Buffer elements must be 4 bytes long or less")
    return memoryview(buffer).itemsize


def _fifo_use(words: list[int], auto_pull: bool, auto_push: bool) -> tuple[bool, bool]:
    """Whether a program takes from the TX FIFO, and whether it gives to the RX FIFO."""
    kinds = {word >> 13 for word in words}
    moves = {word >> 7 & 1 for word in words if word >> 13 == _PUSH_PULL}
    sends = 1 in moves or (auto_pull and _OUT in kinds)
    if _OUT in kinds and not (sends or any(word & 0xE0E0 == 0xA0E0 for word in words)):
        raise ValueError("Program does OUT without loading OSR")
    return sends, 0 in moves or (auto_push and _IN in kinds)


class StateMachine(Peripheral):
    _chip: Chip
    _open_machines: list["StateMachine"]

    def __init__(
        self,
        program: Any,
        frequency: int,
        *,
        init: Any = None,
        may_exec: Any = None,
        pio_version: int = 0,
        first_out_pin: Any = None,
        out_pin_count: int = 1,
        initial_out_pin_state: int = 0,
        initial_out_pin_direction: int = 0xFFFF_FFFF,
        first_in_pin: Any = None,
        in_pin_count: int = 1,
        first_set_pin: Any = None,
        set_pin_count: int = 1,
        initial_set_pin_state: int = 0,
        initial_set_pin_direction: int = 0x1F,
        first_sideset_pin: Any = None,
        sideset_pin_count: int = 1,
        initial_sideset_pin_state: int = 0,
        initial_sideset_pin_direction: int = 0x1F,
        sideset_enable: bool = False,
        jmp_pin: Any = None,
        exclusive_pin_use: bool = True,
        auto_pull: bool = False,
        pull_threshold: int = 32,
        out_shift_right: bool = True,
        wait_for_txstall: bool = True,
        auto_push: bool = False,
        push_threshold: int = 32,
        in_shift_right: bool = True,
        user_interruptible: bool = True,
        wrap_target: int = 0,
        wrap: int = -1,
        fifo_type: str = "auto",
    ) -> None:
        platform = self._platform
        if not isinstance(frequency, int):
            raise TypeError(f"can't convert {type(frequency).__name__} to int")
        if not (1 <= pull_threshold <= 32 and 1 <= push_threshold <= 32):
            raise ValueError("pull_threshold and push_threshold must be 1-32")
        self._words = words = np.frombuffer(as_bytes(program), "<u2").tolist()
        if not 1 <= len(words) <= 32:
            raise ValueError("program length must be 2-64")
        sends, receives = _fifo_use(words, auto_pull, auto_push)
        divider = _divider(platform.clock_hz, frequency)
        roles = (
            (first_in_pin, in_pin_count, 0, 0),
            (jmp_pin, 1, 0, 0),
            (first_out_pin, out_pin_count, initial_out_pin_state, initial_out_pin_direction),
            (first_set_pin, set_pin_count, initial_set_pin_state, initial_set_pin_direction),
            (
                first_sideset_pin,
                sideset_pin_count,
                initial_sideset_pin_state,
                initial_sideset_pin_direction,
            ),
        )
        ins, jump, outs, sets, sides = (platform.check_pin(r[0]) if r[0] else 0 for r in roles)
        starts = {
            platform.check_pin(first) + at: (levels >> at & 1, bool(outputs >> at & 1))
            for first, count, levels, outputs in roles
            if first
            for at in range(count)
        }
        if not starts.keys() <= platform.pins.keys():
            raise ValueError("Pin count too large")
        self._held = platform.claim_pins(*(platform.pins[number] for number in starts))
        if not self._find_machine():
            super().deinit()
            raise RuntimeError("All state machines in use")
        join = (1 if not receives else 0 if sends else 2) if fifo_type == "auto" else None
        last = self._offset + (len(words) - 1 if wrap == -1 else wrap)
        side_count = sideset_pin_count + sideset_enable if first_sideset_pin else 0
        self._machine = self._block.set_up(
            self._index,
            self._offset,
            divider=divider,
            execctrl=sideset_enable << 30
            | jump << 24
            | last << 12
            | self._offset + wrap_target << 7,
            shiftctrl=(_FIFO_JOINS[fifo_type] if join is None else join) << 30
            | (pull_threshold & 31) << 25
            | (push_threshold & 31) << 20
            | out_shift_right << 19
            | in_shift_right << 18
            | auto_pull << 17
            | auto_push << 16,
            pinctrl=side_count << 29
            | (set_pin_count if first_set_pin else 0) << 26
            | (out_pin_count if first_out_pin else 0) << 20
            | ins << 15
            | sides << 10
            | sets << 5
            | outs,
        )
        for gpio, (level, output) in starts.items():
            self._block.connect(gpio, level, output)
        self._wait_for_txstall = wait_for_txstall
        self._channel: Channel | None = None
        self._queue: deque[Any] = deque()
        self._loop: Any = None
        self._completed = False
        self._init = init or b""
        self._open_machines.append(self)
        self.restart()

    def _find_machine(self) -> bool:
        """Claims a machine in a block that has this program already, or else has room for it."""
        blocks, others = self._chip.blocks, self._open_machines
        twins = [(other._block, other._offset) for other in others if other._words == self._words]
        rooms = [(block, block.find_room(len(self._words))) for block in reversed(blocks)]
        for block, offset in twins + rooms:
            free = [index for index in range(4) if index not in block.claimed]
            if free and offset is not None:
                self._block: Block = block
                self._offset: int = offset
                self._index = free[0]
                block.claimed[free[0]] = "python"
                block.load(self._words, offset)
                return True
        return False

    def deinit(self) -> None:
        if self._held is None:
            return
        self.stop_background_write()
        block, others = self._block, self._open_machines
        block.enable(self._index, False)
        del block.claimed[self._index]
        others.remove(self)
        if not any((other._block, other._offset) == (block, self._offset) for other in others):
            block.unload(self._offset, len(self._words))
        super().deinit()

    def run(self, instructions: Any) -> None:
        self._check_open()
        for word in np.frombuffer(as_bytes(instructions), "<u2").tolist():
            self._block.force(self._index, word)

    def restart(self) -> None:
        self._check_open()
        self._machine.restart()
        self._block.force(self._index, self._offset)
        self.run(self._init)
        self._platform.sim.clock.access_within_call()  # The pins have the jump's side-set of 0.
        self._block.enable(self._index, True)
        self._platform.sim.clock.access_within_call()

    def stop(self) -> None:
        self._check_open()
        self._block.enable(self._index, False)

    @property
    def frequency(self) -> int:
        return 256 * self._platform.clock_hz // self._machine.divider

    @frequency.setter
    def frequency(self, frequency_hz: int) -> None:
        self._machine.divider = _divider(self._platform.clock_hz, frequency_hz)
        self._chip.rewire()

    def write(
        self, buffer: Any, *, start: int = 0, end: int | None = None, swap: bool = False
    ) -> None:
        self._check_open()
        size = _element_size(buffer)
        items = np.frombuffer(as_bytes(buffer), f"{'>' if swap else '<'}u{size}")[start:end]
        # The bus repeats a byte or half word across the FIFO's 32 bits.
        lanes = 0xFFFF_FFFF // ((1 << 8 * size) - 1)
        self._chip.put(self._machine, [item * lanes for item in items.tolist()])
        self.clear_txstall()
        while self._machine.tx or (self._wait_for_txstall and not self._machine.tx_stalled):
            self._platform.sim.clock.poll()

    def background_write(self, once: Any = None, *, loop: Any = None, swap: bool = False) -> None:
        """Sends from the buffers themselves, not copies. A queued one follows with no gap."""
        self._check_open()
        buffers = [buffer for buffer in (once, loop) if buffer is not None]
        if not buffers:
            return
        size, clock = _element_size(buffers[0]), self._platform.sim.clock
        if not self._channel:
            self._channel, self._format = self._claim_channel(size, swap), (size, swap)
        elif self._format != (size, swap):
            raise ValueError(
                f"Mismatched {'data size' if self._format[0] != size else 'swap flag'}"
            )
        clock.catch_up()
        while self._queue:
            clock.poll()
        self._queue.extend(buffers)
        self._loop = loop
        if not self._channel.busy:
            self._send_next()
        clock.access()

    def _claim_channel(self, size: int, swap: bool) -> Channel:
        controller = self._chip.dma
        channel = controller.claim("python")
        if not channel:
            raise os_error(errno.EIO)
        settings = {
            "enable": 1,
            "size": size >> 1,
            "inc_read": 1,
            "chain_to": channel.number,
            "treq_sel": 8 * self._block.index + self._index,
            "bswap": int(swap),
        }
        channel.set(CTRL, sum(v << controller.fields[name][0] for name, v in settings.items()))
        channel.set(WRITE, self._block.address + TXF + 4 * self._index)
        channel.on_done = self._send_next
        return channel

    def _send_next(self) -> None:
        self._sending = buffer = self._queue.popleft() if self._queue else self._loop
        self._completed = buffer is None or not len(buffer)
        if self._channel and not self._completed:
            self._channel.set(READ, self._chip.address_of(buffer))
            self._channel.set(COUNT, len(buffer), trigger=True)

    def stop_background_write(self) -> None:
        channel, self._channel, self._loop = self._channel, None, None
        self._queue.clear()
        if channel:
            channel.abort()
            channel.owner = channel.on_done = None

    @property
    def writing(self) -> bool:
        """As in the firmware, also true before any background write, and after a stopped one."""
        self._chip.poll_dma()
        return not self._completed

    @property
    def pending(self) -> int:
        self._platform.sim.clock.poll()
        return len(self._queue)

    pending_write = pending

    @property
    def txstall(self) -> int:
        self._platform.sim.clock.poll()
        return int(self._machine.tx_stalled)

    def clear_txstall(self) -> None:
        self._machine.tx_stalled = False


def rp2pio_module(
    platform: CircuitPythonPort, chip: Chip, open_machines: list[StateMachine]
) -> SimpleNamespace:
    """Each machine is in `open_machines` until its `deinit()`."""
    machine = on_board(StateMachine, platform, _chip=chip, _open_machines=open_machines)
    return SimpleNamespace(StateMachine=machine)
