"""What `roster` and `check` both say of a roster, in the terminal and as JSON."""

from collections.abc import Iterable
from dataclasses import asdict

from nchange._cli.printing import safe
from nchange.files._reports import listings
from nchange.files._reports.entries import PersonRow
from nchange.files._reports.listings import Figure
from nchange.files._reports.tradeoff import figure
from nchange.files._reports.view import View
from nchange.roster._instance import Instance, Person
from nchange.roster._judge.check import counted
from nchange.roster._judge.report import BrokenRule, Workload
from nchange.roster._model.parts import HOUR

_MOST_CELLS_WORTH_SCROLLING = 5_000
_MOST_ROWS_OF_PENALTY = 30
_JSON_LISTS = "penalty_by_rule", "charges", "cover", "moved", "already_broken"


def is_large(view: View) -> bool:
    return len(view.people) * len(view.days) > _MOST_CELLS_WORTH_SCROLLING


def print_report(view: View, *, with_grid: bool) -> None:
    """The grid and its tables. The verdict comes after, where it stays on the screen."""
    from nchange._cli.grid import print_listing, print_roster

    if with_grid:
        print_roster(view)
        print()
    if view.repetition:
        print(view.repetition, end="\n\n")
    print_listing(listings.holidays(view))
    print_listing(listings.labels(view))
    print_listing(listings.people(view))
    print_listing(listings.penalty_by_rule(view), _MOST_ROWS_OF_PENALTY)
    print_listing(listings.penalty_by_person(view), _MOST_ROWS_OF_PENALTY)
    print_listing(listings.moved(view))
    if view.report.already_broken:
        print(f"The days before {view.instance.day_name(view.from_day)} already break:")
        print_breaches(view.report.already_broken, indent="  ")
    if view.moved is not None:
        people = len({move.person for move in view.moved})
        whom = f", for {people} {'person' if people == 1 else 'people'}" if people else ""
        print(f"{counted(len(view.moved), 'cell')} moved{whom}.")


def print_breaches(breaches: Iterable[BrokenRule], indent: str = "") -> None:
    for breach in breaches:
        place = f" ({breach.place})" if breach.place else ""
        print(safe(f"{indent}{breach.message}{place}"))


def report_as_json(view: View | None) -> dict[str, object]:
    """The same keys with or without a roster. Days are numbers from 0."""
    if view is None:
        return {key: [] for key in _JSON_LISTS} | {"penalty_by_person": {}, "workloads": {}}
    report = view.report
    return {
        "penalty_by_rule": [subtotal._asdict() for subtotal in report.penalty_by_rule],
        "penalty_by_person": report.penalty_by_person,
        "charges": list(map(asdict, report.charges)),
        "workloads": {
            person.id: _workload(report.workloads[person.id]) | _days_away(row, person)
            for row, person in zip(view.people, view.instance.staff, strict=True)
        },
        "cover": [
            {
                "day": day,
                "what": line.label,
                "staffed": level.staffed,
                "required": cover.required,
                "min": cover.at_least,
                "max": cover.at_most,
                "place": cover.place,
            }
            for line in view.cover
            for day, level in enumerate(line.levels)
            if level and (cover := level.cover)
        ],
        "moved": [
            {"person": move.person, "day": move.day, "from": move.before, "to": move.after}
            for move in view.moved or ()
        ],
        "already_broken": list(map(asdict, report.already_broken)),
    }


def calendar_as_json(instance: Instance) -> dict[str, object]:
    """What the ward says of its days, with or without a roster."""
    period = range(instance.days)
    return {
        "repeats": instance.repeats,
        "holidays": [
            {"day": day, "date": str(instance.date(day)), "name": name}
            for day, name in instance.public_holidays.items()
        ],
        "labels": {
            label: [day for day in period if day in days]
            for label, days in instance.calendar.items()
        },
    }


def _days_away(row: PersonRow, person: Person) -> dict[str, list[int]]:
    out_of_post = [day for day, entry in enumerate(row.entries) if entry.out_of_post]
    return {"leave": sorted(person.leave.keys() - out_of_post), "out_of_post": out_of_post}


def _workload(load: Workload) -> dict[str, object]:
    return {
        "hours": _figure(Figure.of(load.minutes, HOUR)),
        "leave_hours": figure(load.leave_minutes / HOUR),
        "shifts": {shift: _figure(Figure.of(tally)) for shift, tally in load.shifts.items()},
        "weekends": _figure(Figure.of(load.weekends)),
        "changes": _figure(Figure.of(load.changes)),
    }


def _figure(value: Figure) -> dict[str, float | None]:
    return {"amount": value.amount, "min": value.at_least, "max": value.at_most}
