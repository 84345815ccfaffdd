"""A ward as a program for the search, and rosters as the program's arrays."""

from dataclasses import dataclass

import numpy as np

from nchange._engine.arrays import Array
from nchange.roster._constraints.clauses import clauses
from nchange.roster._constraints.draft import Draft, too_large, values_of
from nchange.roster._constraints.fair_hours import FairHours
from nchange.roster._constraints.marks import Marks
from nchange.roster._constraints.people import People
from nchange.roster._constraints.rota import Rota
from nchange.roster._constraints.shorthand import change_price
from nchange.roster._instance import Instance
from nchange.roster._model.limits import MAX_ASSIGNMENTS, MAX_MARKS
from nchange.roster._model.ward import DaysOff, Roster, Row, cell_of
from nchange.roster._program import Program, Shares, Source


@dataclass(frozen=True)
class Terms:
    """The options of `plan` that change which rosters are valid, or what they cost.

    The caller has validated them.

    Attributes:
        start: The roster that is being mended.
        move_cost: The cost of each cell that differs from it.
        from_day: Its days before this one are kept, and the program begins here.
    """

    max_changes: int | None = None
    days_off: DaysOff = "carry"
    change_cost: float = 0
    previous: Roster | None = None
    start: Roster | None = None
    move_cost: float = 0
    from_day: int = 0


def compile_ward(instance: Instance, terms: Terms) -> Program:
    """A program whose hard constraints hold if and only if the judge finds the roster valid.

    Its objective is the judge's on the whole roster, plus the cost of the moves.

    Raises:
        InputError: If the ward is too large to plan. The message names the rule.
    """
    draft = _draft(instance, terms)
    for clause in clauses(instance, instance.rules, terms.max_changes):
        clause._compile(draft)
    change_price(terms.change_cost)._compile(draft)
    _clear_unused_marks(draft)
    if terms.start is not None and terms.move_cost:
        cells = np.array([cell_of(*value.cell) for value in draft.values], object)
        for costs, person in zip(draft.costs, instance.staff, strict=True):
            before = np.array(tuple(terms.start[person.id])[terms.from_day :], object)
            costs += terms.move_cost * (before[:, None] != cells)
    return draft.finish()


def changes_alone(instance: Instance, terms: Terms) -> Program:
    """A program with no hard constraint, whose objective is the number of changes."""
    draft = _draft(instance, terms)
    change_price(1)._compile(draft)
    return draft.finish()


def hour_shares(instance: Instance, terms: Terms) -> Shares:
    """Everyone's share of the hours, as a hard `fair hours` has it. Its parts may all be 0."""
    rule = FairHours()
    return rule._shares(_draft(instance, terms), rule._source(instance), range(instance.days))


def encode(instance: Instance, terms: Terms, roster: Roster) -> Array:
    """The program's value for each person and planned day. A role that it lacks is dropped."""
    index = {cell: at for at, cell in enumerate(_cells(instance))}
    rows = (tuple(roster[person.id])[terms.from_day :] for person in instance.staff)
    values = [[index[c if c in index else instance.split(c)[0]] for c in row] for row in rows]
    return np.array(values + len(index) * _marks_in(instance, terms, roster), np.int16)


def decode(instance: Instance, terms: Terms, rows: Array) -> dict[str, Row]:
    """The whole roster, with the kept days."""
    cells, kept = _cells(instance), _kept(instance, terms)
    return {
        person.id: kept[person.id] + tuple(cells[value % len(cells)] for value in row)
        for person, row in zip(instance.staff, rows.tolist(), strict=True)
    }


def _cells(instance: Instance) -> list[str | None]:
    """The cell of each value with no mark. The values of each other mark follow in that order."""
    return [cell_of(*value.cell) for value in values_of(instance)]


def _marking_rules(instance: Instance) -> list[People]:
    rules = (rule for rule in instance.rules if isinstance(rule, People) and rule.weight != 0)
    return list(dict.fromkeys(rules))


def _marks(instance: Instance) -> Marks:
    marks, values = Marks(), len(_cells(instance))
    size = instance.days * len(instance.staff) * values
    for rule in _marking_rules(instance):
        people = frozenset(person.id for person in instance.people(rule.who))
        marks.reserve(rule, people, 1 + rule._overlap(instance))
        if marks.count > min(MAX_MARKS, MAX_ASSIGNMENTS // size, np.iinfo(np.int16).max // values):
            cause = "too many windows of 'people' rules are open at once for one person"
            raise too_large(rule._source(instance), cause)
    return marks


def _marks_in(instance: Instance, terms: Terms, roster: Roster) -> Array:
    """The mark that the roster gives each person on each planned day."""
    found = np.zeros((len(instance.staff), instance.days), int)
    if digits := _marks(instance).digits:
        rota = Rota(instance, roster, terms.previous, terms.days_off, 0)
        for rule in _marking_rules(instance):
            for line in rota.lines(rule.who):
                marks = np.array(rule._marks(line, instance.days)[1:])
                found[line.number] += digits[rule].place_value * marks
    return found[:, terms.from_day :]


def _clear_unused_marks(draft: Draft) -> None:
    """Hold a digit at 0 for people outside its rules, lest each schedule have many copies."""
    for digit, users in draft.marks.users.items():
        clear = frozenset(at for at, value in enumerate(draft.values) if not digit.of(value))
        for line in draft.past.lines():
            if line.person.id not in users:
                draft.restrict_any_days(line, draft.free, clear, Source("people", "people"))


def _kept(instance: Instance, terms: Terms) -> dict[str, Row]:
    start = terms.start or {}
    return {p.id: tuple(start.get(p.id, ()))[: terms.from_day] for p in instance.staff}


def _draft(instance: Instance, terms: Terms) -> Draft:
    kept = _kept(instance, terms)
    return Draft(
        Rota(instance, kept, terms.previous, terms.days_off, terms.from_day), _marks(instance)
    )
