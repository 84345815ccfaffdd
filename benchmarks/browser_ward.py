"""A hospital ward of any size, with a roster that keeps its rules."""

import datetime
import random

from nchange import roster as r

CYCLE = "E", "E", "L", "L", None, "N", "N", None, None, None
RULES = (
    r.Hours(per="any 7 days", at_most=60),
    r.Hours(per="month", at_least=110, at_most=190),
    r.RestHours(at_least=11),
    r.InARow(at_most=5),
    r.InARow(shifts=r.OFF, at_least=2, weight=5),
    r.InARow(shifts="N", at_most=4),
    r.DaysOffAfter(shifts="N", at_least=2),
    r.SplitWeekends(at_most=0, weight=10),
    r.Weekends(per="month", at_most=3, weight=20),
    r.Changes(per="week", at_most=2, weight=5),
    r.FairShifts(shifts="N", at_most=1, weight=10),
    r.FairWeekends(at_most=1, weight=10),
    r.OnlyWith(who="Trainee", with_="Senior"),
)


def ward_and_roster(people, days):
    """Everyone follows one cycle, each a day after the last. A tenth of the days have a request."""
    rng, time = random.Random(0), datetime.time
    shifts = (
        r.Shift("E", 450, start=time(7), end=time(15)),
        r.Shift("L", 450, start=time(14), end=time(22)),
        r.Shift("N", 570, start=time(21, 30), end=time(7, 30)),
    )
    grades = ["Senior"] * (people * 2 // 5) + ["Trainee"] * (people // 10)
    staff = [r.Person(f"Nurse {k + 1}", groups=grades[k : k + 1]) for k in range(people)]
    required = people * 2 // len(CYCLE)
    cover = [
        need
        for day in range(days)
        for shift in "ELN"
        for need in (r.Cover(day, shift, required), r.Cover(day, shift, who="Senior", at_least=2))
    ]
    wishes = [
        r.Request(person.id, day, rng.choice("ELN"))
        for person in staff
        for day in rng.sample(range(days), days // 10)
    ]
    first = datetime.date(2027, 3, 1)
    ward = r.Instance(
        days, shifts, staff, cover=cover, off_requests=wishes, start_date=first, rules=RULES
    )
    return ward, {
        person.id: [CYCLE[(day - k) % len(CYCLE)] for day in range(days)]
        for k, person in enumerate(staff)
    }
