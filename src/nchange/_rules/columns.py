"""A long sequence as blocks of *keys*: arrays whose items compare as the values do."""

import contextlib
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import count
from operator import or_
from typing import Any

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._errors import InputError
from nchange._rules.arguments import Value, check_ordered, in_order, plain, sequence
from nchange._rules.frames.categories import Order
from nchange._rules.labels import missing_markers

BLOCK_BYTES = 2**20  # Smaller blocks lose more to NumPy's calls than they gain from the cache.
_FEW = 16  # Up to here, a pass for each value is quicker than a look-up for each position.

Keys = tuple[Array, Mask | None]
"""The keys of some positions, and which of them are idle."""


class Unusual(Exception):
    """The sequence is for the plain checker, to count or to refuse."""


@dataclass
class Landings:
    """What some pairs add, as bools or numbers in an array.

    They land on `start + places`; with no places, on the positions that follow `start`.
    """

    start: int
    places: Any
    amounts: Any

    def total(self) -> Any:
        amounts = self.amounts
        if amounts.dtype == bool:
            return int(np.count_nonzero(amounts))
        if amounts.dtype.kind == "u" and int(amounts.max(initial=0)) * len(amounts) >= 2**64:
            return sum(amounts.tolist())
        return plain(amounts.sum())

    def positions(self) -> Array:
        found = np.flatnonzero(self.amounts)
        return found + (self.start + 1) if self.places is None else self.places[found] + self.start


class Column(ABC):
    """With None among the idle values, so is whatever is missing."""

    def __init__(self, values: Any, idle: frozenset[Value], item_bytes: int) -> None:
        self.values, self._idle = values, idle
        self._length = max(1, BLOCK_BYTES // max(1, item_bytes))

    def blocks(self) -> Iterator[tuple[int, Keys]]:
        """Each block's first position and its keys, which end with the next block's first."""
        for start in range(0, len(self.values), self._length):
            yield start, self._keys(slice(start, start + self._length + 1))

    @abstractmethod
    def _keys(self, span: slice) -> Keys: ...


class Typed(Column):
    """An array of numbers, times or text. `gaps` marks what is missing, beside NaN and NaT."""

    def __init__(self, values: Any, idle: frozenset[Value], gaps: Mask | None = None) -> None:
        if values.dtype.kind not in "biufSUmM" or (values.dtype.kind in "mM" and idle - {None}):
            raise Unusual
        super().__init__(values, idle, values.dtype.itemsize)
        self._gaps, self._named = gaps, _of_type(idle, values.dtype) if idle else []

    def _keys(self, span: slice) -> Keys:
        keys = self.values[span]
        masks = [] if self._gaps is None else [self._gaps[span]]
        if keys.dtype.kind in "fmM" and np.isnan(keys.min()):
            masks.append(np.isnan(keys))
        if masks and None not in self._idle:
            raise Unusual
        if len(self._named) > _FEW:
            masks.append(np.isin(keys, self._named))
        else:
            masks += [keys == value for value in self._named]
        return keys, reduce(or_, masks) if masks else None


class Objects(Column):
    """A list, or an array of objects."""

    def __init__(self, values: Any, idle: frozenset[Value], ordered: bool) -> None:
        super().__init__(values, idle, item_bytes=64)  # With the object that it points to.
        self._ordered = ordered

    def _keys(self, span: slice) -> Keys:
        part = self.values[span]
        sample = part[:: 1 + len(part) // (4 * _FEW)]
        with contextlib.suppress(Unusual):
            if len(set(map(id, sample))) <= _FEW:
                return self._by_address(_as_objects(part))
            if len(labels := set(sample)) <= _FEW and (self._idle or None in labels):
                return self._by_value(part)
        return self._as_they_are(part)

    def _by_address(self, objects: Array) -> Keys:
        """A few labels are seldom more than a few objects, which are told apart unread."""
        addresses, labels = _addresses(objects), list[Value]()
        codes, unseen, first = np.zeros(len(objects), np.int8), np.ones(len(objects), bool), 0
        while unseen[first]:
            if len(labels) == 2 * _FEW:
                raise Unusual
            labels.append(objects[first])
            unseen &= addresses != addresses[first]
            codes += unseen.view(np.int8)
            first = int(unseen.argmax())
        return self._ranked(codes.tobytes(), labels)

    def _by_value(self, part: Any) -> Keys:
        codes: dict[Value, int] = defaultdict(count().__next__)
        try:
            return self._ranked(bytearray(map(codes.__getitem__, part)), list(codes))
        except (ValueError, OverflowError):  # There are more labels than a byte can number.
            raise Unusual from None

    def _ranked(self, codes: bytes | bytearray, labels: list[Value]) -> Keys:
        ranks = ranks_of(labels, self._idle, self._ordered)
        table = np.array(ranks, np.int8).tobytes().ljust(256)
        keys = np.frombuffer(codes.translate(table), np.int8)
        return keys, keys < 0 if min(ranks) < 0 else None

    def _as_they_are(self, part: Any) -> Keys:
        """The proof that they are values: only text can be joined, and numbers add up to one."""
        objects, masks = _as_objects(part), []
        if None in self._idle:
            addresses = _addresses(objects)
            masks.append(reduce(or_, [addresses == id(gap) for gap in [None, *missing_markers()]]))
            part = objects = np.where(masks[0], objects[masks[0].argmin(), None], objects)
        listed = part.tolist() if part is objects else part
        if isinstance(listed[0], str):
            "".join(listed)
        elif type(listed[0]) not in (int, float) or type(total := sum(listed)) not in (int, float):
            raise Unusual
        elif total != total:
            if None not in self._idle:
                raise Unusual
            masks.append(objects != objects)
        if self._idle - {None}:
            masks.append(np.frombuffer(bytes(map(self._idle.__contains__, listed)), bool))
        return objects, reduce(or_, masks) if masks else None


def ranks_of(
    labels: Sequence[Value], idle: frozenset[Value], ordered: bool, order: Order | None = None
) -> list[int]:
    """Each label's place among the distinct ones, of which None is the least, or −1 if it is idle.

    With `ordered`, they must all be comparable: by `order`, or else as they are.
    """
    try:
        read = sequence(labels, "the sequence", gaps=None in idle)
        active = set(read) - idle
        rising = [v for v in order if v in active] if order else in_order(active - {None})
        if ordered and not order:
            check_ordered(rising)
    except InputError:
        raise Unusual from None
    if ordered and None in active:
        raise Unusual
    rank = {label: rank for rank, label in enumerate([None] * (None in active) + rising)}
    return [rank.get(label, -1) for label in read]


def _as_objects(part: Any) -> Array:
    return part if isinstance(part, np.ndarray) else np.fromiter(part, object, len(part))


def _addresses(objects: Array) -> Array:
    return np.frombuffer(objects.tobytes(), np.uintp)


def _of_type(values: frozenset[Value], dtype: np.dtype[Any]) -> list[Array]:
    """Those of the values that an array of this type can hold exactly."""
    found = []
    for value in values - {None}:
        with contextlib.suppress(TypeError, ValueError, OverflowError), np.errstate(all="ignore"):
            if (cast := np.array(value, dtype)).ndim == 0 and cast.item() == value:
                found.append(cast)
    return found
