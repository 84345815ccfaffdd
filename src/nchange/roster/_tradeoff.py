"""What each limit on changes costs."""

import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from nchange._errors import InputError
from nchange._rules.arguments import items, whole_number
from nchange.roster._check import check
from nchange.roster._model import DaysOff, Instance, Roster
from nchange.roster._plan import plan, validate_search
from nchange.roster._result import Progress, Result

_POINTS = 6


def tradeoff(
    instance: Instance,
    limits: Iterable[int] | None = None,
    *,
    max_changes: int | None = None,
    days_off: DaysOff = "carry",
    change_cost: float = 0,
    time_limit: float = 60,
    seed: int = 0,
    threads: int | None = None,
    previous: Roster | None = None,
    start: Roster | None = None,
    move_cost: float = 0,
    from_day: int = 0,
    progress: Callable[[Progress], None] | None = None,
) -> list[Result]:
    """A result for each limit, tightest first. A looser limit never has a worse roster.

    With no `limits`, up to six are spread from the tightest that everyone can meet to
    `max_changes`, or else to the most that anyone has in a roster planned with no limit.
    They share `time_limit`, and Ctrl-C gives the results so far. The rest is as in `plan`.
    """
    validate_search(instance, max_changes, days_off, change_cost, time_limit, previous, start)
    if limits is not None and max_changes is not None:
        raise InputError("give the limits, or max_changes for a range up to it, but not both")
    rules: dict[str, Any] = {"days_off": days_off, "change_cost": change_cost, "previous": previous}
    known: list[Roster] = [start] if start else []
    spent = 0.0

    def report(now: Progress) -> None:
        if progress:
            progress(replace(now, seconds=spent + now.seconds))

    def run(limit: int | None, seconds: float) -> Result:
        """Start from the best roster so far that keeps to the limit, if any does."""
        nonlocal spent

        def rank(roster: Roster) -> tuple[bool, float]:
            judged = check(instance, roster, max_changes=limit, **rules)
            return not judged.valid, judged.objective

        search: dict[str, Any] = {"seed": seed, "threads": threads, "progress": report}
        best = min(known, key=rank, default=None)
        result = plan(
            instance, max_changes=limit, time_limit=seconds, start=best, **search, **rules
        )
        known.extend([result.roster] if result.roster else [])
        spent += result.seconds
        return result

    fallback = []
    if limits is None:
        loosest = run(max_changes, time_limit / (_POINTS + 1))
        if loosest.roster is None or loosest.interrupted:
            return [loosest]
        from nchange.roster._search.search import tightest_limit

        most, started = max(loosest.changes.values()), time.monotonic()
        top = most if max_changes is None else max_changes
        fallback = [replace(loosest, max_changes=top, interrupted=True)]
        try:
            least = min(most, tightest_limit(instance, days_off, previous, time_limit / 10))
        except KeyboardInterrupt:
            return fallback
        spent += time.monotonic() - started
        limits = [*_spread(least, most)[: _POINTS - 1], top]

    wanted = sorted({whole_number(limit, "a limit") for limit in items(limits, "the limits")})
    if not wanted:
        raise InputError("the trade-off needs at least one limit")
    results = []
    for index, limit in enumerate(wanted):
        results.append(
            run(limit, max(time_limit - spent, time_limit / 100) / (len(wanted) - index))
        )
        if results[-1].interrupted:
            return results + (fallback if limit < wanted[-1] else [])
    return results


def _spread(least: int, most: int) -> list[int]:
    """Closer together at the tight end, where a step in the limit costs the most.

    >>> _spread(0, 3), _spread(2, 32)
    ([0, 1, 2, 3], [2, 3, 7, 13, 21, 32])
    """
    last = _POINTS - 1
    offsets = (max(k, round((most - least) * (k / last) ** 2)) for k in range(_POINTS))
    return sorted({min(least + offset, most) for offset in offsets})
