"""Domains to bits and back, without NumPy's cost for each row of a short mask."""

import numpy as np

from nchange._engine.arrays import Array, Bits, Mask, words_for
from nchange._engine.runtime.jit import inline, leading_zeros, loop

_ONE = np.uint64(1)


def from_mask(mask: Mask) -> Bits:
    positions, size = mask.shape
    bits = np.zeros((positions, words_for(size)), np.uint64)
    stream = np.packbits(mask, bitorder="little").tobytes() + bytes(16)
    _spread(np.frombuffer(stream, np.uint64, len(stream) // 8), size, bits)
    return bits


def to_mask(bits: Bits, size: int) -> Mask:
    stream = np.zeros(len(bits) * size // 64 + 2, np.uint64)
    _join(bits, size, stream)
    flat = np.unpackbits(stream.view(np.uint8), bitorder="little")
    return np.ndarray((len(bits), size), bool, flat)


@loop
def _spread(stream: Bits, size: int, bits: Bits) -> None:
    """Cut a stream of bits, with a word to spare, into rows of `size`."""
    for word in range((size + 63) // 64):
        keep = ~np.uint64(0) >> np.uint64(64 - min(64, size - 64 * word))
        for position in range(len(bits)):
            index, offset = _place(position * size + 64 * word)
            rest = stream[index + _ONE] << _ONE << (np.uint64(63) - offset)
            bits[position, word] = (stream[index] >> offset | rest) & keep


@loop
def _join(bits: Bits, size: int, stream: Bits) -> None:
    for word in range(bits.shape[1]):
        for position in range(len(bits)):
            index, offset = _place(position * size + 64 * word)
            stream[index] |= bits[position, word] << offset
            stream[index + _ONE] |= bits[position, word] >> _ONE >> (np.uint64(63) - offset)


@inline
def _place(bit: int) -> tuple[np.uint64, np.uint64]:
    return np.uint64(bit >> 6), np.uint64(bit & 63)


@loop
def from_members(columns: Array, lengths: Array, bits: Bits) -> None:
    """Add to each row of `bits` the next `lengths[row]` of `columns`."""
    start = 0
    for position in range(len(bits)):
        for column in columns[start : start + lengths[position]]:
            bits[position, column >> 6] |= _ONE << np.uint64(column & 63)
        start += lengths[position]


@loop
def to_members(bits: Bits, columns: Array, starts: Array, repeats: Array) -> int:
    """List the members of each row that differs from the one before, and give their number.

    The k-th such row begins at `starts[k]` in `columns`. Row r is the same as the `repeats[r]`-th.
    """
    found = rows = starts[0] = 0
    for position in range(len(bits)):
        differs = position == 0
        for word in range(bits.shape[1]):
            differs |= bits[position, word] != bits[position - 1, word]
        for word in range(bits.shape[1] if differs else 0):
            left = bits[position, word]
            while left:
                columns[found] = 64 * word + 63 - np.intp(leading_zeros(left ^ (left - _ONE)))
                left &= left - _ONE
                found += 1
        rows += differs
        starts[rows], repeats[position] = found, rows - 1
    return rows
