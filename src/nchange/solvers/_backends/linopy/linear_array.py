"""Arrays of linear expressions in plain NumPy, with a row for each sequence.

linopy's own arithmetic aligns coordinates at every step, and its reading of a masked entry depends
on a global option. Here the arrays are aligned once, and a missing variable is 0.
"""

import hashlib
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from nchange._engine.arrays import Array

NO_VARIABLE = -1
"""The label that linopy gives to a masked entry."""


class Addends(NamedTuple):
    """Variables by their labels, on three axes: the sequence, the position and the term."""

    labels: Array
    weights: Any
    """One number, or an array that broadcasts to the labels. No variable has the weight 0."""


@dataclass(frozen=True)
class LinearArray:
    addends: tuple[Addends, ...] = ()
    constant: Any = 0.0
    """One number, or an array that broadcasts to the sequences and positions."""

    __array_ufunc__ = None  # So that NumPy leaves `array * self` to this class.

    @classmethod
    def of(cls, labels: Array) -> "LinearArray":
        """One variable in each place."""
        return cls((Addends(labels[..., None], 1.0),))

    def __add__(self, other: Any) -> "LinearArray":
        if not isinstance(other, LinearArray):
            other = LinearArray(constant=other)
        return LinearArray(self.addends + other.addends, self.constant + other.constant)

    __radd__ = __add__

    def __sub__(self, other: Any) -> "LinearArray":
        return self.__add__(other * -1)

    def __rsub__(self, other: Any) -> "LinearArray":
        return (self * -1).__add__(other)

    def __mul__(self, factor: Any) -> "LinearArray":
        kept = self.where(np.not_equal(factor, 0))
        each = factor[..., None] if np.ndim(factor) else factor
        addends = tuple(Addends(labels, weights * each) for labels, weights in kept.addends)
        return LinearArray(addends, kept.constant * factor if np.any(kept.constant) else 0.0)

    __rmul__ = __mul__

    def where(self, condition: Any, other: "LinearArray | None" = None) -> "LinearArray":
        """Elsewhere it is `other`, or 0. With an `other`, each addend must be a single term."""
        other = other or LinearArray()
        if np.all(condition):
            return self
        if not np.any(condition):
            return other
        pairs = zip_longest(self.addends, other.addends)
        addends = tuple(_either(condition[..., None], *pair) for pair in pairs)
        return LinearArray(addends, _chosen(condition, self.constant, other.constant))

    def shifted(self, steps: int, shape: tuple[int, int]) -> "LinearArray":
        """What stood `steps` positions earlier, and 0 before the first."""

        def shift(array: Array, fill: int) -> Array:
            return _padded(array, steps, 0, fill)[:, : shape[1]]

        return self._rearranged(shift, shape)

    def window_sums(self, length: int, shape: tuple[int, int]) -> "LinearArray":
        """For each position, the sum over it and those before it, `length` in all."""

        def windows(array: Array, fill: int) -> Array:
            return sliding_window_view(_padded(array, length - 1, 0, fill), length, axis=1)

        return self._rearranged(windows, shape)

    def block_sums(self, length: int, shape: tuple[int, int]) -> "LinearArray":
        """The sum over each block of so many positions. The last block may be short."""

        def blocks(array: Array, fill: int) -> Array:
            padded = _padded(array, 0, -shape[1] % length, fill)
            return padded.reshape(shape[0], -1, length, *array.shape[2:])

        return self._rearranged(blocks, shape)

    def _rearranged(self, arrange: Any, shape: tuple[int, int]) -> "LinearArray":
        """`arrange` moves an array's positions about. Any axis that it adds is summed."""

        def as_terms(array: Array, fill: int) -> Array:
            arranged: Array = arrange(array, fill)
            return arranged.reshape(*arranged.shape[:2], -1)

        addends = []
        for labels, weights in self.addends:
            if np.ndim(weights):
                weights = as_terms(np.broadcast_to(weights, labels.shape), 0)
            addends.append(Addends(as_terms(labels, NO_VARIABLE), weights))
        if not np.any(self.constant):
            return LinearArray(tuple(addends))
        constants = as_terms(np.broadcast_to(self.constant, shape), 0)
        return LinearArray(tuple(addends), constants.sum(axis=2))

    def has_variable(self, shape: tuple[int, int]) -> Array:
        found = np.zeros(shape, bool)
        for labels, _ in self.addends:
            found |= (labels != NO_VARIABLE).any(axis=2)
        return found

    def joined(self, shape: tuple[int, int]) -> Addends:
        """All the addends in two new arrays, with one term at least."""
        addends = self.addends or (Addends(np.full((1, 1, 1), NO_VARIABLE), 0.0),)

        def join(arrays: Any, kind: Any) -> Array:
            sized = zip(arrays, (each.labels.shape[2] for each in addends), strict=True)
            full = [np.broadcast_to(array, (*shape, terms)) for array, terms in sized]
            return np.concatenate(full, axis=2, dtype=kind)

        labels, weights = zip(*addends, strict=True)
        return Addends(join(labels, None), join(weights, float))

    def digest(self, *context: Any) -> str:
        """A short name that is the same for the same expressions, in every run."""
        digest = hashlib.sha256()
        for each in *(array for pair in self.addends for array in pair), self.constant, *context:
            array = np.ascontiguousarray(each)
            digest.update(repr(array.shape).encode())
            digest.update(array.data)
        return digest.hexdigest()[:12]


def _either(condition: Array, first: Addends | None, second: Addends | None) -> Addends:
    labels = [each.labels if each else NO_VARIABLE for each in (first, second)]
    weights = [each.weights for each in (first, second) if each]
    return Addends(np.where(condition, *labels), _chosen(condition, weights[0], weights[-1]))


def _chosen(condition: Array, first: Any, second: Any) -> Any:
    is_same = first is second or (np.ndim(first) == np.ndim(second) == 0 and first == second)
    return first if is_same else np.where(condition, first, second)


def _padded(array: Array, before: int, after: int, fill: int) -> Array:
    widths = [(0, 0), (before, after), *[(0, 0)] * (array.ndim - 2)]
    return np.pad(array, widths, constant_values=fill)
