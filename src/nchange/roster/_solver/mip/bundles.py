"""Automata that share one flow. Their product has a tighter LP, and is often no larger."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER, Automaton
from nchange._engine.automata.counter import Counter

_GROWTH = 3.0  # A product may have so many times the arcs of its two parts together.
_MOST_STEPS = 20_000  # Pairs of states × values, in a product that is worth a try.
_REMEMBERED = 1024  # People share most of their automata.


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
        """It needs no flow."""
        return len(self.target) == 1 and not self.final.any()

    @property
    def arcs(self) -> int:
        """No day has more columns than this."""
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


@lru_cache(_REMEMBERED)
def bundles_of(automata: tuple[Automaton, ...]) -> list[Bundle]:
    """Each joins the first bundle that has room. Those that only forbid come first."""
    bundles: list[Bundle] = []
    for new in sorted(map(_alone, automata), key=lambda bundle: _counts(bundle)):
        for at, old in enumerate(bundles):
            steps = len(old.target) * len(new.target) * len(new.class_of)
            if old.arcs and new.arcs and steps <= _MOST_STEPS:
                both = _product(old, new)
                if both.arcs <= _GROWTH * (old.arcs + new.arcs):
                    bundles[at] = both
                    break
        else:
            bundles.append(new)
    return bundles


def _counts(bundle: Bundle) -> bool:
    return bool(bundle.add.any() or (bundle.final > 0).any())


@lru_cache(_REMEMBERED)
def _alone(automaton: Automaton) -> Bundle:
    return _reduced((automaton,), automaton.target, automaton.add[None], automaton.final[None])


def _product(a: Bundle, b: Bundle) -> Bundle:
    ours, theirs = np.divmod(np.arange(len(a.target) * len(b.target)), len(b.target))
    first, second = a.target[ours][:, a.class_of], b.target[theirs][:, b.class_of]
    target = np.where((first == NEVER) | (second == NEVER), NEVER, first * len(b.target) + second)
    add = np.vstack([a.add[:, ours][..., a.class_of], b.add[:, theirs][..., b.class_of]])
    final = np.vstack([a.final[:, ours], b.final[:, theirs]])
    return _reduced(a.members + b.members, target, add, final)


def _reduced(members: Sequence[Automaton], target: Array, add: Array, final: Array) -> Bundle:
    """Only the states that can be reached, and no two states or values that are alike."""
    reached = fresh = np.zeros(1, int)
    while len(fresh := np.setdiff1d(target[fresh], [NEVER, *reached])):
        reached = np.union1d(reached, fresh)
    target = np.where(target[reached] == NEVER, NEVER, reached.searchsorted(target[reached]))
    # Each distinct list of amounts gets a number, so that one automaton can stand for them all.
    add = (add[:, reached] * (target != NEVER)).reshape(len(add), -1)
    adds, add_number = np.unique(add, axis=1, return_inverse=True)
    finals, final_number = np.unique(final[:, reached], axis=1, return_inverse=True)
    least = Automaton(target, add_number.reshape(target.shape), final_number.ravel()).minimised()
    steps = np.vstack([least.target, least.add])
    _, values, class_of = np.unique(steps, axis=1, return_index=True, return_inverse=True)
    target, add = least.target[:, values], adds[:, least.add[:, values]]
    return Bundle(tuple(members), class_of.ravel(), target, add, finals[:, least.final])
