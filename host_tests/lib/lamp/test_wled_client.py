"""PyPI's `wled`, the client in Home Assistant, with the calls that its integration makes."""

import asyncio
import os
import socket

import pytest
from wled import WLED, LightCapability

from support.lamp import HALVES, RGBW
from support.lamp_process import lamp_process


@pytest.fixture
def address():
    """The client knows only port 80, so each process takes a loopback address of its own."""
    address = f"127.68.{os.getpid() >> 8 & 255}.{os.getpid() & 255}"
    try:
        socket.create_server((address, 80)).close()
    except OSError as error:
        pytest.skip(f"cannot listen on {address}:80, which takes root on Linux: {error}")
    return address


def drive(address, steps):
    async def main():
        async with WLED(address, request_timeout=30) as client:
            await steps(client, await client.update())

    asyncio.run(main())


def test_it_is_driven_by_polling(tmp_path, address):
    async def steps(client, device):
        assert (device.info.name, device.info.brand) == ("Desk", "sk6812")
        assert device.state.segments[0].light_capabilities == LightCapability(7)
        await client.segment(0, on=True, brightness=255, color_primary=(0, 255, 0, 0))
        await client.master(on=True, brightness=255)
        lamp.shows((0, 255, 0, 0))
        await client.master(on=False, transition=2)
        lamp.shows((0, 0, 0, 0))
        await client.master(on=True)
        lamp.shows((0, 255, 0, 0))
        await client.segment(0, cct=141, color_primary=(0, 0, 0, 255))  # 4500 K, the die's own.
        lamp.until(lambda: lamp.pixels[0][3] >= 250 and max(lamp.pixels[0][:3]) <= 4)

        await client.segment(0, effect="Flow", palette="Ocean", speed=200)
        lamp.until(lambda: len(set(lamp.pixels)) > 1)
        await client.nightlight(on=True, duration=5)
        device = await client.update()
        segment = device.state.segments[0]
        assert (device.effects[segment.effect_id].name, segment.speed) == ("Flow", 200)
        assert device.palettes[segment.palette_id].name == "Ocean" and device.state.nightlight.on
        await client.preset("Night")
        assert (await client.update()).state.preset_id == 3

    with lamp_process(tmp_path, RGBW, 'name = "Desk"', address) as lamp:
        drive(address, steps)


def test_it_hears_of_changes_by_websocket(tmp_path, address):
    async def steps(client, device):
        heard = asyncio.Queue()
        await client.connect()
        listening = asyncio.create_task(client.listen(heard.put_nowait))
        async with WLED(address) as other, asyncio.timeout(60):
            await other.segment(0, on=False)
            await other.segment(1, color_primary=(0, 0, 255))
            await other.master(brightness=255)
            while (await heard.get()).state.brightness != 255:
                pass
            assert [segment.on for segment in device.state.segments.values()] == [False, True]
            await other.request("/json/state", "POST", {"psave": 9, "n": "Sea"})
            while 9 not in (await heard.get()).presets:
                pass
        listening.cancel()
        lamp.shows((0, 0, 0), (0, 0, 0), (0, 0, 255))

    with lamp_process(tmp_path, HALVES, "", address) as lamp:
        drive(address, steps)


def test_it_restarts_the_lamp_which_comes_back_as_it_was(tmp_path, address):
    async def steps(client, device):
        await client.segment(0, color_primary=(255, 0, 0, 0))
        await client.master(brightness=255)
        lamp.printed.clear()
        await client.reset()
        lamp.until(lambda: any("serving" in line for line in lamp.printed))
        assert (await client.update()).state.brightness == 255
        lamp.shows((255, 0, 0, 0))

    with lamp_process(tmp_path, RGBW, "", address) as lamp:
        drive(address, steps)
