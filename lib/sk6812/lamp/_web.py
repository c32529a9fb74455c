"""Private. The lamp's routes: its page, its own JSON, and WLED's."""

from microdot import Microdot, Request, Response

from .. import _platform
from .._base.clock import sleep_ms
from .._platform import const
from . import _guard
from ._api import Api
from ._http import MOST_CLIENTS, Server
from ._memory import make_room
from ._tcp import PIECE
from ._text import explain, json_parts, read_object
from ._websocket import WebSocket, handshake

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_LARGEST_BODY = const(2048)
# A Pico W has 8 KB for all that its clients have yet to confirm, and stalls if that runs out.
_FILE_GAP_MS = const(10)
_WLED_PARTS = "", "si", "state", "info", "effects", "eff", "palettes", "pal", "fxdata", "cfg"
_POLICY = "default-src 'self'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'"


class App(Microdot):
    """Answers every request in `_answer`. Microdot's table of routes would cost scarce heap.

    `service` is the server that feeds it.
    """

    def __init__(
        self, lamp: "Any", display: "Any", live: "Any", network: "Any", settings: "dict[str, Any]"
    ) -> None:
        super().__init__()
        Request.max_content_length = Request.max_body_length = _LARGEST_BODY
        self._lamp, self._network = lamp, network
        self._names = settings.get("hostname", "lamp"), settings.get("hosts", [])
        self._display, self._live, self._api = display, live, Api(lamp, display)
        self._wled: "Any" = None
        self.service = Server(self, settings.get("port", 80))

    def wled(self) -> "Any":
        """WLED's API, which the first call loads."""
        if not self._wled:
            make_room()
            from ._wled import Wled

            self._wled = Wled(self._lamp, self._display, self._live, self._network)
        return self._wled

    def find_route(self, request: "Any") -> "Any":
        request.url_args = {}
        return self._answer, "", None

    async def _answer(self, request: "Any") -> "Any":
        reason = _guard.refusal(request.headers, self._network.address, *self._names)
        if reason:
            return _error(403, reason)
        if request.method in ("GET", "HEAD"):
            return self._get(request)
        if request.method not in ("POST", "PUT"):
            return _error(405, "use GET, POST or PUT")
        try:
            return self._post(request.path, request.body)
        except (ValueError, TypeError, MemoryError) as error:
            return _error(503 if isinstance(error, MemoryError) else 400, explain(error))

    def _get(self, request: "Any") -> "Any":
        path, connection = request.path, request.sock[0]
        if path in ("/", "/page.js"):
            connection.gap_ms = _FILE_GAP_MS
            return _page("html" if path == "/" else "js")
        if path == "/lamp":
            return _json(self._api.read())
        if path == "/lamp/ws":
            return self._upgrade(request, self._api.read, self._api.write)
        if path == "/ws":
            return self._upgrade(request, self.wled().read, self.wled().write)
        if path == "/presets.json":
            return _json(self.wled().presets())
        if path == "/json" or (path.startswith("/json/") and path[6:] in _WLED_PARTS):
            return _json(self.wled().read(path[6:]))
        if path != "/reset" or request.method != "GET":
            return _error(404, "no such page")
        if _guard.is_browser(request.headers):
            return _error(403, "a browser may not restart the lamp")
        connection.sequel = lambda: self._restart(connection)
        return _json({"success": True})

    def _post(self, path: str, body: bytes) -> "Any":
        if path == "/lamp":
            self._api.write(read_object(body))
            return _json(self._api.read())
        if path not in ("/json", "/json/", "/json/si", "/json/state"):
            return _error(404, "changes go to /lamp or /json/state")
        changes = read_object(body)
        self.wled().write(changes)
        part = "state" if path == "/json/state" else "si"
        return _json(self.wled().read(part) if changes.get("v") else {"success": True})

    def _upgrade(self, request: "Any", read: "Any", write: "Any") -> "Any":
        connection, answer, lamp = request.sock[0], handshake(request.headers), self._lamp
        if not answer:
            return _error(400, "this is a WebSocket")
        # One place is always left for plain requests.
        others = [each for each in self.service.clients if getattr(each, "sequel", True)]
        if len(others) >= MOST_CLIENTS - 1:
            return _error(503, "every WebSocket is taken")
        connection.put(answer)
        connection.sequel = lambda: WebSocket(connection, lamp, read, write)
        return Response.already_handled

    def _restart(self, connection: "Any") -> None:
        connection.close()
        self._lamp.save()
        sleep_ms(200)  # For the answer to leave.
        if _platform.implementation == "micropython":
            import machine

            machine.reset()
        else:
            import microcontroller

            microcontroller.reset()


def _json(value: "Any", status: int = 200) -> "Any":
    parts = json_parts(value)
    headers = {"Content-Type": "application/json", "Content-Length": str(sum(map(len, parts)))}
    headers["X-Content-Type-Options"] = "nosniff"
    body: "Any" = iter(parts)
    return Response(body, status, headers, "OK" if status == 200 else "Refused")


def _error(status: int, reason: str) -> "Any":
    return _json({"error": reason}, status)


def _page(suffix: str) -> "Any":
    """One of the two files beside this module."""

    def pieces() -> "Any":
        with open(__file__.rpartition("_web.")[0] + "page." + suffix, "rb") as file:
            while piece := file.read(PIECE):
                yield piece

    kind = "text/html" if suffix == "html" else "text/javascript"
    headers = {"Content-Type": kind + "; charset=utf-8", "Content-Security-Policy": _POLICY}
    return Response(pieces(), 200, headers)
