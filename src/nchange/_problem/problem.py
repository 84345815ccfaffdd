"""One sequence to fill under a counting rule."""

import random
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Self

import numpy as np

from nchange import _engine
from nchange._engine.arrays import Array, Bits, Mask, unpack
from nchange._engine.automata.graph import Graph
from nchange._engine.dp.task import Task
from nchange._errors import Infeasible, InputError
from nchange._problem import frames
from nchange._problem.cost_table import Number
from nchange._problem.costs import Costs
from nchange._problem.counts import EVERY_TOTAL, Counts, Totals, in_words
from nchange._problem.domains import Domains
from nchange._problem.model import Model, counting_rule, side_rules
from nchange._problem.notebook import problem_html
from nchange._problem.solution import Solution
from nchange._rules.arguments import Value, items, plain
from nchange._rules.base import CountingRule, PairRule, Setting, SideRule, Values
from nchange._rules.history import rounded

ChangeCost = Number | Mapping[tuple[Value, Value], Number] | None


class Problem:
    """A domain for each position, a counting rule, the counts allowed, and side rules. Immutable.

    >>> from nchange import Change
    >>> p = Problem([range(2, 4), range(1, 3), range(4, 6), range(2, 5)], Change(">"), {0, 1})
    >>> p.count_solutions()
    9
    >>> p.best()
    Solution(values=(2, 2, 4, 4), nchange=0, cost=0)

    Args:
        domains: The values that each position may take: ints or any hashable labels. For a rule on
            tuples, a tuple of component domains for each position.
        rule: What is counted.
        nchange: The count, or the counts allowed. None allows any.
        at_most: The greatest count allowed.
        subject_to: Side rules that must hold too.
        history: The values that came just before. The change at the seam is counted, and the last
            run continues.

    Raises:
        InputError: An argument is wrong, or the problem is past a size limit.
    """

    __slots__ = "_counts", "_domains", "_model", "_sets", "_unfiltered"

    def __init__(
        self,
        domains: Iterable[Iterable[Value]],
        rule: CountingRule,
        nchange: int | Iterable[int] | None = None,
        *,
        at_most: int | None = None,
        subject_to: Iterable[SideRule] = (),
        history: Iterable[Value] = (),
    ) -> None:
        past = _history(rule, history)
        if isinstance(domains, Iterator):
            domains = items(domains, "the domains")
        read = Domains.from_lists(domains, rule._components, past)
        if (whole := rounded(past, read.own)) != past:
            read = Domains.from_lists(domains, rule._components, past := whole)
        # A column of ordered categories, as a domain or the history, says how its labels compare.
        columns = [history, *domains] if type(domains) in (list, tuple) else [history, domains]
        sides = [side._following(columns) for side in side_rules(subject_to)]
        self._build(read, rule._following(columns), nchange, at_most, sides, past)

    @classmethod
    def from_mask(
        cls,
        mask: Mask,
        rule: CountingRule,
        nchange: int | Iterable[int] | None = None,
        *,
        at_most: int | None = None,
        subject_to: Iterable[SideRule] = (),
        history: Iterable[Value] = (),
    ) -> Self:
        """The problem in which position i may take the value v where `mask[i, v]` is true."""
        if frames.is_frame(mask) and not counting_rule(rule)._components:
            return cls(mask, rule, nchange, at_most=at_most, subject_to=subject_to, history=history)
        past = rounded(_history(rule, history), ())
        if rule._components is not None:
            raise InputError(f"a mask holds ints, and {type(rule).__name__} is a rule on tuples")
        problem = cls.__new__(cls)
        problem._build(Domains.from_mask(mask, past), rule, nchange, at_most, subject_to, past)
        return problem

    def _build(
        self,
        domains: Domains,
        rule: CountingRule,
        nchange: int | Iterable[int] | None,
        at_most: int | None,
        subject_to: Iterable[SideRule],
        history: Values,
    ) -> None:
        positions = len(domains.bits)
        counts = Counts.read(nchange, at_most, rule._most(positions, history))
        setting = Setting(domains.values, positions, history, counts.top)
        model = Model(rule, side_rules(subject_to), setting)
        if not isinstance(rule, PairRule):  # Its description may give a closer bound.
            counts = counts.up_to(model.most)
        self._hold(model, domains, counts, domains.bits)

    def _hold(self, model: Model, domains: Domains, counts: Counts, unfiltered: Bits) -> None:
        self._model, self._domains, self._counts = model, domains, counts
        self._unfiltered = unfiltered
        self._sets: tuple[Any, ...] | None = None

    @property
    def domains(self) -> tuple[Any, ...]:
        """A frozenset of values for each position; for a rule on tuples, a tuple of them."""
        if self._sets is None:
            self._sets = self._domains.sets(self.rule._components)
        return self._sets

    @property
    def mask(self) -> Mask:
        """The domains as a new bool array, with column v for the value v."""
        return self._domains.mask()

    @property
    def nchange(self) -> frozenset[int]:
        """The counts allowed, less any that no sequence of this length could have."""
        return frozenset(self._counts.listed())

    @property
    def rule(self) -> CountingRule:
        """The counting rule."""
        return self._model.rule

    @property
    def subject_to(self) -> tuple[SideRule, ...]:
        """The side rules."""
        return self._model.side_rules

    @property
    def history(self) -> Values:
        """The values that came just before the first position."""
        return self._model.setting.history

    def filter(self) -> Self:
        """The same problem with just the values and counts that occur in a solution.

        Raises:
            Infeasible: There is no solution; the message says why.
        """
        found = self._supports()
        if found is None:
            raise self._infeasible()
        domains = Domains(self._domains.values, self._domains.own, found[0])
        filtered = type(self).__new__(type(self))
        filtered._hold(self._model, domains, found[1], self._unfiltered)
        return filtered

    def solutions(self) -> Iterator[Solution]:
        """Every solution, lazily, in lexicographic order. The search never meets a dead end."""
        if not self._plainly_infeasible():
            task, counted, totals = self._task_to_count()
            for path, count in _engine.listing.solutions(task, counted):
                yield self._solution(path, int(totals[count]))

    def count_solutions(self) -> int:
        """The exact number of solutions."""
        if self._plainly_infeasible():
            return 0
        return _engine.counting.SolutionCounts(self._task_to_count()[0]).total()

    def sample(self, seed: int | None = None) -> Solution:
        """One solution, drawn uniformly. The same seed gives the same solution.

        Raises:
            Infeasible: There is no solution.
        """
        try:
            generator = random.Random(plain(seed))
        except TypeError:
            raise InputError(f"seed must be a whole number or None, not {seed!r}") from None
        if not self._plainly_infeasible():
            task, counted, totals = self._task_to_count()
            if (path := _engine.counting.SolutionCounts(task).sample(generator)) is not None:
                return self._solution(path, int(totals[_engine.listing.count_of(counted, path)]))
        raise self._infeasible()

    def best(self, costs: Any = None, *, change_cost: ChangeCost = None) -> Solution:
        """The cheapest solution. Ties, and no costs at all, go to the lower count.

        A side rule with a weight adds that weight for each unit by which it is missed.

        Args:
            costs: `costs[i][value]`, from mappings, lists or a 2-D array; or a DataFrame with a
                row for each position and a column for each value.
            change_cost: A cost for each unit of the count, or a mapping `{(a, b): cost}` on
                neighbours, counted or not, in which a missing pair costs nothing.

        Raises:
            Infeasible: There is no solution.
        """
        from nchange._problem.optimise import best

        if not self._plainly_infeasible():
            read = self._costs(costs, change_cost)
            read.warn_of_dodge(self._domains)
            if found := best(self._domains.bits, self._counts, read):
                return self._priced(*found, read)[0]
        raise self._infeasible()

    def frontier(self, costs: Any = None, *, change_cost: ChangeCost = None) -> list[Solution]:
        """The cheapest solution for each count that can be attained, in order of count."""
        from nchange._problem.optimise import frontier

        if self._plainly_infeasible():
            return []
        read = self._costs(costs, change_cost)
        read.warn_of_dodge(self._domains)
        return self._priced(*frontier(self._domains.bits, self._counts, read), read)

    def _plainly_infeasible(self) -> bool:
        """The kernels are never given an empty domain or an empty set of counts."""
        return not self._counts.allowed or self._domains.first_empty() is not None

    def _supports(self) -> tuple[Bits, Counts] | None:
        if self._plainly_infeasible():
            return None
        return self._model.filter(self._domains.bits, self._counts)

    def _task_to_count(self) -> tuple[Task, Graph, Totals]:
        """Also the graph that counts, since the task does not where every count is allowed."""
        if self._counts.covers(self.rule._base, self._model.most):
            task = self._model.task(self._domains.bits, np.ones(1, bool))
            return task._replace(graph=task.graph.without_counter()), task.graph, EVERY_TOTAL
        task, totals = self._model.scaled(self._domains.bits, self._counts)
        return task, task.graph, totals

    def _costs(self, costs: Any, change_cost: ChangeCost) -> Costs:
        return Costs.read(costs, change_cost, self._domains, self._model)

    def _solution(self, path: list[int], count: int, costs: Costs | None = None) -> Solution:
        if costs:
            return self._priced(np.array(path, np.int32)[:, None], [count], costs)[0]
        return Solution._of(self._model, tuple(map(self._domains.values.__getitem__, path)), count)

    def _priced(self, paths: Array, counts: list[int], costs: Costs) -> list[Solution]:
        found = zip(self._domains.labels(paths), counts, costs.totals(paths, counts), strict=True)
        return [Solution._of(self._model, *fields) for fields in found]

    def _infeasible(self) -> Infeasible:
        if (position := self._domains.first_empty()) is not None:
            return Infeasible(f"no solution: the domain at position {position} is empty")
        from nchange._problem.explain import explain

        return Infeasible("no solution: " + explain(self._model, self._domains.bits, self._counts))

    def _identity(self) -> tuple[Any, ...]:
        return self.rule, self.subject_to, self.history, self._counts.allowed or (), self.domains

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __getstate__(self) -> tuple[Any, ...]:
        """Plain data and the rules, so that a stored problem does not depend on the engine."""
        domains, asked = self._domains, self._counts.asked
        counts = self._counts.allowed if asked is None else asked
        arrays = domains.values, domains.own, domains.bits, self._unfiltered
        return *arrays, self.rule, counts, self.subject_to, self.history

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        values, own, bits, unfiltered, rule, counts, subject_to, history = state
        self._build(Domains(values, own, bits.copy()), rule, counts, None, subject_to, history)
        self._unfiltered = unfiltered

    def __repr__(self) -> str:
        parts = [
            f"{len(self._domains.bits):,} positions",
            repr(self.rule),
            f"count {in_words(self._counts.shown()) or 'impossible'}",
            *map(repr, self.subject_to),
            *([f"history {self.history!r}"] if self.history else []),
        ]
        return f"<Problem: {', '.join(parts)}>"

    def _repr_html_(self) -> str:
        found, values = self._supports(), self._domains.values
        kept = found[0] if found else np.zeros_like(self._unfiltered)
        caption = repr(self)[1:-1] + ("" if found else f"; {self._infeasible()}")
        given = unpack(self._unfiltered, len(values))
        return problem_html(caption, values, given, unpack(kept, len(values)))


def _history(rule: CountingRule, history: Iterable[Value]) -> Values:
    counting_rule(rule)
    return () if type(history) is tuple and not history else rule._items(history, "the history")
