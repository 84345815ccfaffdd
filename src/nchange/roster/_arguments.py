"""Checks on what a caller passes along with an instance: options and rosters."""

from collections.abc import Collection, Mapping
from numbers import Real
from typing import get_args

from nchange._errors import InputError
from nchange.roster._instance import DaysOff, Instance, Roster
from nchange.roster._model.faults import number_fault, quoted, suggestion
from nchange.roster._model.limits import MAX_NUMBER, MAX_WEIGHT


def validate_options(max_changes: int | None, days_off: DaysOff, change_cost: float) -> None:
    """Refuse options that have no meaning."""
    if max_changes is not None and (fault := number_fault(max_changes, MAX_NUMBER)):
        raise InputError(f"the limit on changes {fault}")
    if days_off not in get_args(DaysOff):
        raise InputError(f"days_off must be 'carry', 'reset' or 'count', not {quoted(days_off)}")
    cost: object = change_cost
    if isinstance(cost, bool) or not isinstance(cost, Real) or not 0 <= change_cost <= MAX_WEIGHT:
        raise InputError(
            f"the cost of a change must be a number from 0 to {MAX_WEIGHT:,}, not {quoted(cost)}"
        )


def validate_roster(instance: Instance, roster: Roster) -> None:
    """Require a row of known shifts over the whole horizon for each person, and no other row."""
    _validate_rows(instance, roster, "the roster")
    staff = {person.id for person in instance.staff}
    for name, row in roster.items():
        if name not in staff:
            raise InputError(f"the roster has a row for {quoted(name)}, who is not on the staff")
        if len(row) != instance.days:
            raise InputError(
                f"the row for {quoted(name)} has {len(row)} days, not the {instance.days} planned"
            )
    for person in instance.staff:
        if person.id not in roster:
            raise InputError(f"the roster has no row for {quoted(person.id)}")


def validate_previous(instance: Instance, previous: Roster | None) -> None:
    """Require known shifts. Rows may have any length, and people and roles may come and go."""
    if previous is not None:
        _validate_rows(instance, previous, "the previous roster", any_role=True)
    if previous and instance.repeats != "no":
        raise InputError("a roster that repeats follows on from itself, so it has no previous one")


def validate_from_day(instance: Instance, from_day: int) -> None:
    if fault := number_fault(from_day, instance.days - 1):
        raise InputError(f"from_day {fault}")
    if from_day and instance.repeats != "no":
        raise InputError(
            "in a roster that repeats every day comes round again, so no earlier days can be kept; "
            "roll it out to real dates, and mend that in a ward that does not repeat"
        )


def _validate_rows(instance: Instance, roster: Roster, title: str, any_role: bool = False) -> None:
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {quoted(instance)}")
    if not isinstance(roster, Mapping):
        raise InputError(f"{title} must map each person's ID to a row, not be {quoted(roster)}")
    shifts = {shift.id for shift in instance.shifts}
    roles = None if any_role else instance.groups
    for person in instance.staff:
        row = roster.get(person.id, ())
        if not isinstance(row, Collection) or not hasattr(row, "__getitem__"):
            raise InputError(f"in {title}, the row for {quoted(person.id)} is not a sequence")
        for day, cell in enumerate(row):
            if cell is None or (isinstance(cell, str) and cell in shifts):
                continue
            shift, role = instance.split(cell) if isinstance(cell, str) else (cell, None)
            if role is not None and roles is not None and role not in roles:
                raise InputError(
                    f"in {title}, {quoted(person.id)} has the unknown role {quoted(role)} "
                    f"on day {day}{suggestion(role, roles)}"
                )
            if role is None:
                raise InputError(
                    f"in {title}, {quoted(person.id)} has the unknown shift {quoted(shift)} "
                    f"on day {day}; a day off is None"
                )
