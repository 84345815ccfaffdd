"""The changes that the domains force, as running totals that must rise across them.

A sum alone learns nothing from a limit until the search has used it up.
"""

import operator
from itertools import pairwise

import numpy as np

from nchange._engine.automata.automaton import NEVER
from nchange.solvers._modelling.counting import Counting
from nchange.solvers._modelling.number import Number, sum_of

_MOST_STEPS = 20_000_000  # About a second.

Stretches = list[tuple[int, int]]
"""Pairs of positions: something lands after the first, and no later than the second."""


def forced_stretches(counting: Counting) -> Stretches:
    """The shortest stretches in which the count must grow, in order.

    A sweep keeps, for each state, the earliest position since which nothing need have been added.
    """
    positions, size = counting.sequence.positions, counting.sequence.most_values
    if not counting.is_quick_to_filter or positions * size**2 > _MOST_STEPS:
        return []
    automaton = counting.description.automaton()
    if automaton.maximum or positions * automaton.target.size > _MOST_STEPS:
        return []
    source, value = np.nonzero(automaton.target != NEVER)
    target, adds = automaton.target[source, value].astype(np.intp), automaton.add[source, value] > 0
    out_of_reach = np.full(len(automaton.final), positions)
    since = out_of_reach.copy()
    since[0] = earliest = 0
    stretches = []
    for position, allowed in enumerate(counting.allowed):
        starts = np.maximum(since[source], np.where(allowed[value], adds * position, positions))
        np.minimum.at(since := out_of_reach.copy(), target, starts)
        if (least := int(since.min())) == positions:
            return []
        if least > earliest:
            earliest = least
            stretches.append((earliest - 1, position))
    return stretches


def disjoint(stretches: Stretches) -> Stretches:
    """The most of them that do not overlap. No count is below their number."""
    found: Stretches = []
    for first, last in stretches:
        if first >= (found[-1][1] if found else 0):
            found.append((first, last))
    return found


def post_forced_total(
    counting: Counting, amounts: list[Number], stretches: Stretches, count: Number
) -> None:
    """Tie the count to the amounts, not knowing whether a bound on it will be tight.

    A solver that learns clauses pays for running totals even under a loose bound. It gets a cheaper
    form: blocks that each hold a forced change, and so count at least 1.
    """
    host = counting.host
    if not host.learns_clauses():
        post_running_totals(counting, amounts, stretches, count)
        return
    ends = [0, *(last + 1 for _, last in disjoint(stretches))]
    blocks = []
    for start, stop in pairwise(ends):
        total = sum_of(host, amounts[start:stop])
        blocks.append(Number.new(host, [(1, total.high)]))
        blocks[-1].post(operator.eq, total)
    count.post(operator.eq, sum_of(host, [counting.rule._base, *blocks, *amounts[ends[-1] :]]))


def post_running_totals(
    counting: Counting, amounts: list[Number], stretches: Stretches, count: Number
) -> None:
    """Tie the count to the amounts so that a bound on the whole reaches every position."""
    host, end = counting.host, len(amounts) - 1
    so_far: dict[int, Number] = {}
    total, done = Number.of(host, counting.rule._base), 0
    first_of = {last: first for first, last in stretches}
    for position in sorted({*first_of, *first_of.values(), end}):
        total = sum_of(host, [total, *amounts[done : position + 1]])
        before = so_far[first_of[position]] if position in first_of else None
        least = total.low if before is None else max(total.low, before.low + 1)
        here = count if position == end else Number.new(host, [(least, max(least, total.high))])
        here.post(operator.eq, total)
        if before is not None:
            here.post(operator.gt, before)
        total, so_far[position], done = here, here, position + 1
