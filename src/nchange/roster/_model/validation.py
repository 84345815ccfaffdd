"""What makes a ward well formed. Rules that merely conflict are for the search to report."""

import datetime
import unicodedata
from collections.abc import Sequence
from typing import get_args

from nchange._errors import InputError
from nchange._rules.base import SideRule
from nchange.roster._model import limits
from nchange.roster._model.faults import (
    Address,
    InstanceError,
    quoted,
    require_known,
    require_number,
    require_order,
    require_whole,
    suggestion,
)
from nchange.roster._model.lists import Duty, ShiftList, Who, members, spelt
from nchange.roster._model.parts import Cover, Person, Request, Shift, TimeRange, Unavailable
from nchange.roster._model.regions import require_region, require_time_zone
from nchange.roster._model.ward import Repeats, Ward, cell_of

_OPTIONAL_LIMITS = ("max_minutes", "max_consecutive_shifts", "max_weekends", "max_changes")
_MINIMUMS = ("min_minutes", "min_consecutive_shifts", "min_consecutive_days_off")


def validate_horizon(days: int, start_date: datetime.date | None) -> None:
    """Readers call this early, since they expand cover over the horizon."""
    require_whole(("days",), "the number of days", days, limits.MAX_DAYS, least=1)
    if start_date is None:
        return
    if not isinstance(start_date, datetime.date) or isinstance(start_date, datetime.datetime):
        raise InstanceError(("start_date",), f"expected a date, not {quoted(start_date)}")
    if not 1950 <= start_date.year <= 2200:
        raise InstanceError(("start_date",), f"{start_date} is not in the years 1950 to 2200")


def validate_ward(ward: Ward) -> None:
    """Raise `InstanceError` for the first fault."""
    validate_horizon(ward.days, ward.start_date)
    _validate_calendar(ward)
    _validate_ids("shifts", "shift", ward.shifts, limits.MAX_SHIFTS)
    _validate_ids("staff", "person", ward.staff, limits.MAX_STAFF)
    _validate_size(ward, len(ward.shifts), "shifts")
    for index, shift in enumerate(ward.shifts):
        _validate_shift(ward, ("shifts", index), shift)
    for index, person in enumerate(ward.staff):
        _validate_person(ward, ("staff", index), person)
    _validate_requests(ward, "on_requests", ward.on_requests)
    _validate_requests(ward, "off_requests", ward.off_requests)
    seen = set()
    for index, cover in enumerate(ward.cover):
        _validate_cover(ward, ("cover", index), cover)
        if (key := (cover.day, cover.shift, cover.who, cover.role)) in seen:
            when = cover.shift if isinstance(cover.shift, TimeRange) else spelt(cover.shift)
            cause = f"cover for {quoted(str(when))} on {ward.day_name(cover.day)} is given twice"
            raise InstanceError(("cover", index), cause)
        seen.add(key)
    _validate_roles(ward)


def require_shifts(ward: Ward, at: Address, shifts: ShiftList) -> None:
    for shift in sorted(members(shifts), key=str):
        if not isinstance(shift, Duty):
            _require_shift(ward, at, shift)


def require_people(ward: Ward, at: Address, who: Who) -> None:
    for word in sorted(members(who) - ward._names - ward.groups, key=str):
        require_known(at, "name or group", word, ward._names | ward.groups)


def require_distant_day(at: Address, day: object) -> None:
    """Require a day that may lie outside the period, as far as a window can reach."""
    require_whole(at, "a day", day, 2 * limits.MAX_DAYS, least=-limits.MAX_DAYS)


def _require_shifts_or_times(
    ward: Ward, at: Address, shift: ShiftList | TimeRange, what: str
) -> None:
    if isinstance(shift, TimeRange):
        for time in shift:
            _require_time(at, time)
        ward._require_times(at, f"{what} by time of day")
    else:
        require_shifts(ward, at, shift)


def _require_shift(ward: Ward, at: Address, shift: object) -> None:
    require_known(at, "shift", shift, ward._work)


def _require_day(ward: Ward, at: Address, day: int) -> None:
    require_whole(at, "a day", day, ward.days - 1)


def _require_time(at: Address, time: object) -> None:
    if not isinstance(time, datetime.time) or time.second or time.microsecond or time.tzinfo:
        raise InstanceError(at, f"expected a clock time in whole minutes, not {quoted(time)}")


def _validate_calendar(ward: Ward) -> None:
    if not isinstance(ward.repeats, str) or ward.repeats not in get_args(Repeats):
        hint = suggestion(ward.repeats, get_args(Repeats)) or "; write 'no', 'yes' or 'rotating'"
        raise InstanceError(("repeats",), f"unknown Repeats {quoted(ward.repeats)}{hint}")
    if len(ward.calendar) > limits.MAX_LABELS:
        at: Address = ("calendar", list(ward.calendar)[limits.MAX_LABELS])
        raise InstanceError(at, f"more labels than the limit of {limits.MAX_LABELS}")
    for label, days in ward.calendar.items():
        if fault := _id_fault(label):
            raise InstanceError(("calendar", label), f"the label {quoted(label)} {fault}")
        for day in days:
            require_distant_day(("calendar", label), day)
    if ward.holidays is not None:
        if not (first := ward.date(0)) or not (last := ward.date(ward.days - 1)):
            raise InstanceError(("holidays",), "public holidays need the period's First day")
        require_region(ward.holidays, range(first.year, last.year + 1))
    if ward.time_zone is not None:
        require_time_zone(ward.time_zone)


def _validate_size(ward: Ward, values: int, noun: str) -> None:
    if (size := ward.days * len(ward.staff) * values) > limits.MAX_ASSIGNMENTS:
        cause = f"days × staff × {noun} is {size:,}; the limit is {limits.MAX_ASSIGNMENTS:,}"
        raise InstanceError(("days",), cause)


def _validate_shift(ward: Ward, at: Address, shift: Shift) -> None:
    if (shift.start is None) != (shift.end is None):
        missing = "start" if shift.start is None else "end"
        raise InstanceError((*at, missing), "a shift needs both a Start and an End, or neither")
    if shift.start is not None:
        _require_time((*at, "start"), shift.start)
        _require_time((*at, "end"), shift.end)
    require_whole((*at, "minutes"), "a shift's minutes", shift.minutes, limits.MAX_SHIFT_MINUTES)
    for follower in sorted(shift.not_followed_by, key=str):
        _require_shift(ward, (*at, "not_followed_by"), follower)


def _validate_person(ward: Ward, at: Address, person: Person) -> None:
    for field in _OPTIONAL_LIMITS + _MINIMUMS:
        value = getattr(person, field)
        if value is not None or field in _MINIMUMS:
            require_whole((*at, field), field.replace("_", " "), value, limits.MAX_NUMBER)
    for shift, most in person.max_shifts.items():
        _require_shift(ward, (*at, "max_shifts", shift), shift)
        require_whole((*at, "max_shifts", shift), "a limit on shifts", most, limits.MAX_NUMBER)
    for day in person.days_off:
        _require_day(ward, (*at, "days_off", day), day)
    for day, minutes in person.leave.items():
        _require_day(ward, (*at, "leave", day), day)
        what = "the minutes of a day's leave"
        require_whole((*at, "leave", day), what, minutes, limits.MAX_SHIFT_MINUTES)
    for day, fixed in person.fixed_shifts.items():
        _require_day(ward, (*at, "fixed_shifts", day), day)
        code, role = ward.split(fixed) if isinstance(fixed, str) else (None, None)
        require_shifts(ward, (*at, "fixed_shifts", day), code or fixed)
        if role is not None:
            require_known((*at, "fixed_shifts", day), "group", role, ward.groups)
    for group in sorted(person.groups, key=str):
        if fault := _id_fault(group):
            raise InstanceError((*at, "groups"), f"the group {quoted(group)} {fault}")
    require_number((*at, "fte"), "FTE", person.fte, limits.MAX_FTE)
    for rule in person.rules:
        _validate_side_rule(ward, (*at, "rules"), rule)
    for index, unavailable in enumerate(person.unavailable):
        _validate_unavailable(ward, (*at, "unavailable", index), unavailable)
    _validate_post(ward, at, person)


def _validate_unavailable(ward: Ward, at: Address, unavailable: object) -> None:
    if not isinstance(unavailable, Unavailable):
        raise InstanceError(at, f"expected an Unavailable, not {quoted(unavailable)}")
    _require_day(ward, (*at, "day"), unavailable.day)
    _require_shifts_or_times(ward, (*at, "shift"), unavailable.shift, "a day off")
    if not isinstance(unavailable.shift, TimeRange) and None in ward.listed(unavailable.shift):
        cause = "a day off bars shifts that are worked, so its Shift cannot include off"
        raise InstanceError((*at, "shift"), cause)


def _validate_post(ward: Ward, at: Address, person: Person) -> None:
    for field in ("first_day", "last_day"):
        if (day := getattr(person, field)) is not None:
            require_whole((*at, field), "a day", day, limits.MAX_DISTANCE, -limits.MAX_DISTANCE)
    if not (post := ward.in_post(person)):
        first, last = ward.day_name(post.start), ward.day_name(post.stop - 1)
        raise InstanceError((*at, "last_day"), f"Until, {last}, is before From, {first}")
    if person.rules and (person.first_day, person.last_day) != (None, None):
        cause = "a side rule reads the whole row, so it cannot go with a first or last day in post"
        raise InstanceError((*at, "rules"), f"{cause}; use the ward's own rules")


def _validate_side_rule(ward: Ward, at: Address, rule: object) -> None:
    if not isinstance(rule, SideRule):
        cause = f"expected a side rule such as Stretch or Limit, not {quoted(rule)}"
        raise InstanceError(at, cause)
    if unknown := frozenset().union(*rule._named() or ()) - {None, *ward._work}:
        value = quoted(min(unknown, key=str))
        raise InstanceError(at, f"unknown shift {value} in {rule}; a day off is None")
    try:
        rule._read([None, *ward._work])
    except InputError as error:
        raise InstanceError(at, f"{rule} cannot read a row of shifts: {error}") from None


def _validate_requests(ward: Ward, part: str, requests: Sequence[Request]) -> None:
    if len(requests) > limits.MAX_REQUESTS:
        cause = f"more requests than the limit of {limits.MAX_REQUESTS:,}"
        raise InstanceError((part, limits.MAX_REQUESTS), cause)
    for index, request in enumerate(requests):
        require_known((part, index, "person"), "person", request.person, ward._names)
        _require_day(ward, (part, index, "day"), request.day)
        _require_shifts_or_times(ward, (part, index, "shift"), request.shift, "a request")
        require_whole((part, index, "weight"), "a weight", request.weight, limits.MAX_WEIGHT)


def _validate_cover(ward: Ward, at: Address, cover: Cover) -> None:
    _require_day(ward, (*at, "day"), cover.day)
    _require_shifts_or_times(ward, (*at, "shift"), cover.shift, "cover")
    if cover.who:
        require_people(ward, (*at, "who"), cover.who)
    if cover.role is not None:
        require_known((*at, "role"), "group", cover.role, ward.groups)
    numbers = {"required": "the cover required", "at_least": "Min", "at_most": "Max"}
    if all(getattr(cover, field) is None for field in numbers):
        raise InstanceError((*at, "required"), "cover needs a number in Required, Min or Max")
    for field, what in numbers.items():
        if (number := getattr(cover, field)) is not None:
            require_whole((*at, field), what, number, limits.MAX_REQUIRED)
    require_order(at, cover.at_least, cover.at_most)
    for field in ("under_weight", "over_weight"):
        require_whole((*at, field), "a weight", getattr(cover, field), limits.MAX_WEIGHT)


def _validate_roles(ward: Ward) -> None:
    """Each cell of a roster must read one way only."""
    pairs = [(shift, role) for shift, roles in ward.roles.items() for role in roles]
    _validate_size(ward, len(ward.shifts) + len(pairs), "shifts with their roles")
    for shift, role in pairs:
        if ward.split(cell := cell_of(shift, role)) != (shift, role):
            index = next(index for index, cover in enumerate(ward.cover) if cover.role == role)
            cause = f"in a roster, {quoted(cell)} could not be told from another shift"
            raise InstanceError(("cover", index, "role"), cause)


def _validate_ids(part: str, noun: str, items: Sequence[Shift | Person], most: int) -> None:
    if not items:
        raise InstanceError((part,), f"at least one {noun} is needed")
    if len(items) > most:
        raise InstanceError((part, most), f"more {part} than the limit of {most:,}")
    ids: set[str] = set()
    for index, item in enumerate(items):
        if fault := _id_fault(item.id) or (item.id in ids and "is given twice"):
            raise InstanceError((part, index, "id"), f"the {noun} ID {quoted(item.id)} {fault}")
        ids.add(item.id)


def _id_fault(name: object) -> str | None:
    """An ID must survive being a cell of a table."""
    if not isinstance(name, str) or not 1 <= len(name) <= limits.MAX_ID_LENGTH:
        return f"must be text of 1 to {limits.MAX_ID_LENGTH} characters"
    if name != name.strip():
        return "starts or ends with a space"
    if any(unicodedata.category(char) in {"Cc", "Cs"} or char in "\ufffe\uffff" for char in name):
        return "contains a control character"
    return None
