"""The virtual Pico 2: real firmware on npm's rp2350js, in a Node.js process of its own.

| file | job |
| --- | --- |
| `board.py`, `process.py` | The `Board`, and the child process that it drives |
| `install` | Puts rp2350js in the user's cache |
| `main.mjs` | The child's end of the protocol |
| `loader.mjs`, `patches.mjs`, `override.mjs` | Corrections to rp2350js's lines and methods |
| `chip.mjs` | One chip from reset to reset: its parts, and the loop that runs them |
| the other `.mjs` | One part each: what rp2350js lacks there, or has wrong |

Names of registers and instructions are those of the RP2350 datasheet, and of the Armv8-M
Architecture Reference Manual.
"""

from .board import Pico2

__all__ = ["Pico2"]
