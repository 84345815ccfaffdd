"""Doubts about the Rules table."""

from collections.abc import Iterator
from functools import cache

from nchange.files._instances.doubts.doubt import LONGEST_DAY, MONTH, Doubt, hours
from nchange.files._instances.doubts.limits import as_minutes
from nchange.roster._constraints.base import WardRule
from nchange.roster._constraints.fair import FairRule
from nchange.roster._constraints.per import Per
from nchange.roster._instance import Instance
from nchange.roster._model.faults import quoted
from nchange.roster._model.parts import HOUR

_DAILY = ("shifts", "changes", "role changes", "sequence", "fair shifts")
"""The rules that count at most one for each day."""
_WEEKLY = ("weekends", "split weekends", "fair weekends")
_UNWANTED = ("changes", "role changes", "split weekends")
_LONGEST_REST_HOURS = 96
_SHORTEST_REST_HOURS = 4
"""Less is likely a number of days."""
_MOST_DAYS_OFF_AFTER = 10
"""More is likely a number of hours."""


def idle(ward: Instance) -> Iterator[Doubt]:
    """Rules that every roster keeps."""
    for index, rule in enumerate(ward.rules):
        if found := _why_idle(ward, rule):
            field, cause = found
            yield Doubt(("rules", index, field), f"the rule does nothing: {cause}")


def _why_idle(ward: Instance, rule: WardRule) -> tuple[str, str] | None:
    """The field at fault, and the cause."""
    people, least = len(ward.people(rule.who)), 1 if rule.word == "in a row" else 0
    if rule.weight == 0:
        return "weight", "its Weight is 0. A blank Weight makes it hard"
    if rule.at_most is None and rule.at_least is not None and rule.at_least <= least:
        advice = ". Is it a Max?" if "Max" in rule.columns else ""
        return "at_least", f"every roster has a Min of {rule.at_least:g}{advice}"
    if isinstance(rule, FairRule) and people == 1:
        return "who", "it shares the work among Who, which is one person"
    most = 1 if rule.at_most is None else rule.at_most
    if rule.word in ("apart", "people") and not rule.at_least and people <= most:
        return "who", f"it allows {most:g} at once, and Who is {people}"
    if rule.word == "role changes" and not rule.at_least and not any(ward.roles.values()):
        return "word", "no row of Cover has a Role"
    if rule.word == "hours" and not rule.at_least and ward.listed(rule.shifts) == {None}:
        return "shifts", "a day off has no hours"
    if rule.word == "weekends" and rule.per == Per("week") and rule.at_most == 1:
        return None if rule.at_least else ("per", "a week has one weekend; is it 'any 2 weeks'?")
    return None


def beyond_the_window(ward: Instance) -> Iterator[Doubt]:
    """A Min or a Max that is more than its window can hold."""
    longest = max(shift.minutes for shift in ward.shifts)

    @cache
    def days_in(per: Per | None) -> int:
        return max(map(len, per.windows(ward)), default=0) if per else ward.days

    for index, rule in enumerate(ward.rules):
        window = days_in(rule.per if isinstance(rule.per, Per) else None)
        for field, heading, fate in (("at_least", "Min", "be met"), ("at_most", "Max", "bind")):
            if not (bound := getattr(rule, field)):
                continue
            # A ward's Max may suit its usual month, whatever period is being planned.
            days = max(window, MONTH) if heading == "Max" and not rule.per else window
            if rule.word in ("hours", "fair hours"):
                room = days * (longest if heading == "Min" else max(LONGEST_DAY, longest)) / HOUR
                guess = as_minutes(bound * HOUR, longest)
            elif rule.word in _DAILY:
                room, guess = days, "; it counts days, not hours" * (rule.word == "shifts")
            elif rule.word in _WEEKLY:
                room, guess = _weekends_in(days, rule.per), "; it counts weekends, not days"
            else:
                continue
            if bound > room:
                text = f"{heading} {bound:g} can never {fate} in {window} days{guess}"
                yield Doubt(("rules", index, field), text)


def _weekends_in(days: int, per: object) -> int:
    """At most. A window that does not start on a Monday may catch a part of one more."""
    return days // 7 if isinstance(per, Per) and per.unit == "week" else (days + 7) // 7


def unlikely_lengths(ward: Instance) -> Iterator[Doubt]:
    """Hours, days and minutes that are typed for one another."""
    lengths = {shift.id: shift.minutes for shift in ward.shifts}
    for index, rule in enumerate(ward.rules):
        at, least, most = ("rules", index), rule.at_least or 0, rule.at_most or 0
        if rule.word == "rest hours" and least > _LONGEST_REST_HOURS:
            text = f"this is {least:g} hours of rest{as_minutes(least * HOUR, 0)}"
            yield Doubt((*at, "at_least"), text)
        elif rule.word == "rest hours" and 0 < least < _SHORTEST_REST_HOURS:
            text = f"this is {hours(least * HOUR)} of rest; is it days, and so {24 * least:g}?"
            yield Doubt((*at, "at_least"), text)
        elif rule.word == "days off after" and least > _MOST_DAYS_OFF_AFTER:
            yield Doubt((*at, "at_least"), f"this is {least} days off; for hours, use 'rest hours'")
        elif rule.word == "in a row" and max(least, most) > max(ward.days, MONTH):
            text = f"a run of {max(least, most)} days is longer than the period; it is not in hours"
            yield Doubt((*at, "at_most" if most else "at_least"), text)
        elif rule.word == "hours":
            counted = [lengths[shift] for shift in ward.listed(rule.shifts) if shift]
            if 0 < most * HOUR < min(counted, default=0):
                text = f"a Max of {hours(most * HOUR)} is less than any shift; is it 'shifts'?"
                yield Doubt((*at, "at_most"), text)


def asking_for_the_unwanted(ward: Instance) -> Iterator[Doubt]:
    """A Min alone, on what planners only ever want less of."""
    for index, rule in enumerate(ward.rules):
        if rule.word in _UNWANTED and rule.at_least and rule.at_most is None:
            text = f"this asks for at least {rule.at_least:g} of {quoted(rule.word)}; is it a Max?"
            yield Doubt(("rules", index, "at_least"), text)


def always_at_work(ward: Instance) -> Iterator[Doubt]:
    """A Max of 0 that bars every day off, or all work, and not just on some days."""
    for index, rule in enumerate(ward.rules):
        if rule.word in ("shifts", "in a row") and rule.at_most == 0 and not rule._has_days:
            barred = ward.listed(rule.shifts)
            if None in barred:
                text = "a Max of 0 with off among Shifts allows no day off; 'not N' includes off"
                yield Doubt(("rules", index, "shifts"), text)
            elif barred == ward.listed() and not rule.who and rule.weight is None:
                text = "a Max of 0 keeps everyone from all work; a blank is no limit"
                yield Doubt(("rules", index, "at_most"), text)


def people_out_of_reach(ward: Instance) -> Iterator[Doubt]:
    for index, rule in enumerate(ward.rules):
        people, others = ward.people(rule.who), ward.people(rule.with_)
        if rule.word == "people" and (rule.at_least or 0) > len(people):
            text = f"Min {rule.at_least} can never be met, since Who is {len(people)}"
            yield Doubt(("rules", index, "at_least"), text)
        elif rule.word == "apart" and rule.at_most == 0:
            text = "a Max of 0 keeps each of Who from these shifts; a blank keeps them apart"
            yield Doubt(("rules", index, "at_most"), text)
        elif rule.word == "only with" and len(others) == 1 and others[0] in people:
            text = f"{quoted(others[0].id)} is in Who, and has nobody else in With to work beside"
            yield Doubt(("rules", index, "with_"), text)


def given_twice(ward: Instance) -> Iterator[Doubt]:
    """A hard rule that was copied and never edited. Weighted ones add up, which may be meant."""
    first: dict[WardRule, WardRule] = {}
    for index, rule in enumerate(ward.rules):
        if (other := first.setdefault(rule, rule)) is not rule and rule.weight is None:
            text = f"this {quoted(rule.word)} is the same as {other.place}; should one differ?"
            yield Doubt(("rules", index), text)
