import datetime

import pytest

from nchange.files._tables.clock import clock_of, range_of, range_text


@pytest.mark.parametrize(
    ("meant", "texts"),
    [
        ("09:00-17:00", "9-5|9:00-5:00|9am-5pm|9 a.m. to 5 p.m.|0900-1700|900-1700|9a-5p|9-5pm"),
        ("09:00-17:00", "9am-5|09:00-5:00|9h-17h|9 bis 17 Uhr|from 9 till 5|9.00 – 17.00"),
        ("09:30-17:00", "9h30-17h|9:30-5|930-5|09:30:00-17:00:00|9 h 30 à 17 h"),
        ("13:00-17:00", "1-5pm|1pm-5|13-17"),
        ("22:00-06:00", "10pm-6|10-6am|22-6|2200-0600"),
        ("12:00-00:00", "noon-midnight|12-24|12pm-12am"),
        ("07:00-07:00", "07:00-07:00|7am-7am"),
        ("07:00-19:00", "7-7|7-19"),
        ("11:00-07:00", "11:00-07:00"),
    ],
)
def test_the_likeliest_reading_of_a_range(meant, texts):
    assert {range_text(range_of(text).likeliest) for text in texts.split("|")} == {meant}


def test_a_range_on_the_dial_has_every_reading():
    readings = [range_text(times) for times in range_of("3-11").readings]
    assert readings == ["03:00-11:00", "15:00-23:00", "03:00-23:00", "15:00-11:00"]
    assert range_text(range_of("9-5").face) == "09:00-05:00"


def test_only_a_time_on_the_dial_has_two_readings():
    assert clock_of("5:30").readings == [datetime.time(5, 30), datetime.time(17, 30)]
    for text in ("05:30", "5:30 AM", "5h30", "0530"):
        assert clock_of(text).readings == [datetime.time(5, 30)]


@pytest.mark.parametrize("text", ["", "E", "25", "24:01", "13pm", "0am", "7:60", "7.5", "1-2-3"])
def test_what_is_no_time(text):
    assert clock_of(text) is None
    assert range_of(text) is None
    assert range_of(f"9-{text}") is None
