"""Many counters as diagrams: a main one that holds as many as fit, and one for each of the rest.

Pruning the main diagram makes room, so more counters join it as the ceiling on cost falls.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.counter import Counter, Term
from nchange._engine.diagrams.diagram import Diagram, free
from nchange._engine.diagrams.product import product
from nchange._engine.diagrams.reduction import reduced
from nchange._engine.diagrams.to_go import costs_to_go
from nchange._engine.diagrams.unrolling import tallied, unrolled
from nchange._engine.diagrams.windows import LinearWindows, linear_windows

_SHRINKAGE = 3  # A product may reach so many times the limit, as reducing it may make it fit.
_LOCAL_SPAN = 7  # Windows of no more positions add few nodes, since they are soon forgotten.


class Part(NamedTuple):
    """One counter outside the main diagram; or one *tally*, a count that is priced at the end."""

    diagram: Diagram
    windows: LinearWindows
    is_hard: bool


RankedPart = tuple[tuple[int, float], Part]
"""The rank of a part in the order of folding, and the part."""


class Conjunction(NamedTuple):
    """The cost of a sequence is the sum of its costs in `main` and in each of `rest`.

    Attributes:
        multipliers: For each part of the rest, the latest for its windows.
    """

    main: Diagram
    rest: tuple[Part, ...]
    multipliers: tuple[Array, ...]

    @property
    def cells_outside(self) -> int:
        """The nodes times the values, in all of the rest."""
        return sum(part.diagram.target.size for part in self.rest)

    def with_multipliers(self, multipliers: Array) -> "Conjunction":
        """From those of all the windows, end to end."""
        ends = np.cumsum([len(part.windows.bounds) for part in self.rest], dtype=int)
        return self._replace(multipliers=tuple(np.split(multipliers, ends)[:-1]))


class Ceiling(NamedTuple):
    """Only the sequences are wanted that cost no more than `cost` at these prices and terms."""

    prices: Array
    terms: Array
    cost: float = math.inf


def conjunction(
    counters: Sequence[Counter],
    tallies: Sequence[tuple[Term, ...]],
    positions: int,
    values: tuple[int, ...],
    known: dict[Counter, list[RankedPart]],
) -> Conjunction:
    """Nothing is folded in yet. It reads only these values. A tally with no terms is not kept.

    Forbidden patterns come first, and then other counters with short windows, as they add few
    nodes. Plain sums come last, as multipliers price them well, unless they are short and hard.
    Among equals the steeper come first. `known` keeps each counter's parts for the next
    call that has the same positions, values and number of tallies.

    Raises:
        InputError: If one counter has too many states.
    """
    for counter in counters:
        if counter not in known:
            known[counter] = _parts(counter, positions, values, len(tallies))
    ranked = [each for counter in counters for each in known[counter]]
    no_windows = linear_windows(Counter(()), positions, len(values))
    for index, terms in enumerate(tallies):
        if terms:
            diagram = reduced(tallied(_on(values, terms), positions, index, len(tallies)))
            ranked.append(((1, 0), Part(diagram, no_windows, is_hard=False)))
    rest = tuple(part for _, part in sorted(ranked, key=lambda pair: pair[0]))
    multipliers = tuple(np.zeros(len(part.windows.bounds)) for part in rest)
    return Conjunction(free(positions, len(values), len(tallies)), rest, multipliers)


def folded(given: Conjunction, ceiling: Ceiling, nodes: int, most_nodes: int) -> Conjunction:
    """The sequences under a ceiling, and maybe others, with more parts in the main diagram.

    Parts join it while it stays within `nodes`. It may grow to `most_nodes` only for a whole kind
    of them: the hard ones, which would lead `beam_search` into dead ends; then those that have no
    multipliers to guide it; then all the rest, which spares the beam.
    """
    folding = _Folding(given, ceiling)
    for index in range(len(given.rest)):
        folding.fold([index], nodes)
    hard = [index for index in folding.outside if given.rest[index].is_hard]
    unpriced = [i for i in folding.outside if i not in hard and not len(given.multipliers[i])]
    if folding.fold(hard, most_nodes) and folding.fold(unpriced, most_nodes):
        folding.fold(folding.outside, most_nodes)
    rest = tuple(given.rest[index] for index in folding.outside)
    return Conjunction(folding.main, rest, tuple(given.multipliers[i] for i in folding.outside))


def pruned(given: Conjunction, ceiling: Ceiling) -> Conjunction:
    """The sequences under a ceiling, and maybe others, in a main diagram that is no larger."""
    folding = _Folding(given, ceiling)
    folding.prune()
    return given._replace(main=folding.main)


class _Priced(NamedTuple):
    """A part from which `cells`, a cost by position and value, is shifted to the main diagram."""

    diagram: Diagram
    cells: Array
    to_go: Array


class _Folding:
    """The parts outside the main diagram are priced out, which lets the ceiling prune more."""

    def __init__(self, given: Conjunction, ceiling: Ceiling) -> None:
        self.main, self.outside = given.main, list(range(len(given.rest)))
        self._ceiling, (positions, values) = ceiling, ceiling.prices.shape
        self._parts = [
            self._priced(part.diagram, np.einsum("w,wpv", multipliers, part.windows.amounts))
            for part, multipliers in zip(given.rest, given.multipliers, strict=True)
        ]
        everything = free(positions, values, len(ceiling.terms))
        self._nothing = self._priced(everything, np.zeros((positions, values)))

    def _priced(self, diagram: Diagram, cells: Array) -> _Priced:
        return _Priced(diagram, cells, self._to_go(diagram, -cells))

    def _to_go(self, diagram: Diagram, prices: Array) -> Array:
        if self._ceiling.cost == math.inf:
            return np.zeros(diagram.nodes)
        return costs_to_go(diagram, prices, self._ceiling.terms)

    def fold(self, indices: Sequence[int], nodes: int) -> bool:
        """All of these parts, or none if the main diagram would grow past so many nodes."""
        main, outside, nodes = self.main, self.outside.copy(), max(nodes, self.main.nodes)
        for index in indices:
            outside.remove(index)
            both = self._times(main, self._parts[index], outside, _SHRINKAGE * nodes)
            if both is None or both.nodes > nodes:
                return False
            main = both
        self.main, self.outside = main, outside
        return True

    def prune(self) -> None:
        self.main = (
            self._times(self.main, self._nothing, self.outside, self.main.nodes) or self.main
        )

    def _times(self, main: Diagram, part: _Priced, outside: list[int], room: int) -> Diagram | None:
        others = [self._parts[index] for index in outside]
        prices = self._ceiling.prices + sum(each.cells for each in others)
        to_go = self._to_go(main, prices + part.cells) + sum(each.to_go[0] for each in others)
        both = product(main, part.diagram, prices, (to_go, part.to_go), self._ceiling.cost, room)
        return None if both is None else reduced(both)


def _parts(
    counter: Counter, positions: int, values: tuple[int, ...], tallies: int
) -> list[RankedPart]:
    is_hard, steepness = counter.weight is None, counter.weight or math.inf
    is_local = all(w.most == 0 or w.stop - w.start <= _LOCAL_SPAN for w in counter.windows)
    is_linear = all(term.automaton.is_memoryless for term in counter.terms)
    is_pattern = all(window.most == 0 for window in counter.windows)
    kind = -1 if is_pattern else 0 if is_local and (is_hard or not is_linear) else 1 + is_linear
    parts = []
    for each in _without_overlaps(replace(counter, terms=_on(values, counter.terms))):
        diagram = reduced(unrolled(each, positions, tallies))
        part = Part(diagram, linear_windows(each, positions, len(values)), is_hard)
        parts.append(((kind, -steepness), part))
    return parts


def _on(values: Sequence[int], terms: tuple[Term, ...]) -> tuple[Term, ...]:
    return tuple(Term(automaton.reading(values), lands) for automaton, lands in terms)


def _without_overlaps(counter: Counter) -> Iterator[Counter]:
    """Rolling windows are taken one by one. Together they can have more states than all else."""
    if all(one.stop <= other.start for one, other in pairwise(counter.windows)):
        yield counter
    else:
        yield from (replace(counter, windows=(window,)) for window in counter.windows)
