"""Start variables that later calls on a model share, as a model written by hand would.

Each call posts the row that defines a start again, so it stays right if another's rows are deleted.
"""

from collections.abc import Hashable
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from nchange.solvers._backends.milp.binding import Binding
from nchange.solvers._backends.milp.linear import Linear, combined, difference


class _Start(NamedTuple):
    variable: Any
    receipt: Hashable
    """Of the call that added it."""
    read: list[Any]
    """The user's variables. While they are held, no other takes their keys."""


_starts_of: WeakKeyDictionary[Any, dict[Hashable, _Start]] = WeakKeyDictionary()


class SharingBinding(Binding):
    def __init__(self, model: Any) -> None:
        super().__init__(model)
        self._earlier = _starts_of.setdefault(model, {})
        self._starts: dict[Hashable, Linear] = {}
        self._new: dict[Hashable, tuple[int, list[Any]]] = {}

    def receipt(self) -> Hashable:
        """What a later call needs, to see whether this call's columns are still in the model."""
        return None

    def is_intact(self, receipt: Any) -> bool:
        return True

    def rise(self, before: Linear, after: Linear) -> Linear:
        """A stop is a start less the difference, so one variable serves for both."""
        gap = difference(after, before)
        if not gap.weights or not all(column in self.variables for column in gap.weights):
            own: Linear = super().rise(before, after)
            return own
        if gap.weights[max(gap.weights)] < 0:
            return combined([(self.rise(after, before), 1), (gap, 1)])
        read = [self.variables[column] for column in gap.weights]
        key = frozenset(zip(map(self.key, read), gap.weights.values(), strict=True)), gap.constant
        if key not in self._starts:
            self._starts[key] = super().rise(before, after)
            [column] = self._starts[key].weights
            if key in self._earlier and self.is_intact(self._earlier[key].receipt):
                self.variables[column] = self._earlier[key].variable
            else:
                self._new[key] = column, read
        return self._starts[key]

    def _write(self) -> None:
        super()._write()
        receipt = self.receipt() if self._new else None
        for key, (column, read) in self._new.items():
            self._earlier[key] = _Start(self.variables[column], receipt, read)
