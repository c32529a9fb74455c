"""Private. The lamp's routes: its page, its own JSON, and WLED's."""

import json

from microdot import Microdot, Request, Response

from .. import _platform
from . import _guard
from ._api import Api
from ._http import Server, Until
from ._tcp import PIECE
from ._text import read_object
from ._wled import Wled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_LARGEST_BODY = 4096
# A Pico W has 8 KB for all that its clients have yet to confirm, and stalls if that runs out.
_FILE_GAP_MS = 10
_POLICY = "default-src 'self'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'"
_FOLDER = __file__.rpartition("_web.")[0]
_WLED_PARTS = "state|info|si|effects|eff|palettes|pal|fxdata|cfg|"
_WRITING = ["GET", "POST", "PUT"]


def make_server(
    lamp: "Any", display: "Any", live: "Any", network: "Any", settings: "dict[str, Any]"
) -> Server:
    Request.max_content_length = Request.max_body_length = _LARGEST_BODY
    app = Microdot()
    server = Server(app, settings.get("port", 80))
    has_sockets = _platform.implementation != "circuitpython"  # Its hashlib has no `sha1`.
    api, wled = Api(lamp, display), Wled(lamp, display, live, network, has_sockets)

    @app.before_request
    async def guard(request: "Any") -> "Any":
        names = settings.get("hostname", "lamp"), settings.get("hosts", [])
        reason = _guard.refusal(request.headers, network.address, *names)
        return _json({"error": reason}, 403) if reason else None

    @app.route(f"/json/<re:{_WLED_PARTS}:part>", _WRITING)
    @app.route("/json", _WRITING)
    async def wled_json(request: "Any", part: str = "") -> "Any":
        if request.method not in ("POST", "PUT"):
            return _json(wled.read(part))
        if part not in ("", "state", "si"):
            return _json({"error": "this can only be read"}, 405)
        return _change(request.body, lambda changes: wled.write(changes, part))

    @app.route("/lamp", _WRITING)
    async def own_json(request: "Any") -> "Any":
        if request.method not in ("POST", "PUT"):
            return _json(api.read())
        return _change(request.body, api.write)

    @app.get("/presets.json")
    async def presets(request: "Any") -> "Any":
        return _json(wled.presets())

    @app.get("/")
    async def page(request: "Any") -> "Any":
        return _file(request, "page.html", "text/html")

    @app.get("/page.js")
    async def script(request: "Any") -> "Any":
        return _file(request, "page.js", "text/javascript")

    @app.get("/reset")
    async def reset(request: "Any") -> "Any":
        if _guard.is_browser(request.headers):
            return _json({"error": "a browser may not restart the lamp"}, 403)
        request.sock[0].start(_restart(lamp, request.sock[0]))
        return _json({"success": True})

    if has_sockets:
        from ._websocket import converse

        @app.get("/ws")
        async def wled_socket(request: "Any") -> "Any":
            return await converse(request, server, lamp, lambda: wled.read("si"), wled.write)

        @app.get("/lamp/ws")
        async def own_socket(request: "Any") -> "Any":
            return await converse(request, server, lamp, api.read, api.change)

    return server


def _json(value: "Any", status: int = 200) -> "Any":
    headers = {"Content-Type": "application/json", "X-Content-Type-Options": "nosniff"}
    return Response(json.dumps(value), status, headers, "OK" if status == 200 else "Refused")


def _change(body: bytes, write: "Any") -> "Any":
    try:
        return _json(write(read_object(body)))
    except (ValueError, TypeError) as error:
        return _json({"error": str(error)[:200]}, 400)
    except MemoryError:
        return _json({"error": "the board has too little memory for that"}, 503)


def _file(request: "Any", name: str, kind: str) -> "Any":
    def pieces() -> "Any":
        with open(_FOLDER + name, "rb") as file:
            while piece := file.read(PIECE):
                yield piece

    request.sock[0].gap_ms = _FILE_GAP_MS
    headers = {"Content-Type": kind + "; charset=utf-8", "Content-Security-Policy": _POLICY}
    return Response(pieces(), 200, headers)


async def _restart(lamp: "Any", connection: "Any") -> None:
    lamp.save()
    await Until(lambda: connection.outbox.endswith(b"}"))
    connection.send()
    connection.close()
    if _platform.implementation == "micropython":
        import machine

        machine.reset()
    else:
        import microcontroller

        microcontroller.reset()
