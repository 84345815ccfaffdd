"""The judge: each rule read straight off the roster, with no automaton and no search."""

from collections.abc import Iterable

from nchange.roster._arguments import (
    validate_from_day,
    validate_options,
    validate_previous,
    validate_roster,
)
from nchange.roster._constraints.base import Finding
from nchange.roster._constraints.changes import Changes, change_days
from nchange.roster._constraints.clauses import clauses
from nchange.roster._constraints.cover import CoverNeeds
from nchange.roster._constraints.requests import Requests
from nchange.roster._constraints.rota import Memory, Miss, Rota
from nchange.roster._constraints.words import counted
from nchange.roster._instance import Instance
from nchange.roster._judge.report import BrokenRule, Charge, Report
from nchange.roster._judge.workload import workloads
from nchange.roster._model.ward import DaysOff, Roster

__all__ = ["change_days", "changes_by_person", "check", "check_again", "counted", "sentence"]


def check(
    instance: Instance,
    roster: Roster,
    *,
    max_changes: int | None = None,
    days_off: DaysOff = "carry",
    change_cost: float = 0,
    previous: Roster | None = None,
    from_day: int = 0,
) -> Report:
    """Judge a roster, which may follow on from a `previous` one that ends the day before day 0.

    The breaches that the days before `from_day` force are `already_broken`, and leave it valid.

    >>> from nchange.roster import Person, Shift
    >>> ward = Instance(4, (Shift("E", 480), Shift("L", 480)), (Person("Ada"),))
    >>> report = check(ward, {"Ada": ["E", None, "L", "E"]}, max_changes=1)
    >>> report.valid, report.broken[0].message
    (False, 'Ada has 2 changes; the limit is 1')
    """
    return check_again(
        None, instance, roster, max_changes, days_off, change_cost, previous, from_day
    )


def check_again(
    memory: Memory | None,
    instance: Instance,
    roster: Roster,
    max_changes: int | None,
    days_off: DaysOff,
    change_cost: float,
    previous: Roster | None,
    from_day: int,
) -> Report:
    """`check`, which is quicker after an edit if it has the same `memory` as before."""
    validate_options(max_changes, days_off, change_cost)
    validate_roster(instance, roster)
    validate_previous(instance, previous)
    validate_from_day(instance, from_day)
    rota = Rota(instance, roster, previous, days_off, from_day, memory)
    asked = clauses(instance, instance.rules, max_changes)
    findings = _in_order(rota, (finding for clause in asked for finding in clause._judge(rota)))
    breaches = [finding for finding in findings if finding.weight is None]
    charges = tuple(_charge(finding) for finding in findings if finding.weight)
    penalty, totals = sum(charge.penalty for charge in charges), workloads(rota, asked)
    changes = {name: workload.changes.amount for name, workload in totals.items()}
    return Report(
        broken=tuple(_broken(breach) for breach in breaches if not breach.miss.forced),
        penalty=penalty,
        objective=penalty + change_cost * sum(changes.values()),
        changes=changes,
        unmet_on_requests=Requests(on=True).unmet(rota),
        unmet_off_requests=Requests(on=False).unmet(rota),
        charges=charges,
        staffing=CoverNeeds().staffing(rota),
        workloads=totals,
        already_broken=tuple(_broken(breach) for breach in breaches if breach.miss.forced),
    )


def changes_by_person(
    instance: Instance, roster: Roster, days_off: DaysOff, previous: Roster | None = None
) -> dict[str, list[int]]:
    """The days of each row on which `check` counts a change."""
    lines = Rota(instance, roster, previous, days_off, 0).line
    return {name: [d for d in Changes()._landings(line) if d >= 0] for name, line in lines.items()}


def _in_order(rota: Rota, findings: Iterable[Finding]) -> list[Finding]:
    """Sort by person, and for each: single days, runs, then totals. Shared ones go last."""

    def rank(finding: Finding) -> tuple[int, bool, bool, int]:
        person, day = finding.miss.person, finding.miss.day
        number = len(rota.line) if person is None else rota.line[person].number
        return number, day is None, finding.miss.is_run, day or 0

    return sorted(findings, key=rank)


def _broken(finding: Finding) -> BrokenRule:
    source, _, miss = finding
    message, place = sentence(miss), source.place
    return BrokenRule(miss.person, source.rule, miss.day, message, place=place, people=miss.people)


def _charge(finding: Finding) -> Charge:
    source, weight, miss = finding
    cost = (weight or 0) * miss.amount
    penalty = int(cost) if cost == int(cost) else cost
    where = miss.person, source.rule, miss.day
    return Charge(*where, sentence(miss), penalty, source.text, source.place, miss.people)


def sentence(miss: Miss) -> str:
    return miss.message if miss.person is None else f"{miss.person} {miss.message}"
