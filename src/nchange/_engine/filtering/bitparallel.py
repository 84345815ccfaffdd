"""Exact filtering in O(n · ⌈d/64⌉) for any set of counts, where every pair is allowed.

The counts of one parity that pass through a value are unbroken (Katsirelos, Narodytska and Walsh,
2012). So the value supports the count c if it has a count ≤ c and a count ≥ c, both of c's parity.
The *low end* answers the first from a forward and a backward window (see `bitparallel_sweep`), and
the *high end* the second, by counting the pairs that the relation leaves out.
"""

import numpy as np

from nchange._engine.arrays import Array, Bits, Mask, pack
from nchange._engine.automata.neighbours import Comparison, Neighbours
from nchange._engine.dp.task import Support
from nchange._engine.filtering.bitparallel_sweep import (
    SETS,
    Word,
    byte_tables,
    sweep_one_word,
    sweep_words,
)
from nchange._engine.runtime.jit import inline, kernel, part

BLOCK_WORDS = 2048
"""Windows are held for a block of positions that fits the cache, and computed again as needed."""

_LOW, _HIGH = 0, 1
_FORWARD, _BACKWARD = 0, 1
_SATURATED = 2 * SETS - 3  # This far from the extreme count, an end tells only the parity.
_NO_TABLES = np.zeros((2, 2, 0, 256, 2), np.uint64)


def applies(neighbours: Neighbours) -> bool:
    pairs = neighbours.pairs
    return (isinstance(pairs, Comparison) or pairs.size <= 64) and pairs.allows_all()


def supports(neighbours: Neighbours, domains: Bits, counts: Mask) -> Support:
    """No domain may be empty."""
    pairs = neighbours.pairs
    if isinstance(pairs, Comparison):
        fall, stay, rise = pairs.adds
        kinds, tables = fall + 2 * stay + 4 * rise, _NO_TABLES
    else:
        counted = pairs.matrix().view(bool)
        every = pack(np.ones(pairs.size, bool))
        kinds, tables = 0b000, byte_tables(pack(np.stack([counted, counted.T])), every)
    seam = neighbours.before is not None
    if seam:
        domains = np.vstack([pack(np.arange(pairs.size) == neighbours.before), domains])
    kept, attained = np.zeros(domains.shape, np.uint64), np.zeros(len(counts), bool)
    base, block = neighbours.base, max(16, BLOCK_WORDS // domains.shape[1])
    _filter(domains, kinds, tables, counts[base:], block, kept, attained[base:])
    return kept[seam:], attained


@kernel
def _filter(
    domains: Bits, kinds: int, tables: Bits, counts: Mask, block: int, kept: Bits, attained: Mask
) -> None:
    pairs, words = len(domains) - 1, domains.shape[1]
    block = max(1, min(block, pairs))
    blocks = max(1, (pairs + block - 1) // block)
    # Neighbouring blocks share a position. Row r is r positions into the block, either way.
    sets = np.empty((2, 2, block + 1, SETS, words), np.uint64)
    bases = np.empty((2, 2, block + 1), np.int64)
    saved_sets = np.empty((2, blocks + 1, SETS, words), np.uint64)
    saved_bases = np.empty((2, blocks + 1), np.int64)

    for end in range(2):
        _open(domains[pairs], saved_sets[end], saved_bases[end], blocks)
        for index in range(blocks - 1, -1, -1):
            stop = min(pairs, (index + 1) * block)
            rows = stop - index * block
            back, back_bases = sets[_BACKWARD, end], bases[_BACKWARD, end]
            _copy(saved_sets[end], saved_bases[end], index + 1, back, back_bases, 0)
            _sweep(domains, stop, rows, _BACKWARD, end, kinds, tables, sets, bases)
            _copy(back, back_bases, rows, saved_sets[end], saved_bases[end], index)
        if end == _LOW and len(counts) <= saved_bases[_LOW, 0] + 2:
            # Nothing above the least count of either parity is allowed: no high end is too low.
            saved_sets[_HIGH, 0], saved_bases[_HIGH, 0] = 1, -2 * _SATURATED
            break

    wanted = np.empty(2 * _SATURATED + 2, np.int64)
    found, needs = _candidates(saved_sets, saved_bases, pairs, counts, attained, wanted)
    for index in range(blocks if found else 0):
        start, stop = index * block, min(pairs, (index + 1) * block)
        for end in range(2):
            if not needs >> end & 1:
                continue
            ahead, ahead_bases = sets[_FORWARD, end], bases[_FORWARD, end]
            if index == 0:
                _open(domains[0], ahead, ahead_bases, 0)
            else:
                _copy(ahead, ahead_bases, block, ahead, ahead_bases, 0)
                back, back_bases = sets[_BACKWARD, end], bases[_BACKWARD, end]
                _copy(saved_sets[end], saved_bases[end], index + 1, back, back_bases, 0)
                _sweep(domains, stop, stop - start, _BACKWARD, end, kinds, tables, sets, bases)
            _sweep(domains, start, stop - start, _FORWARD, end, kinds, tables, sets, bases)
        _keep(domains, start, stop, wanted[:found], needs, sets, bases, kept)


@inline
def _open(domain: Bits, sets: Bits, bases: Array, row: int) -> None:
    """The window where a sweep begins: every value, with a count of 0."""
    bases[row] = 0
    for k in range(SETS):
        for word in range(len(domain)):
            sets[row, k, word] = np.uint64(0) if k & 1 else domain[word]


@inline
def _copy(sets: Bits, bases: Array, row: int, to_sets: Bits, to_bases: Array, to_row: int) -> None:
    to_bases[to_row] = bases[row]
    for k in range(SETS):
        for word in range(sets.shape[2]):
            to_sets[to_row, k, word] = sets[row, k, word]


@part
def _sweep(
    domains: Bits,
    start: int,
    rows: int,
    direction: int,
    end: int,
    kinds: int,
    tables: Bits,
    sets: Bits,
    bases: Array,
) -> None:
    if direction == _BACKWARD:  # A fall, read backwards, is a rise.
        kinds = kinds >> 2 | kinds & 2 | (kinds & 1) << 2
    if end == _HIGH:
        kinds ^= 7
    step, own_sets, own_bases = 1 - 2 * direction, sets[direction, end], bases[direction, end]
    if domains.shape[1] == 1:
        own_tables = tables[direction, end]
        sweep_one_word(domains, start, step, kinds, own_tables, own_sets, own_bases[: rows + 1])
    else:
        sweep_words(domains, start, step, kinds, own_sets, own_bases[: rows + 1])


@inline
def _set_for(slack: int) -> int:
    """Past the window, the last set of the same parity stands for the rest."""
    return slack if slack < SETS else SETS - 1 - (slack & 1)


@inline
def _reaches(window: Bits, slack: int) -> bool:
    members = np.uint64(0)
    for word in window[_set_for(slack)]:
        members |= word
    return bool(members)


@inline
def _candidates(
    sets: Bits, bases: Array, pairs: int, counts: Mask, attained: Mask, wanted: Array
) -> tuple[int, int]:
    """Mark the attained counts, and put in `wanted` those that need a test.

    Gives their number, and a bit for each end that they need.
    Of the counts far from both extremes, one of each parity speaks for all.
    """
    found = needs = parities_seen = 0
    for count in range(bases[_LOW, 0], min(len(counts), pairs - bases[_HIGH, 0] + 1)):
        low, high = count - bases[_LOW, 0], pairs - count - bases[_HIGH, 0]
        if counts[count] and _reaches(sets[_LOW, 0], low) and _reaches(sets[_HIGH, 0], high):
            attained[count] = True
            near = int(low < _SATURATED) << _LOW | int(high < _SATURATED) << _HIGH
            if near or not parities_seen >> (count & 1) & 1:
                wanted[found] = count
                found += 1
                needs |= near
                parities_seen |= int(not near) << (count & 1)
    return found, needs if needs else 1 << _LOW


@inline
def _within(sets: Bits, end: int, ahead: int, back: int, word: int, slack: int) -> Word:
    """The values whose two windows add up to at most `slack` over their bases, in its parity."""
    values = np.uint64(0)
    for k in range(min(SETS, slack + 1)):
        rest = _set_for(slack - k)
        values |= sets[_FORWARD, end, ahead, k, word] & sets[_BACKWARD, end, back, rest, word]
    return values


@inline
def _keep(
    domains: Bits,
    start: int,
    stop: int,
    wanted: Array,
    needs: int,
    sets: Bits,
    bases: Array,
    kept: Bits,
) -> None:
    pairs = len(domains) - 1
    for position in range(start, stop + 1):
        ahead, back = position - start, stop - position
        for word in range(domains.shape[1]):
            supported = np.uint64(0)
            for index in range(len(wanted) - 1, -1, -1):
                values = domains[position, word]
                for end in range(2):
                    if needs >> end & 1:
                        count = wanted[index] if end == _LOW else pairs - wanted[index]
                        slack = count - bases[_FORWARD, end, ahead] - bases[_BACKWARD, end, back]
                        values &= _within(sets, end, ahead, back, word, slack)
                supported |= values
                if supported == domains[position, word]:
                    break
            kept[position, word] = supported
