"""Doubts about the period, and about people's posts."""

import datetime
from collections.abc import Iterator

from nchange.files._instances.dates import outside
from nchange.files._instances.doubts.doubt import Doubt
from nchange.files._instances.selection import overlap
from nchange.roster._constraints.fair import FairRule
from nchange.roster._instance import Instance
from nchange.roster._model.faults import InstanceError, quoted

_FIRST_LIKELY_YEAR, _MOST_YEARS_AHEAD = 1990, 10
_MOST_POSTS = 1.5
"""A greater FTE is likely on another scale: in per cent, in tenths, or in hours a week."""
_MOST_IN_A_TEAM = 5
"""A row may stand for a team, so an FTE up to this is only asked about."""
_LEAST_FTE = 0.02
_FULL_WEEK_HOURS = 37.5


def unlikely_year(ward: Instance) -> Iterator[Doubt]:
    latest = datetime.date.today().year + _MOST_YEARS_AHEAD
    if (start := ward.start_date) and not _FIRST_LIKELY_YEAR <= start.year <= latest:
        yield Doubt(("start_date",), f"the period starts in {start.year}; is the year right?")


def never_in_post(ward: Instance) -> Iterator[Doubt]:
    for index, person in enumerate(ward.staff):
        if not overlap(post := ward.in_post(person), range(ward.days)):
            field, day = ("first_day", post.start) if post.start > 0 else ("last_day", post[-1])
            cause = f"{ward.day_name(day)} is {outside(ward)}"
            yield Doubt(("staff", index, field), f"{cause}, so {quoted(person.id)} does not work")


def require_one_scale_of_fte(ward: Instance) -> None:
    """Refuse an FTE of 80 beside one of 1, where a fair rule would give it eighty shares."""
    shared = _sharing(ward)
    for index, doubt in _on_another_scale(ward):
        if ward.staff[index].fte > _MOST_IN_A_TEAM and ward.staff[index].id in shared:
            raise InstanceError(doubt.address, doubt.text)


def unlikely_ftes(ward: Instance) -> Iterator[Doubt]:
    yield from (doubt for _, doubt in _on_another_scale(ward))
    shared = _sharing(ward)
    for index, person in enumerate(ward.staff):
        at, fte = ("staff", index, "fte"), person.fte
        if 0 < fte < _LEAST_FTE:
            yield Doubt(at, f"an FTE of {100 * fte:g}% is next to nothing; is it {100 * fte:g}?")
        elif not fte and person.id in shared:
            cause = f"an FTE of 0 gives {quoted(person.id)} no share of the work"
            yield Doubt(at, f"{cause}; a blank is a full post")


def _on_another_scale(ward: Instance) -> Iterator[tuple[int, Doubt]]:
    """Shares are relative, so a ward may give every post in per cent, or in hours."""
    if not any(0 < person.fte <= _MOST_POSTS for person in ward.staff):
        return
    for index, person in enumerate(ward.staff):
        if (fte := person.fte) > _MOST_POSTS:
            if fte <= 10:
                guess = f"{fte / 10:g}"
            elif fte <= 45:
                guess = f"{fte:g}%, or {fte / _FULL_WEEK_HOURS:.2g} for {fte:g} hours of 37.5"
            else:
                guess = f"{fte:g}%"
            text = f"an FTE of {fte:g} is {fte:g} full posts, where a blank is 1; is it {guess}?"
            yield index, Doubt(("staff", index, "fte"), text)


def _sharing(ward: Instance) -> set[str]:
    """Those whom a fair rule gives a share."""
    fair = (rule for rule in ward.rules if isinstance(rule, FairRule))
    return {person.id for rule in fair for person in ward.people(rule.who)}
