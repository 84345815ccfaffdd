"""The judged roster: the grid, its marks, and the reason for each."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from nchange._errors import InputError
from nchange._web.views.places import place_view
from nchange._web.work.document import Document
from nchange.files._reports import listings
from nchange.files._reports.cover_lines import Level
from nchange.files._reports.entries import Day
from nchange.files._reports.listings import Figure
from nchange.files._reports.tradeoff import figure
from nchange.files._reports.view import View
from nchange.roster._judge.check import counted
from nchange.roster._judge.report import BrokenRule, Charge, Report
from nchange.roster._model.parts import HOUR
from nchange.roster._model.ward import cell_of

_Json = dict[str, Any]


def roster_view(document: Document) -> _Json:
    """Or, under `error`, why there is none."""
    try:
        view = document.view()
    except InputError as error:
        return {"error": str(error)}
    report, totals = view.report, listings.people(view)
    return {
        "title": view.span(view.days),
        "summary": view.summary,
        "verdict": _verdict(report),
        "valid": report.valid,
        "isBlank": not any(map(any, document.rows.values())),
        "fromDay": view.from_day,
        "moved": len(view.moved or ()),
        "changeMeaning": view.change_meaning,
        "days": [_day(view, day) for day in view.days],
        "shifts": list(_shifts(view)),
        "totals": totals.headings[1:],
        "people": [
            {**cells, "totals": list(map(_total, row[1:]))}
            for cells, row in zip(_people(document, view), totals.rows, strict=True)
        ],
        "cover": [
            {"label": line.label, "levels": [level and _level(level) for level in line.levels]}
            for line in view.cover
        ],
        "findings": [
            _finding(each) | {"place": place_view(each.place), "kind": kind}
            for kind, found in (
                ("broken", report.broken),
                ("past", report.already_broken),
                ("cost", report.charges),
            )
            for each in found
        ],
        "byRule": list(_by_rule(report)),
        "lostCodes": _lost_codes(document),
        "repetition": view.repetition,
    }


def _verdict(report: Report) -> str:
    holds = f"Every {'other ' if report.already_broken else ''}hard rule holds"
    return holds if report.valid else counted(len(report.broken), "broken rule")


def _day(view: View, day: Day) -> _Json:
    date = view.instance.date(day.number)
    return {
        "date": str(date or f"day {day.number}"),
        "name": view.instance.day_name(day.number),
        "weekday": day.weekday,
        "figure": day.figure,
        "weekend": day.weekend,
        "month": f"{date:%b}" if date and date.day == 1 else "",
        "labels": day.names,
    }


def _shifts(view: View) -> Iterator[_Json]:
    for shift in view.instance.shifts:
        yield {
            "code": shift.id,
            "colour": f"#{view.colours[shift.id]}",
            "times": str(shift.times or f"{figure(shift.minutes / HOUR)} h"),
            "roles": {cell_of(shift.id, role): role for role in view.instance.roles[shift.id]},
        }


def _people(document: Document, view: View) -> Iterator[_Json]:
    """`marks` has the days that bear each mark, since most cells have none."""
    pins: dict[str, list[int]] = {}
    for name, day in document.pins:
        pins.setdefault(name, []).append(day)
    for person, row in zip(view.instance.staff, view.people, strict=True):
        entries = row.entries
        yield {
            "name": person.id,
            "groups": sorted(person.groups),
            "cells": [entry.cell or "" for entry in entries],
            "was": {e.moved.day: e.moved.before or "" for e in entries if e.moved},
            "marks": {
                "change": [day for day, entry in enumerate(entries) if entry.change],
                "leave": sorted(person.leave),
                "away": [d for d, e in enumerate(entries) if e.out_of_post or d in person.days_off],
                "fixed": sorted(person.fixed_shifts),
                "pinned": pins.get(person.id, []),
            },
        }


def _total(value: Any) -> _Json:
    total = value if isinstance(value, Figure) else Figure(figure(value) or 0)
    return {"amount": total.amount, "limits": total.limits, "mark": total.mark}


def _level(level: Level) -> _Json:
    cover = level.cover
    return {
        "text": str(level).lstrip("▲▼"),
        "staffed": level.staffed,
        "surplus": level.surplus,
        "broken": level.broken,
        "place": cover and cover.place and place_view(cover.place),
    }


def _finding(found: BrokenRule | Charge) -> _Json:
    people = [found.person] if found.person is not None else found.people
    penalty = figure(found.penalty) if isinstance(found, Charge) else None
    return {"message": found.message, "people": people, "day": found.day, "penalty": penalty}


def _by_rule(report: Report) -> Iterator[_Json]:
    """A row that is missed once is told by that miss, which names the person and the day."""
    misses = defaultdict(list)
    for charge in report.charges:
        misses[charge.text, charge.place].append(charge.message)
    for row in report.penalty_by_rule:
        first, *others = misses[row.text, row.place]
        text = row.text if others else first
        yield {"text": text, "penalty": figure(row.penalty), "place": place_view(row.place)}


def _lost_codes(document: Document) -> list[str]:
    """What the roster has that the ward no longer knows."""
    rows = (document.roster.get(name, ())[: document.ward.days] for name in document.rows)
    return sorted(filter(None, set().union(*rows).difference(*document.rows.values())))
