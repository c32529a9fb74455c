"""Compiles a board's source for CPython."""

import __future__

import functools
from pathlib import Path
from types import CodeType


def compile_source(source: str | bytes, filename: str) -> CodeType:
    # A board never evaluates annotations.
    return compile(source, filename, "exec", __future__.annotations.compiler_flag, True)


@functools.lru_cache(maxsize=256)
def _compile_cached(source: bytes, filename: str) -> CodeType:
    return compile_source(source, filename)


def compile_file(path: str | Path) -> CodeType:
    return _compile_cached(Path(path).read_bytes(), str(path))
