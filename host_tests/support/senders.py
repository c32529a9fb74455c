"""Other people's senders, each kept to unicast from and to 127.0.0.1.

Each takes a port and yields `send(rgb_bytes)`. Never add these calls: sacn's `flush()` and
discovery, pyartnet's `create_multicast`, or any ledfx-senders class that has a socket. The first
ones multicast or broadcast, and the last binds to every address.
"""

import asyncio
import socket
from contextlib import closing, contextmanager
from unittest import mock

import ddp
import ledfx_senders
import pyartnet
import sacn
from ddp.protocol import ID, PixelConfig
from stupidArtnet import StupidArtnet

from .packets import pieces

HOST = "127.0.0.1"
COUNT = 600


def loopback_socket():
    port = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    port.bind((HOST, 0))
    return port


def free_port():
    with loopback_socket() as port:
        return port.getsockname()[1]


@contextmanager
def python_led_ddp(port):
    opening = ddp.DDPConnection.create(
        f"{HOST}:{port}", PixelConfig.default(), ID.DEFAULT, local_addr=f"{HOST}:0"
    )
    with asyncio.Runner() as runner:
        connection = runner.run(opening)
        yield lambda data: runner.run(connection.write(data))
        runner.run(connection.close())


@contextmanager
def sacn_package(port):
    with mock.patch("sacn.sending.sender_socket_udp.DEFAULT_PORT", port):
        sender = sacn.sACNsender(bind_address=HOST, bind_port=0, universeDiscovery=False)
        sender.manual_flush = True  # Its thread sends nothing while that is set.
        for universe in range(1, 5):
            sender.activate_output(universe)
            sender[universe].destination = HOST

        def send(data):
            sender.manual_flush = True
            for universe, part in enumerate(pieces(data, 510), 1):
                sender[universe].dmx_data = tuple(part)
            sender.manual_flush = False

        sender.start()
        try:
            yield send
        finally:
            sender.stop()


@contextmanager
def stupid_artnet(port):
    nodes = [
        StupidArtnet(
            HOST, universe, 510, source_address=(HOST, 0), port=port, artsync=universe == 3
        )
        for universe in range(4)
    ]

    def send(data):
        for node, part in zip(nodes, pieces(data, 510), strict=True):
            node.send(bytearray(part.ljust(510, b"\0")))

    yield send
    for node in nodes:
        node.close()


@contextmanager
def _pyartnet(kind, port, first, *sync_universe):
    async def begin():
        node = await kind.create(HOST, port, source_ip=HOST).__aenter__()
        node.set_synchronous_mode(True, *sync_universe)
        widths = enumerate(map(len, pieces(bytes(3 * COUNT), 510)), first)
        return node, [node.add_universe(at).add_channel(1, width) for at, width in widths]

    async def send(data):
        for channel, part in zip(channels, pieces(data, 510), strict=True):
            channel.set_fade(list(part), 0)
        await node

    with asyncio.Runner() as runner:
        node, channels = runner.run(begin())
        yield lambda data: runner.run(send(data))
        runner.run(node.__aexit__(None, None, None))


@contextmanager
def _relayed(sender, port):
    """Sends on what a ledfx-senders engine in its capture mode, which has no socket, has made."""
    done = 0

    def send(data):
        nonlocal done
        sender.send(data)
        for packet, _ in sender._engine.captures()[done:]:
            relay.sendto(packet, (HOST, port))
            done += 1

    with loopback_socket() as relay, closing(sender):
        yield send


def ledfx_ddp(port):
    sender = ledfx_senders.DDPSender._test_sender(3 * COUNT, destination=HOST, mode="capture")
    return _relayed(sender, port)


def ledfx_artnet(port):
    sender = ledfx_senders.ArtNetSender._test_sender(
        mode="capture",
        destination=HOST,
        port=port,
        broadcast=False,
        universe=0,
        packet_size=510,
        even_packet_size=True,
        dmx_start_address=1,
        pixel_count=COUNT,
        pixels_per_device=0,
        pre_amble=b"",
        post_amble=b"",
        rgb_order="RGB",
        white_mode="None",
    )
    return _relayed(sender, port)


SENDERS = {
    "python-led-ddp": ("ddp", python_led_ddp),
    "ledfx-ddp": ("ddp", ledfx_ddp),
    "sacn": ("e131", sacn_package),
    "pyartnet-sacn": ("e131", lambda port: _pyartnet(pyartnet.SacnNode, port, 1, 9)),
    "pyartnet": ("artnet", lambda port: _pyartnet(pyartnet.ArtNetNode, port, 0)),
    "stupidArtnet": ("artnet", stupid_artnet),
    "ledfx-artnet": ("artnet", ledfx_artnet),
}
