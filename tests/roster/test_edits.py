import datetime as dt

import pytest

from mpsp_gui.roster import edit_cells, edit_lists, edit_period
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Duty
from mpsp_gui.roster.timetable import Day, Shift, Timetable
from mpsp_gui.roster.validate import validate
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.findings import Change
from tests.rosters import make_roster, row

MONDAY = dt.date(2027, 3, 1)


@pytest.fixture
def roster():
    return make_roster(
        {"A": "OT ADMIN OFF -", "B": "SCOPE - OT -"},
        schedule={"A": "OT ADMIN - -", "B": "SCOPE - OT -"},
        pins={"A": "OT - - -"},
        workload={"B": {"OT": 2}},
        capacity={"Theatre": (2, 2, 4, 0)},
        cover={"OT": (1, 0, 1, 0)},
    )


def mondays(ideal):
    """One slot a week."""
    days = edit_period.period_days(MONDAY, len(row(ideal)), [0])
    return make_roster({"A": ideal}, timetable=Timetable(days, (Shift("Day"),)))


def test_renaming_a_duty_renames_it_everywhere(roster):
    renamed = edit_lists.change_duty(roster, "OT", Duty("OR", True, " theatre", 2))
    first, second = renamed.physicians
    assert (first.ideal[0], first.schedule[0], first.pins[0]) == ("OR", "OR", "OR")
    assert (second.workload, list(renamed.cover), renamed.duty["OR"].resource) == (
        {"OR": 2},
        ["OR"],
        "Theatre",
    )
    assert Report(renamed).totals == Report(roster).totals


def test_removing_a_duty_or_a_room_leaves_nothing_that_refers_to_it(roster):
    smaller = edit_lists.remove_resource(edit_lists.remove_duty(roster, "OT"), "Endoscopy")
    validate(smaller)
    assert smaller.physicians[0].ideal == row("- ADMIN OFF -")
    assert (smaller.cover, smaller.duty["SCOPE"].resource) == ({}, None)


def test_a_physician_moves_with_all_their_rows(roster):
    assert edit_lists.move_physician(roster, 0, 1).physicians == roster.physicians[::-1]


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda roster: edit_lists.add_physician(roster, " a "), "already a physician"),
        (lambda roster: edit_lists.rename_physician(roster, 0, " "), "needs a name"),
        (lambda roster: edit_lists.add_duty(roster, Duty("off")), "means time off"),
        (lambda roster: edit_lists.rename_resource(roster, "Theatre", "ENDOSCOPY"), "already a resource"),
        (lambda roster: edit_period.set_days(roster, {}), "at least one day"),
        (lambda roster: edit_period.repeat_pattern(roster, 2), "too short"),
    ],
)
def test_an_edit_that_cannot_be_made_says_why(roster, edit, message):
    with pytest.raises(UserError, match=message):
        edit(roster)


def test_days_and_shifts_carry_their_cells_capacity_and_cover(roster):
    tuesday = roster.timetable.days[1]
    moved = edit_period.set_days(roster, {tuesday: tuesday, Day.undated(5): None})
    moved = edit_period.set_shifts(moved, [(Shift("Late"), 1), (Shift("Early"), 0)])
    assert moved.physicians[1].schedule == row("- OT - -")
    assert (moved.capacity["Theatre"], moved.cover["OT"]) == ((0, 4, 2, 2), (0, 1, 0, 0))


def test_a_repeated_pattern_spares_leave_already_given():
    repeated = edit_period.repeat_pattern(mondays("OT SCOPE - OFF ADMIN -"), 2)
    assert repeated.physicians[0].ideal == row("OT SCOPE OT OFF OT SCOPE")


def test_only_a_replan_remembers_what_changed(roster):
    schedule = (row("OT - - ADMIN"), roster.schedule[1])
    replanned = edit_cells.with_schedule(roster, schedule, replanned=True)
    assert Report(replanned).physicians[0].changes == (Change(1, "ADMIN", None), Change(3, None, "ADMIN"))
    assert not Report(edit_cells.forget_changes(replanned)).physicians[0].changes
