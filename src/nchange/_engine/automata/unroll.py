"""A counter as a staged automaton: with its windows, or only with its amounts.

The result is the layered graph of the regular constraint (Pesant, 2004).
"""

from itertools import pairwise

import numpy as np

from nchange._engine.automata.automaton import NEVER, Automaton, explore
from nchange._engine.automata.counter import Counter, Term
from nchange._engine.automata.growth import Growth
from nchange._engine.automata.layers import layers_of
from nchange._engine.automata.staged import Stage, Staged, product

_MOST_LISTED = 200_000  # Transitions. Past this, it pays to find which totals can occur.


def enforced(counter: Counter, positions: int, what: str) -> Staged:
    """Accepts where the counter holds. With a weight, it counts the units that windows miss by."""
    if not counter.windows and counter.weight is None:
        return accepting(counter, positions)
    if counter.weight is None and (running := _running_total(counter, positions)):
        return Staged.steady(running, positions, counts=False)
    steps, stage_at = layers_of(counter, positions, what)
    counters = int(counter.weight is not None)
    stages = [Stage(target, add[..., None][..., :counters]) for target, add in steps]
    return Staged(stages, stage_at, np.zeros(1, np.int32))


def _running_total(counter: Counter, positions: int) -> Automaton | None:
    """One hard window over the whole sequence needs no stages, if all its totals can be listed."""
    (automaton, lands), *terms = counter.terms
    if terms or lands is not None or [each[:2] for each in counter.windows] != [(0, positions)]:
        return None
    growth = Growth.of(automaton)
    least, most = growth.bounds(counter.windows[0])
    binds, states = most < growth.reach(positions), len(automaton.final)
    top = most if binds else least
    if (top + 1) * automaton.target.size > _MOST_LISTED:
        return None
    so_far = np.arange(top + 1)[:, None]
    total, last = so_far[..., None] + automaton.add, so_far + automaton.final
    allowed = (automaton.target != NEVER) & ((total <= most) | (not binds))
    target = np.where(allowed, np.minimum(total, top) * states + automaton.target, NEVER)
    target = target.reshape((top + 1) * states, -1).astype(np.int32)
    ends = (automaton.final != NEVER) & (least <= last) & ((last <= most) | (not binds))
    return Automaton(target, np.zeros_like(target), np.where(ends, 0, NEVER).ravel())


def accepting(counter: Counter, positions: int) -> Staged:
    """Accepts where the terms do."""
    parts = [Staged.steady(term.automaton, positions, counts=False) for term in counter.terms]
    both = product(parts)
    return both._replace(final=np.minimum(both.final, 0))


def amounts(counter: Counter, positions: int) -> Staged:
    """Accepts where the terms do, and counts what lands on each position."""
    both = product([_landing(term, positions) for term in counter.terms])
    stages = [Stage(target, adds.sum(axis=2, keepdims=True)) for target, adds in both.stages]
    return both._replace(stages=stages)


def _landing(term: Term, positions: int) -> Staged:
    """The stages are for a position on which nothing lands, one on which it does, and the last."""
    target, add, final = term.automaton.target, term.automaton.add, term.automaton.final
    stage_at = np.ones(positions, int) if term.lands is None else term.lands.astype(int)
    stage_at[-1] *= 2
    adds = 0 * add, add, add + np.maximum(final[target], 0)
    stages = [Stage(target, each[..., None]) for each in adds]
    return Staged(stages, stage_at, np.minimum(final, 0))


def forbids(counter: Counter) -> bool:
    """Whether a term may reject a sequence."""
    automata = (term.automaton for term in counter.terms)
    return any(NEVER in automaton.target or NEVER in automaton.final for automaton in automata)


def overlaps(counter: Counter) -> bool:
    return any(first.stop > second.start for first, second in pairwise(counter.windows))


def summed(automaton: Automaton, positions: int) -> Automaton:
    """The same count as a sum: where it is a maximum, each step adds what it raises that by."""
    if not automaton.maximum:
        return automaton
    target, add, final = (
        array.tolist() for array in (automaton.target, automaton.add, automaton.final)
    )

    def step(state: tuple[int, int], value: int) -> tuple[tuple[int, int], int] | None:
        own, peak = state
        raised = max(peak, add[own][value])
        return (
            None if target[own][value] == NEVER else ((target[own][value], raised), raised - peak)
        )

    values, what = automaton.target.shape[1], "the longest run so far"
    return explore((0, 0), step, lambda s: final[s[0]], values=values, depth=positions, what=what)
