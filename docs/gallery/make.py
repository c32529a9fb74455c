"""Records every effect with `sk6812 run`, and writes this folder's GIFs and its page.

Usage: python docs/gallery/make.py [NAME ...]
"""

import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from sk6812 import effects

FOLDER = Path(__file__).parent

_SCRIPT = """\
from sk6812 import Strip
from sk6812.layout import Matrix
from sk6812.player import Player

strip = Strip(2, {count}, gamma=2.2)
player = Player({target}, fps={fps})
player.{call}
player.run()
"""

_PAGE = """\
# Gallery

Each picture is `sk6812 run` playing an effect on the simulator, with `gamma=2.2` and the options
beside it. [Effects](../effects.md) lists all options. `python docs/gallery/make.py` makes this
page anew.

| effect | |
| --- | --- |
"""


@dataclass(frozen=True)
class Scene:
    shape: str = "strip"
    seconds: float = 4
    options: str = ""
    size_px: int = 380
    fps: int = 20


def _ring(seconds: float, options: str = "") -> Scene:
    return Scene("ring", seconds, options, 124, 15)


def _matrix(seconds: float, options: str = "") -> Scene:
    return Scene("12x12", seconds, options, 120, 15)


_SCENES = {
    "aurora": _matrix(3),
    "bouncing_balls": Scene(seconds=8),
    "breathe": _ring(4),
    "candle": Scene(seconds=3),
    "chase": _ring(1),
    "color_cycle": _ring(3, "period_ms=3000"),
    "comet": _ring(2),
    "fire": _matrix(3),
    "fireworks": Scene("16x16", 4.4, "", 156, 15),
    "meteor": Scene(seconds=5),
    "noise": _matrix(3),
    "plasma": _matrix(4, "period_ms=4000"),
    "rain": _matrix(3),
    "rainbow": _ring(4),
    "ripple": _matrix(1.2),
    "scanner": Scene(seconds=2.4),
    "scrolling_text": Scene("24x8", 3.8, "", 230, 25),
    "solid": Scene(seconds=1),
    "sparkle": Scene(seconds=3),
    "spiral": _matrix(2),
    "sunrise": _matrix(3, "period_ms=3000"),
    "weave": Scene(seconds=6),
    "wipe": Scene(seconds=4.5),
}
_HERO = Scene("32x8", 6, size_px=420, fps=15)
_HERO_CALL = """playlist(
    [{"name": "scrolling_text", "text": "sk6812", "column_ms": 66, "duration_ms": 2600},
     "fire", "plasma"], duration_ms=1700, fade_ms=400)"""


def record(path: Path, scene: Scene, call: str) -> None:
    count, target = (24 if scene.shape == "ring" else 36), "strip"
    if "x" in scene.shape:
        width, height = map(int, scene.shape.split("x"))
        count, target = width * height, f"Matrix(strip, {width}, {height})"
    with tempfile.TemporaryDirectory() as folder:
        script = Path(folder, "main.py")
        script.write_text(_SCRIPT.format(count=count, target=target, fps=scene.fps, call=call))
        command = [sys.executable, "-m", "sk6812_tools", "run", script, "--shape", scene.shape]
        command += ["--frames", round(scene.seconds * scene.fps)]
        command += ["--gif", path, "--gif-size", scene.size_px]
        done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{path.name}: {done.stdout}{done.stderr}")
    print(f"{path.name}: {path.stat().st_size // 1000} kB", flush=True)


def page() -> str:
    rows = []
    for name in effects.names():
        effect, options = effects.find(name), _SCENES.get(name, Scene()).options
        call = f"{effect.__name__}(strip{options and ', '}{options})"
        rows.append(f"| `{call}`<br>{effect.__doc__} | ![{effect.__name__}]({name}.gif) |\n")
    return _PAGE + "".join(rows)


def main(names: list[str]) -> None:
    known = ["hero", *effects.names()]
    if unknown := set(names) - set(known):
        sys.exit(f"no picture is called {unknown.pop()}; use one of {', '.join(known)}")
    for name in names or known:
        scene = _HERO if name == "hero" else _SCENES.get(name, Scene())
        call = _HERO_CALL if name == "hero" else f"play({name!r}, {scene.options})"
        record(FOLDER / f"{name}.gif", scene, call)
    (FOLDER / "README.md").write_text(page(), "utf-8", newline="\n")


if __name__ == "__main__":
    main(sys.argv[1:])
