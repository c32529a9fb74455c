"""Flash as memory: the MMU, after `ext_mem_defs.h`, and the cache, after `extmem_reg.h`.

The cache never misses and is never stale, so its operations have nothing to do.
"""

from typing import ClassVar

from .flash import Flash
from .registers import Peripheral

_MMU_ENTRY_NUM = 128
_MMU_INVALID = 1 << 8
_PAGE_BYTES = 64 << 10

_ICACHE_LOCK_CTRL = 0x01C
_ICACHE_LOCK_DONE = 1 << 2
_ICACHE_SYNC_CTRL = 0x028
_ICACHE_SYNC_DONE = 1 << 1
_ICACHE_PRELOAD_CTRL = 0x034
_ICACHE_PRELOAD_DONE = 1 << 1
_ICACHE_AUTOLOAD_CTRL = 0x040
_ICACHE_AUTOLOAD_DONE = 1 << 3
_CACHE_STATE = 0x0B0
_IDLE = 1
_ICACHE_FREEZE = 0x0CC
_ICACHE_FREEZE_ENA = 1 << 0
_ICACHE_FREEZE_DONE = 1 << 2


class Mmu(Peripheral):
    """Keeps in each page of `window` a copy of the page of flash that its entry names."""

    _DEFAULTS = dict.fromkeys(range(0, 4 * _MMU_ENTRY_NUM, 4), _MMU_INVALID)

    def __init__(self, flash: Flash, window: memoryview) -> None:
        super().__init__()
        self._flash, self._window = flash, window
        flash.on_change = self._follow_flash

    def write(self, offset: int, value: int) -> None:
        self.words[offset] = value
        if offset in self._DEFAULTS and not value & _MMU_INVALID:
            source, target = value * _PAGE_BYTES % len(self._flash.data), offset // 4 * _PAGE_BYTES
            page = self._flash.data[source : source + _PAGE_BYTES]
            self._window[target : target + _PAGE_BYTES] = page

    def _follow_flash(self, address: int) -> None:
        page = address // _PAGE_BYTES
        for offset in self._DEFAULTS:
            if self.words[offset] == page:
                self.write(offset, page)


class Cache(Peripheral):
    _DEFAULTS: ClassVar = {
        _ICACHE_LOCK_CTRL: _ICACHE_LOCK_DONE,
        _ICACHE_SYNC_CTRL: _ICACHE_SYNC_DONE,
        _ICACHE_PRELOAD_CTRL: _ICACHE_PRELOAD_DONE,
        _ICACHE_AUTOLOAD_CTRL: _ICACHE_AUTOLOAD_DONE,
        _CACHE_STATE: _IDLE,
    }

    def write(self, offset: int, value: int) -> None:
        if offset == _ICACHE_FREEZE:
            value &= ~_ICACHE_FREEZE_DONE
            value |= _ICACHE_FREEZE_DONE if value & _ICACHE_FREEZE_ENA else 0
        self.words[offset] = value | self._DEFAULTS.get(offset, 0)
