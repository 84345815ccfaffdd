"""From a problem to the DOT text of each figure, unless it would be too large to read."""

import contextlib
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from nchange._draw.counter import draw_counter
from nchange._draw.counter_free import draw_counter_free
from nchange._draw.graph import draw_graph
from nchange._draw.hypergraph import draw_hypergraph
from nchange._draw.markup import shortened
from nchange._draw.solutions import draw_solutions
from nchange._errors import Infeasible, InputError
from nchange._problem.counts import in_words
from nchange._problem.problem import Problem
from nchange._problem.solution import Solution
from nchange._rules.base import PairRule, Values
from nchange._rules.change import Change
from nchange._rules.circular import CircularChange
from nchange._rules.longest import LongestChange
from nchange._rules.relation import Relation
from nchange._rules.seq_bin import SeqBin
from nchange.catalog._counter import CounterAutomaton
from nchange.catalog._counter_free import counter_free_automaton
from nchange.catalog._graph import GraphModel

_ROW_POSITIONS, _HYPERGRAPH_POSITIONS = 40, 16
_AUTOMATON_VALUES, _AUTOMATON_COUNTS = 6, 16
_LONGEST_NOTE, _MOST_NOTES = 100, 6
_NOT_SUMS_OVER_PAIRS = CircularChange, LongestChange, SeqBin


class Drawing(StrEnum):
    SOLUTIONS = "solutions"
    GRAPH = "graph"
    COUNTER = "counter"
    COUNTER_FREE = "counter-free"
    HYPERGRAPH = "hypergraph"


@dataclass
class Subject:
    """What is drawn. `best` finds the solution that a figure of one sequence shows."""

    problem: Problem
    best: Callable[[], Solution]
    limit: int | None = None

    @property
    def positions(self) -> int:
        return len(self.problem._domains.bits)

    @cached_property
    def values(self) -> Values:
        return self.best().values

    def relation(self) -> Relation:
        """The CTR with which the problem's rule is a `change`."""
        rule = self.problem.rule
        if isinstance(rule, Change) and rule._idle:
            raise InputError("the catalogue's models have no idle values")
        if not isinstance(rule, PairRule) or isinstance(rule, _NOT_SUMS_OVER_PAIRS):
            raise InputError(f"{type(rule).__name__} is not a plain count of neighbouring pairs")
        return Relation.of(rule._counts)

    def notes(self, *, whole: bool = False) -> list[str]:
        """The problem in words: the whole of it, or the part that the catalogue's models show."""
        problem = self.problem
        rule, extras = repr(problem.rule), list(map(repr, problem.subject_to))
        if not problem._counts.covers(problem.rule._base, problem._model.most):
            rule += f", count {in_words(sorted(problem.nchange)) or 'impossible'}"
        if problem.history:
            extras.insert(0, f"after {list(problem.history)!r}")
        if extras and not whole:
            extras = ["Side rules and history are left out."]
        elif len(extras) > _MOST_NOTES:
            extras[_MOST_NOTES - 1 :] = [f"and {len(extras) - _MOST_NOTES + 1} more side rules"]
        return [shortened(line, _LONGEST_NOTE) for line in [rule, *extras]]


def dot_source(figure: Drawing, subject: Subject) -> str:
    """The figure in DOT.

    Raises:
        InputError: It is too large to read, or has no meaning for the problem's rule.
        Infeasible: It shows a solution, and there is none.
    """
    return _SOURCES[figure](subject)


def _solutions(subject: Subject) -> str:
    _require_readable(subject.positions, _ROW_POSITIONS, "positions")
    return draw_solutions(subject.problem, subject.limit, subject.notes(whole=True))


def _graph(subject: Subject) -> str:
    relation = subject.relation()
    _require_readable(subject.positions, _ROW_POSITIONS, "positions")
    return draw_graph(GraphModel(subject.values, relation), subject.notes())


def _counter(subject: Subject) -> str:
    """The automaton is the same for every instance. Only its run can be too long, or missing."""
    relation, values = subject.relation(), None
    if subject.positions <= _ROW_POSITIONS:
        with contextlib.suppress(Infeasible):
            values = subject.values
    return draw_counter(relation, values, subject.notes())


def _counter_free(subject: Subject) -> str:
    relation, problem = subject.relation(), subject.problem
    values, counts = problem._domains.own, problem._counts.asked or [0]
    if not values:
        raise problem._infeasible()
    columns = min(subject.positions, max(counts[-1], 0) + 1)
    _require_readable(len(values), _AUTOMATON_VALUES, "distinct values")
    _require_readable(columns, _AUTOMATON_COUNTS, "counts")
    # The automaton depends only on the union of the domains, and on the greatest count.
    return draw_counter_free(counter_free_automaton([values] * columns, relation), subject.notes())


def _hypergraph(subject: Subject) -> str:
    """Its shape depends on the number of positions alone."""
    subject.relation()
    _require_readable(subject.positions, _HYPERGRAPH_POSITIONS, "positions")
    network = CounterAutomaton("!=").network([range(2)] * subject.positions)
    return draw_hypergraph(network, subject.notes())


def _require_readable(size: int, most: int, unit: str) -> None:
    if size > most:
        raise InputError(f"too large to read: it has {size:,} {unit}, and the limit is {most}")


_SOURCES = {
    Drawing.SOLUTIONS: _solutions,
    Drawing.GRAPH: _graph,
    Drawing.COUNTER: _counter,
    Drawing.COUNTER_FREE: _counter_free,
    Drawing.HYPERGRAPH: _hypergraph,
}
