"""A counting rule on a solver's terms, and what exact filtering knows before the search."""

from collections.abc import Collection, Iterable
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from nchange._engine import limits
from nchange._engine.arrays import Bits, Mask, words_for
from nchange._engine.automata.neighbours import Description
from nchange._errors import InputError
from nchange._problem.model import Model, counting_rule
from nchange._rules.arguments import Value, in_order
from nchange._rules.base import PairRule, Setting, SideRule
from nchange._rules.regular import Regular
from nchange._rules.variation import Variation
from nchange.solvers._modelling.host import Host, Spans, spans_of
from nchange.solvers._modelling.known import history_of, in_order_of, without_noise
from nchange.solvers._modelling.logic import Letters
from nchange.solvers._modelling.number import WIDEST_LISTED, Number
from nchange.solvers._modelling.reading import components_of, positions_of, read
from nchange.solvers._modelling.sequence import is_wide

# Filtering before the search is optional, so it gets only about a second.
_MOST_EFFORT = 250_000
_MOST_CELLS = 5_000_000
_MOST_WORD_STEPS = 2_000_000_000


class Counting:
    """One call's rule, with its `xs` and history read."""

    def __init__(self, host: Host, xs: Any, rule: object, history: Iterable[Value]) -> None:
        if isinstance(rule, SideRule):
            raise InputError(
                f"the rule must be a counting rule, such as Change('!='), not {rule!r}: "
                "require takes a side rule"
            )
        self.host, self.rule = host, counting_rule(in_order_of(history, rule))
        positions = positions_of(xs)
        past = self.rule._items(history_of(host, history, positions), "the history")
        self.history = without_noise(past, positions, self.rule)
        components = self.rule._components or components_of(host, self.rule, positions)
        self.sequence = read(host, positions, components, self.history)
        if not self._only_compares_levels():
            self.sequence = self.sequence.listed()
        self._most = self.rule._most(self.sequence.positions, self.history)
        self.rule._check_values(in_order(self.sequence.landmarks()))
        if (named := self.rule._named()) is None:
            self._refuse_wide_functions()
        elif self.sequence.is_wide:
            self.sequence = self.sequence.narrowed(named)

    def _only_compares_levels(self) -> bool:
        """Whether the rule takes no flow, and never asks which of several values a number has."""
        rule = self.rule
        if not isinstance(rule, PairRule) or not (rule._why_no_sum or rule._components):
            return False
        terms = [term for each in self.sequence.by_component for term in each]
        numbers = [term for term in terms if isinstance(term, Number)]
        has_levels = len(numbers) == len(terms) and any(n.has_more_than(2) for n in numbers)
        return has_levels and not any(rule._predicates())

    def _refuse_wide_functions(self) -> None:
        rule, asked = self.rule, "a predicate is asked about every pair of values"
        listed = (
            rule._predicates() if isinstance(rule, PairRule) else [not isinstance(rule, Variation)]
        )
        if isinstance(rule, Regular):
            asked = "Regular's step is asked about every value"
        for terms in compress(self.sequence.by_component, listed):
            for position, term in enumerate(terms, -self.sequence.past):
                if is_wide(term):
                    raise InputError(
                        f"xs, position {position}: {asked}, so a domain may have at most "
                        f"{WIDEST_LISTED:,}"
                    )

    @cached_property
    def effort(self) -> int:
        """About how many steps of the rule's description one position takes."""
        values = self.sequence.most_values
        if isinstance(self.rule, PairRule):
            return self.rule._effort(values, self.sequence.positions)
        if isinstance(self.rule, Variation):
            return values**2
        return self.description.automaton().target.size

    @cached_property
    def most(self) -> int:
        """No sequence has a greater count."""
        if isinstance(self.rule, PairRule):
            return self._most
        automaton = self.description.automaton()
        steps, ending = int(automaton.add.max()), max(0, int(automaton.final.max()))
        return min(self._most, self.sequence.positions * steps + ending)

    @cached_property
    def is_quick_to_filter(self) -> bool:
        positions = self.sequence.positions
        return (
            not self.sequence.is_wide
            and self.effort <= _MOST_EFFORT
            and positions * self.sequence.most_values <= _MOST_CELLS
            and self.most <= positions + len(self.history) + WIDEST_LISTED
            and positions * self.effort * (1 + self.most // 64) <= _MOST_WORD_STEPS
        )

    @cached_property
    def _domains(self) -> list[list[Value]]:
        if self.sequence.is_wide:
            raise InputError(
                f"this encoding lists every value, and a domain has more than {WIDEST_LISTED:,}: "
                "use encoding='sum'"
            )
        return self.sequence.domains()

    @cached_property
    def model(self) -> Model:
        """Building it loads no kernel."""
        history = self.sequence.history()
        values = in_order(set(history).union(*self._domains))
        return Model(self.rule, (), Setting(values, self.sequence.positions, history))

    @cached_property
    def allowed(self) -> Mask:
        """For each position, whether it may take each of the model's values, in whole words."""
        index = self.model.setting.index
        limits.CELLS.check(self.sequence.positions * len(index), "xs")
        allowed = np.zeros((self.sequence.positions, 64 * words_for(len(index))), bool)
        for flags, domain in zip(allowed, self._domains, strict=True):
            flags[[index[value] for value in domain]] = True
        return allowed

    @property
    def bits(self) -> Bits:
        return np.packbits(self.allowed, axis=1, bitorder="little").view(np.uint64)

    @property
    def description(self) -> Description:
        return self.model.description

    def letters(self) -> list[Letters]:
        index = self.model.setting.index
        return [
            {index[v]: truth for v, truth in row.truths.items()} for row in self.sequence.rows()
        ]

    @cached_property
    def counts(self) -> Spans:
        """The counts that can be attained; where that is slow to find, all up to the greatest.

        With no count possible it is 0, and every encoding makes the model infeasible.
        """
        if not self.is_quick_to_filter:
            return [(self.rule._base, self.most)]
        found = self.model.supports(self.bits, np.ones(self.most + 1, bool))
        return spans_of(np.flatnonzero(found[1]).tolist() if found else [0])

    def new_count(self) -> Number:
        return Number.new(self.host, self.counts)


def check_encoding(encoding: object, known: Collection[str]) -> None:
    if encoding is not None and (not isinstance(encoding, str) or encoding not in known):
        raise InputError(f"unknown encoding {encoding!r}: use one of {', '.join(known)}")
