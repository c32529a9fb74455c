"""The DMA controller (RP2040 datasheet, section 2.5). A transfer takes no time."""

from collections.abc import Callable
from typing import Protocol

import numpy as np

from .block import TXF, Block
from .memory import RAM_END, RAM_START, Memory
from .state_machine import WORD, StateMachine

ADDRESS = 0x5000_0000
READ, WRITE, COUNT, CTRL = range(4)
_PERMANENT = 0x3F
_MOST_UNPACED = 1 << 20
# Each channel has four views of its four registers. The last of each view also triggers.
_ALIASES = (
    *(READ, WRITE, COUNT, CTRL),
    *(CTRL, READ, WRITE, COUNT),
    *(CTRL, COUNT, READ, WRITE),
    *(CTRL, WRITE, COUNT, READ),
)
_FIELD_WIDTHS = {
    **{"enable": 1, "high_pri": 1, "size": 2, "inc_read": 1, "inc_read_rev": 1, "inc_write": 1},
    **{"inc_write_rev": 1, "ring_size": 4, "ring_sel": 1, "chain_to": 4, "treq_sel": 6},
    **{"irq_quiet": 1, "bswap": 1, "sniff_en": 1, "busy": 1},
}


class Bus(Protocol):
    """What DMA sees of its chip: the addresses that it reaches, and the blocks that pace it."""

    name: str
    memory: Memory
    blocks: list[Block]

    def read(self, address: int, size: int = 4) -> int: ...

    def write(self, address: int, value: int, size: int = 4) -> None: ...


def _control_fields(chip_name: str) -> dict[str, tuple[int, int]]:
    """The position and width of each CTRL field. The RP2350's two new ones move the rest up."""
    fields, position = {}, 0
    for name, width in _FIELD_WIDTHS.items():
        if chip_name != "rp2040" or not name.endswith("_rev"):
            fields[name] = position, width
            position += width
    return fields | {"write_err": (29, 1), "read_err": (30, 1), "ahb_err": (31, 1)}


class Channel:
    """One channel. While a machine's TX FIFO paces it, it is that machine's `Feeder`."""

    def __init__(self, controller: "Controller", number: int) -> None:
        self.number = number
        self.read_address = self.write_address = self.reload = self.remaining = 0
        self.busy = False
        self.owner: str | None = None
        self.on_done: Callable[[], None] | None = None
        self.feeds: StateMachine | None = None
        self.drains: StateMachine | None = None
        self._controller = controller
        self._chip = controller.chip
        self._set_control(0)

    def _set_control(self, value: int) -> None:
        fields = self._controller.fields
        self.control = value & (1 << fields["busy"][0]) - 1
        self.setting = {
            name: value >> at & (1 << width) - 1 for name, (at, width) in fields.items()
        }
        self._size = 1 << min(self.setting["size"], 2)

    def read(self, index: int) -> int:
        control = self.control | self.busy << self._controller.fields["busy"][0]
        return (self.read_address, self.write_address, self.remaining, control)[_ALIASES[index]]

    def write(self, index: int, value: int) -> None:
        self.set(_ALIASES[index], value, trigger=index & 3 == 3)

    def set(self, register: int, value: int, trigger: bool = False) -> None:
        if register == READ:
            self.read_address = value
        elif register == WRITE:
            self.write_address = value
        elif register == COUNT:
            self.reload = value
        else:
            self._set_control(value)
        if trigger and value:
            self.start()
        elif trigger and self.setting["irq_quiet"]:
            self._interrupt()  # A null trigger ends a chain of control blocks.
        elif self.busy:
            self.serve()

    def start(self) -> None:
        if self.setting["enable"] and not self.busy:
            self.busy, self.remaining = True, self.reload
            if self.remaining:
                self.serve()
            else:
                self._finish()

    def abort(self) -> None:
        self.busy, self.remaining = False, 0
        self._detach()

    def _detach(self) -> None:
        if self.feeds and self.feeds.feeder is self:
            self.feeds.feeder = None
        if self.drains and self.drains.on_push == self.serve:
            self.drains.on_push = None
        self.feeds = self.drains = None

    def serve(self) -> None:
        """Makes every transfer that the channel's request signal allows now."""
        self._detach()
        if not self.setting["enable"]:
            return
        request = self.setting["treq_sel"]
        if request == _PERMANENT:
            if self.remaining > _MOST_UNPACED:
                raise RuntimeError(f"an unpaced DMA of {self.remaining} transfers is not simulated")
            for _ in range(self.remaining):
                self._transfer()
        elif request >> 3 < len(self._chip.blocks):
            block = self._chip.blocks[request >> 3]
            machine = block.machines[request & 3]
            if request & 4:
                self.drains, machine.on_push = machine, self.serve
                while self.busy and machine.rx:
                    self._transfer()
            elif self.write_address == block.address + TXF + 4 * machine.index:
                self.feeds, machine.feeder = machine, self
                machine.top_up()
            elif len(machine.tx) < machine.tx_depth:
                # The FIFO that paces this channel never fills, so nothing holds it back.
                for _ in range(min(self.remaining, _MOST_UNPACED)):
                    self._transfer()

    def _transfer(self) -> None:
        address, word = self.write_address, self.peek(1)[0]
        self.write_address = self._moved(address, 1, "inc_write")
        self._chip.write(address, word, self._size)
        self.consume(1)

    def _moved(self, address: int, count: int, increment: str) -> int:
        if not self.setting[increment]:
            return address
        step = -self._size if self.setting.get(increment + "_rev") else self._size
        rings = self.setting["ring_size"] and self.setting["ring_sel"] == (increment == "inc_write")
        mask = (1 << self.setting["ring_size"]) - 1 if rings else WORD
        return address & ~mask | address + count * step & mask

    def peek(self, count: int) -> list[int]:
        """The next words as the bus carries them: a byte or half word is repeated to 32 bits."""
        size, setting = self._size, self.setting
        address = self.read_address & -size
        count = min(count, self.remaining)
        straight = self._moved(address, count, "inc_read") == address + count * size
        if straight and RAM_START <= address < RAM_END:
            view = self._chip.memory.view(address, size)
            kind = f"{'>' if setting['bswap'] else '<'}u{size}"
            values = np.frombuffer(view, kind, min(count, len(view) // size)).astype(np.uint32)
            return (values * np.uint32(WORD // ((1 << 8 * size) - 1))).tolist()
        data = self._chip.read(address, size).to_bytes(
            size, "big" if setting["bswap"] else "little"
        )
        return [int.from_bytes(data * (4 // size), "little")]

    def consume(self, count: int) -> None:
        self.read_address = self._moved(self.read_address, count, "inc_read")
        self.remaining -= count
        if self.busy and self.remaining <= 0:
            self._finish()

    def _finish(self) -> None:
        self.abort()
        if not self.setting["irq_quiet"]:
            self._interrupt()
        if self.chains:
            self._controller.channels[self.setting["chain_to"]].start()

    @property
    def chains(self) -> bool:
        following = self.setting["chain_to"]
        return following != self.number and following < len(self._controller.channels)

    @property
    def is_awaited(self) -> bool:
        """Whether its end sets anything off."""
        return self.chains or bool(self.on_done and not self.setting["irq_quiet"])

    def _interrupt(self) -> None:
        self._controller.raised |= 1 << self.number
        if self.on_done:
            self.on_done()


class Controller:
    """All channels, and the registers that they share."""

    def __init__(self, chip: Bus) -> None:
        self.chip = chip
        self.fields = _control_fields(chip.name)
        self.raised = 0
        count, self._trigger, self._abort = (
            (12, 0x430, 0x444) if chip.name == "rp2040" else (16, 0x450, 0x464)
        )
        self.channels = [Channel(self, number) for number in range(count)]

    def claim(self, owner: str) -> Channel | None:
        """The lowest free channel."""
        for channel in self.channels:
            if channel.owner is None:
                channel.owner = owner
                return channel
        return None

    def addresses(self) -> tuple[int, ...]:
        return tuple(
            address for each in self.channels for address in (each.read_address, each.write_address)
        )

    def read(self, offset: int) -> int:
        if offset >> 6 < len(self.channels):
            return self.channels[offset >> 6].read(offset >> 2 & 15)
        return self.raised if offset == 0x400 else 0

    def write(self, offset: int, value: int) -> None:
        if offset >> 6 < len(self.channels):
            self.channels[offset >> 6].write(offset >> 2 & 15, value)
        elif offset in (0x400, 0x40C):
            self.raised &= ~value
        elif offset in (self._trigger, self._abort):
            for channel in self.channels:
                if value >> channel.number & 1:
                    (channel.start if offset == self._trigger else channel.abort)()
