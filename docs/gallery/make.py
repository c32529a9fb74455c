"""Records the effects and the examples with `sk6812 run`, and writes the GIFs and their page.

Usage: python docs/gallery/make.py [NAME ...]
"""

import runpy
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from sk6812 import effects

FOLDER = Path(__file__).parent
EXAMPLES = FOLDER.parents[1] / "firmware/examples"
# By the names of their pictures, as some share a name with an effect.
PATTERNS = {
    f"pattern_{each.__name__}": each
    for each in runpy.run_path(str(EXAMPLES / "patterns.py"))["PATTERNS"]
}

_SCRIPT = """\
import patterns
from sk6812 import Strip
from sk6812.layout import Matrix
from sk6812.player import Player

strip = Strip(2, {count}, gamma=2.2)
player = Player({target}, fps={fps})
player.{call}
player.run()
"""

_TREE_SCRIPT = """\
import patterns
from sk6812.layout import open_layout
from sk6812.player import Player

tree = open_layout("tree")
tree.max_ma = None
player = Player(tree, fps={fps})
player.{call}
player.run()
"""

_PROFILE_SCRIPT = """\
from sk6812.player import open_player

player = open_player()
player.strip.max_ma = None
player.fps = {fps}
player.run()
"""

_PAGE = """\
# Gallery

Each picture is `sk6812 run` on the simulator. Effects and [patterns](#patterns) have `gamma=2.2`
and the options beside them. `python docs/gallery/make.py` makes this page anew.

## Profiles

Each is a short profile with no code, shown without its current limit. `sources.py` here draws their
icon and sequence.

| profile | |
| --- | --- |
{profiles}
## Effects

The [reference](../reference/sk6812.effects.md) lists all options.

| effect | |
| --- | --- |
{effects}
## Patterns

Each is a function of a few lines in [`patterns.py`](../../firmware/examples/patterns.py).
[Patterns](../patterns.md) shows how to write one. The tree is the [map](../maps.md) of 250 LEDs in
[`tree.toml`](../../firmware/examples/tree.toml), without its current limit.

| pattern | |
| --- | --- |
{patterns}"""


@dataclass(frozen=True)
class Scene:
    shape: str = "strip"
    seconds: float = 4
    options: str = ""
    size_px: int = 600
    fps: int = 12  # The files grow with this, as with the square of their size.


def _ring(seconds: float, options: str = "") -> Scene:
    return Scene("ring", seconds, options, 240, 12)


def _matrix(seconds: float, options: str = "") -> Scene:
    return Scene("12x12", seconds, options, 240, 10)


def _panel(seconds: float) -> Scene:
    return Scene("16x16", seconds, "", 240, 10)


_SCENES = {
    "aurora": _matrix(2.5),
    "bouncing_balls": Scene(seconds=6, fps=20),
    "breathe": _ring(3, "period_ms=3000"),
    "candle": Scene(seconds=2.5),
    "chase": _ring(1),
    "color_cycle": _ring(3, "period_ms=3000"),
    "comet": Scene("ring", 2, "", 240, 15),
    "fire": Scene("12x12", 2, "", 240, 15),
    "fireworks": Scene("16x16", 4.4, "", 240),
    "meteor": Scene(seconds=4, fps=20),
    "noise": _matrix(2.5),
    "plasma": _matrix(3, "period_ms=3000"),
    "rain": _matrix(2.5),
    "rainbow": _ring(3, "period_ms=3000"),
    "ripple": _matrix(1.2),
    "scanner": Scene(seconds=2.4, fps=20),
    "scrolling_text": Scene("24x8", 3.8, "", 460, 25),
    "solid": Scene(seconds=1),
    "sparkle": Scene(seconds=3, fps=20),
    "spiral": _matrix(2),
    "sunrise": _matrix(2.5, "period_ms=2500"),
    "weave": Scene(seconds=5),
    "wipe": Scene(seconds=4.5, fps=20),
    "weather_clock": Scene("32x8", 2.4, "", 560, 10),
    "tree_show": Scene("tree", 4, "", 360, 8),
    "pattern_blobs": _panel(2.5),
    "pattern_checkers": _panel(2),
    "pattern_clouds": _panel(2),
    "pattern_drizzle": _panel(1.7),
    "pattern_fireflies": Scene(seconds=3, fps=10),
    "pattern_flames": _panel(2),
    "pattern_garland": Scene("tree", 2, "", 420, 10),
    "pattern_heartbeat": _panel(1),
    "pattern_marquee": Scene("ring", 0.5, "", 240, 20),
    "pattern_pinwheel": _panel(2),
    "pattern_plasma": Scene("16x16", 2.5, "", 290, 10),
    "pattern_rainbow": Scene(seconds=4, fps=10),
    "pattern_ripples": _panel(1.4),
    "pattern_scanner": Scene(seconds=2, fps=20),
}
PROFILES = {
    "weather_clock": "A [clock](../text.md) and a GIF over fire, as [layers](../layers.md)",
    "tree_show": "A [mapped](../maps.md) tree that plays a [sequence](../clips.md)",
}
_HERO = Scene("32x8", 6, size_px=600, fps=15)
_HERO_CALL = """playlist(
    [{"name": "scrolling_text", "text": "sk6812", "column_ms": 66, "duration_ms": 2600},
     "fire", "plasma"], duration_ms=1700, fade_ms=400)"""


def record(path: Path, scene: Scene, call: str) -> None:
    text, count, target, view = _SCRIPT, 36, "strip", []
    if path.stem in PROFILES:
        profile = EXAMPLES / f"{path.stem}.toml"
        text, view = _PROFILE_SCRIPT, ["--profile", str(profile), "--clock", "12:34:58"]
    elif scene.shape == "ring":
        count, view = 24, ["--shape", "ring"]
    elif scene.shape == "tree":
        text, view = _TREE_SCRIPT, ["--profile", str(EXAMPLES / "tree.toml")]
    elif scene.shape != "strip":
        width, height = map(int, scene.shape.split("x"))
        count, target = width * height, f"Matrix(strip, {width}, {height})"
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(EXAMPLES / "patterns.py", folder)
        script = Path(folder, "main.py")
        script.write_text(text.format(count=count, target=target, fps=scene.fps, call=call))
        command = [sys.executable, "-m", "sk6812_tools", "run", script, "--cpu", "instant", *view]
        command += ["--frames", round(scene.seconds * scene.fps)]
        command += ["--gif", path, "--gif-size", scene.size_px]
        done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{path.name}: {done.stdout}{done.stderr}")
    print(f"{path.name}: {path.stat().st_size // 1000} kB", flush=True)


def _row(name: str, effect: type) -> str:
    scene = _SCENES.get(name, Scene())
    target = "tree" if scene.shape == "tree" else "strip"
    call = f"{effect.__name__}({target}{scene.options and ', '}{scene.options})"
    summary = " ".join((effect.__doc__ or "").split("\n\n")[0].split())  # A row is one line.
    return f"| `{call}`<br>{summary} | ![{effect.__name__}]({name}.gif) |\n"


def _profile_row(name: str, summary: str) -> str:
    link = f"[`{name}.toml`](../../firmware/examples/{name}.toml)"
    return f"| {link}<br>{summary} | ![{name}]({name}.gif) |\n"


def page() -> str:
    return _PAGE.format(
        profiles="".join(_profile_row(name, summary) for name, summary in PROFILES.items()),
        effects="".join(_row(name, effects.find(name)) for name in effects.names()),
        patterns="".join(_row(name, each) for name, each in PATTERNS.items()),
    )


def main(names: list[str]) -> None:
    known = ["hero", *PROFILES, *effects.names(), *PATTERNS]
    if unknown := set(names) - set(known):
        sys.exit(f"no picture is called {unknown.pop()}; use one of {', '.join(known)}")
    for name in names or known:
        scene = _HERO if name == "hero" else _SCENES.get(name, Scene())
        effect = f"patterns.{PATTERNS[name].__name__}" if name in PATTERNS else repr(name)
        call = _HERO_CALL if name == "hero" else f"play({effect}, {scene.options})"
        record(FOLDER / f"{name}.gif", scene, call)
    (FOLDER / "README.md").write_text(page(), "utf-8", newline="\n")


if __name__ == "__main__":
    main(sys.argv[1:])
