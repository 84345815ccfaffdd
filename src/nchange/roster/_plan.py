"""Planning a roster. The search, and with it Numba and HiGHS, loads on the first call."""

import contextlib
import os
import time
from collections.abc import Callable
from numbers import Real

from nchange._errors import InputError
from nchange._rules.arguments import whole_number
from nchange.roster._arguments import (
    validate_from_day,
    validate_options,
    validate_previous,
    validate_roster,
)
from nchange.roster._compile import Terms
from nchange.roster._instance import DaysOff, Instance, Roster
from nchange.roster._model.faults import quoted
from nchange.roster._model.limits import MAX_WEIGHT
from nchange.roster._result import Progress, Result

USUAL_SECONDS = 60
_DEFAULT_THREADS, _MOST_THREADS = 4, 64


def plan(
    instance: Instance,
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
) -> Result:
    """The best roster found within the time limit, or sooner if one is proved optimal.

    Ctrl-C ends the search, and the best roster so far is returned. The logger `nchange.roster`
    follows the search at level INFO.

    >>> from nchange.roster import Cover, Person, Shift
    >>> cover = [Cover(day, shift, 1) for day, shift in enumerate("ELE")]
    >>> ward = Instance(3, (Shift("E", 480), Shift("L", 480)), (Person("Ada"),), cover=cover)
    >>> result = plan(ward, max_changes=1)
    >>> result.status, result.penalty
    ('optimal', 100)

    Args:
        max_changes: The most changes for anyone. A person's own limit holds as well.
        days_off: Whether the last shift carries over days off ("carry"), is forgotten ("reset"),
            or a day off is a value like any other ("count").
        change_cost: What each change adds to the objective.
        time_limit: In seconds. The one-off compilation of the kernels comes on top. By default
            it is 60, and a search from a `start` ends sooner, once it has stopped gaining.
        seed: Seeds the random choices. Threads and the clock still make runs differ.
        threads: By default one for each core, and at most four.
        previous: The roster that ends the day before day 0.
        start: A roster to improve. Of the best rosters, one that moves few cells is chosen.
        move_cost: What each cell that differs from `start` adds to the objective.
        from_day: The days before this one stay as they are in `start`, whatever they break.
        progress: Called a few times a second, on the caller's thread.
    """
    started = time.monotonic()
    terms = Terms(max_changes, days_off, change_cost, previous, start, move_cost, from_day)
    validate_search(instance, terms, time_limit)
    seed, threads = seed_and_threads(seed, threads)
    from nchange.roster._solver.solve import Effort, solve

    return solve(instance, terms, Effort(started, time_limit, threads, seed, progress))


def validate_search(instance: Instance, terms: Terms, time_limit: object) -> None:
    validate_options(terms.max_changes, terms.days_off, terms.change_cost)
    validate_previous(instance, terms.previous or {})
    validate_from_day(instance, terms.from_day)
    cost: object = terms.move_cost
    if isinstance(cost, bool) or not isinstance(cost, Real) or not 0 <= float(cost) <= MAX_WEIGHT:
        raise InputError(
            f"the cost of a move must be a number from 0 to {MAX_WEIGHT:,}, not {quoted(cost)}"
        )
    if terms.start is not None:
        validate_roster(instance, terms.start)
    elif terms.move_cost or terms.from_day:
        what = "the cost of a move" if terms.move_cost else "keeping the earlier days"
        raise InputError(f"{what} needs a roster to start from")
    if time_limit is not None and not (isinstance(time_limit, Real) and float(time_limit) > 0):
        raise InputError(f"the time limit must be a number of seconds above 0, not {time_limit!r}")


def seed_and_threads(seed: int, threads: int | None) -> tuple[int, int]:
    return abs(whole_number(seed, "the seed", least=None)), _threads(threads)


def _threads(threads: int | None) -> int:
    if threads is not None:
        return min(whole_number(threads, "the number of threads", least=1), _MOST_THREADS)
    cores = os.cpu_count() or 1
    with contextlib.suppress(AttributeError):
        cores = len(os.sched_getaffinity(0))
    return min(cores, _DEFAULT_THREADS)
