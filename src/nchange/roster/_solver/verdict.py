"""From what a search found to its result. No roster is given out that the judge has not passed."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from nchange._engine.arrays import Array
from nchange.roster._compile import Terms, decode, encode
from nchange.roster._constraints.words import counted
from nchange.roster._instance import Instance, Roster
from nchange.roster._judge.check import check
from nchange.roster._judge.report import Report
from nchange.roster._model.parts import TimeRange
from nchange.roster._program import Program
from nchange.roster._result import Conflict, Move, Result, Status
from nchange.roster._solver.conflicts.between_people import listed
from nchange.roster._solver.conflicts.reasons import no_schedule
from nchange.roster._solver.tiebreak.criteria import uncovered

_FEW_MOVES = 3  # A roster gets a notice only if it halves the moves, and saves so many more.


def judged(
    instance: Instance, terms: Terms, roster: Roster
) -> tuple[Report, tuple[Move, ...], float]:
    """The judge's report, the moves, and the objective with their cost."""
    report = check(
        instance,
        roster,
        max_changes=terms.max_changes,
        days_off=terms.days_off,
        change_cost=terms.change_cost,
        previous=terms.previous,
        from_day=terms.from_day,
    )
    moves = tuple(
        Move(person.id, day, before, after)
        for person in (instance.staff if terms.start else ())
        for day, (before, after) in enumerate(
            zip((terms.start or {})[person.id], roster[person.id], strict=True)
        )
        if before != after
    )
    return report, moves, report.objective + terms.move_cost * len(moves)


def with_roster(
    instance: Instance,
    terms: Terms,
    program: Program,
    schedules: Array,
    is_proved: bool,
    bound: float | None,
) -> Result:
    roster = decode(instance, terms, schedules)
    report, moves, objective = judged(instance, terms, roster)
    if not report.valid:
        raise RuntimeError(f"the search broke a rule: {report.broken[0].message}")
    return Result(
        status="optimal" if is_proved else "feasible",
        roster=roster,
        penalty=report.penalty,
        objective=objective,
        bound=objective if is_proved else bound,
        changes=report.changes,
        max_changes=terms.max_changes,
        reasons={},
        seconds=0,
        interrupted=False,
        moved=moves,
        already_broken=report.already_broken,
        notices=tuple(_notices(instance, program, schedules)),
    )


def with_calmer(
    result: Result, instance: Instance, terms: Terms, others: Sequence[Array]
) -> Result:
    """Where moves are free, a small gain can cost many of them.

    So add a notice if one of the `others` is valid and moves far fewer cells.
    """
    if terms.start is None or terms.move_cost:
        return result
    start = encode(instance, terms, terms.start)
    for schedules in others:
        if 0 < (schedules != start).sum() <= len(result.moved) / 2 - _FEW_MOVES:
            report, moves, _ = judged(instance, terms, decode(instance, terms, schedules))
            if report.valid:
                notice = (
                    f"{counted(len(moves), 'moved cell')} would do, at a penalty of "
                    f"{report.penalty}. To prefer that, give each move a cost (--move-cost)"
                )
                return replace(result, notices=(*result.notices, notice))
    return result


def with_conflicts(terms: Terms, conflicts: Sequence[Conflict]) -> Result:
    reasons = {each.person: _reason(each) for each in conflicts if each.person is not None}
    return _without_roster("infeasible", terms, reasons, None, tuple(conflicts))


def with_nothing(terms: Terms, unplaced: Sequence[str], bound: float | None) -> Result:
    reasons = {name: f"no row was found for {name} in the time allowed" for name in unplaced}
    return _without_roster("unknown", terms, reasons, bound, ())


def _without_roster(
    status: Status,
    terms: Terms,
    reasons: dict[str, str],
    bound: float | None,
    conflicts: tuple[Conflict, ...],
) -> Result:
    return Result(
        status=status,
        roster=None,
        penalty=None,
        objective=None,
        bound=bound,
        changes={},
        max_changes=terms.max_changes,
        reasons=reasons,
        seconds=0,
        interrupted=False,
        conflicts=conflicts,
    )


def _reason(conflict: Conflict) -> str:
    """The conflict in one line. Where the limit on changes is to blame, the message says all."""
    if not conflict.causes or conflict.message != no_schedule(conflict.person or ""):
        return conflict.message
    return f"{conflict.message}: {'; '.join(map(str, conflict.causes))}"


def _notices(instance: Instance, program: Program, schedules: Array) -> Iterator[str]:
    """Tell of anyone who is given a shift that the cover does not mention on that day."""
    kept = instance.days - schedules.shape[1]
    counts_nobody = np.asarray(uncovered(program).all(axis=0))
    has_cover = {
        (kept + day, program.values[value].shift)
        for day, value in np.argwhere(~counts_nobody).tolist()
    }
    for cover in instance.cover:  # Cover that asks for nobody is left out of the program.
        if not isinstance(cover.shift, TimeRange):
            has_cover.update((cover.day, shift) for shift in instance.listed(cover.shift))
    names = defaultdict[tuple[int, str | None], list[str]](list)
    for day, person in np.argwhere(
        counts_nobody[np.arange(schedules.shape[1]), schedules].T
    ).tolist():
        if (cell := (kept + day, program.values[schedules[person, day]].shift)) not in has_cover:
            names[cell].append(instance.staff[person].id)
    if names:
        shifts = [
            f"{shift} on {instance.day_name(day)} ({listed(who)})"
            for (day, shift), who in names.items()
        ]
        yield (
            f"people are rostered where Cover has no row: {listed(shifts)}. "
            "To keep a shift empty, give it a Max of 0"
        )
