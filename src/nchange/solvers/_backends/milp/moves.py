"""The moves of a level, such as an output or a transformer's tap, by big-M.

The rest of a model uses a level as a number. A binary for each of its values would then tighten
nothing, as the LP mixes the lowest with the highest, and would give the solver more to branch on.
"""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from nchange._rules.base import Values
from nchange._rules.change import Change
from nchange._rules.smooth import Smooth
from nchange._rules.variation import Variation
from nchange.solvers._backends.milp.host import MilpHost
from nchange.solvers._backends.milp.linear import Linear, combined, difference
from nchange.solvers._modelling.known import NOISE
from nchange.solvers._modelling.number import Number

LevelRule = Change | Smooth | Variation

_NEVER, _ALWAYS = Linear({}, 0), Linear({}, 1)


@dataclass
class Levels:
    """A rule on a sequence of levels. A pair *moves* if it differs by more than the tolerance."""

    host: MilpHost
    rule: LevelRule
    terms: list[Linear]
    history: Values
    min_step: float | None
    """By how much a move must pass the tolerance. Anything between is forbidden."""

    def __post_init__(self) -> None:
        rule = self.rule
        self.tolerance = rule._tolerance if isinstance(rule, Smooth) else 0
        counted = rule._relation.on_fall_stay_rise if isinstance(rule, Change) else (1, 0, 1)
        self._on_fall, self._on_stay, self._on_rise = counted

    def must_know_moves(self, *, only_capped: bool) -> bool:
        """Whether a solution could gain by claiming a move where there is none."""
        return not isinstance(self.rule, Variation) and (bool(self._on_stay) or not only_capped)

    def amounts(self, *, only_capped: bool) -> list[Number]:
        """What lands on each position. If only capped, an amount may exceed its true value."""
        host = self.host
        host.resolution = min(1, self.min_step or 1)
        levels = [*(Linear({}, float(value)) for value in self.history[-1:]), *self.terms]
        if isinstance(self.rule, Variation):
            amounts = [self._size(a, b, only_capped) for a, b in pairwise(levels)]
        else:
            amounts = [self._is_counted(a, b, only_capped) for a, b in pairwise(levels)]
            for first, last in self._forced_stretches(levels):
                host.post_clause(amounts[first:last])
        return [
            Number(host, [(amount, 1)], 0, [(0, max(0, host.bounds(amount)[1]))])
            for amount in [_NEVER, *amounts][-len(self.terms) :]
        ]

    def _size(self, before: Linear, after: Linear, only_capped: bool) -> Linear:
        before = self._aligned(before, after)
        rises = self._directions(difference(after, before))[1] if self.min_step else None
        if only_capped:
            return self.host.at_least_distance(before, after)
        return self.host.exact_distance(before, after, rises)

    def _is_counted(self, before: Linear, after: Linear, only_capped: bool) -> Linear:
        gap = difference(after, self._aligned(before, after))
        if not self.min_step and not self.must_know_moves(only_capped=only_capped):
            return self._may_move(gap)
        if not self.min_step and isinstance(self.rule, Change) and self._on_fall != self._on_rise:
            one_sided: Linear = self.host.comparison([(gap, -1)], self.rule._relation.test, 0)
            return one_sided
        falls, rises = self._directions(gap)
        on_stay = self._on_stay
        return combined(
            [(falls, self._on_fall - on_stay), (rises, self._on_rise - on_stay)], on_stay
        )

    def _may_move(self, gap: Linear) -> Linear:
        """One binary, without which the level makes no move that counts."""
        host, tolerance = self.host, self.tolerance
        counted = [combined([(gap, k)]) for k in (self._on_rise, -self._on_fall) if k]
        ways = [(move, *host.span(move)) for move in counted]
        if any(least > tolerance for _, least, _ in ways):
            return _ALWAYS
        if all(most <= tolerance for _, _, most in ways):
            return _NEVER
        moves = host.new_binary()
        for move, _, most in ways:
            if most > tolerance:
                host.post_nonnegative(combined([(moves, most - tolerance), (move, -1)], tolerance))
        return moves

    def _directions(self, gap: Linear) -> tuple[Linear, Linear]:
        """Literals for a fall and for a rise, with the convex hull of the three cases."""
        host, tolerance = self.host, self.tolerance
        step = self.min_step or 1
        least_move = tolerance + (step if host.is_real(gap) else math.ceil(step))
        low, high = host.span(gap)
        falls, rises = (
            host.new_binary() if most >= least_move - NOISE else _NEVER for most in (-low, high)
        )
        host.post_nonnegative(combined([(falls, -1), (rises, -1)], 1))
        for sign, most, along, against in (1, high, rises, falls), (-1, -low, falls, rises):
            room = [(along, most - tolerance), (against, -tolerance - least_move)]
            host.post_nonnegative(combined([*room, (gap, -sign)], tolerance))
        return falls, rises

    def _aligned(self, before: Linear, after: Linear) -> Linear:
        """`before`, less any noise by which the pair's bounds would force or forbid a move.

        A history of 100.000001 does not oblige a level of at most 100 to fall.
        """
        edges = self.tolerance, self.tolerance + (self.min_step or 0)
        for end in self.host.span(difference(after, before)):
            for edge in edges:
                if 0 < abs(noise := end - math.copysign(edge, end)) <= NOISE:
                    return Linear(before.weights, before.constant + noise)
        return before

    def _forced_stretches(self, levels: list[Linear]) -> Iterator[tuple[int, int]]:
        """Pairs of levels whose bounds force a counted move somewhere between them."""
        spans = list(map(self.host.span, levels))
        drift = self.tolerance + NOISE
        if self._on_rise:
            yield from _forced_rises(spans, drift)
        if self._on_fall:
            yield from _forced_rises([(-high, -low) for low, high in spans], drift)


def _forced_rises(spans: Sequence[tuple[float, float]], drift: float) -> Iterator[tuple[int, int]]:
    """The shortest stretches over which a level must rise by more than `drift` for each step.

    >>> list(_forced_rises([(0, 1), (0, 2), (0, 9), (5, 9), (0, 9)], 0))
    [(1, 3)]
    """
    ceilings: deque[tuple[float, int]] = deque()  # Of earlier positions, rising.
    for last, (low, high) in enumerate(spans):
        first = None
        while ceilings and ceilings[0][0] < low - drift * last:
            _, first = ceilings.popleft()
        if first is not None:
            yield first, last
        while ceilings and ceilings[-1][0] >= high - drift * last:
            ceilings.pop()
        ceilings.append((high - drift * last, last))
