"""`Stretch` in a MILP: start variables with the turn-on inequalities (Rajan and Takriti 2005).

The starts of the last `shortest` positions are at most whether the value is on, and those of the
last `longest` are at least that. The LP has whole corners (Queyranne and Wolsey 2017).
"""

import operator
from collections.abc import Sequence
from itertools import combinations, pairwise, takewhile

from nchange._rules.arguments import Value
from nchange._rules.base import Values
from nchange._rules.stretch import Stretch
from nchange.solvers._encodings.start_stop import Starts
from nchange.solvers._encodings.windows import window_sums
from nchange.solvers._modelling.host import Host
from nchange.solvers._modelling.logic import Letters, negated, one_of
from nchange.solvers._modelling.number import Number
from nchange.solvers._modelling.one_hot import OneHot, Unknown


def has_separate_runs(rule: Stretch) -> bool:
    """Whether no value is in two entries. Otherwise only a flow is tight."""
    return all(a.isdisjoint(b) for a, b in combinations(rule._named(), 2))


def post_runs(host: Host, rule: Stretch, terms: Sequence[Unknown], history: Values) -> None:
    entries = rule._entries
    named = frozenset[Value]().union(*rule._named())
    letters = [_letters(term, [entry.values for entry in entries], named) for term in terms]
    served = [len(list(takewhile(e.values.__contains__, reversed(history)))) for e in entries]
    last: Letters = {label: True for label, length in enumerate(served) if length}
    steps = [Starts(host, before, after) for before, after in pairwise([last, *letters])]
    if any(entry.longest is not None for entry in entries):
        for step in steps:  # Or a long run could pass for two.
            step.link()
    nothing = Number.of(host, 0)
    for label, (_, shortest, longest) in enumerate([*entries, (None, 1, None)]):
        if not any(label in row for row in (last, *letters)):
            continue
        starts = [step.starts.get(label, nothing) for step in steps]
        on = [Number.of(host, row.get(label, False)) for row in letters]
        run = _Runs(host, starts, on, served[label] if label < len(entries) else 0)
        run.post_shortest(max(shortest, 1), rule._open_ends, len(history))
        if longest is not None:
            run.post_longest(longest)


def _letters(term: Unknown, sets: list[frozenset[Value]], named: frozenset[Value]) -> Letters:
    """A letter for each entry, and one more for all other values."""
    listed = [term.among(values) for values in sets]
    has_other = not isinstance(term, OneHot) or not named.issuperset(term.truths)
    other = has_other and negated(one_of(listed))
    return OneHot(term.host, dict(enumerate([*listed, other]))).truths


class _Runs:
    """The runs of one letter, of which the history ends with `served` positions."""

    def __init__(self, host: Host, starts: list[Number], on: list[Number], served: int) -> None:
        self._host, self._starts, self._on, self._served = host, starts, on, served

    def post_shortest(self, length: int, open_ends: bool, past: int) -> None:
        starts, served, positions = self._starts, self._served, len(self._on)
        if open_ends and not past:
            starts = [Number.of(self._host, 0), *starts[1:]]
        if open_ends and served == past:
            served = 0
        for on, recent in zip(self._on, self._recent(starts, served, length), strict=True):
            recent.post(operator.le, on)
        if not open_ends:
            for start in starts[max(0, positions - length + 1) :]:
                start.post(operator.le, 0)
            if served and served + positions < length:
                self._host.post_clause([])

    def post_longest(self, length: int) -> None:
        if self._served > length:
            self._host.post_clause([])
        if self._served + len(self._on) > length:
            recents = self._recent(self._starts, self._served, length)
            for on, recent in zip(self._on, recents, strict=True):
                recent.post(operator.ge, on)

    def _recent(self, starts: list[Number], served: int, length: int) -> list[Number]:
        """For each position, the starts on it and on those just before it, `length` in all."""
        stops = range(1, len(starts) + 1)
        sums = window_sums(self._host, starts, [(max(0, stop - length), stop) for stop in stops])
        return [
            each + 1 if served and served + stop <= length else each
            for stop, each in zip(stops, sums, strict=True)
        ]
