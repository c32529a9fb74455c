"""Where a board's sorting and hashing take far more steps than CPython's."""

import math
from itertools import islice
from typing import Any

_SAMPLED_KEYS = 48


def comparisons(keys: list[Any], reverse: bool) -> float:
    """About how many comparisons a board needs to sort `keys`, which are in their first order.

    Its quicksort takes the last item as the pivot, so a list that is nearly sorted is the worst.
    """
    if not all(type(key) in (int, float) for key in keys):  # Comparing could run a board's code.
        return len(keys) * math.log2(len(keys) + 1)
    count, parts = 0, [[-key for key in keys] if reverse else keys]
    while parts:
        if len(part := parts.pop()) > 1:
            *others, pivot = part
            equal = [key for key in others if key == pivot]
            parts.append([key for key in others if key < pivot] + equal[::2])
            parts.append([key for key in others if key > pivot] + equal[1::2])
            count += len(part)
    return max(count, len(keys))


def crowded_keys(table: Any) -> float:
    """About how many keys of a dict or set share a hash, and so are searched one by one.

    A tuple's hash is the sum of its items. That is the same for many (x, y), and for many colors.
    """
    if type(table) not in (dict, set) or type(next(iter(table), None)) is not tuple:
        return 0
    keys = [key for key in islice(table, _SAMPLED_KEYS) if type(key) is tuple]
    if not all(type(item) is int for key in keys for item in key):
        return 0
    sums = set(map(sum, keys))
    return len(table) * (1 - len(sums) / len(keys))
