"""The timekeeper on real firmware: through a Pico W's lwIP, and elsewhere without a radio."""

import pytest

from sk6812_tools.profiles.time_zones import compile_rules
from support.effort import THOROUGH
from support.firmware import boot, shared_pico
from support.lamp_board import PicoLamp
from support.time_servers import Server, ntp_reply, utc_s

PLAYER = """
board = "pico-w"
strips.desk = { pin = 2, count = 2 }
player = { effect = "solid", fps = 20 }
time = { zone = "Europe/Berlin", server = "time.test:1123", wifi = "home", open_network = true }
"""
# It prints each new time of day, and polls once more with the heap locked.
MAIN = """
import micropython, time
from sk6812.player import open_player

player, shown = open_player(), None
while True:
    time.sleep_ms(player.step())
    if player.timekeeper.is_synced and time.localtime()[:6] != shown:
        shown = time.localtime()[:6]
        micropython.heap_lock()
        player.timekeeper.poll()
        micropython.heap_unlock()
        print(shown)
"""


def relay(air, server, address, port):
    """Takes the board's next request from its air to a server on loopback, and the reply back."""
    request = air.receive_udp(port)
    assert request.address == address
    air.send_udp(request.board_port, server.exchange(request.data), address, port)
    server.close()


@pytest.mark.firmware
def test_a_pico_w_sets_its_clock_and_begins_summer_time_without_its_network():
    """In 2040, when the seconds of NTP and of a signed 32-bit `time_t` have both wrapped."""
    pico = PicoLamp(PLAYER, main=MAIN, lamp=False)
    wire, now_s = pico.board.watch(2), utc_s("2040-03-25T00:59:59.6")
    pico.air.names["time.test"] = "192.0.2.7"
    relay(pico.air, Server(lambda request: [ntp_reply(request, now_s)]), "192.0.2.7", 1123)
    answered_ns = pico.board.now_ns
    pico.prints("(2040, 3, 25, 1, 59, 59)", 200)
    pico.air.access_point.on = False
    assert pico.prints("(2040, 3, 25, 3, 0, 0)", 600).strip() == ""
    assert 400 <= (pico.board.now_ns - answered_ns) / 1e6 < 520  # Up to two frames late.
    times_ms = pico.frame_times_ms(wire)
    assert max(map(float.__sub__, times_ms[1:], times_ms)) < 75


# The ticks are the test's, so that a minute takes no time.
WITHOUT_RADIO = """
import sys, time
from sk6812 import timekeeper

if sys.implementation.name == "circuitpython":
    import rtc
    rtc.RTC().datetime = time.struct_time((2040, 10, 28, 1, 59, 0, 6, -1, -1))
else:
    import machine
    machine.RTC().datetime((2040, 10, 28, 6, 1, 59, 0, 0))
now_ms = 0
timekeeper.ticks_ms = lambda: now_ms
keeper = timekeeper.Timekeeper({rules!r}, server=None)
before = keeper.offset_min
now_ms = 61 * 60_000
keeper.poll()
print(before, keeper.offset_min, tuple(time.localtime())[:5])
"""


@pytest.mark.parametrize("image", ["mp1.28", "cp10", *["mp1.27_c3", "mp1.22_c3"] * THOROUGH])
def test_summer_time_ends_on_a_clock_that_was_set_by_hand(image):
    board = boot(image) if "c3" in image else shared_pico(image)
    code = WITHOUT_RADIO.format(rules=compile_rules("Europe/Berlin"))
    assert board.exec(code, timeout_s=300) == "120 60 (2040, 10, 28, 2, 0)"
