"""A program's rules as the engine's domains and counters, on the indices of its values."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from nchange._engine.arrays import Mask
from nchange._engine.automata.automaton import Automaton
from nchange._engine.automata.counter import Counter, Term
from nchange._errors import InputError
from nchange._rules.base import CountingRule, Setting, Values
from nchange.roster._constraints.draft import too_large
from nchange.roster._program import Assignment, Count, CountLimit, Label, Program, RowRule, shift_of

_REMEMBERED = 4096  # People share most of their rules, and so do the limits of a trade-off.


def domains_of(program: Program) -> Mask:
    """By person, day and value."""
    allowed = np.ones(program.costs.shape, bool)
    for person, days, values, _ in program.restrictions:
        barred = np.ones(len(program.values), bool)
        barred[list(values)] = False
        allowed[person, np.fromiter(days, int)[:, None], barred] = False
    return allowed


def counters_on(program: Program, person: int) -> list[Counter]:
    days = program.costs.shape[1]
    return [c for rule in program.rules[person] for c in counters_of(rule, program.values, days)]


def tallies_on(program: Program, person: int) -> tuple[tuple[Term, ...], ...]:
    """For each fair share, what counts the person's part of it; nothing if they have none."""
    days = program.costs.shape[1]
    return tuple(
        terms_of(shares.counts[shares.people.index(person)], program.values, days)
        if person in shares.people
        else ()
        for shares in program.shares
    )


@lru_cache(_REMEMBERED)
def counters_of(rule: RowRule, values: tuple[Assignment, ...], days: int) -> list[Counter]:
    """Raises InputError, naming the rule, if it has too many states."""
    try:
        if isinstance(rule, CountLimit):
            terms = terms_of(rule.count, values, days)
            return [Counter(terms, rule.windows, rule.weight, rule.unit)]
        setting, columns = _reading(values, days, rule.history, shift_of)
        counters = rule.rule._counters(setting)
    except InputError as error:
        raise too_large(rule.source, str(error)) from None
    return [
        replace(counter, terms=tuple(Term(a.reading(columns), lands) for a, lands in counter.terms))
        for counter in counters
    ]


@lru_cache(_REMEMBERED)
def terms_of(count: Count, values: tuple[Assignment, ...], days: int) -> tuple[Term, ...]:
    return tuple(
        Term(
            _automaton(rule, values, days, count.history, count.label),
            None if lands is None else np.isin(np.arange(days), list(lands)),
        )
        for rule, lands in count.terms
    )


@lru_cache(_REMEMBERED)
def _automaton(
    rule: CountingRule, values: tuple[Assignment, ...], days: int, history: Values, label: Label
) -> Automaton:
    setting, columns = _reading(values, days, history, label)
    return rule._describe(setting).automaton().minimised().reading(columns)


def _reading(
    values: tuple[Assignment, ...], days: int, history: Values, label: Label
) -> tuple[Setting, list[int]]:
    """A setting of the values' labels, such as their shifts, and each value's index in it."""
    labels = [label(value) for value in values]
    distinct = sorted({*labels, *history}, key=lambda each: (each is not None, each))
    setting = Setting(distinct, days, history)
    return setting, [setting.index[each] for each in labels]
