import datetime as dt
from dataclasses import replace

import pytest

from mpsp_gui.roster.hours import hours_worked, span
from mpsp_gui.roster.model import Hours, Roster
from mpsp_gui.roster.timetable import Shift, Timetable
from tests.rosters import DUTIES, row


def times(text):
    return [dt.time(int(hour)) for hour in text.split("-") if hour]


def with_shifts(text, *hours):
    shifts = tuple(Shift(str(at), *times(each)) for at, each in enumerate(text.split()))
    return Roster(Timetable(shifts=shifts), DUTIES, hours=hours)


def spans(roster, day=0, code=None):
    """In hours from the day's midnight."""
    found = (span(roster, slot, code) for slot in roster.timetable.slots_of(day))
    return " ".join(
        "-".join(str(end // dt.timedelta(hours=1)) for end in each or ()) or "-" for each in found
    )


@pytest.mark.parametrize(
    ("shifts", "real"),
    [
        ("8-16 16-0 0-8", "8-16 16-24 24-32"),
        ("0-8 8-16 16-0", "0-8 8-16 16-24"),
        ("8-20 20-2 2-6 6-8", "8-20 20-26 26-30 30-32"),
        ("8-12 13-17 8-8", "8-12 13-17 8-32"),
        ("8-12 13-17 7-7", "8-12 13-17 7-31"),
        ("21-7 8-16", "21-31 8-16"),
        ("- - 1-8", "- - 25-32"),
        ("0-4 4-8", "0-4 4-8"),
    ],
)
def test_a_shift_in_the_small_hours_follows_the_days_other_shifts(shifts, real):
    assert spans(with_shifts(shifts)) == real


def test_the_most_particular_hours_apply():
    friday, theatre = Hours(*times("8-15"), weekday=4), Hours(*times("7-12"), "0", "OT")
    roster = with_shifts("8-12 13-17", theatre, friday, replace(theatre, end=dt.time(11), weekday=0))
    assert [spans(roster, 3), spans(roster, 4)] == ["8-12 13-17", "8-12 13-15"]
    assert [spans(roster, day, "OT") for day in (0, 1, 4)] == ["7-11 13-17", "7-12 13-17", "7-12 13-15"]


def test_a_dutys_own_hours_may_cross_midnight_either_way():
    assert spans(with_shifts("8-20 20-8", Hours(*times("1-5"), "1", "OT")), code="OT") == "8-20 25-29"
    assert spans(with_shifts("8-20 0-8", Hours(*times("23-7"), "1", "OT")), code="OT") == "8-20 23-31"


def test_time_that_two_duties_share_counts_once():
    assert hours_worked(with_shifts("8-12 8-8"), row("OT CALL OT -")) == 28
