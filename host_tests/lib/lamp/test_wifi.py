"""The lamp follows its radio, on a simulated board whose sockets are kept to loopback."""

import pytest

from support.lamp import RED


@pytest.fixture
def radio(rig):
    """The radio of a lamp that takes the simulator for a real board."""
    lamp = rig.start(keys='wifi = "home"\nname = "Desk"\nbutton = 14', board="pico-w", warm_ms=-600)
    rig.run.sim.exec("from sk6812.stream import _sockets\nimport network")
    rig.run.globals["_sockets"].host_address = lambda bind: None
    rig.run.sim.exec("with open('sk6812_wifi.txt', 'w') as file: file.write('password')")
    lamp.set(color=RED, brightness=1)
    return rig.run.globals["network"]


def test_the_light_is_on_before_the_radio_and_it_has_the_lamps_name(rig, radio):
    rig.wait(550)
    assert rig.run.frames[-1][0] == RED and not radio.WLAN(radio.STA_IF).active()
    rig.wait(5000)
    assert radio.hostname() == "desk"
    assert rig.ask("GET", "/json", Host="desk.local").status == 200


def test_it_serves_again_after_a_drop_and_the_button_works_meanwhile(rig, radio, capsys):
    rig.wait(5000)
    peer = rig.connect(b"GET /")
    rig.wait(50)
    radio.WLAN(radio.STA_IF).disconnect()
    rig.run.inputs.press(14)
    rig.wait(100)
    rig.run.inputs.release(14)
    rig.wait(600)
    assert peer.has_ended and not rig.lamp.on and "Wi-Fi dropped" in capsys.readouterr().out
    rig.wait(5000)
    assert rig.ask("GET", "/json/state", Host="desk").json["on"] is False
