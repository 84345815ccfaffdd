"""A problem's rules as one graph, and the choice of the kernel that filters with it."""

import copy
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from nchange import _engine
from nchange._engine import limits
from nchange._engine.arrays import Array, Bits, Mask
from nchange._engine.automata import unroll
from nchange._engine.automata.automaton import Automaton
from nchange._engine.automata.counter import Counter
from nchange._engine.automata.graph import Graph, graph_of
from nchange._engine.automata.growth import Growth
from nchange._engine.automata.neighbours import Neighbours
from nchange._engine.automata.staged import Staged, product
from nchange._engine.dp.task import Support, Task
from nchange._errors import InputError
from nchange._problem.counts import EVERY_TOTAL, Counts, Totals
from nchange._problem.totals import as_states
from nchange._rules.arguments import items
from nchange._rules.base import CountingRule, PairRule, Setting, SideRule

_STEPS_FOR_A_MESSAGE = limits.SizeLimit(2_000_000_000, "steps")  # A few seconds.
_WAY_OUT = "In nchange.solvers, a window is linear in size"


class Model:
    """Built once, and shared by every problem that is filtered from the first.

    The product of the rules waits until it is needed, as `best` can do without a large one.

    Attributes:
        description: That of the counting rule alone.
        counters: Each side rule with each of its counters.
    """

    def __init__(self, rule: CountingRule, side_rules: tuple[SideRule, ...], setting: Setting):
        self.rule, self.side_rules, self.setting = rule, side_rules, setting
        rule._check_values(setting.values)
        self.description = rule._describe(setting)
        self.counters = [(side, each) for side in side_rules for each in side._counters(setting)]
        self._unrolled: dict[Counter, Staged] = {}
        for side, counter in self.counters:
            if unroll.overlaps(counter):  # No method can do without its states, so refuse now.
                self.unrolled(side, counter)

    def unrolled(self, side: SideRule, counter: Counter) -> Staged:
        if counter not in self._unrolled:
            self._unrolled[counter] = unroll.enforced(counter, self.setting.positions, repr(side))
        return self._unrolled[counter]

    @property
    def is_maximum(self) -> bool:
        """Such a counter's states depend on how many counts are told apart."""
        return isinstance(self.description, Automaton) and self.description.maximum

    def keeping(self, counters: Iterable[tuple[SideRule, Counter]]) -> "Model":
        """The same counting rule with other counters."""
        model = copy.copy(self)
        model.counters = list(counters)
        model.side_rules = tuple(dict.fromkeys(side for side, _ in model.counters))
        model.__dict__.pop("graph", None)
        return model

    def under(self, side_rules: tuple[SideRule, ...]) -> "Model":
        """The same counting rule with only these of the side rules."""
        return self.keeping(pair for pair in self.counters if pair[0] in side_rules)

    def up_to(self, most: int) -> "Model":
        """The same rules, with the counts up to `most` told apart."""
        if not self.is_maximum:
            return self
        model = self.keeping(self.counters)
        model.setting = replace(self.setting, most=most)
        model.description = self.rule._describe(model.setting)
        model.__dict__.pop("growth", None)
        return model

    @cached_property
    def growth(self) -> Growth:
        if isinstance(self.description, Neighbours):
            return Growth(1, self.description.base, 1)
        return Growth.of(self.description)

    @cached_property
    def most(self) -> int:
        """No sequence has a greater count."""
        most = self.rule._most(self.setting.positions, self.setting.history)
        if isinstance(self.rule, PairRule):
            return most
        return min(most, self.growth.reach(self.setting.positions))

    def hard_parts(self) -> list[Staged]:
        """What a solution must be accepted by, besides the counting rule."""
        return [
            self.unrolled(side, counter)
            if counter.weight is None
            else unroll.accepting(counter, self.setting.positions)
            for side, counter in self.counters
            if counter.weight is None or unroll.forbids(counter)
        ]

    def joined(self, parts: Sequence[Staged], counted: Staged | None = None) -> tuple[Graph, Array]:
        """The graph of the count and these parts, and what each edge adds to their counters."""
        if counted is None and not parts:
            graph = graph_of(self.description)
            return graph, graph.add[:, None]
        maximum = self.is_maximum and counted is None
        if counted is None:
            automaton = self.description.automaton()
            counted = Staged.steady(automaton, self.setting.positions, counts=True)
        try:
            return product([counted, *parts]).graph(maximum=maximum)
        except InputError as error:
            has_windows = any(unroll.overlaps(counter) for _, counter in self.counters)
            raise InputError(f"{error}. {_WAY_OUT}" if has_windows else str(error)) from None

    @cached_property
    def graph(self) -> Graph:
        return self.joined(self.hard_parts())[0]

    def task(self, domains: Bits, counts: Mask) -> Task:
        return Task(self.graph, domains, len(self.setting.values), counts)

    def scaled(self, domains: Bits, counts: Counts) -> tuple[Task, Totals]:
        """A task that leaves out the totals which cannot occur, where they are many."""
        if sparse := as_states(self.description, domains, counts.top):
            graph, totals = self.joined(self.hard_parts(), sparse[0])[0], sparse[1]
            return Task(graph, domains, len(self.setting.values), counts.flags(totals)), totals
        multiples = EVERY_TOTAL[:: self.growth.divisor]
        task = self.task(domains, counts.flags(multiples))
        return task._replace(graph=task.graph.divided(multiples.step)), multiples

    def filter(self, domains: Bits, counts: Counts) -> tuple[Bits, Counts] | None:
        """Filter exactly; None with no solution. Neither a domain nor `counts` may be empty."""
        if self.counters or not isinstance(self.description, Neighbours):
            task, totals = self.scaled(domains, counts)
            kept, flags = _engine.bitsets.supports(task)
            return (kept, Counts.flagged(flags, totals)) if flags.any() else None
        found = self.supports(domains, counts.flags())
        return found and (found[0], Counts.flagged(found[1]))

    def supports(self, domains: Bits, counts: Mask) -> Support | None:
        """The same as `filter`, with a flag for each count."""
        rule = self.description
        if self.counters or not isinstance(rule, Neighbours):
            found = _engine.bitsets.supports(self.task(domains, counts))
        elif _engine.bitparallel.applies(rule):
            found = _engine.bitparallel.supports(rule, domains, counts)
        elif rule.gapless or rule.pairs.allows_all():
            found = _engine.spans.supports(self.task(domains, counts))
        else:
            found = _engine.bitsets.supports(self.task(domains, counts))
        return found if np.count_nonzero(found[1]) else None

    def possible(self, domains: Bits, horizon: int) -> Sequence[int]:
        """For a message, the counts up to the horizon that some solution has."""
        model, counts = self.up_to(horizon), Counts(range(horizon + 1))
        if self.counters:
            task, _ = model.scaled(domains, counts)
            steps = task.positions * task.graph.mean_edges() * (1 + len(task.counts) // 64)
            _STEPS_FOR_A_MESSAGE.check(int(steps), "finding the possible counts")
        found = model.filter(domains, counts)
        return found[1].shown() if found else ()

    def stuck_at(self, domains: Bits) -> int | None:
        """Counts aside, the first position that no prefix gets past; n if none ends well."""
        return _engine.bitsets.dead_end(self.task(domains, np.ones(1, bool)))


def counting_rule(rule: object) -> CountingRule:
    if not isinstance(rule, CountingRule):
        raise InputError(f"the rule must be a counting rule, such as Change('!='), not {rule!r}")
    return rule


def side_rules(given: SideRule | Iterable[SideRule]) -> tuple[SideRule, ...]:
    if type(given) is tuple and not given:
        return ()
    rules = (given,) if isinstance(given, SideRule) else items(given, "subject_to")
    for rule in rules:
        if not isinstance(rule, SideRule):
            raise InputError(f"subject_to takes side rules, such as Stretch, not {rule!r}")
    return rules
