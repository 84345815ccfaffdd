"""The values that each position may take, as bits over one list of all the values."""

import math
import sys
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise, product
from operator import iadd
from typing import Any

import numpy as np

from nchange import _engine
from nchange._engine import limits
from nchange._engine.arrays import Array, Bits, Mask, words_for
from nchange._errors import InputError
from nchange._problem import frames
from nchange._rules.arguments import (
    Value,
    check_label,
    in_order,
    in_sequence,
    items,
    plain,
    sequence,
)

_CHUNK_CELLS = 1_000_000  # Converted at a time, so that the lists on the way stay small.
_BYTES = bytes(range(256))
_PLAIN = frozenset({int, str})
_READY = frozenset({list, tuple, set, frozenset, str})


@dataclass(eq=False, slots=True)
class Domains:
    """Bit j of row i says whether position i may take `values[j]`.

    `values` includes the history's; `own` has only those of the domains as first given.
    """

    values: Sequence[Value]
    own: Sequence[Value]
    bits: Bits

    @classmethod
    def from_lists(
        cls, domains: Any, components: int | None, history: Sequence[Value]
    ) -> "Domains":
        if isinstance(domains, np.ndarray) and domains.dtype == bool:
            raise InputError("the domains are a mask of bools: use Problem.from_mask")
        given = in_sequence(frames.domains(domains), "the domains")
        small = _from_small_ints(given) if components is None else None
        if small and all(value in small.values for value in history):
            return small
        rows, seen = _read(given, components)
        if not _PLAIN.issuperset(map(type, seen)):
            seen = set(map(plain, seen))
            for value in seen:
                check_label(value, "the domains")
        own = in_order(seen)
        values = own if seen.issuperset(history) else in_order({*own, *history})
        limits.CELLS.check(len(rows) * len(values), "the domains")
        bits = np.zeros((len(rows), words_for(len(values))), np.uint64)
        for span in _chunks(len(rows), len(values)):
            lengths = np.fromiter(map(len, rows[span]), np.intp)
            members: list[Value] = reduce(iadd, rows[span], [])
            _engine.packing.from_members(_columns_of(members, values), lengths, bits[span])
        return cls(values, own, bits)

    @classmethod
    def from_mask(cls, mask: Any, history: Sequence[Value]) -> "Domains":
        if not isinstance(mask, np.ndarray) or mask.dtype != bool:
            kind = (
                f"an array of {mask.dtype}" if isinstance(mask, np.ndarray) else type(mask).__name__
            )
            raise InputError(f"the mask must be a NumPy array of bools, not {kind}")
        if mask.ndim != 2:
            raise InputError(f"the mask must have the shape (positions, values), not {mask.shape}")
        if not len(mask):
            raise InputError("the mask has no positions")
        limits.POSITIONS.check(len(mask), "the mask")
        limits.VALUES.check(mask.shape[1], "the mask")
        limits.CELLS.check(mask.size, "the mask")
        own = range(mask.shape[1])
        if not history or all(value in own for value in history):
            return cls(own, own, _engine.packing.from_mask(mask))
        values = in_order({*own, *history})
        wider = np.zeros((len(mask), len(values)), bool)
        wider[:, _columns_of(own, values)] = mask
        return cls(values, own, _engine.packing.from_mask(wider))

    def first_empty(self) -> int | None:
        filled: Any = self.bits if self.bits.shape[1] == 1 else self.bits.any(axis=1)
        return None if np.count_nonzero(filled) == len(filled) else int(filled.argmin())

    def flags(self) -> Mask:
        """The bits as bools, with a column for each of `values`."""
        return _engine.packing.to_mask(self.bits, len(self.values))

    def own_columns(self) -> Array:
        return _columns_of(self.own, self.values)

    def own_are_indices(self) -> bool:
        own = () if isinstance(self.own, range) else self.own
        return all(isinstance(value, int) and value >= 0 for value in own)

    def mask(self) -> Mask:
        """The bits as bools, with column v for the value v."""
        if isinstance(self.values, range):
            return self.flags()
        if not self.own_are_indices():
            raise InputError("a mask needs values that are whole numbers from 0 up: use .domains")
        width = self.own[-1] + 1 if self.own else 0
        limits.CELLS.check(len(self.bits) * width, "the mask")
        mask = np.zeros((len(self.bits), width), bool)
        mask[:, np.array(self.own, int)] = self.flags()[:, self.own_columns()]
        return mask

    def labels(self, paths: Array) -> Iterator[tuple[Value, ...]]:
        """The values of each column of indices."""
        if isinstance(self.values, range) and len(self.values) <= len(_BYTES):
            return (tuple(path.tobytes()) for path in paths.T.astype(np.uint8, order="C"))
        labels = np.fromiter(self.values, object, len(self.values))
        return (tuple(labels.take(path).tolist()) for path in paths.T)

    def sets(self, components: int | None) -> tuple[Any, ...]:
        """A frozenset for each position; for tuples, one for each of its components."""
        size, sets = len(self.values), list[frozenset[Value]]()
        labels = np.fromiter(self.values, object, size)
        for span in _chunks(len(self.bits), size):
            bits = self.bits[span]
            columns = np.empty(np.bitwise_count(bits).sum(), np.intp)
            starts, repeats = np.empty((2, len(bits) + 1), np.intp)
            rows = _engine.packing.to_members(bits, columns, starts, repeats)
            flat = labels.take(columns[: starts[rows]]).tolist()
            distinct = [frozenset(flat[a:b]) for a, b in pairwise(starts[: rows + 1].tolist())]
            sets += map(distinct.__getitem__, repeats[:-1].tolist())
        if components is None:
            return tuple(sets)
        return tuple(
            tuple(frozenset(item[k] for item in each) for k in range(components)) for each in sets
        )


def _chunks(positions: int, size: int) -> list[slice]:
    step = 1 + _CHUNK_CELLS // (size + 1)
    return [slice(start, start + step) for start in range(0, positions, step)]


def _columns_of(members: Sequence[Value], values: Sequence[Value]) -> Array:
    index = {value: column for column, value in enumerate(values)}
    return np.fromiter(map(index.__getitem__, members), np.intp, len(members))


def _from_small_ints(domains: tuple[Any, ...]) -> Domains | None:
    """Ints that fit a byte, the usual case, are sorted and numbered without being hashed."""
    if not domains or not _READY.issuperset(map(type, domains)):
        return None
    lengths = np.fromiter(map(len, domains), np.intp, len(domains))
    if len(domains) * 256 > limits.CELLS.most or not 0 < lengths.sum() <= _CHUNK_CELLS:
        return None
    members: list[Value] = reduce(iadd, domains, [])
    if type(members[0]) is not int:  # Bools and enums would come back as plain ints.
        return None
    try:
        codes = bytearray(members)
    except (TypeError, ValueError):
        return None
    if type(sum(members)) is not int:  # A solver's variable may pass for an index.
        return None
    present = _BYTES.translate(None, _BYTES.translate(None, codes))
    columns = codes.translate(bytes.maketrans(present, _BYTES[: len(present)]))
    bits = np.zeros((len(domains), words_for(len(present))), np.uint64)
    _engine.packing.from_members(np.frombuffer(columns, np.uint8).astype(np.intp), lengths, bits)
    return Domains(list(present), list(present), bits)


def _read(domains: tuple[Any, ...], components: int | None) -> tuple[Sequence[Any], set[Value]]:
    """Each position's values as a collection, and all the values."""
    if not domains:
        raise InputError("the problem has no positions")
    limit = limits.VALUES if components is None else limits.TUPLES
    seen: set[Value] = set()
    if components is None and _READY.issuperset(map(type, domains)):
        with suppress(TypeError):  # The slower way below finds the place of an unhashable value.
            seen = seen.union(*domains)
            limit.check(len(seen), "the domains")
            return domains, seen
    rows = []
    for position, domain in enumerate(domains):
        where = f"the domain at position {position}"
        if components is not None:
            domain = _Tuples(domain, components, where)
        elif type(domain) is range:
            limit.check(len(domain[: limit.most + 1]), where)
        else:
            domain = items(domain, where, limit)
        try:
            seen.update(domain)
        except TypeError:
            sequence(domain, where)
            raise
        limit.check(len(seen), where)
        limits.CELLS.check(len(seen) * len(domains), "the domains")
        rows.append(domain)
    return rows, seen


class _Tuples:
    """The product of a position's component domains, which is never held as a list."""

    def __init__(self, domain: Any, components: int, where: str) -> None:
        parts = items(domain, where, limits.VALUES)
        if len(parts) != components:
            raise InputError(f"{where} must be {components} component domains, not {len(parts)}")
        part = f"a component of {where}"
        self._sets = [set(sequence(items(each, part, limits.TUPLES), part)) for each in parts]
        limits.TUPLES.check(len(self), where)

    def __len__(self) -> int:
        return min(math.prod(map(len, self._sets)), sys.maxsize)

    def __iter__(self) -> Iterator[Value]:
        return product(*self._sets)
