"""What the kernels' hash tables share. Each is an array of indices, probed linearly."""

import numpy as np

from nchange._engine.runtime.jit import inline

_GOLDEN = np.uint64(0x9E3779B97F4A7C15)  # 2⁶⁴ over the golden ratio (Fibonacci hashing).
_HALF = np.uint64(32)


@inline
def mixed(code: int, number: int) -> int:
    """A hash code that takes in one more number."""
    word = (np.uint64(code) ^ np.uint64(number)) * _GOLDEN
    return np.int64(word ^ (word >> _HALF))  # type: ignore[return-value]


@inline
def slots_for(entries: int) -> int:
    """A power of two, with which a table is at most half full."""
    slots = 4
    while slots < 2 * entries:
        slots *= 2
    return slots
