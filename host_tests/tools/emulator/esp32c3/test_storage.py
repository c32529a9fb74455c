"""The flash, its mapping into memory, and the accelerator that hashes it."""

import hashlib
import random
import struct

import pytest

from support.bare_c3 import BareChip

SPI1, SHA, MMU = 0x60002000, 0x6003B000, 0x600C5000
WRITE_ENABLE, PROGRAM, ERASE_SECTOR, ERASE_BLOCK = 1 << 30, 1 << 25, 1 << 24, 1 << 23
CONTENT = random.Random(0).randbytes(3 << 16)


@pytest.fixture
def chip():
    return BareChip(flash=CONTENT)


def put(chip, address, data):
    for index, word in enumerate(struct.unpack(f"<{len(data) // 4}I", data)):
        chip[address + 4 * index] = word


def get(chip, address, size):
    return b"".join(chip[address + at].to_bytes(4, "little") for at in range(0, size, 4))[:size]


def ask(chip, command, size, address=0):
    chip[SPI1 + 0x18], chip[SPI1 + 0x20], chip[SPI1 + 0x28] = 1 << 28, command, 8 * size - 1
    chip[SPI1 + 0x04], chip[SPI1] = address, 1 << 18
    return get(chip, SPI1 + 0x58, size)


def change(chip, command, address, data=b"", enable=True):
    if enable:
        chip[SPI1] = WRITE_ENABLE
    put(chip, SPI1 + 0x58, data)
    chip[SPI1 + 0x04], chip[SPI1] = len(data) << 24 | address, command


def test_the_flash_says_that_it_has_4_mb(chip):
    assert 1 << ask(chip, 0x9F, 3)[2] == 4 << 20


def test_programming_only_clears_bits_and_wraps_in_its_page(chip):
    change(chip, PROGRAM, 0x1FC, b"\x0f" * 8)
    assert (
        ask(chip, 0xBB, 5, 0x1FC) == bytes(b & 15 for b in CONTENT[0x1FC:0x200]) + CONTENT[512:513]
    )
    assert ask(chip, 0x03, 4, 0x100) == bytes(b & 15 for b in CONTENT[0x100:0x104])


@pytest.mark.parametrize(("command", "size"), [(ERASE_SECTOR, 4096), (ERASE_BLOCK, 65536)])
def test_each_erasure_needs_its_own_write_enable(chip, command, size):
    change(chip, command, 0x10123)
    change(chip, command, 0, enable=False)
    expected = CONTENT[:0x10000] + b"\xff" * size + CONTENT[0x10000 + size :]
    assert chip.chip.flash.data[: len(CONTENT)] == expected


def test_a_mapped_page_shows_on_both_buses_and_follows_the_flash(chip):
    chip[MMU + 4 * 5] = 2
    assert chip.memory(0x42050000, 65536) == chip.memory(0x3C050000, 65536) == CONTENT[0x20000:]
    change(chip, PROGRAM, 0x20010, bytes(4))
    assert chip.memory(0x3C050010, 4) == bytes(4)
    assert chip[MMU + 4 * 6] == 1 << 8


def padded(message):
    return message + b"\x80" + bytes((55 - len(message)) % 64) + struct.pack(">Q", 8 * len(message))


@pytest.mark.parametrize(("mode", "name"), [(0, "sha1"), (1, "sha224"), (2, "sha256")])
@pytest.mark.parametrize("size", [0, 55, 56, 64, 300])
def test_two_hashes_may_take_turns_block_by_block(chip, mode, name, size):
    messages = CONTENT[:size], CONTENT[1000 : 1000 + size]
    state_bytes, states = 20 if name == "sha1" else 32, [b"", b""]
    chip[SHA] = mode
    for at in range(0, len(padded(messages[0])), 64):
        for turn, message in enumerate(messages):
            put(chip, SHA + 0x40, states[turn])
            put(chip, SHA + 0x80, padded(message)[at : at + 64])
            chip[SHA + (0x14 if at else 0x10)] = 1
            states[turn] = get(chip, SHA + 0x40, state_bytes)
    for state, message in zip(states, messages, strict=True):
        assert state.startswith(hashlib.new(name, message).digest())


def test_dma_feeds_the_hash(chip):
    blocks = padded(b"a" * 200)
    chip.start_dma(1, 7, blocks[:128], blocks[128:])
    chip[SHA], chip[SHA + 0x0C], chip[SHA + 0x1C] = 2, 4, 1
    assert get(chip, SHA + 0x40, 32) == hashlib.sha256(b"a" * 200).digest()
