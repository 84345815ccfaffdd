"""What each limit on changes costs."""

import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import replace

from nchange._errors import InputError
from nchange._rules.arguments import items, whole_number
from nchange.roster._compile import Terms
from nchange.roster._instance import DaysOff, Instance, Roster
from nchange.roster._plan import USUAL_SECONDS, seed_and_threads, validate_search
from nchange.roster._result import Progress, Result

_POINTS = 6
_CARE = 0.3  # Each limit has this part of a single plan's seconds for ties and for reasons.


def tradeoff(
    instance: Instance,
    limits: Iterable[int] | None = None,
    *,
    max_changes: int | None = None,
    days_off: DaysOff = "carry",
    change_cost: float = 0,
    time_limit: float | None = None,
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
    terms = Terms(max_changes, days_off, change_cost, previous, start, move_cost, from_day)
    validate_search(instance, terms, time_limit)
    time_limit = time_limit or USUAL_SECONDS
    seed, threads = seed_and_threads(seed, threads)
    if limits is not None and max_changes is not None:
        raise InputError("give the limits, or max_changes for a range up to it, but not both")
    from nchange.roster._solver.clock import Clock
    from nchange.roster._solver.conflicts.reasons import tightest_limit
    from nchange.roster._solver.solve import Effort, solve
    from nchange.roster._solver.verdict import judged

    known: list[Roster] = [start] if start else []
    spent = 0.0

    def report_progress(now: Progress) -> None:
        if progress:
            progress(replace(now, seconds=spent + now.seconds))

    def run(limit: int | None, seconds: float) -> Result:
        """Start from the best roster so far that keeps to the limit, if any does."""
        nonlocal spent
        started, limited = time.monotonic(), replace(terms, max_changes=limit)

        def rank(roster: Roster) -> tuple[bool, float]:
            report, _, objective = judged(instance, limited, roster)
            return not report.valid, objective

        effort = Effort(started, seconds, threads, seed, report_progress, _CARE)
        result = solve(instance, limited, effort, min(known, key=rank, default=None))
        known.extend([result.roster] if result.roster else [])
        spent += result.seconds
        return result

    fallback = []
    if limits is None:
        loosest = run(max_changes, time_limit / (_POINTS + 1))
        if loosest.roster is None or loosest.interrupted:
            return [loosest]
        most, started = max(loosest.changes.values()), time.monotonic()
        top = most if max_changes is None else max_changes
        fallback = [replace(loosest, max_changes=top, interrupted=True)]
        try:
            clock = Clock(started + time_limit / 10, threading.Event())
            least = min(most, tightest_limit(instance, terms, clock))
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
