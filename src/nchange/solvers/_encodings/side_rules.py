"""A side rule on a solver's terms."""

from collections.abc import Iterable
from functools import partial, reduce
from typing import Any

from nchange._engine.automata.automaton import product
from nchange._errors import InputError
from nchange._rules.among import Among
from nchange._rules.arguments import Value, in_order, sequence
from nchange._rules.base import Setting, SideRule
from nchange._rules.limit import Limit
from nchange._rules.stretch import Stretch
from nchange.solvers._encodings.automata import Use, by_class, read_letters
from nchange.solvers._encodings.limit import Inequality, limit_conditions
from nchange.solvers._encodings.turn_on import has_separate_runs, post_runs
from nchange.solvers._modelling.counting import Counting
from nchange.solvers._modelling.host import Host
from nchange.solvers._modelling.known import history_of, in_order_of, without_noise
from nchange.solvers._modelling.logic import Clause, post_clause
from nchange.solvers._modelling.reading import components_of, positions_of, read
from nchange.solvers._modelling.sequence import TermSequence

# Past so many values, those that a `Pattern` does not name share two stand-ins. That is smaller,
# but no longer filtered exactly.
_MOST_VALUES_KEPT_APART = 32


def hard_rule(rule: object) -> SideRule:
    """The rule that `require` is to post. An `Among` is a `Limit`."""
    if not isinstance(rule, SideRule):
        raise InputError(f"require takes a side rule, such as Limit or Stretch, not {rule!r}")
    if rule._weight is not None:
        raise InputError(
            f"require takes no weighted rule, as it cannot add to the objective: {rule!r}. "
            "signature gives what lands on each position, from which to build a penalty"
        )
    return rule._limit if isinstance(rule, Among) else rule


class Requiring:
    """One call's side rule, with its `xs` and history read."""

    def __init__(self, host: Host, xs: Any, rule: object, history: Iterable[Value]) -> None:
        self.host, self.rule = host, hard_rule(in_order_of(history, rule))
        if isinstance(self.rule, Limit):
            self._counting = Counting(host, xs, self.rule._rule, history)
            self.sequence, self.history = self._counting.sequence, self._counting.history
        else:
            positions = positions_of(xs)
            past = sequence(history_of(host, history, positions), "the history")
            self.history = without_noise(past, positions, self.rule)
            components = components_of(host, self.rule, positions)
            self.sequence = read(host, positions, components, self.history).listed()

    def post(self) -> None:
        for condition in self.conditions(may_break=False):
            if isinstance(condition, Inequality):
                condition.post()
            else:
                post_clause(self.host, condition)

    def conditions(self, *, may_break: bool) -> Iterable[Clause | Inequality]:
        """The rule holds exactly where these do. Unless it may break, part is posted outright."""
        host, rule = self.host, self.rule
        if isinstance(rule, Limit):
            return limit_conditions(self._counting, rule, may_break)
        if host.is_linear and isinstance(rule, Stretch) and has_separate_runs(rule):
            post_runs(host, rule, self.sequence.unknowns(rule._named()), self.history)
            return []
        sequence = self._narrowed()
        rows, history = sequence.rows(), sequence.history()
        values = in_order({*history, *(value for row in rows for value in row.truths)})
        counters = rule._counters(Setting(values, len(rows), history))
        if not (automata := [term.automaton for each in counters for term in each.terms]):
            return []
        automaton = reduce(partial(product, depth=len(rows)), automata)
        return read_letters(host, *by_class(automaton, values, rows), Use(may_break)).conditions

    def _narrowed(self) -> TermSequence:
        if self.rule._sees_repeats and self.sequence.most_values <= _MOST_VALUES_KEPT_APART:
            return self.sequence
        return self.sequence.narrowed(self.rule._named() or (), keep_runs=self.rule._sees_repeats)
