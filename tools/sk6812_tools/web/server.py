"""Serves the page on loopback, streams the state to it, and takes its buttons and sliders.

GET /, /NAME     the files of page/
GET /events      server-sent events: a JSON object each, with the parts of `State` that changed
POST /controls   a JSON object for `Controls.apply`
"""

import errno
import json
import socket
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from socketserver import ThreadingTCPServer
from typing import Any

from ..errors import InputError
from .controls import Controls
from .state import State

USUAL_PORT = 6812
_SPARE_PORTS = 20
_ADDRESS = "127.0.0.1"

_PAGE = Path(__file__).with_name("page")
# Not from `mimetypes`, which on Windows may call a script plain text.
_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        "require-trusted-types-for 'script'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}

_MOST_CONNECTIONS = 64
_LARGEST_BODY_BYTES = 256
_PATIENCE_S = 10
_EVENT_S = 1 / 100
# Only a write shows that a page has gone, so an empty event is sent when there is no other.
_HEARTBEAT_S = 0.5
# What the kernel holds for a slow page is old by the time that it is drawn.
_SEND_BUFFER_BYTES = 65_536


class _Server(ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = _MOST_CONNECTIONS
    allow_reuse_address = sys.platform != "win32"  # There it would take a port that is in use.

    def __init__(self, port: int, state: State, controls: Controls) -> None:
        super().__init__((_ADDRESS, port), _Handler)
        self.state, self.controls = state, controls
        self.port = self.server_address[1]
        self.closing = False
        # A browser leaves out port 80.
        suffixes = [f":{self.port}", *[""] * (self.port == 80)]
        self.hosts = {name + suffix for name in (_ADDRESS, "localhost") for suffix in suffixes}
        self.files = {f"/{path.name}": path for path in _PAGE.iterdir() if path.suffix in _TYPES}
        self.files["/"] = _PAGE / "index.html"
        self._room = threading.Semaphore(_MOST_CONNECTIONS)

    def verify_request(self, request: Any, client_address: Any) -> bool:
        return self._room.acquire(blocking=False)

    def finish_request(self, request: Any, client_address: Any) -> None:
        try:
            with suppress(OSError):  # The page has gone, or has stopped reading.
                super().finish_request(request, client_address)
        finally:
            self._room.release()


class _Handler(BaseHTTPRequestHandler):
    server: _Server
    timeout = _PATIENCE_S
    disable_nagle_algorithm = True

    def parse_request(self) -> bool:
        """Refuses other sites, which can make a browser send requests to loopback.

        One that points its own name at 127.0.0.1 has that name in Host. Any other shows in Origin,
        which browsers always send with a POST.
        """
        if not super().parse_request():
            return False
        host = ",".join(self.headers.get_all("Host", [])).lower()
        origins = self.headers.get_all("Origin", [])
        if host not in self.server.hosts:
            self._refuse(HTTPStatus.FORBIDDEN, f"use http://{_ADDRESS}:{self.server.port}/")
        elif origins != [f"http://{host}"] and (origins or self.command != "GET"):
            self._refuse(HTTPStatus.FORBIDDEN, "only the live view's own page may ask")
        else:
            return True
        return False

    def do_GET(self) -> None:
        path = self.path.partition("?")[0]
        if path == "/events":
            self._stream()
        elif file := self.server.files.get(path):
            self._reply(HTTPStatus.OK, _TYPES[file.suffix], file.read_bytes())
        else:
            self._refuse(HTTPStatus.NOT_FOUND, "no such file")

    def do_POST(self) -> None:
        if self.path != "/controls":
            return self._refuse(HTTPStatus.NOT_FOUND, "no such file")
        try:
            length = int(self.headers.get("Content-Length", "0"))
            if not 0 <= length <= _LARGEST_BODY_BYTES:
                limit = f"send at most {_LARGEST_BODY_BYTES} bytes"
                return self._refuse(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, limit)
            self.server.controls.apply(json.loads(self.rfile.read(length)))
        except ValueError as error:
            return self._refuse(HTTPStatus.BAD_REQUEST, str(error))
        self._reply(HTTPStatus.OK, "text/plain", b"")

    def _stream(self) -> None:
        self.connection.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _SEND_BUFFER_BYTES)
        self._reply(HTTPStatus.OK, "text/event-stream", None)
        with self.server.controls.open_page() as page:
            self.wfile.write(f"retry: 500\ndata: {json.dumps({'page': page})}\n\n".encode())
            version = 0
            while not self.server.closing:
                version, parts = self.server.state.changes(version, _HEARTBEAT_S)
                self.wfile.write(f"data: {parts}\n\n".encode())
                time.sleep(_EVENT_S)

    def _refuse(self, status: HTTPStatus, reason: str) -> None:
        self._reply(status, "text/plain", f"{reason}\n".encode())

    def _reply(self, status: HTTPStatus, kind: str, body: bytes | None) -> None:
        """Without a `body`, the reply lasts until the connection is closed."""
        self.send_response(status)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        if body is not None:
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body or b"")

    def end_headers(self) -> None:
        for name, value in _HEADERS.items():
            self.send_header(name, value)
        super().end_headers()

    def log_message(self, format: str, *args: Any) -> None:
        """The terminal is the script's."""


def _listen(port: int | None, state: State, controls: Controls) -> _Server:
    ports = range(USUAL_PORT, USUAL_PORT + _SPARE_PORTS) if port is None else [port]
    for each in ports:
        try:
            return _Server(each, state, controls)
        except OSError as error:
            reason = "it is in use" if error.errno == errno.EADDRINUSE else error.strerror
    raise InputError(f"cannot serve on port {each}: {reason}; --web-port 0 finds a free one")


@contextmanager
def serving(port: int | None, state: State, controls: Controls) -> Iterator[str]:
    """Serves during the block, and gives the URL. Without a `port`, a busy one is passed over."""
    with _listen(port, state, controls) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield f"http://{_ADDRESS}:{server.port}/"
        finally:
            server.closing = True
            server.shutdown()
