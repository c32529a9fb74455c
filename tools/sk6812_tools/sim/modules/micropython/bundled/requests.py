"""MicroPython's `requests`, also known as `urequests`: HTTP/1.0 over the board's sockets."""

import base64
import functools
import json as json_format
from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any, Self
from urllib.parse import urljoin, urlsplit

from ....context import Context
from ...language.streams import text_or_bytes

_PORTS = {"http": 80, "https": 443}
_BECOME_GET, _KEEP_METHOD = (301, 302, 303), (307, 308)
_METHODS = ("head", "get", "post", "put", "patch", "delete")


class Response:
    """Reads the head at once, and the body when it is asked for."""

    def __init__(self, stream: Any) -> None:
        self.raw, self.encoding = stream, "utf-8"
        self._body: bytes | None = None
        status = stream.readline().split(None, 2)
        if len(status) < 2:
            raise ValueError(f"HTTP error: BadStatusLine:\n{status}")
        self.status_code = int(status[1])
        self.reason = status[2].rstrip() if status[2:] else ""
        self.headers: dict[str, str] = {}
        while line := stream.readline().strip():
            name, _, value = line.decode().partition(":")
            self.headers[name] = value.strip()

    @property
    def content(self) -> bytes:
        if self._body is None:
            with self:
                self._body = self.raw.read()
        return self._body

    @property
    def text(self) -> str:
        return self.content.decode(self.encoding)

    def json(self) -> Any:
        return json_format.loads(self.content)

    def close(self) -> None:
        self.raw.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _connect(sim: Context, url: str, timeout_s: float | None) -> Any:
    place = urlsplit(url)
    if place.scheme not in _PORTS:
        raise ValueError(f"Unsupported protocol: {place.scheme}:")
    connection = sim.module("socket").socket()
    connection.settimeout(timeout_s)
    connection.connect((place.hostname or "", place.port or _PORTS[place.scheme]))
    if place.scheme == "https":
        return sim.module("ssl").wrap_socket(connection, server_hostname=place.hostname)
    return connection


def _message(method: str, url: str, headers: dict[Any, Any], data: Any) -> Iterator[bytes]:
    """The request, in pieces. A generator's `data` goes in chunks, unless its length is given."""
    place = urlsplit(url)
    usual: dict[str, Any] = {"Host": place.hostname, "Connection": "close"}
    if isinstance(data, Iterator):
        pieces = map(text_or_bytes, data)
        if "Content-Length" not in headers:
            usual["Transfer-Encoding"] = "chunked"
    else:
        body = text_or_bytes(data or b"")
        pieces = map(bytes, [body])
        if body:
            usual["Content-Length"] = str(len(body))
    target = (place.path or "/") + (f"?{place.query}" if place.query else "")
    yield f"{method} {target} HTTP/1.0\r\n".encode()
    for name, value in (usual | headers).items():
        yield b"%s: %s\r\n" % (text_or_bytes(name), text_or_bytes(value))
    yield b"\r\n"
    if "Transfer-Encoding" in usual:
        yield from (b"%x\r\n%s\r\n" % (len(piece), piece) for piece in pieces)
        yield b"0\r\n\r\n"
    else:
        yield from pieces


def _request(
    sim: Context,
    method: str,
    url: str,
    data: Any = None,
    json: Any = None,
    headers: dict[Any, Any] | None = None,
    stream: object = None,
    auth: tuple[str, str] | None = None,
    timeout: float | None = None,
    parse_headers: object = True,
) -> Response:
    headers = dict(headers or {})
    if json is not None:
        data = json_format.dumps(json)
        headers.setdefault("Content-Type", "application/json")
    login = {}
    if auth is not None:
        login["Authorization"] = b"Basic " + base64.b64encode(b":".join(map(text_or_bytes, auth)))
    connection = _connect(sim, url, timeout)
    for piece in _message(method, url, headers | login, data):
        connection.write(piece)
    response = Response(connection)
    moved_to = {name.lower(): value for name, value in response.headers.items()}.get("location")
    if moved_to is None or response.status_code not in _BECOME_GET + _KEEP_METHOD:
        return response
    response.close()
    if response.status_code in _BECOME_GET:
        method, data = "GET", None
    return _request(sim, method, urljoin(url, moved_to), data, None, headers, timeout=timeout)


def requests_module(sim: Context) -> SimpleNamespace:
    request = functools.partial(_request, sim)
    shortcuts = {name: functools.partial(request, name.upper()) for name in _METHODS}
    return SimpleNamespace(Response=Response, request=request, **shortcuts)
