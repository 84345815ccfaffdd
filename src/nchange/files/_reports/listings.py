"""The tables that go with a roster, the same in the terminal, on the page and in the workbook."""

from collections.abc import Collection, Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from nchange.files._reports.tradeoff import figure
from nchange.files._reports.view import View
from nchange.roster._judge.report import BrokenRule, Charge, Tally
from nchange.roster._model.lists import spelt
from nchange.roster._model.parts import HOUR, Request, TimeRange

_MOST_NAMES = 3


class Figure(NamedTuple):
    """A number beside its limits, which prints as `5 of 6`, `150 of 140-155` or `3 of 2+`."""

    amount: float
    at_least: float | None = None
    at_most: float | None = None

    @classmethod
    def of(cls, tally: Tally, unit: int = 1) -> "Figure":
        amount, *limits = (None if each is None else figure(each / unit) for each in tally)
        return cls(amount or 0, *limits)

    @property
    def limits(self) -> str:
        if not self.at_least:
            return "" if self.at_most is None else str(self.at_most)
        return f"{self.at_least}+" if self.at_most is None else f"{self.at_least}-{self.at_most}"

    @property
    def mark(self) -> str:
        """A sign that it is outside its limits, or nothing."""
        if self.at_most is not None and self.amount > self.at_most:
            return "▲"
        return "▼" if self.amount < (self.at_least or 0) else ""

    def __str__(self) -> str:
        return f"{self.amount} of {self.limits}" if self.limits else str(self.amount)


class Listing(NamedTuple):
    """A table under a title. It is false if it has no rows."""

    title: str
    headings: Sequence[str]
    rows: Sequence[Sequence[object]]

    def __bool__(self) -> bool:
        return bool(self.rows)


def people(view: View) -> Listing:
    """What each person works, beside their limits, and what their row costs."""
    penalties, rows = view.report.penalty_by_person, []
    for name, load in view.report.workloads.items():
        leave = figure(load.leave_minutes / HOUR) if load.leave_minutes else None
        tallies = *(load.shifts[shift] for shift in view.colours), load.weekends, load.changes
        hours = Figure.of(load.minutes, HOUR)
        rows.append([name, hours, leave, *map(Figure.of, tallies), penalties[name]])
    headings = "Name", "Hours", "Of which leave", *view.colours, "Weekends", "Changes", "Penalty"
    return _listing("People", headings, rows)


def penalty_by_rule(view: View) -> Listing:
    """What each row of the ward costs, the dearest first, and whom it falls on."""
    bearers: dict[tuple[str, str], set[str]] = {}
    for charge in view.report.charges:
        bearers.setdefault((charge.text, charge.place), set()).update(_bearers(charge))
    rows = (
        (row.penalty, row.text, _named(bearers[row.text, row.place]), row.place)
        for row in view.report.penalty_by_rule
    )
    return _listing("Penalty by rule", ("Penalty", "Rule", "Falls on", "Row of the ward"), rows)


def penalty_by_person(view: View) -> Listing:
    """Every part of the penalty but the cover's, from the person who bears most."""
    totals = view.report.penalty_by_person
    rank = {name: at for at, name in enumerate(sorted(totals, key=lambda name: -totals[name]))}
    charges = sorted(view.report.charges, key=lambda c: rank.get(c.person or "", len(rank)))
    rows = ((_named(who), c.penalty, c.message, c.place) for c in charges if (who := _bearers(c)))
    return _listing("Penalty by person", ("Name", "Penalty", "For", "Row of the ward"), rows)


def unmet_requests(view: View) -> Listing:
    """In the order of the staff, and then of the days."""
    view = view.period or view
    report, rank = view.report, {person.name: at for at, person in enumerate(view.people)}
    wishes = [(r, _wish(r)) for r in report.unmet_on_requests]
    wishes += [(r, f"not {_wish(r)}") for r in report.unmet_off_requests]
    rows = []
    for request, wish in sorted(wishes, key=lambda item: (rank[item[0].person], item[0].day)):
        given = view.people[rank[request.person]].entries[request.day].in_words
        day = view.instance.day_name(request.day)
        rows.append((request.person, day, wish, given, request.weight))
    return _listing("Unmet requests", ("Name", "Day", "Asked for", "Given", "Weight"), rows)


def moved(view: View) -> Listing:
    """Whom to tell, and what."""
    cells = {person.name: person.entries for person in (view.period or view).people}
    rows = (
        (
            move.person,
            view.instance.day_name(move.day),
            move.before or "day off",
            cells[move.person][move.day].in_words,
        )
        for move in view.moved or ()
    )
    return _listing("Moved", ("Name", "Day", "From", "To"), rows)


def holidays(view: View) -> Listing:
    rows = ((view.instance.day_name(day.number), day.holiday) for day in view.days if day.holiday)
    return _listing("Public holidays", ("Day", f"Holiday in {view.instance.holidays}"), rows)


def labels(view: View) -> Listing:
    """The planner's own names for days, with a row for each stretch of days."""
    rows = []
    for label, days in view.instance.calendar.items():
        for is_labelled, stretch in groupby(range(len(view.days)), days.__contains__):
            numbers = list(stretch)
            ends = dict.fromkeys(map(view.instance.day_name, (numbers[0], numbers[-1])))
            rows += [(label, " to ".join(ends))] * is_labelled
    return _listing("Labelled days", ("Label", "Days"), rows)


def broken_rules(view: View) -> Listing:
    return _breaches("Broken rules", view.report.broken)


def already_broken(view: View) -> Listing:
    return _breaches("Broken by the days kept", view.report.already_broken)


def _wish(request: Request) -> str:
    shift = request.shift
    return str(shift) if isinstance(shift, TimeRange) else spelt(shift, " or ")


def _bearers(charge: Charge) -> Sequence[str]:
    if charge.person is not None:
        return [charge.person]
    return () if charge.rule == "cover" else charge.people


def _named(people: Collection[str]) -> str:
    return ", ".join(sorted(people)) if len(people) <= _MOST_NAMES else f"{len(people)} people"


def _breaches(title: str, breaches: Iterable[BrokenRule]) -> Listing:
    rows = ((breach.person, breach.message, breach.place) for breach in breaches)
    return _listing(title, ("Name", "Broken rule", "Row of the ward"), rows)


def _listing(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> Listing:
    """A column with nothing in it is dropped, as the rows of a ward that came from no file are."""
    table = list(rows)
    kept = [
        column
        for column in range(len(headings))
        if not table or any(row[column] not in (None, "") for row in table)
    ]
    return Listing(title, [headings[c] for c in kept], [[row[c] for c in kept] for row in table])
