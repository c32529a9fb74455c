"""Keeps the tools on the host's own copy of `sk6812` while a simulated board has another."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager


@contextmanager
def host_library() -> Iterator[None]:
    """For code that makes the library import more of itself. Also a decorator."""
    with ExitStack() as stack:
        for finder in sys.meta_path[:]:
            if set_aside := getattr(finder, "set_board_aside", None):
                stack.enter_context(set_aside())
        yield
