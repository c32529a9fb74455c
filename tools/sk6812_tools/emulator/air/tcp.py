"""The far end of a TCP connection with the board, after RFC 9293.

It keeps to the board's window and segment size, and sends again what the board drops. Its own
window never closes, and it has no congestion control.
"""

from collections.abc import Callable

from rp2040py.external.cyw43.net import TCP_ACK, TCP_FIN, TCP_PSH, TCP_RST, TCP_SYN, TcpSegment

WINDOW = 0xFFFF
LARGEST_SEGMENT = 1460  # What fits in one Ethernet frame.

_DEFAULT_SEGMENT = 536
_RESEND_MS = 300
_WRAP = 1 << 32


class Stream:
    """One connection's state. Either side may begin it: call `open`, or `hear` the board's SYN.

    It sends by `transmit(seq, ack, flags, data)`: a SYN, the data and a FIN, each of which takes
    up sequence numbers. `_acked` is the first number that the board has yet to acknowledge, and
    `_in_flight` counts those that were sent from there on.
    """

    def __init__(self, transmit: Callable[[int, int, int, bytes], None], first_seq: int) -> None:
        self.received = bytearray()
        self.established = self.board_closed = self.was_reset = False
        self._transmit = transmit
        self._unacked = bytearray()
        self._closing = self._fin_acked = False
        self._acked, self._in_flight = first_seq, 0
        self._expected: int | None = None  # The board's next sequence number, once it is known.
        self._window, self._segment_size = 0, _DEFAULT_SEGMENT
        self._quiet_ms = 0

    @property
    def ended(self) -> bool:
        return self.was_reset or (self.board_closed and self._fin_acked)

    def open(self) -> None:
        self._send_more()

    def send(self, data: bytes) -> None:
        if self.was_reset or self._closing:
            raise BrokenPipeError("the connection is closed")
        self._unacked += data
        self._send_more()

    def close(self) -> None:
        self._closing = True
        self._send_more()

    def abort(self) -> None:
        if not self.ended:
            self._send(TCP_RST)
            self.was_reset = True

    def hear(self, segment: TcpSegment) -> None:
        """Takes a segment from the board."""
        if segment.flags & TCP_RST:
            self.was_reset = True
            return
        if self._expected is None:
            if not segment.flags & TCP_SYN:
                return
            self._expected = segment.seq + 1
            self._segment_size = min(segment.mss or _DEFAULT_SEGMENT, LARGEST_SEGMENT)
        if segment.flags & TCP_ACK:
            self._note_ack(segment.ack, segment.window)
        # A segment may repeat bytes. One that comes early is dropped, and the board sends it again.
        repeated = (self._expected - segment.seq) % _WRAP
        if repeated <= len(segment.payload):
            self.received += segment.payload[repeated:]
            self._expected += len(segment.payload) - repeated
            if segment.flags & TCP_FIN:
                self.board_closed = True
                self._expected += 1
        if self.established and (segment.payload or segment.flags & (TCP_SYN | TCP_FIN)):
            self._send(TCP_ACK)
        self._send_more()

    def tick(self) -> None:
        """Due each millisecond. After a silence, all that is not acknowledged goes out again."""
        self._quiet_ms = self._quiet_ms + 1 if self._outstanding() else 0
        if self._quiet_ms >= _RESEND_MS:
            self._quiet_ms = self._in_flight = 0
            self._window = max(self._window, 1)  # One byte asks if a closed window has opened.
            self._send_more()

    def _outstanding(self) -> int:
        """How many sequence numbers the board has yet to acknowledge, sent or not."""
        if not self.established:
            return 1
        return len(self._unacked) + (self._closing and not self._fin_acked)

    def _note_ack(self, ack: int, window: int) -> None:
        count = (ack - self._acked) % _WRAP
        if count > self._outstanding():
            return  # An old acknowledgement.
        self._window = window
        # The board has dropped whatever went past a closed window.
        self._in_flight = max(0, self._in_flight - count) if window else 0
        if count:
            self._acked, self._quiet_ms = ack, 0
            if self.established:
                self._fin_acked = count > len(self._unacked)
                del self._unacked[:count]
            self.established = True

    def _send_more(self) -> None:
        allowed = min(self._outstanding(), self._window) if self.established else 1
        while self._in_flight < allowed and not self.was_reset:
            end = min(allowed, self._in_flight + self._segment_size)
            data = bytes(self._unacked[self._in_flight : end])
            if not self.established:
                self._send(TCP_SYN)
                self._in_flight = 1
            else:
                self._send(TCP_PSH if data else TCP_FIN, data)
                self._in_flight += len(data) or 1

    def _send(self, flags: int, data: bytes = b"") -> None:
        if self._expected is not None:
            flags |= TCP_ACK
        self._transmit(self._acked + self._in_flight, self._expected or 0, flags, data)
