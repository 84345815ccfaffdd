"""Which limit a problem cannot meet, in which window, and beside which other rules.

The rules are narrowed by a deletion filter (Chinneck and Dravnieks, 1991), and the windows by
bisection.
"""

import contextlib
import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter

from nchange._engine.arrays import Bits
from nchange._engine.automata.counter import Counter, Window
from nchange._errors import InputError
from nchange._problem.counts import Counts
from nchange._problem.model import Model
from nchange._rules.base import SideRule
from nchange._rules.limit import Limit

Parts = list[tuple[SideRule, Counter]]

_MOST_STEPS = 500_000_000  # A few seconds, over all trials. No error should take longer to word.
_MOST_CELLS = 200_000_000  # Of positions × states × values: the same, for one trial.
_STEPS_FOR_AN_EDGE, _STEPS_FOR_A_WINDOW = 200, 1000  # To build the graph of a trial.


class ConflictFinder:
    """Rules and windows are dropped for as long as the rest still has no solution.

    A trial that is too large counts as one with a solution. So what is named always conflicts,
    though it may be more than is needed.

    Args:
        counts: The counts allowed, or None if the side rules conflict whatever the count.
        stuck_at: The position that no sequence gets past, if that is known.
    """

    def __init__(
        self, model: Model, domains: Bits, counts: Counts | None, stuck_at: int | None = None
    ) -> None:
        self._model, self._domains, self._counts = model, domains, counts
        self._stuck_at, self._steps = stuck_at, 0.0
        self._skipped = 0

    def in_words(self) -> str | None:
        """None unless a `Limit` is to blame. The model must have no solution."""
        if not any(map(_is_limit, self._model.side_rules)):
            return None
        parts = self._fewest_rules()
        blamed = [place for place, (rule, _) in enumerate(parts) if _is_limit(rule)]
        if not blamed:
            return None
        # A limit with windows leads, since a window says where to look.
        place = max(blamed, key=lambda place: len(parts[place][1].windows))
        rule, counter = parts.pop(place)
        reason = f"the side rule {rule!r} cannot be met"
        if isinstance(rule, Limit) and (rule._window or rule._period):
            reason += self._where(rule, counter, parts)
        others = dict.fromkeys(repr(other) for other, _ in parts)
        return f"{reason}, together with {' and '.join(others)}" if others else reason

    def _fails(self, parts: Parts) -> bool:
        model, counts = self._model.keeping(parts), self._counts
        with contextlib.suppress(InputError):
            if self._steps <= _MOST_STEPS and is_quick_to_join(model):
                words = 0 if counts is None else counts.top // model.growth.divisor // 64
                self._steps += _STEPS_FOR_A_WINDOW * sum(len(each.windows) for _, each in parts)
                self._steps += _STEPS_FOR_AN_EDGE * len(model.graph.target)
                to_run = len(self._domains) * model.graph.mean_edges() * (1 + words)
                if self._steps + to_run <= _MOST_STEPS:
                    self._steps += to_run
                    if counts is None:
                        return model.stuck_at(self._domains) is not None
                    return model.filter(self._domains, counts) is None
        self._skipped += 1
        return False

    def _fewest_rules(self) -> Parts:
        parts = self._model.counters
        if self._fails([]):
            return []
        for part in parts if len(parts) > 1 else ():
            if self._fails([part]):
                return [part]
        for part in parts if len(parts) > 2 else ():
            if self._fails(rest := [other for other in parts if other is not part]):
                parts = rest
        return list(parts)

    def _where(self, limit: Limit, counter: Counter, others: Parts) -> str:
        """The first window that cannot be met once those before it are."""

        def fail(windows: Sequence[Window]) -> bool:
            return self._fails([*others, (limit, replace(counter, windows=tuple(windows)))])

        self._skipped = 0
        if fail(()):  # The rule inside forbids every sequence, whatever the bounds.
            return ""
        windows, kind = counter.windows, "window" if limit._window else "block"
        # Most often it is the first to end where the sequences give out, and it fails alone.
        stuck = self._stuck_at or 0
        window = windows[
            min(bisect_right(windows, stuck, key=attrgetter("stop")), len(windows) - 1)
        ]
        if not (fails_alone := fail([window])):
            window = windows[
                bisect_left(range(1, len(windows)), True, key=lambda k: fail(windows[:k]))
            ]
            if self._skipped:
                return f" in all the {kind}s up to position {window.stop - 1}"
            fails_alone = fail([window])
        last = window.stop - 1
        span = f"position {last}" if window.start == last else f"positions {window.start}..{last}"
        past = min((limit._window or 0) - window.stop, len(self._model.setting.history))
        where = f" in the {kind} of {span}" + f" and the last {past} of the history" * (past > 0)
        return where if fails_alone else f"{where}, once the {kind}s before it are"


def is_quick_to_join(model: Model) -> bool:
    """Whether the product of the side rules is worth building for a message.

    Small rules seldom multiply as they could, so only the two largest are asked.
    """
    sizes = sorted(max(stage.target.size for stage in part.stages) for part in model.hard_parts())
    return len(sizes) < 2 or model.setting.positions * math.prod(sizes[-2:]) <= _MOST_CELLS * len(
        model.setting.values
    )


def _is_limit(rule: SideRule) -> bool:
    return isinstance(rule, Limit) and rule._weight is None
