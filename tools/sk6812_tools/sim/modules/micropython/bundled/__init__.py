"""Libraries in Python that come frozen into a firmware. No package on PyPI has the originals.

    ntptime, requests   On boards with Wi-Fi
    umqtt               On the ESP ports, and Pimoroni's boards with Wi-Fi
    sensors             `dht`, `onewire` and `ds18x20`, on all boards
    pimoroni            On that maker's boards

A project's own copy of one is imported instead. These reach the network only through the board's
`socket`, so they stay on loopback as it does.
"""
