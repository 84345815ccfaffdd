"""The operations that a rule may ask for as it reads a solver's terms."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from nchange.solvers._modelling.host import Host, merged
from nchange.solvers._modelling.logic import Literal, Truth, negated, post_clause
from nchange.solvers._modelling.number import Number, sum_of
from nchange.solvers._modelling.one_hot import OneHot, Unknown


@dataclass
class HostArithmetic:
    host: Host

    def choose(self, truth: Truth, if_true: Any, if_false: Any) -> Any:
        if isinstance(truth, bool):
            return if_true if truth else if_false
        if isinstance(if_true, OneHot) or isinstance(if_false, OneHot):
            return self._choose_row(truth, if_true, if_false)
        if_true, if_false = Number.of(self.host, if_true), Number.of(self.host, if_false)
        chosen = Number.new(self.host, merged([*if_true.spans, *if_false.spans]))
        self.host.post_choice(chosen.variable, truth.raw, if_true.variable, if_false.variable)
        return chosen

    def _choose_row(self, truth: Literal, if_true: Unknown, if_false: Unknown) -> OneHot:
        """The chosen row's true literal carries over, and being one-hot does the rest."""
        chosen = {label: Literal(self.host) for label in {**if_true.truths, **if_false.truths}}
        for unless, row in (negated(truth), if_true), (truth, if_false):
            for label, own in row.truths.items():
                post_clause(self.host, [unless, negated(own), chosen[label]])
        return OneHot.posted(self.host, chosen)

    def total(self, truths: Iterable[Truth]) -> Number:
        return sum_of(self.host, truths)

    def maximum(self, numbers: Iterable[Number | int]) -> Number:
        parts = [Number.of(self.host, number) for number in numbers]
        span = max(part.low for part in parts), max(part.high for part in parts)
        greatest = Number.new(self.host, [span])
        self.host.post_maximum(greatest.variable, [part.variable for part in parts])
        return greatest
