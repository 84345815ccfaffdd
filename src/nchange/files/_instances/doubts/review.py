"""Running every check on a ward that has been read."""

from collections.abc import Callable, Iterator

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
    spellings.groups_twice,
    spellings.groups_run_together,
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
    rules.always_at_work,
    rules.given_twice,
    diary.unlikely_leave,
    diary.leave_over_weekends,
    diary.fixed_outside_the_post,
    diary.weightless_requests,
    diary.requests_twice,
)
_MOST_OF_A_KIND = 3


def review(ward: Instance, builder: InstanceBuilder) -> None:
    """Issue the first few notices of each check, one to a place, and count the rest."""
    with builder.placing_faults():
        staff.require_one_scale_of_fte(ward)
    for check in _CHECKS:
        found: dict[str, Doubt] = {}
        for doubt in check(ward):
            found.setdefault(str(builder.where(doubt.address)), doubt)
        for number, doubt in enumerate(list(found.values())[:_MOST_OF_A_KIND], start=1):
            more = len(found) - number if number == _MOST_OF_A_KIND else 0
            rest = f" (and {more:,} more like it)" if more else ""
            notify_at(builder.where(doubt.address), doubt.text + rest)
