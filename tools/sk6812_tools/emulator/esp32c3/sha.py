"""The SHA accelerator, after `hwcrypto_reg.h`. The ROM and the bootloader check images with it.

The chip is fed whole blocks, padding included, and shows its state after any of them. `hashlib`
is much faster than such a function in Python, but shows only the last state. So blocks are merely
collected, and a driver that saves the state in mid-message gets a token that stands for them.
"""

import hashlib
from functools import partial

from .faults import NotModeledError
from .gdma import TRIG_PERIPH_SHA0, Gdma
from .registers import Field, Peripheral

_MODE = 0x00
_BLOCK_NUM = 0x0C
_START, _CONTINUE = 0x10, 0x14
_DMA_START, _DMA_CONTINUE = 0x1C, 0x20
_H_BASE = 0x40
_TEXT_BASE = 0x80

_ALGORITHMS, _ALGORITHM = ("sha1", "sha224", "sha256", "sha256"), Field(1, 0)
_BLOCK_BYTES = 64
_STATE_BYTES = 32
_TOKEN_BYTES = 20  # All that a driver saves of SHA-1.
_TOKENS_KEPT = 64


class Sha(Peripheral):
    def __init__(self, gdma: Gdma) -> None:
        super().__init__()
        self._gdma = gdma
        self._blocks = bytearray()
        self._state_is_current = False
        self._saved: dict[bytes, bytes] = {}
        self._on_write[_START] = lambda _: self._start(self._text())
        self._on_write[_CONTINUE] = lambda _: self._continue(self._text())
        self._on_write[_DMA_START] = lambda _: self._start(self._from_dma())
        self._on_write[_DMA_CONTINUE] = lambda _: self._continue(self._from_dma())
        for offset in range(_H_BASE, _H_BASE + _STATE_BYTES, 4):
            self._on_read[offset] = partial(self._read_state, offset)
            self._on_write[offset] = self._note_state

    def _text(self) -> bytes:
        return self._bytes_at(_TEXT_BASE, _BLOCK_BYTES)

    def _from_dma(self) -> bytes:
        return self._gdma.take(TRIG_PERIPH_SHA0, _BLOCK_BYTES * self.words[_BLOCK_NUM])

    def _start(self, blocks: bytes) -> None:
        self._blocks, self._state_is_current = bytearray(blocks), False

    def _continue(self, blocks: bytes) -> None:
        if self._state_is_current:
            earlier = self._saved.get(self._bytes_at(_H_BASE, _TOKEN_BYTES))
            if earlier is None:
                raise NotModeledError(f"over {_TOKENS_KEPT} hashes at once")
            self._start(earlier)
        self._blocks += blocks

    def _note_state(self, _word: int) -> None:
        self._state_is_current = True

    def _read_state(self, offset: int) -> int:
        if not self._state_is_current:
            blocks, algorithm = bytes(self._blocks), _ALGORITHMS[_ALGORITHM.of(self.words[_MODE])]
            state = hashlib.new(algorithm, _without_padding(blocks)).digest()
            self._put_bytes(_H_BASE, state)
            self._state_is_current = True
            self._saved.pop(state[:_TOKEN_BYTES], None)  # So that it counts as the newest.
            self._saved[state[:_TOKEN_BYTES]] = blocks
            if len(self._saved) > _TOKENS_KEPT:
                del self._saved[next(iter(self._saved))]
        return self.words[offset]


def _without_padding(blocks: bytes) -> bytes:
    """The message, if `blocks` end with the padding of FIPS 180. Otherwise all of them."""
    size = int.from_bytes(blocks[-8:], "big") // 8
    padding = b"\x80" + bytes((_BLOCK_BYTES - 9 - size) % _BLOCK_BYTES) + blocks[-8:]
    return blocks[:size] if blocks[size:] == padding else blocks
