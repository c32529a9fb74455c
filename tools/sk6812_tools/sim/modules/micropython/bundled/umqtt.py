"""`umqtt.simple` and `umqtt.robust`: a client of MQTT 3.1.1, with QoS 0 and 1."""

import itertools
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from ....context import Context
from ...language.streams import text_or_bytes

# The high half of a packet's first byte, from section 2.2.1 of the standard.
_CONNECT, _PUBLISH, _PUBACK, _SUBSCRIBE, _SUBACK = 0x10, 0x30, 0x40, 0x80, 0x90
_UNSUBSCRIBE, _UNSUBACK, _PINGREQ, _PINGRESP, _DISCONNECT = 0xA0, 0xB0, 0xC0, 0xD0, 0xE0
_QOS_1 = 0x02  # Requests to subscribe and to unsubscribe have this flag too.
_REFUSED = 0x80


class MQTTException(Exception):
    pass


def _counted(text: Any) -> bytes:
    data = text_or_bytes(text)
    return len(data).to_bytes(2) + data


def _send(stream: Any, first_byte: int, body: bytes = b"") -> None:
    head, size = [first_byte], len(body)
    while size >> 7:
        head.append(size & 127 | 128)
        size >>= 7
    stream.write(bytes([*head, size]) + body)


def _receive(stream: Any) -> tuple[int, bytes] | None:
    """A packet's first byte and its body, or None if a socket that does not block has none."""

    def read(size: int) -> bytes:
        if len(data := stream.read(size)) < size:
            raise OSError(-1)  # The broker has hung up.
        return data

    first = stream.read(1)
    stream.setblocking(True)
    if first is None:
        return None
    size = 0
    for shift in range(0, 28, 7):
        digit = read(1)[0]
        size |= (digit & 127) << shift
        if digit < 128:
            break
    return first[0], read(size)


class SimpleClient:
    """The attributes without an underscore are the original's, which scripts use."""

    _sim: Context

    def __init__(
        self,
        client_id: Any,
        server: Any,
        port: int = 0,
        user: Any = None,
        password: Any = None,
        keepalive: int = 0,
        ssl: Any = None,
        ssl_params: dict[str, Any] | None = None,
    ) -> None:
        self.client_id, self.user, self.pswd = client_id, user, password
        self.server, self.port = server, port or (8883 if ssl else 1883)
        self.keepalive, self.ssl, self.ssl_params = keepalive, ssl, ssl_params or {}
        self.sock: Any = None
        self.cb: Any = None
        self.__will = 0, b""  # Its flags and its fields.
        self.__numbers = (number.to_bytes(2) for number in itertools.cycle(range(1, 1 << 16)))
        self.__last_body = b""

    def set_callback(self, f: Callable[[bytes, bytes], object]) -> None:
        self.cb = f

    def set_last_will(self, topic: Any, msg: Any, retain: bool = False, qos: int = 0) -> None:
        self.__will = retain << 5 | qos << 3 | 4, _counted(topic) + _counted(msg)

    def connect(self, clean_session: bool = True, timeout: float | None = None) -> int:
        self.sock = self._sim.module("socket").socket()
        self.sock.settimeout(timeout)
        self.sock.connect((self.server, self.port))
        if self.ssl is True:
            self.sock = self._sim.module("ssl").wrap_socket(self.sock, **self.ssl_params)
        elif self.ssl:
            self.sock = self.ssl.wrap_socket(self.sock, server_hostname=self.server)
        flags, fields = self.__will
        if self.user:
            flags, fields = flags | 0xC0, fields + _counted(self.user) + _counted(self.pswd)
        head = _counted("MQTT") + bytes([4, flags | clean_session << 1])
        _send(
            self.sock,
            _CONNECT,
            head + self.keepalive.to_bytes(2) + _counted(self.client_id) + fields,
        )
        answer = self.sock.read(4)
        if len(answer) < 4:
            raise OSError(-1)
        if answer[3]:
            raise MQTTException(answer[3])
        return answer[2] & 1

    def disconnect(self) -> None:
        _send(self.sock, _DISCONNECT)
        self.sock.close()

    def ping(self) -> None:
        _send(self.sock, _PINGREQ)

    def publish(self, topic: Any, msg: Any, retain: bool = False, qos: int = 0) -> None:
        assert qos in (0, 1), "umqtt has no QoS 2"
        number = next(self.__numbers) if qos else b""
        body = _counted(topic) + number + text_or_bytes(msg)
        _send(self.sock, _PUBLISH | qos << 1 | retain, body)
        if qos:
            self.__await_answer(_PUBACK, number)

    def subscribe(self, topic: Any, qos: int = 0) -> None:
        assert self.cb is not None, "Subscribe callback is not set"
        number = next(self.__numbers)
        _send(self.sock, _SUBSCRIBE | _QOS_1, number + _counted(topic) + bytes([qos]))
        if self.__await_answer(_SUBACK, number)[-1] == _REFUSED:
            raise MQTTException(_REFUSED)

    def unsubscribe(self, topic: Any) -> None:
        number = next(self.__numbers)
        _send(self.sock, _UNSUBSCRIBE | _QOS_1, number + _counted(topic))
        self.__await_answer(_UNSUBACK, number)

    def __await_answer(self, kind: int, number: bytes) -> bytes:
        while self.wait_msg() != kind or not self.__last_body.startswith(number):
            pass
        return self.__last_body

    def wait_msg(self) -> int | None:
        """Takes one packet, and hands a message to the callback."""
        packet = _receive(self.sock)
        if packet is None or packet[0] == _PINGRESP:
            return None
        first_byte, body = packet
        self.__last_body = body
        if first_byte & 0xF0 == _PUBLISH:
            topic_end = 2 + int.from_bytes(body[:2])
            number = body[topic_end : topic_end + 2] if first_byte & _QOS_1 else b""
            self.cb(body[2:topic_end], body[topic_end + len(number) :])
            if number:
                _send(self.sock, _PUBACK, number)
        return first_byte

    def check_msg(self) -> int | None:
        self.sock.setblocking(False)
        return self.wait_msg()


class RobustClient(SimpleClient):
    """Connects again whenever the link fails."""

    DELAY = 2
    DEBUG = False

    def delay(self, i: int) -> None:
        self._sim.run_ms(1000 * self.DELAY)

    def log(self, in_reconnect: bool, e: OSError) -> None:
        if self.DEBUG:
            print(f"mqtt{' reconnect' * in_reconnect}: {e!r}")

    def reconnect(self) -> int:
        failures = 0
        while True:
            try:
                return self.connect(False)
            except OSError as error:
                self.log(True, error)
            failures += 1
            self.delay(failures)

    def __persist(self, action: Callable[[], Any], attempts: int | None = None) -> Any:
        for _ in itertools.count() if attempts is None else range(attempts):
            try:
                return action()
            except OSError as error:
                self.log(False, error)
            self.reconnect()
        return None

    def publish(self, topic: Any, msg: Any, retain: bool = False, qos: int = 0) -> None:
        self.__persist(lambda: SimpleClient.publish(self, topic, msg, retain, qos))

    def wait_msg(self) -> int | None:
        return self.__persist(super().wait_msg)

    def check_msg(self, attempts: int = 2) -> int | None:
        def check() -> int | None:
            self.sock.setblocking(False)
            return SimpleClient.wait_msg(self)

        return self.__persist(check, attempts)


def umqtt_module(sim: Context) -> SimpleNamespace:
    simple = type("MQTTClient", (SimpleClient,), {"_sim": sim})
    return SimpleNamespace(
        simple=SimpleNamespace(MQTTClient=simple, MQTTException=MQTTException),
        robust=SimpleNamespace(MQTTClient=type("MQTTClient", (RobustClient, simple), {})),
    )
