"""Running every check on a ward that has been read."""

from collections.abc import Callable, Container, Iterator

from nchange.files._instances.builder import InstanceBuilder
from nchange.files._instances.doubts import cover, diary, limits, rules, shifts, spellings, staff
from nchange.files._instances.doubts.doubt import Doubt
from nchange.files._instances.notices import notify_at
from nchange.roster._instance import Instance

_CHECKS: tuple[Callable[[Instance], Iterator[Doubt]], ...] = (
    staff.unlikely_year,
    shifts.absences,
    spellings.shifts_twice,
    spellings.people_twice,
    spellings.labels_twice,
    staff.unlikely_ftes,
    staff.never_in_post,
    limits.out_of_order,
    limits.zero_for_none,
    limits.beyond_the_period,
    limits.weekly_hours_for_the_period,
    cover.none_asked_for,
    cover.above_the_staff,
    cover.required_beyond_its_limits,
    rules.idle,
    rules.beyond_the_window,
    rules.unlikely_lengths,
    rules.asking_for_the_unwanted,
    rules.always_at_work,
    rules.people_out_of_reach,
    rules.given_twice,
    diary.unlikely_leave,
    diary.leave_over_weekends,
    diary.fixed_outside_the_post,
    diary.weightless_requests,
    diary.times_that_no_shift_covers,
    diary.requests_twice,
)
_MOST_OF_A_KIND = 3


def review(ward: Instance, builder: InstanceBuilder, named_groups: Container[str]) -> None:
    """Refuse what is surely wrong, and issue notices for the rest."""
    with builder.placing_faults():
        staff.require_one_scale_of_fte(ward)
    _notify(spellings.groups_twice(ward, named_groups), builder)
    _notify(spellings.groups_run_together(ward, named_groups), builder)
    for check in _CHECKS:
        _notify(check(ward), builder)


def _notify(doubts: Iterator[Doubt], builder: InstanceBuilder) -> None:
    """Issue the first few notices of one check, one to a place, and count the rest."""
    found: dict[str, Doubt] = {}
    for doubt in doubts:
        found.setdefault(str(builder.where(doubt.address)), doubt)
    for number, doubt in enumerate(list(found.values())[:_MOST_OF_A_KIND], start=1):
        more = len(found) - number if number == _MOST_OF_A_KIND else 0
        rest = f" (and {more:,} more like it)" if more else ""
        notify_at(builder.where(doubt.address), doubt.text + rest)
