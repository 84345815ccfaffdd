"""A Choco propagator that filters exactly, on the library's kernels.

A call into Choco costs more than the kernel spends on a position. So the propagator keeps the
domains as it last left them, one snapshot for each call on the way down the tree, and reads again
only those whose size has changed. Choco calls it after its own pruning too, so a variable that
appears twice reaches a fixed point.
"""

import operator
from functools import reduce
from typing import ClassVar, NamedTuple

import numpy as np
from pychoco.exceptions import Contradiction

from nchange._engine.arrays import Bits, Mask
from nchange._engine.limits import SizeLimit
from nchange._errors import InputError
from nchange._rules.arguments import Value
from nchange.solvers._backends.choco.errors import IN_PORTFOLIO, guarded, is_in_portfolio
from nchange.solvers._backends.choco.host import ChocoHost, domain_sizes, domain_values
from nchange.solvers._modelling.counting import Counting
from nchange.solvers._modelling.host import Raw, values_in
from nchange.solvers._modelling.logic import post_parts
from nchange.solvers._modelling.number import Number
from nchange.solvers._modelling.one_hot import Unknown
from nchange.solvers._modelling.sequence import labels

_LOWEST_PRIORITY = 7  # Choco's own propagators are quicker, so they reach their fixed point first.
_COUNTS = SizeLimit(10_000_000, "values")  # Each is listed.

MOST_PROPAGATORS = 4_000
"""pychoco 0.4 keeps a process's custom propagators in a table of 4,096, never frees an entry, and
writes past the end of it. The rest is left for the user's own."""


def has_room() -> bool:
    return _Propagator.posted < MOST_PROPAGATORS


def why_no_propagator(host: ChocoHost) -> str | None:
    """Why this model would give wrong answers with a propagator written in Python, or hang."""
    if host.learns_clauses():
        return "the propagator cannot explain its pruning, as a Model(lcg=True) requires"
    return IN_PORTFOLIO if is_in_portfolio(host.model) else None


class _Cell(NamedTuple):
    """A variable, and for each of its values the engine's values that go with it, as bits."""

    variable: Raw
    meaning: dict[int, int]


class _Snapshot(NamedTuple):
    bits: Bits
    values: list[list[int]]
    """Of each cell, position by position, and last of the count."""


def count_by_propagator(counting: Counting) -> Number:
    host, sequence = counting.host, counting.sequence
    assert isinstance(host, ChocoHost)
    if not has_room():
        raise InputError(f"pychoco holds {MOST_PROPAGATORS:,} propagators in a process at the most")
    if reason := why_no_propagator(host):
        raise InputError(f"{reason}: use encoding='sum'")
    meanings: list[dict[Value, int]] = [{} for _ in sequence.by_component]
    for index, value in enumerate(counting.model.setting.values):
        for meaning, part in zip(meanings, value if sequence.tupled else [value], strict=True):
            meaning[part] = meaning.get(part, 0) | 1 << index
    cells = [
        _cell(host, column[position], meaning)
        for position in range(sequence.past, sequence.past + sequence.positions)
        for column, meaning in zip(sequence.by_component, meanings, strict=True)
    ]
    _COUNTS.check(counting.counts[-1][1], "the count of a propagator")
    count = counting.new_count()
    propagator = _Propagator(host, counting, cells, _enumerated(host, count))
    callback = guarded(host.model, propagator.propagate)
    host.model.custom_constraint(propagator.variables, callback, None, _LOWEST_PRIORITY).post()
    _Propagator.posted += 1
    return count


def _cell(host: ChocoHost, term: Unknown, meaning: dict[Value, int]) -> _Cell:
    if isinstance(term, Number) and term.weighted:
        return _Cell(_enumerated(host, term), {value: meaning[value] for value in labels(term)})
    code_of = Number.new(host, [(0, len(term.truths) - 1)])
    for code, truth in enumerate(term.truths.values()):
        post_parts(host, truth, [code_of == code])
    return _Cell(code_of.variable, dict(enumerate(meaning[label] for label in term.truths)))


def _enumerated(host: ChocoHost, number: Number) -> Raw:
    """A bounded variable cannot lose an inner value, so a twin that can stands in for it."""
    if number.variable.has_enumerated_domain():
        return number.variable
    twin = host.model.intvar(values_in(number.spans))
    host.model.arithm(twin, "=", number.variable).post()
    return twin


class _Propagator:
    posted: ClassVar[int] = 0

    def __init__(self, host: ChocoHost, counting: Counting, cells: list[_Cell], count: Raw) -> None:
        self.variables = [*(cell.variable for cell in cells), count]
        self._handles = [variable._handle for variable in self.variables]
        self._cells, self._components = cells, len(counting.sequence.by_component)
        self._supports = counting.model.supports
        self._depth = host.model.make_state_int(0)
        values = [*(list(cell.meaning) for cell in cells), count.get_domain_values()]
        self._snapshots = [_Snapshot(counting.bits, values)]

    def propagate(self) -> None:
        depth = self._depth.get()
        bits, values = self._snapshots[depth]
        shrunk = self._shrunk(values)
        if depth and not shrunk:
            return
        bits, values = bits.copy(), values.copy()
        for index, left in shrunk.items():
            values[index] = left
            if index < len(self._cells):
                self._restrict(bits[index // self._components], self._cells[index], left)
        counts = np.zeros(values[-1][-1] + 1, bool)
        counts[values[-1]] = True
        emptied = self._components > 1 and not bits.any(axis=1).all()
        found = None if emptied else self._supports(bits, counts)
        if found is None:
            raise Contradiction
        self._prune(bits, *found, values, shrunk)
        self._snapshots[depth + 1 :] = [_Snapshot(found[0], values)]
        self._depth.set(depth + 1)

    def _shrunk(self, known: list[list[int]]) -> dict[int, list[int]]:
        open_ = [index for index, values in enumerate(known) if len(values) > 1]
        sizes = domain_sizes(map(self._handles.__getitem__, open_))
        return {
            index: domain_values(self._handles[index])
            for index, size in zip(open_, sizes, strict=True)
            if size < len(known[index])
        }

    @staticmethod
    def _restrict(words: Bits, cell: _Cell, left: list[int]) -> None:
        allowed = reduce(operator.or_, map(cell.meaning.__getitem__, left))
        words &= np.frombuffer(allowed.to_bytes(words.nbytes, "little"), np.uint64)

    def _prune(
        self,
        bits: Bits,
        kept: Bits,
        counts: Mask,
        values: list[list[int]],
        shrunk: dict[int, list[int]],
    ) -> None:
        positions = set((bits != kept).nonzero()[0].tolist())
        positions.update(index // self._components for index in shrunk if index < len(self._cells))
        for position in positions:
            supported = int.from_bytes(kept[position].tobytes(), "little")
            for index in range(position * self._components, (position + 1) * self._components):
                meaning = self._cells[index].meaning
                self._keep(values, index, [v for v in values[index] if meaning[v] & supported])
        self._keep(values, len(self._cells), counts.nonzero()[0].tolist())

    def _keep(self, values: list[list[int]], index: int, kept: list[int]) -> None:
        if len(kept) == len(values[index]):
            return
        if len(kept) == 1:
            self.variables[index].instantiate_to(kept[0])
        else:
            for value in set(values[index]).difference(kept):
                self.variables[index].remove_value(value)
        values[index] = kept
