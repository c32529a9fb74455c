"""What `deploy --minimal` leaves on a blank board, and seeded profiles to try that with."""

import json
import tempfile
from pathlib import Path

from sk6812 import effects
from sk6812_tools.deploy.drive import DriveFiles
from sk6812_tools.deploy.fit import prepare
from sk6812_tools.deploy.payload import Choices
from sk6812_tools.deploy.target import Firmware
from sk6812_tools.paths import FIRMWARE

# Each of the simulator's platforms, with a board. Without machine code, the plain kernels come.
PLATFORMS = {
    "rp2040": ("pico-w", Firmware("MicroPython", (1, 28, 0), "rp2040")),
    "circuitpython-rp2040": ("pico-w", Firmware("CircuitPython", (10, 0, 0), "rp2040")),
    "esp32c3": ("esp32-c3-devkitm-1", Firmware("MicroPython", (1, 28, 0), "esp32c3")),
    "circuitpython-esp32c3": (
        "esp32-c3-devkitm-1",
        Firmware("CircuitPython", (10, 0, 0), "esp32c3"),
    ),
}


def deployed(profile, firmware, app, files=None, compiled=False):
    """The files by path. `files` are given as with --file."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "boot_out.txt").write_text("CircuitPython 10.0.0 on 2025-10-01; any\n")
        drive = DriveFiles(Path(folder))
        drive.firmware = firmware
        plan = prepare(drive, profile, Choices(app, files or {}, compiled, minimal=True))
    return {step.path: step.data for step in plan.steps}


def _strip(rng, platform):
    """Lines for a strip of 12 pixels in all, on GPIO 2."""
    is_rp2, is_micropython = "rp2" in platform, "circuit" not in platform
    own = "{t0h_ns=[200,400], t0l_ns=[800,1050], t1h_ns=[600,800], t1l_ns=[450,750]}"
    wirings = [
        *("", "", 'order = "GRBW"\nwhite = "exact"', 'order = "GRBW"\nwhite_die = "warm"'),
        *('order = [["GRB", 2], ["GRBW", 10]]', 'order = "WCA"', 'order = "GRBWC"'),
        *('variant = "SK6812RGBW"', 'variant = "WS2812B"', f"variant = {own}"),
        'backend = "bitstream"' if is_micropython else 'backend = "neopixel_write"',
        *(["invert = true"] if is_rp2 or is_micropython else []),
        *(['backend = "spi"'] if is_micropython and not is_rp2 else []),
    ]
    options = [
        *("gamma = 2.2", "level = 0.5", "dither = true", "keep_lit = true", "power_pin = 7"),
        *("white_point = 3000", 'correction = "#ffb0f0"'),
        rng.choice(["max_ma = 40", 'supply = "usb"']),
    ]
    size = rng.choice(wirings) + "\ncount = 12"
    if is_rp2 and rng.random() < 0.2:
        size = "lanes = 2\ncount = 6"
    lines = ["[strips.desk]", "pin = 2", size, *rng.sample(options, rng.choice([0, 1, 1, 2]))]
    return lines + ["[supplies.usb]", "max_ma = 40"] * ('supply = "usb"' in lines)


def _entry(rng):
    name = rng.choice([name for name in effects.names() if name != "scrolling_text"])
    return json.dumps(rng.choice([name, name.upper().replace("_", " ")]))


def random_profile(rng, platform, app, folder):
    """Writes a profile for `app` into `folder`, with what it names, and returns its path."""
    (folder / "map.csv").write_text("".join(f"{i % 5},{i * i % 7},{i}\n" for i in range(12)))
    (folder / "patterns.py").write_bytes((FIRMWARE / "examples/patterns.py").read_bytes())
    layouts = 'kind = "matrix"\nwidth = 4\nheight = 3', 'kind = "map"\nfile = "map.csv"'
    layout = rng.choice(["", "", 'kind = "ring"', *layouts])
    lines = [f'board = "{PLATFORMS[platform][0]}"', *_strip(rng, platform)]
    lines += ["[layouts.shape]", layout] * bool(layout)
    entries = [_entry(rng) for _ in range(rng.randint(1, 3))]
    if app == "player":
        lines += rng.choice(
            [
                [],
                ["[player]"],
                ["[player]", f"effects = [{', '.join(entries)}]", "duration_ms = 20"],
                ["[player]", f"effects = [{', '.join(entries)}]", "duration_ms = 20"],
                ["[player]", f"layers = [{', '.join(entries)}]"],
                ["[player]", 'file = "patterns.py"', f'effects = ["garland", {entries[0]}]'],
            ]
        )
    elif app == "receiver":
        # The simulator's CircuitPython has no second serial port.
        protocol = rng.choice(
            ["ddp", "e131", "artnet", *["adalight"] * ("circuit" not in platform)]
        )
        lines += ["[receiver]", f'protocol = "{protocol}"']
        lines += rng.choice([[], ['on_loss = "effect"'], [f"effect = {entries[0]}"]])
    elif app == "lamp":
        lines += ["[lamp]", 'name = "Desk"', "button = 6"]
    path = folder / "profile.toml"
    path.write_text("\n".join(lines) + "\n")
    return path
