"""A small invented ward, with the rules that most wards have."""

from datetime import date, time

from nchange.roster._constraints.changes import Changes
from nchange.roster._constraints.days_off_after import DaysOffAfter
from nchange.roster._constraints.fair_shifts import FairShifts
from nchange.roster._constraints.hours import Hours
from nchange.roster._constraints.in_a_row import InARow
from nchange.roster._constraints.rest_hours import RestHours
from nchange.roster._constraints.split_weekends import SplitWeekends
from nchange.roster._instance import Instance
from nchange.roster._model.lists import WORK
from nchange.roster._model.parts import Cover, Person, Request, Shift
from nchange.roster._model.ward import SATURDAY

_DAYS = 14
_DAY_MINUTES, _NIGHT_MINUTES = 450, 570
_SHIFTS = (
    Shift("E", _DAY_MINUTES, start=time(7), end=time(15)),
    Shift("L", _DAY_MINUTES, start=time(14), end=time(22)),
    Shift("N", _NIGHT_MINUTES, start=time(21, 30), end=time(7, 30)),
)
_SENIOR, _FULL, _PART = "Senior", "Full time", "Part time"
_STAFF = (
    Person("Amara", groups={_SENIOR, _FULL}),
    Person("Ben", groups={_SENIOR, _FULL}, leave=dict.fromkeys((10, 11), _DAY_MINUTES)),
    Person("Chloe", groups={_SENIOR, _FULL}),
    Person("Dev", groups={_FULL}, leave=dict.fromkeys((2, 3, 4), _DAY_MINUTES)),
    Person("Elena", groups={_FULL}),
    Person("Farid", groups={_SENIOR, _FULL}, fixed_shifts={7: "E"}),
    Person("Grace", groups={_SENIOR, _FULL}),
    Person("Hugo", groups={_FULL}),
    Person("Ines", groups={_PART}, fte=0.6, days_off=frozenset({1, 8})),
    Person("Jonas", groups={_PART}, fte=0.6),
)
_RULES = (
    Hours(who=_FULL, per="week", at_least=28, at_most=45, notes="Leave counts towards these"),
    Hours(who=_PART, per="week", at_least=15, at_most=24),
    RestHours(at_least=11, notes="So no early after a late"),
    InARow(at_most=5, notes="At most five working days running"),
    InARow(shifts="N", at_least=2, at_most=4, notes="Nights come in blocks"),
    DaysOffAfter(shifts="N", at_least=2),
    Changes(at_most=2, notes="Of the type of shift, in the whole period"),
    FairShifts(who=_SENIOR, shifts="N", at_most=1, notes="Nights are shared, give or take one"),
    SplitWeekends(at_most=0, weight=5, notes="A Weight makes a rule a wish"),
)
_WEEKDAY_COVER = {"E": 3, "L": 2, "N": 1}
_WEEKEND_COVER = {"E": 2, "L": 1, "N": 1}

# Each wish is a person, the days, a shift and a weight.
_ON = (
    ("Amara", (0, 1), "E", 2),
    ("Amara", (10, 11), "L", 2),
    ("Ben", (2, 3), "N", 2),
    ("Chloe", (0, 1), "L", 2),
    ("Chloe", (2,), "E", 1),  # This would cut her rest short, so one wish must go unmet.
    ("Chloe", (5, 6), "E", 2),
    ("Farid", (0, 1), "N", 3),
    ("Grace", (12, 13), "N", 2),
    ("Hugo", (0, 1), "E", 1),
    ("Hugo", (3, 4), "L", 2),
    ("Hugo", (10, 11), "E", 2),
)
_OFF = (("Ben", (12, 13), WORK, 3), ("Elena", (4, 11), "L", 3), ("Jonas", (3,), WORK, 1))


def example_ward() -> Instance:
    """Ten people over two weeks, on early, late and night shifts."""
    cover = tuple(
        need
        for day in range(_DAYS)
        for shift, required in (_WEEKDAY_COVER if day % 7 < SATURDAY else _WEEKEND_COVER).items()
        for need in (Cover(day, shift, required), Cover(day, shift, who=_SENIOR, at_least=1))
    )
    on, off = (
        tuple(
            Request(who, day, shift, weight) for who, days, shift, weight in wishes for day in days
        )
        for wishes in (_ON, _OFF)
    )
    return Instance(
        _DAYS,
        _SHIFTS,
        _STAFF,
        cover=cover,
        on_requests=on,
        off_requests=off,
        start_date=date(2027, 3, 1),
        rules=_RULES,
    )
