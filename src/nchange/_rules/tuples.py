"""`change_pair`, `change_vectors` and `distance_change`: Global Constraint Catalog.

An item is a tuple, and a position's domain is a tuple of component domains. The engine sees each
distinct tuple as one value. With d of them, filtering is exact, in O(n·d²) at most.
"""

import operator
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, reduce
from typing import Any

import numpy as np

from nchange._engine import limits
from nchange._engine.arrays import Array
from nchange._engine.automata.neighbours import Matrix, Pairs
from nchange._errors import InputError
from nchange._rules.arguments import Value, check_ordered, in_order, in_sequence, items, sequence
from nchange._rules.base import PairRule, Setting, Values
from nchange._rules.relation import Predicate, Relation


class _OnTuples(PairRule):
    _relations: tuple[Relation, ...]

    def __init__(self, ctrs: Iterable[str | Predicate]) -> None:
        relations = tuple(map(Relation.of, ctrs))
        self._set(_relations=relations, _components=len(relations))

    def _predicates(self) -> list[bool]:
        return [not relation.symbol for relation in self._relations]

    def _join(self, holds: Iterator[Any]) -> Any:
        """Whether a pair counts, from whether each component's relation holds."""
        return reduce(operator.or_, holds)

    def _items(self, values: Iterable[Value], what: str) -> Values:
        found = []
        for position, item in enumerate(in_sequence(values, what)):
            where = f"{what}, position {position}"
            found.append(sequence(item, where))
            if len(found[-1]) != self._components:
                raise InputError(f"{where}: {item!r} should have {self._components} components")
        return tuple(found)

    def _check_values(self, values: Sequence[Value]) -> None:
        for component, relation in enumerate(self._relations):
            if relation.needs_order:
                check_ordered(in_order({item[component] for item in values}))

    def _counts(self, a: Value, b: Value) -> Any:
        return self._join(holds(x, y) for holds, x, y in zip(self._relations, a, b, strict=True))

    def _pairs(self, setting: Setting) -> Pairs:
        limits.TUPLES.check(len(setting.values), "the domains")
        remembered = {id(each.test): cache(each.test) for each in self._relations}

        def holds(component: int, relation: Relation) -> Array:
            column = [item[component] for item in setting.values]
            own = Setting(in_order(set(column)), setting.positions)
            index = np.array([own.index[value] for value in column], int)
            table = own.pairs(replace(relation, test=remembered[id(relation.test)])).matrix()
            return np.asarray(table[np.ix_(index, index)])

        return Matrix(self._join(holds(*each) for each in enumerate(self._relations)))


class ChangePair(_OnTuples):
    """Counts the neighbours `(x, y), (x2, y2)` with `x ctr_x x2` or `y ctr_y y2`.

    >>> ChangePair("!=", ">").count([(3, 5), (3, 7), (3, 4), (1, 6)])
    2
    """

    def __init__(self, ctr_x: str | Predicate, ctr_y: str | Predicate) -> None:
        super().__init__([ctr_x, ctr_y])

    def _arguments(self) -> dict[str, Any]:
        return {"ctr_x": self._relations[0], "ctr_y": self._relations[1]}


class ChangeVectors(_OnTuples):
    """Counts the neighbouring vectors on which any component's own relation holds.

    >>> ChangeVectors(["!=", "!="]).count([(4, 0), (4, 0), (4, 5), (3, 4)])
    2
    """

    def __init__(self, ctrs: Iterable[str | Predicate]) -> None:
        if isinstance(ctrs, str) or not (each := items(ctrs, "ctrs")):
            raise InputError(f"ctrs must list a relation for each component, not {ctrs!r}")
        super().__init__(each)

    def _arguments(self) -> dict[str, Any]:
        return {"ctrs": self._relations}


class DistanceChange(_OnTuples):
    """Of two sequences, zipped, counts the places where the relation holds in just one.

    >>> DistanceChange("!=").count(zip([3, 3, 1, 2, 2], [4, 4, 3, 3, 3]))
    1
    """

    def __init__(self, ctr: str | Predicate) -> None:
        super().__init__([ctr, ctr])

    def _arguments(self) -> dict[str, Any]:
        return {"ctr": self._relations[0]}

    def _join(self, holds: Iterator[Any]) -> Any:
        return reduce(operator.xor, holds)
