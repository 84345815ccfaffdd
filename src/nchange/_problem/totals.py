"""A count with large amounts, as states: only the totals that can occur then take room."""

import math

import numpy as np

from nchange._engine import limits
from nchange._engine.arrays import Array, Bits, unpack
from nchange._engine.automata.automaton import NEVER
from nchange._engine.automata.growth import Growth
from nchange._engine.automata.neighbours import Description, Neighbours
from nchange._engine.automata.staged import Moves, Staged, tabulate
from nchange._errors import InputError

MOST_CELLS = 4096
"""Up to this many totals, a cell for each is quick, whether it can occur or not."""


def as_states(rule: Description, domains: Bits, top: int) -> tuple[Staged, Array] | None:
    """An automaton that ends by adding the place of its total among all, and those totals.

    None where a cell for every multiple of the amounts' divisor, up to `top`, takes less.
    """
    if isinstance(rule, Neighbours) or rule.maximum or top <= MOST_CELLS:
        return None
    if (cells := top // Growth.of(rule).divisor) <= MOST_CELLS:
        return None
    # Each of these states has a cell for each total, so they pay only while they are few.
    most_states = limits.SizeLimit(4 * len(rule.final) * math.isqrt(cells), "states")
    values = rule.target.shape[1]

    def step(position: int, states: Array) -> Moves:
        most_states.check(len(states), "the totals")
        target, total = rule.target[states[:, 0]], states[:, 1:] + rule.add[states[:, 0]]
        allowed = (target != NEVER) & (total <= top) & unpack(domains[position], values)
        return np.stack([target, total], axis=2), allowed, np.zeros((*target.shape, 1), np.int32)

    def finish(states: Array) -> Array:
        final = rule.final[states[:, 0]]
        return np.where(final == NEVER, NEVER, states[:, 1] + final)

    runs = ((position, 1) for position in range(len(domains)))
    try:
        staged = tabulate(np.zeros(2, np.int64), runs, step, finish, values=values, what="totals")
    except InputError:
        return None
    totals = np.union1d(staged.final[staged.final != NEVER], 0)
    places = np.where(staged.final == NEVER, NEVER, totals.searchsorted(staged.final))
    return staged._replace(final=places), totals
