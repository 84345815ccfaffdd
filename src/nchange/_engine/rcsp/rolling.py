"""A rolling window as an automaton whose state is the last few amounts.

This is the regular form of a sequence constraint (van Hoeve, Pesant, Rousseau and Sabharwal, 2006).
A short window is cheaper so than as resources, of which it would need one for each of its
positions.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from nchange._engine.automata.automaton import NEVER, Automaton, explore, number_rows
from nchange._engine.automata.counter import Counter, Term
from nchange._errors import InputError

_MOST_EXPLORED = 3000  # States before minimising; so many take some hundredths of a second.
_State = tuple[int, tuple[int, ...]]


def in_states(counter: Counter, positions: int) -> Counter | None:
    """The same counter with windows of one position, on which the window's whole sum lands.

    None unless its windows roll and the states are few enough to list.
    """
    windows = counter.windows
    width = max((window.stop - window.start for window in windows), default=0)
    rolls = all(window.start == max(0, window.stop - width) for window in windows)
    if not rolls or len(counter.terms) > 1 or counter.terms[0].lands is not None:
        return None
    mosts = [window.most for window in windows if window.most is not None]
    bounded = {window.stop for window in windows if window.most is not None}
    is_capped = counter.weight is None and bounded >= {*range(width, positions + 1)}
    automaton = _sums(
        counter.terms[0].automaton,
        width,
        positions,
        (max((window.least for window in windows), default=0), min(mosts, default=None)),
        max(mosts) if is_capped else None,
    )
    ends = tuple(window._replace(start=window.stop - 1) for window in windows)
    return replace(counter, terms=(Term(automaton),), windows=ends) if automaton else None


@lru_cache(256)
def _sums(
    term: Automaton, width: int, positions: int, safe: tuple[int, int | None], cap: int | None
) -> Automaton | None:
    """Adds the sum of the last `width` amounts, and forbids one over `cap`.

    Sums within `safe` miss no window, so they are not told apart.
    """
    if (term.final > 0).any():
        return None
    kind, distinct = number_rows(np.vstack([term.target, term.add]).T)  # Most values act alike.
    term = term.reading(distinct.tolist())
    target, add, (low, high) = term.target.tolist(), term.add.tolist(), safe
    seen: set[_State] = set()

    def step(state: _State, value: int) -> tuple[_State, int] | None:
        seen.add(state)
        if len(seen) > _MOST_EXPLORED:
            raise InputError("too many states")
        inner, recent = state
        recent = (*recent, add[inner][value])
        total = sum(recent)
        if target[inner][value] == NEVER or (cap is not None and total > cap):
            return None
        is_safe = low <= total and (high is None or total <= high)
        return (target[inner][value], recent[1:]), low if is_safe else total

    try:
        sums = explore(
            (0, (0,) * (width - 1)),
            step,
            lambda state: term.final[state[0]],
            values=term.target.shape[1],
            depth=positions,
            what="a window",
        )
    except InputError:
        return None
    return sums.minimised().reading(kind.tolist())
