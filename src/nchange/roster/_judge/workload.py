"""Each person's totals for the period, beside the limits that the rules put on them."""

from collections.abc import Iterable, Sequence
from functools import partial

from nchange.roster._constraints.base import Clause
from nchange.roster._constraints.changes import Changes
from nchange.roster._constraints.count import CountRule
from nchange.roster._constraints.hours import Hours
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.rota import Rota
from nchange.roster._constraints.shifts import Shifts
from nchange.roster._constraints.shorthand import OwnWeekends
from nchange.roster._constraints.weekends import Weekends
from nchange.roster._judge.report import Tally, Workload
from nchange.roster._model.lists import ShiftList


def workloads(rota: Rota, clauses: Iterable[Clause]) -> dict[str, Workload]:
    totals: dict[str, list[CountRule]] = {name: [] for name in rota.line}
    for rule in clauses:
        if isinstance(rule, CountRule) and not (rule.per or rule._has_days):
            for person in rota.ward.people(rule.who):
                totals[person.id].append(rule)
    return {
        name: rota.recall(rota.line[name], tuple(rules), partial(_workload, rules=rules))
        for name, rules in totals.items()
    }


def _workload(line: Line, rules: Sequence[CountRule]) -> Workload:
    ward, person = line.ward, line.person
    by_shifts: dict[frozenset[str | None], list[CountRule]] = {}
    for rule in rules:
        if isinstance(rule, Hours) and rule.shifts and person.leave:
            continue  # It does not count the leave that is in the total.
        by_shifts.setdefault(ward.listed(rule.shifts), []).append(rule)

    def tally(amount: int, kind: type[CountRule], shifts: ShiftList = ()) -> Tally:
        fitting = [r for r in by_shifts.get(ward.listed(shifts), ()) if isinstance(r, kind)]
        found = _beside_limits(amount, fitting)
        return found if line.knows(range(ward.days)) else found._replace(at_least=None)

    leave = int(sum(line.leave().values()))
    weekends = Weekends() if person.max_weekends is None else OwnWeekends()
    worked = [line.shift(day) for day in line.days]
    return Workload(
        minutes=tally(Hours()._total(line) + leave, Hours),
        leave_minutes=leave,
        shifts={shift.id: tally(worked.count(shift.id), Shifts, shift.id) for shift in ward.shifts},
        weekends=tally(weekends._total(line), Weekends),
        changes=tally(Changes()._total(line), Changes),
    )


def _beside_limits(amount: int, rules: Sequence[CountRule]) -> Tally:
    """The tightest limit on each side. A hard one goes before any that has a weight."""
    floors = [(rule.weight is None, rule._least) for rule in rules if rule._least]
    ceilings = [(rule.weight is not None, rule._most) for rule in rules if rule._most is not None]
    return Tally(amount, max(floors)[1] if floors else None, min(ceilings)[1] if ceilings else None)
