"""Products of automata, so that several rules share one flow in the MIP.

The flow of a product has a tighter LP than the flows of its parts, and is often no larger.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.automaton import NEVER, Automaton
from nchange._engine.automata.counter import Counter
from nchange.roster._solver.params import DEFAULTS, SolveParams

_REMEMBERED = 1024  # Entries in each cache. People share most of their automata.


@dataclass(frozen=True)
class BundleParams:
    growth: float = 3
    """A product may have so many times the arcs of its two parts: the tighter LP is worth that."""
    most_steps: int = 20_000
    """Pairs of states × values. A larger product takes long to build, and is seldom kept."""


class Bundle(NamedTuple):
    """Automata run side by side, on the classes of values that they tell apart.

    Attributes:
        target: By state and class.
        add, final: By member, and then as in an automaton.
    """

    members: tuple[Automaton, ...]
    class_of: Array
    target: Array
    add: Array
    final: Array

    @property
    def is_plain_sum(self) -> bool:
        """What it adds depends on each day's value alone, so it needs no flow."""
        return len(self.target) == 1 and not self.final.any()

    @property
    def arcs(self) -> int:
        """The most columns that its flow takes on one day."""
        return 0 if self.is_plain_sum else int((self.target != NEVER).sum())


def tightened(counter: Counter, days: int) -> Counter:
    """Where nothing may ever be counted, the steps that count are forbidden instead."""
    is_ban = counter.weight is None and counter.windows == ((0, days, 0, 0),)
    if not is_ban or any(lands is not None for _, lands in counter.terms):
        return counter
    return Counter(tuple(t._replace(automaton=_adding_nothing(t.automaton)) for t in counter.terms))


@lru_cache(_REMEMBERED)
def _adding_nothing(automaton: Automaton) -> Automaton:
    target, final = automaton.target, automaton.final
    return replace(
        automaton,
        target=np.where(automaton.add == 0, target, NEVER),
        final=np.where(final == 0, final, NEVER),
    )


def bundles_of(
    automata: tuple[Automaton, ...], params: SolveParams = DEFAULTS, *, closed: bool = False
) -> list[Bundle]:
    """Each automaton joins the first bundle that has room. Those that only forbid come first.

    `closed` is for walks round a circle, which have no first state.
    """
    return _bundles(automata, params[BundleParams], closed)


@lru_cache(_REMEMBERED)
def _bundles(automata: tuple[Automaton, ...], params: BundleParams, closed: bool) -> list[Bundle]:
    bundles: list[Bundle] = []
    for new in sorted((_alone(automaton, closed) for automaton in automata), key=_counts):
        for at, old in enumerate(bundles):
            steps = len(old.target) * len(new.target) * len(new.class_of)
            if old.arcs and new.arcs and steps <= params.most_steps:
                both = _product(old, new, closed)
                if both.arcs <= params.growth * (old.arcs + new.arcs):
                    bundles[at] = both
                    break
        else:
            bundles.append(new)
    return bundles


def _counts(bundle: Bundle) -> bool:
    return bool(bundle.add.any() or (bundle.final > 0).any())


@lru_cache(_REMEMBERED)
def _alone(automaton: Automaton, closed: bool) -> Bundle:
    add, final = automaton.add[None], automaton.final[None]
    return _reduced((automaton,), automaton.target, add, final, closed)


def _product(a: Bundle, b: Bundle, closed: bool) -> Bundle:
    ours, theirs = np.divmod(np.arange(len(a.target) * len(b.target)), len(b.target))
    first, second = a.target[ours][:, a.class_of], b.target[theirs][:, b.class_of]
    target = np.where((first == NEVER) | (second == NEVER), NEVER, first * len(b.target) + second)
    add = np.vstack([a.add[:, ours][..., a.class_of], b.add[:, theirs][..., b.class_of]])
    final = np.vstack([a.final[:, ours], b.final[:, theirs]])
    return _reduced(a.members + b.members, target, add, final, closed)


def _reduced(
    members: Sequence[Automaton], target: Array, add: Array, final: Array, closed: bool
) -> Bundle:
    """Only the states that a walk can visit, and no two states or values that are alike."""
    reached = recurrent(target) if closed else _reachable(target)
    reached[0] |= not reached.any()  # Even an automaton that accepts nothing needs a state.
    target = restricted(target, reached)
    # Each distinct list of amounts gets a number, so that one automaton can stand for them all.
    add = (add[:, reached] * (target != NEVER)).reshape(len(add), -1)
    adds, add_number = np.unique(add, axis=1, return_inverse=True)
    finals, final_number = np.unique(final[:, reached], axis=1, return_inverse=True)
    least = Automaton(target, add_number.reshape(target.shape), final_number.ravel()).minimised()
    steps = np.vstack([least.target, least.add])
    _, values, class_of = np.unique(steps, axis=1, return_index=True, return_inverse=True)
    target, add = least.target[:, values], adds[:, least.add[:, values]]
    return Bundle(tuple(members), class_of.ravel(), target, add, finals[:, least.final])


def _reachable(target: Array) -> Mask:
    reached = fresh = np.zeros(1, int)
    while len(fresh := np.setdiff1d(target[fresh], [NEVER, *reached])):
        reached = np.union1d(reached, fresh)
    return np.isin(np.arange(len(target)), reached)


def recurrent(target: Array) -> Mask:
    """The states that lie on a walk with no beginning and no end."""
    kept = np.ones(len(target), bool)
    while True:
        is_arc = (target != NEVER) & kept[:, None] & kept[target]
        fewer: Mask = is_arc.any(axis=1) & (np.bincount(target[is_arc], minlength=len(kept)) > 0)
        if (fewer == kept).all():
            return kept
        kept = fewer


def restricted(target: Array, kept: Mask) -> Array:
    """The transitions among the kept states, which are numbered afresh."""
    number = np.where(kept, kept.cumsum() - 1, NEVER)
    return np.where(target[kept] == NEVER, NEVER, number[target[kept]])
