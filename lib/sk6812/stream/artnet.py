"""Art-Net, with ArtSync and answers to ArtPoll.

- The first host to send a universe keeps it, until it has sent none of it for 10 s. Other hosts are
  dropped meanwhile, as are that host's other physical inputs. Nothing is merged.
- ArtPoll gets one reply for each universe, up to 255, and a targeted poll only for those in its
  range.
- With a receiver's `bind = "0.0.0.0"`, a reply gives the address of the interface that faces the
  poller. MicroPython's Unix port cannot learn that, and gives 0.0.0.0 to other computers.
"""

from .._platform import const
from ._decoder import check_setting, packets
from ._universes import NOTHING, Universes, header_form

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

__all__ = ["PORT", "Decoder"]

PORT = 6454
"""The protocol's UDP port."""

# A host repeats a still scene only every 4 s. The specification gives one up after this long.
STOPPED_MS = 10_000

_ID = b"Art-Net\x00\x00"  # With the opcode's low byte, which is 0 in all that we read.

# Where a packet has its fields.
_OPCODE = const(9)  # Its high byte, which is one of the three below.
_SEQUENCE = const(12)
_PHYSICAL = const(13)  # Which of its host's inputs the data comes from.
_UNIVERSE = const(14)  # Two bytes, the low one first.
_LENGTH = const(16)  # Two bytes, the high one first.
_HEADER = const(18)  # Its size.

# In an ArtPoll:
_POLL_FLAGS = const(12)
_TARGET_TOP = const(14)  # Two bytes, the high one first.
_TARGET_BOTTOM = const(16)  # The same.

_TARGETED = const(0x20)  # The flag of a poll that asks only for those universes.
_MOST_REPLIES = const(255)  # A reply has one byte for its number.

_POLL = const(0x20)
_DMX = const(0x50)
_SYNC = const(0x52)

# Where an ArtPollReply has its fields.
_REPLY_ADDRESS = const(10)
_REPLY_PORT = const(14)
_REPLY_NET = const(18)  # The universe's top seven bits. The byte after it has the next four.
_REPLY_OEM = const(21)
_REPLY_STATUS = const(23)
_REPLY_SHORT_NAME = const(26)
_REPLY_LONG_NAME = const(44)
_REPLY_REPORT = const(108)
_REPLY_PORT_COUNT = const(173)
_REPLY_PORT_TYPE = const(174)
_REPLY_GOOD_OUTPUT = const(182)
_REPLY_SWITCH_OUT = const(190)  # The universe's low four bits.
_REPLY_MAC = const(201)
_REPLY_BIND_ADDRESS = const(207)
_REPLY_BIND_INDEX = const(211)
_REPLY_STATUS_2 = const(212)
_REPLY_SIZE = const(239)


class Decoder(Universes):
    """Fills a strip from Art-Net packets.

    - `strip`: a `Strip`, a `Parallel` or a layout.
    - `universe`: the first, from 0 to 32767. The strip takes as many more as it needs, and the
      attribute `universes` is their range.
    - `slots`: the bytes used in each universe. By default, 510 for RGB and 512 for RGBW.
    - `channels`: the bytes that the sender gives a pixel, 3 or 4. By default, the strip's own.
    - `start_channel`: the slot, counted from 1, at which the first pixel begins.

    After a poll, `reply` describes the first universe that it asks for, and `next_reply()` each
    further one. Send them to the poller's port 6454.

    `packets` counts the calls of `feed`, and `frames` the frames made ready. `dropped` counts the
    packets that were of no use, and `clipped` those that ran past the strip. Each count wraps at
    2^29. `ended` stays False.
    """

    _FORM = header_form(
        size=_HEADER,
        universe_high_at=_UNIVERSE + 1,
        universe_low_at=_UNIVERSE,
        sequence_at=_SEQUENCE,
        least_step=0,
    )
    _LAST = 32767
    _SYNC_MS = 4000

    def __init__(
        self,
        strip: "Any",
        *,
        universe: int = 0,
        slots: "int | None" = None,
        channels: "int | None" = None,
        start_channel: int = 1,
    ) -> None:
        check_setting("universe", universe, 0, self._LAST)
        super().__init__(strip, universe, slots, channels, start_channel)
        self._host = None  # The last sender's address, without its port.
        self._owners = [None] * self._needed  # The same for each universe.
        # The universe that the next reply describes, and the one before which the replies end.
        self._reply_index = self._reply_end = 0
        self._answer = answer = bytearray(_REPLY_SIZE)
        answer[:10] = _ID + b"\x21"  # The opcode of ArtPollReply.
        answer[_REPLY_PORT : _REPLY_PORT + 2] = bytes((PORT & 255, PORT >> 8))
        answer[_REPLY_OEM] = 0xFF  # The OEM code of an unregistered product.
        answer[_REPLY_STATUS] = 0xD0  # Indicators are normal, and universes are set on the device.
        answer[_REPLY_REPORT : _REPLY_REPORT + 16] = b"#0001 [0000] OK\x00"
        answer[_REPLY_PORT_COUNT], answer[_REPLY_PORT_TYPE] = 1, 0x80  # One port, an output.
        answer[_REPLY_STATUS_2] = 0x08  # Universes have 15 bits.
        self.describe("0.0.0.0")

    def describe(self, address: str, mac: bytes = bytes(6), name: str = "sk6812") -> None:
        """Sets what pollers are told about this node.

        - `address`: its IPv4 address, such as "192.168.1.40".
        - `mac`: the six bytes of its MAC address.
        - `name`: up to 63 bytes of text, of which the short name takes 17.
        """
        numbers = bytes(int(part) for part in address.split("."))
        if len(numbers) != 4 or len(mac) != 6:
            raise ValueError("give an address such as '192.168.1.40', and six bytes of MAC")
        answer, text = self._answer, name.encode()
        answer[_REPLY_ADDRESS : _REPLY_ADDRESS + 4] = numbers
        answer[_REPLY_BIND_ADDRESS : _REPLY_BIND_ADDRESS + 4] = numbers
        answer[_REPLY_MAC : _REPLY_MAC + 6] = bytes(mac)
        answer[_REPLY_SHORT_NAME : _REPLY_SHORT_NAME + 17] = (text + bytes(17))[:17]
        answer[_REPLY_LONG_NAME : _REPLY_LONG_NAME + 63] = (text + bytes(63))[:63]

    def next_reply(self) -> "Any":
        """Moves `reply` on to the next universe, and returns it.

        It is None after the last, or after the strip's 255th.
        """
        index = self._reply_index
        if self.reply is None or index >= self._reply_end:
            self.reply = None
            return None
        answer, universe = self._answer, self._first + index
        answer[_REPLY_NET], answer[_REPLY_NET + 1] = universe >> 8, universe >> 4 & 15
        answer[_REPLY_SWITCH_OUT] = universe & 15
        answer[_REPLY_GOOD_OUTPUT] = 0x80 if self._seen_in[index] >= 0 else 0  # Has had data.
        answer[_REPLY_BIND_INDEX] = self._reply_index = index + 1
        return answer

    def _examine(self, data: "Any", size: int, sender: "Any", now_ms: int) -> int:
        if size < 14 or not packets.matches(data, 0, _ID, 0, 9):
            return self._reject()
        host = sender[0] if type(sender) is tuple else sender  # Syncs may come from another port.
        if data[_OPCODE] == _POLL:
            self._answer_poll(data, size)
            return NOTHING
        if data[_OPCODE] == _SYNC and (host == self._host or self._host is None):
            self._host = host  # If another host then sends data, it will not wait for syncs.
            return self._release(now_ms)
        if data[_OPCODE] != _DMX or size <= _HEADER:
            return self._reject()
        index = (data[_UNIVERSE + 1] << 8 | data[_UNIVERSE]) - self._first
        # Take only the slots that are there, because Hyperion claims one more than it sends.
        length = min(data[_LENGTH] << 8 | data[_LENGTH + 1], size - _HEADER)
        if not 0 <= index < self._needed or not length:
            return self._reject()

        owner, physical = self._owners[index], self._headers[index * _HEADER + _PHYSICAL]
        is_rival = owner is not None and (host != owner or data[_PHYSICAL] != physical)
        if is_rival and self._silence_ms(index, now_ms) < STOPPED_MS:
            return self._reject()
        if host != self._host:
            # Otherwise this host's packets could pass in `feed` for those of another's universe.
            for other in range(self._needed):
                self._forget(other)
            if self._host is not None:
                self._end_sync()
        self._sender = sender
        self._host = self._owners[index] = host
        # Drop a late packet: one whose sequence number is 1 to 19 behind. 0 means unnumbered, and
        # 1 may be a sender that has restarted. An equal number passes, as some never change theirs.
        sequence, last = data[_SEQUENCE], self._headers[index * _HEADER + _SEQUENCE]
        if last and sequence > 1 and 0 < last - sequence & 255 < 20 and self._heard(index, now_ms):
            self._forget(index)  # If another follows, the sender has restarted, so take that one.
            return self._reject()
        return self._admit(index, data, size, length, now_ms)

    def _answer_poll(self, data: "Any", size: int) -> None:
        bottom, top = 0, self._LAST
        if data[_POLL_FLAGS] & _TARGETED:
            top, bottom = _target(data, size, _TARGET_TOP), _target(data, size, _TARGET_BOTTOM)
        self._reply_index = max(bottom - self._first, 0)
        self._reply_end = min(top + 1 - self._first, self._needed, _MOST_REPLIES)
        self.reply = self._answer
        self.next_reply()


def _target(data: "Any", size: int, at: int) -> int:
    """One end of a poll's range. A field that a short poll lacks counts as 0."""
    return data[at] << 8 | data[at + 1] if at + 2 <= size else 0


# What the UDP port needs to know of a reply.


def lacks_address(reply: "Any") -> bool:
    """Whether `describe` has yet to give this node an address."""
    return not any(reply[_REPLY_ADDRESS : _REPLY_ADDRESS + 4])


def with_address(reply: "Any", address: str) -> bytearray:
    """A copy of `reply` that gives `address` as this node's."""
    copy = bytearray(reply)
    for at in _REPLY_ADDRESS, _REPLY_BIND_ADDRESS:
        copy[at : at + 4] = bytes(int(part) for part in address.split("."))
    return copy
