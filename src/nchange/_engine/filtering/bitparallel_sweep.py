"""The sweep of the bit-parallel filter, for relations that allow every pair.

A position's *window* is a base count and five sets of values. Set k holds the values that can be
reached with a count of `base + k` or less, of the same parity; set 0 is not empty. No value's
least count of either parity lies more than 4 above the base, so further sets would repeat the
last two. The next position has

    next[k] = domain & (uncounted(set[k]) | counted(set[k - 1]))

and moves its base up by one where `next[0]` is empty. Swapping the two images counts the
uncounted pairs instead, which gives the greatest counts.

A relation is either `kinds`, three bits that say whether a fall, a stay and a rise are counted,
or, for one word of values, `tables`: the two images of each byte of the word.
"""

from typing import Any

import numpy as np

from nchange._engine.arrays import Array, Bits
from nchange._engine.runtime.jit import inline, kernel, leading_zeros, part

SETS = 5
_NONE, _ONE, _ALL = np.uint64(0), np.uint64(1), ~np.uint64(0)
_EQUAL, _UNEQUAL = 0b010, 0b101
Word = Any


@inline
def _compare(values: Word, earlier: Word, later: Word, kinds: int) -> tuple[Word, Word]:
    """The two images of one word; `earlier` and `later` are full if such a word has members."""
    lower = later | (_ALL >> _ONE) >> leading_zeros(values | _ONE)
    higher = earlier | values ^ (_NONE - values)
    fall = _ALL if kinds & 1 else _NONE
    stay = _ALL if kinds & 2 else _NONE
    rise = _ALL if kinds & 4 else _NONE
    return (
        lower & ~fall | values & ~stay | higher & ~rise,
        lower & fall | values & stay | higher & rise,
    )


@inline
def _images(values: Word, kinds: int, tables: Bits) -> tuple[Word, Word]:
    if kinds in (_UNEQUAL, _EQUAL):
        others = _ALL if values & (values - _ONE) else (~values if values else _NONE)
        return (values, others) if kinds == _UNEQUAL else (others, values)
    if len(tables) == 0:
        return _compare(values, _NONE, _NONE, kinds)
    uncounted = counted = _NONE
    for byte in range(len(tables)):
        members = values >> np.uint64(8 * byte) & np.uint64(255)
        uncounted |= tables[byte, members, 0]
        counted |= tables[byte, members, 1]
    return uncounted, counted


@kernel
def byte_tables(counted: Bits, every: Bits) -> Bits:
    """The `tables` of a relation, from the set that each value is counted with, by direction."""
    size = counted.shape[1]
    tables = np.zeros((2, 2, (size + 7) // 8, 256, 2), np.uint64)
    for direction in range(2):
        for value in range(size):
            byte, bit = value >> 3, 1 << (value & 7)
            for swap in range(2):
                for image in range(2):
                    own = counted[direction, value, 0] ^ (_NONE if image ^ swap else every[0])
                    table = tables[direction, swap, byte]
                    for members in range(bit):
                        table[bit + members, image] = table[members, image] | own
    return tables


@inline
def sweep_one_word(
    domains: Bits, start: int, step: int, kinds: int, tables: Bits, sets: Bits, bases: Array
) -> None:
    """From the window of position `start` in row 0, fill row r for position `start + r * step`."""
    if kinds == _UNEQUAL:  # Spelt out, so that the commonest relation gets a loop of its own.
        _sweep_one_word(domains, start, step, _UNEQUAL, tables, sets, bases)
    else:
        _sweep_one_word(domains, start, step, kinds, tables, sets, bases)


@inline
def _sweep_one_word(
    domains: Bits, start: int, step: int, kinds: int, tables: Bits, sets: Bits, bases: Array
) -> None:
    s0, s1, s2, s3, s4 = sets[0, 0, 0], sets[0, 1, 0], sets[0, 2, 0], sets[0, 3, 0], sets[0, 4, 0]
    base = bases[0]
    for row in range(1, len(bases)):
        domain = domains[np.uint64(start + row * step), 0]
        u0, c0 = _images(s0, kinds, tables)
        u1, c1 = _images(s1, kinds, tables)
        u2, c2 = _images(s2, kinds, tables)
        u3, c3 = _images(s3, kinds, tables)
        u4, c4 = _images(s4, kinds, tables)
        s0, s1, s2 = domain & u0, domain & (u1 | c0), domain & (u2 | c1)
        s3, s4 = domain & (u3 | c2), domain & (u4 | c3)
        if s0 == 0:
            s0, s1, s2, s3, s4 = s1, s2, s3, s4, domain & (u3 | c4)
            base += 1
        sets[row, 0, 0], sets[row, 1, 0], sets[row, 2, 0] = s0, s1, s2
        sets[row, 3, 0], sets[row, 4, 0], bases[row] = s3, s4, base


@part
def sweep_words(domains: Bits, start: int, step: int, kinds: int, sets: Bits, bases: Array) -> None:
    """The same as `sweep_one_word`, for any number of words."""
    words = domains.shape[1]
    images = np.zeros((SETS + 1, words), np.uint64)
    for row in range(1, len(bases)):
        position = start + row * step
        images[0] = 0
        for k in range(SETS):
            lowest, highest = words, -1
            for word in range(words):
                if sets[row - 1, k, word]:
                    lowest, highest = min(lowest, word), word
            for word in range(words):
                earlier = _ALL if lowest < word else _NONE
                later = _ALL if highest > word else _NONE
                uncounted, counted = _compare(sets[row - 1, k, word], earlier, later, kinds)
                images[k, word] |= uncounted
                images[k + 1, word] = counted
        moves = 1
        for word in range(words):
            images[SETS, word] |= images[SETS - 2, word]
            if images[0, word] & domains[position, word]:
                moves = 0
        bases[row] = bases[row - 1] + moves
        for k in range(SETS):
            for word in range(words):
                sets[row, k, word] = images[k + moves, word] & domains[position, word]
