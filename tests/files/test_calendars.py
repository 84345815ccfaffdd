"""Calendars to hand out, read back by `icalendar` and, for their time zones, by `dateutil`."""

import datetime
import io
import unicodedata
from dataclasses import replace
from datetime import UTC, date, time
from zoneinfo import ZoneInfo

import icalendar
import pytest
from dateutil.tz import tzical

from nchange import InputError
from nchange.files import write_roster
from nchange.roster import Instance, Person, Shift

SHIFTS = [
    Shift("E", start=time(7), end=time(15)),
    Shift("N", start=time(22), end=time(6)),
    Shift("C", 60),
]
# The clocks in London go forward at 01:00 on the third day.
WARD = Instance(
    4,
    SHIFTS,
    [Person("Ann", groups={"Cook"}), Person("Bob; Jr, \\n", leave={1: 480})],
    start_date=date(2027, 3, 26),
    time_zone="Europe/London",
)
ANN, BOB = (person.id for person in WARD.staff)
ROSTER = {ANN: ("E/Cook", "N", None, "E"), BOB: ("C", None, None, "N")}


def events(path):
    found = icalendar.Calendar.from_ical(path.read_bytes()).walk("VEVENT")
    assert not any(event.errors for event in found)
    return {str(event["UID"]): event for event in found}


def written(tmp_path, ward=WARD, roster=ROSTER, **options):
    write_roster(tmp_path / "roster.ics", ward, roster, **options)
    return events(tmp_path / "roster.ics")


def test_shifts_have_their_times_and_leave_is_all_day(tmp_path):
    def at(day, hour):
        return datetime.datetime(2027, 3, day, hour, tzinfo=UTC)

    def instant(moment):
        return moment.astimezone(UTC) if isinstance(moment, datetime.datetime) else moment

    found = written(tmp_path).values()
    assert [(e["SUMMARY"], instant(e.start), instant(e.end)) for e in found] == [
        ("Ann: E/Cook", at(26, 7), at(26, 15)),
        ("Ann: N", at(27, 22), at(28, 5)),
        ("Ann: E", at(29, 6), at(29, 14)),
        (f"{BOB}: C", date(2027, 3, 26), date(2027, 3, 27)),
        (f"{BOB}: Leave", date(2027, 3, 27), date(2027, 3, 28)),
        (f"{BOB}: N", at(29, 21), at(30, 5)),
    ]


def test_without_a_zone_the_times_float(tmp_path):
    night = list(written(tmp_path, replace(WARD, time_zone=None)).values())[1]
    assert (night.start, night.end) == (
        datetime.datetime(2027, 3, 27, 22),
        datetime.datetime(2027, 3, 28, 6),
    )
    assert b"TZID" not in (tmp_path / "roster.ics").read_bytes()


@pytest.mark.parametrize(
    "zone",
    [
        "Europe/London",
        "Europe/Dublin",
        "America/New_York",
        "Australia/Lord_Howe",
        "Asia/Kolkata",
        "Africa/Casablanca",
    ],
)
def test_the_files_own_description_of_its_zone_is_right(tmp_path, zone):
    """A phone need not know the zone's name, so the offsets must come from the file."""
    ward = Instance(
        7, SHIFTS, [Person("Ann")], start_date=date(2027, 1, 4), time_zone=zone, repeats="yes"
    )
    write_roster(tmp_path / "roster.ics", ward, {"Ann": [None] * 7}, until=date(2028, 12, 31))
    described = tzical(io.StringIO((tmp_path / "roster.ics").read_text("utf-8"))).get(zone)
    for day in range(728):
        for hour in range(5) if ward.weekday(day) == 6 else [12]:  # These zones change on Sundays.
            moment = datetime.datetime.combine(ward.date(day), time(hour, 15))
            offsets = {ZoneInfo(zone).utcoffset(moment.replace(fold=fold)) for fold in (0, 1)}
            assert described.utcoffset(moment) in offsets, moment


def test_a_mended_roster_updates_the_old_one(tmp_path):
    old = written(tmp_path)
    sick = replace(WARD, staff=[WARD.staff[1], Person(ANN, groups={"Cook"}, leave={3: 0})])
    mended = {ANN: ("N", None, None, None), BOB: ("C", None, "E", "N")}
    new = written(tmp_path, sick, mended, start=ROSTER)
    changed = [
        (old[uid]["SUMMARY"], new[uid]["SUMMARY"], new[uid]["STATUS"])
        for uid in old
        if (old[uid]["SUMMARY"], old[uid]["STATUS"]) != (new[uid]["SUMMARY"], new[uid]["STATUS"])
        if new[uid]["SEQUENCE"] > old[uid]["SEQUENCE"]
    ]
    assert changed == [
        ("Ann: E/Cook", "Ann: N", "CONFIRMED"),
        ("Ann: N", "Ann: N", "CANCELLED"),
        ("Ann: E", "Ann: Leave", "CONFIRMED"),
    ]
    assert [new[uid]["SUMMARY"] for uid in new.keys() - old.keys()] == [f"{BOB}: E"]


def test_each_person_has_a_file_of_their_own_inside_the_folder(tmp_path):
    names = ["Zoë", "Zoe\u0308", "ann", "Ann", "../up", "/etc", "..", "a\\b", "a:b", "a?b", "a_b"]
    names += ["CON", "nul.x", "Jo.", "Jo", "長" * 100, "長" * 99, "{name}", "O'Neill, Al", "ı", "i"]
    ward = Instance(1, SHIFTS, list(map(Person, names)), start_date=WARD.start_date)
    roster = {name: ["E"] for name in names}
    write_roster(tmp_path / "new" / "{name}.ics", ward, roster)
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert {path.parent for path in files} == {tmp_path / "new"}
    stems = {unicodedata.normalize("NFD", path.stem).upper().rstrip(". ") for path in files}
    assert len(stems) == len(names) and {"JO", "O'NEILL, AL"} <= stems
    assert not any(
        set(s) & set('<>:"\\|?*') or s.split(".")[0] in ("", "CON", "NUL") for s in stems
    )
    assert {uid for path in files for uid in events(path)} == set(written(tmp_path, ward, roster))


def test_no_file_of_a_set_is_replaced_unless_all_can_be(tmp_path):
    ward = replace(WARD, staff=[Person("Ann"), Person("Bob")])
    (tmp_path / "Ann.ics").write_text("old")
    (tmp_path / "Bob.ics").mkdir()
    with pytest.raises(InputError, match=r"Bob\.ics: it is a folder"):
        write_roster(tmp_path / "{name}.ics", ward, {"Ann": "EEEE", "Bob": "NNNN"})
    assert (tmp_path / "Ann.ics").read_text() == "old" and len(list(tmp_path.iterdir())) == 2


def test_a_calendar_needs_dates(tmp_path):
    with pytest.raises(InputError, match="give the period a First day"):
        write_roster(tmp_path / "r.ics", replace(WARD, start_date=None, time_zone=None), ROSTER)
