"""Presolve: counters restated to take fewer states or resources, with the same paths and costs."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

from nchange._engine.automata.automaton import NEVER, Automaton
from nchange._engine.automata.counter import Counter, Term, Window
from nchange._engine.rcsp.rolling import in_states


def simplified(counters: Sequence[Counter], positions: int, few_states: int) -> list[Counter]:
    """Each counter keeps its place. One that is merged into another is left with no windows."""
    own = (_forbidding(_without_implied(counter), positions) for counter in _merged(counters))
    return [_rolled(counter, positions, few_states) for counter in own]


def _merged(counters: Sequence[Counter]) -> list[Counter]:
    """Hard bounds on the same sum, such as a least and a most, need only one total."""
    merged, firsts = list(counters), dict[Hashable, int]()
    for index, counter in enumerate(counters):
        terms = tuple((a, None if lands is None else lands.tobytes()) for a, lands in counter.terms)
        spans = tuple(window[:2] for window in counter.windows)
        if counter.weight is None and (first := firsts.setdefault((terms, spans), index)) != index:
            windows = tuple(map(_both, merged[first].windows, counter.windows))
            merged[first], merged[index] = replace(counter, windows=windows), Counter(counter.terms)
    return merged


def _both(one: Window, other: Window) -> Window:
    mosts = [most for most in (one.most, other.most) if most is not None]
    return one._replace(least=max(one.least, other.least), most=min(mosts, default=None))


def _without_implied(counter: Counter) -> Counter:
    """A hard most says nothing new if the next window holds this one and allows no more."""

    def is_implied(window: Window, later: Window) -> bool:
        is_inside = later.start <= window.start and window.stop <= later.stop
        return is_inside and window.least <= 0 and _both(window, later).most == later.most

    pairs = pairwise(counter.windows if counter.weight is None else ())
    implied = {window for window, later in pairs if window != later and is_implied(window, later)}
    windows = tuple(window for window in counter.windows if window not in implied)
    return replace(counter, windows=windows) if implied else counter


def _forbidding(counter: Counter, positions: int) -> Counter:
    """Where nothing may ever be counted, the arcs that would count go before the product."""
    is_everywhere = all(lands is None for _, lands in counter.terms)
    if counter.weight is None and is_everywhere and counter.windows == ((0, positions, 0, 0),):
        return Counter(tuple(Term(_adding_nothing(term.automaton)) for term in counter.terms))
    return counter


@lru_cache(1024)
def _adding_nothing(automaton: Automaton) -> Automaton:
    target, final = automaton.target.copy(), automaton.final.copy()
    target[automaton.add > 0], final[final > 0] = NEVER, NEVER
    return replace(automaton, target=target, final=final).minimised()


def _rolled(counter: Counter, positions: int, few_states: int) -> Counter:
    overlap = len(counter.windows) > 1 and counter.windows[1].start < counter.windows[0].stop
    rolled = in_states(counter, positions) if overlap else None
    return rolled if rolled and len(rolled.terms[0].automaton.final) <= few_states else counter
