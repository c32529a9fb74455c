"""The lamp's heap and frames on the emulated Pico W, beside Microdot and a player put together.

Usage: python -m benchmarks.lamp
"""

from support.lamp_board import METER, PROFILE, PicoLamp
from support.packets import ddp

from ._rig import print_table, require_image

# What one would write without the lamp: the same strip and two routes, on Microdot's own server.
_PEER = f"""
import asyncio, network
from microdot import Microdot, send_file
from sk6812.player import Player
from sk6812.profile import open_strip
{METER}
strip = open_strip(gamma=2.2, white="exact")
player, app = Player(strip), Microdot()

@app.get("/page.js")
async def page(request):
    return send_file("/lib/sk6812/lamp/page.js")

@app.route("/<path:path>", ["GET", "POST"])
async def state(request, path):
    changes = request.json or {{}}
    if "effect" in changes:
        player.play(changes["effect"], fade_ms=500)
    strip.level = changes.get("bri", 255 * strip.level) / 255
    return {{"bri": round(255 * strip.level), "effect": player.name, "effects": player.names()}}

async def main():
    wlan, meter = network.WLAN(network.STA_IF), Meter()
    wlan.active(True)
    wlan.connect("home", "")
    while not wlan.isconnected():
        await asyncio.sleep_ms(50)
    asyncio.create_task(player.run_async())
    asyncio.create_task(app.start_server(port=80))
    print("serving")
    while True:
        await asyncio.sleep_ms(10)
        meter.poll(0)

asyncio.run(main())
"""
_REQUESTS = {
    "Set the brightness": ("POST", "/json/state", {"bri": 99, "v": True}),
    "Read all of `/json`": ("GET", "/json"),
    "Load the page's script": ("GET", "/page.js"),
    "Change the effect": ("POST", "/lamp", {"effect": "comet"}),
}

_SIGN = """
board = "pico-w"
strips.desk = { pin = 2, count = 256, max_ma = 1500 }
lamp = { wifi = "home", open_network = true }
"""
_MATRIX = 'layouts.sign = { kind = "matrix", width = 32, height = 8, serpentine = true }\n'
_TIME = 'time = { zone = "Europe/Berlin" }\n'


def _play(lamp, effect):
    assert lamp.ask("POST", "/lamp", {"effect": effect})[0] == 200
    lamp.board.run_ms(600)


def _kb(lamp):
    return f"{lamp.free_bytes()[0] / 1024:.1f}"


def _delay_ms(lamp, wire, work):
    """How much more than 20 ms the longest time between two frames is."""
    wire.clear()
    lamp.board.run_ms(45)
    work()
    lamp.board.run_ms(45)
    times_ms = lamp.frame_times_ms(wire)[1:]  # The first may have been under way.
    return round(max(map(float.__sub__, times_ms[1:], times_ms)) - 20)


def _column(lamp):
    wire, column = lamp.board.watch(2), {}
    lamp.prints("serving")
    lamp.board.run_ms(100)
    column["Free drive, KB"] = lamp.free_bytes()[1] // 1024
    column["Free heap before any effect, KB"] = _kb(lamp)
    for effect in ("rainbow", "fire"):
        _play(lamp, effect)
        column[f"Free heap with `{effect}`, KB"] = _kb(lamp)
    wire.clear()
    lamp.board.run_ms(1000)
    times_ms = lamp.frame_times_ms(wire)[1:]
    column["Frames a second"] = f"{1000 * (len(times_ms) - 1) / (times_ms[-1] - times_ms[0]):.1f}"
    for label, request in _REQUESTS.items():

        def ask(request=request):
            assert lamp.ask(*request)[0] == 200

        column[f"{label}: longest delay of a frame, ms"] = _delay_ms(lamp, wire, ask)
    return column


def _through_every_effect():
    """What is free with a broker and three pages open, through every effect and a stream."""
    lamp = PicoLamp(PROFILE + 'mqtt = "192.0.2.1"')
    wire = lamp.board.watch(2)
    lamp.air.listen(1883)
    lamp.prints("serving")
    first_ms = next(frame.start_ns for frame in wire.decode() if any(frame.data)) / 1e6
    print(f"The first light comes {first_ms:.0f} ms after power.\n")
    lamp.board.drop_listeners()
    lamp.air.accept(1883).send(b"\x20\x02\0\0")
    for _ in range(3):
        lamp.open_websocket("/lamp/ws")
    rows, refused = [], []
    for effect in lamp.ask("GET", "/lamp")[1]["effects"][1:]:
        if lamp.ask("POST", "/lamp", {"effect": effect})[0] == 200:
            rows.append((lamp.free_bytes()[0], effect))
        else:
            refused.append(effect)
    print("Refused for lack of heap:", ", ".join(refused) or "none", end="\n\n", flush=True)
    lamp.air.send_udp(4048, ddp(bytes(900)))
    lamp.board.run_ms(400)
    assert lamp.ask("GET", "/lamp")[1]["live"]
    rows = [max(rows), min(rows), (lamp.free_bytes()[0], "a stream")]
    header = "with MQTT and three pages", "free heap, KB"
    print_table(header, [(playing, f"{free / 1024:.1f}") for free, playing in rows])


def _beside_the_peer():
    ours, peers = _column(PicoLamp()), _column(PicoLamp(main=_PEER))
    rows = [(label, ours[label], peers[label]) for label in ours]
    print_table(("300 RGBW pixels", "the lamp", "Microdot and a `Player`"), rows)


def _with_a_matrix_or_the_time():
    rows = []
    for label, tables in (
        ("a strip and `[time]`", _TIME),
        ("a matrix of 32 × 8", _MATRIX),
        ("that matrix and `[time]`", _MATRIX + _TIME),
    ):
        lamp = PicoLamp(_SIGN + tables)
        lamp.prints("serving")
        lamp.board.run_ms(500)
        before = _kb(lamp)
        status, _ = lamp.ask("POST", "/lamp", {"effect": "rainbow"})
        lamp.board.run_ms(600)
        rows.append((label, before, _kb(lamp) if status == 200 else "too little to answer"))
    print_table(("256 RGB pixels and the page, as", "free heap, KB", "with `rainbow`"), rows)


def main():
    require_image("mp1.23_w")
    _beside_the_peer()
    _through_every_effect()
    _with_a_matrix_or_the_time()


if __name__ == "__main__":
    main()
