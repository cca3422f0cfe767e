import random
from dataclasses import replace

import pytest

from mpsp_gui.roster import edit_cells, edit_lists
from mpsp_gui.roster.model import OFF, Model
from mpsp_gui.roster.timetable import Day, Shift, Timetable
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.findings import Shortfall, Status, Totals, Unscheduled
from tests.rosters import make_roster, random_roster


def rules_broken(roster):
    return [(breach.kind, breach.cells) for breach in Report(roster).breaches]


def test_each_duty_owed_ends_in_exactly_one_total():
    report = Report(
        make_roster(
            {"A": "OT SCOPE ADMIN OFF - -"},
            schedule={"A": "OT - MINOR - ADMIN -"},
            workload={"A": {"MINOR": 2}},
        )
    )
    assert report.totals == Totals(ideal=1, non_ideal=1, no_preference=1, unscheduled=2, worst_loss=3)
    (row,) = report.physicians
    assert row.statuses == (
        Status.IDEAL,
        Status.EMPTY,
        Status.NO_PREFERENCE,
        Status.OFF,
        Status.NON_IDEAL,
        Status.EMPTY,
    )
    assert row.moved_from == {4: 2}
    assert row.unscheduled == (Unscheduled("SCOPE", 0, 1), Unscheduled("MINOR", 0, None))
    assert not report.breaches


def test_spare_workload_is_used_up_before_a_duty_counts_as_moved():
    roster = make_roster({"A": "ADMIN - - -"}, schedule={"A": "- ADMIN - -"}, workload={"A": {"ADMIN": 2}})
    assert Report(roster).totals == Totals(no_preference=1, unscheduled=1, worst_loss=1)


@pytest.mark.parametrize(
    ("ideal", "schedule", "pins", "expected"),
    [
        ("ADMIN OFF", "- ADMIN", "- -", ("time_off", ((0, 1),))),
        ("ADMIN -", "ADMIN ADMIN", "- -", ("owed", ((0, 1),))),
        ("ADMIN -", "ADMIN -", "- ADMIN", ("pin", ((0, 1),))),
        ("OT CALL", "OT CALL", "- -", ("rest", ((0, 0), (0, 1)))),
    ],
)
def test_a_broken_rule_names_its_cells(ideal, schedule, pins, expected):
    assert rules_broken(make_roster({"A": ideal}, {"A": schedule}, {"A": pins})) == [expected]


def test_duties_that_share_a_room_share_its_capacity():
    rows = {"A": "OT -", "B": "MINOR MINOR"}
    (breach,) = Report(make_roster(rows, rows)).breaches
    assert breach.cells == ((0, 0), (1, 0))
    assert breach.message == "Theatre is over capacity on Mon AM: 3 units in use, 2 available (A and B)."


def test_the_rest_rule_allows_one_heavy_duty_twice_and_belongs_to_two_models():
    rows = {"A": "OT OT SCOPE -"}
    roster = make_roster(rows, rows)
    assert rules_broken(roster) == [("rest", ((0, 1), (0, 2)))]
    assert [model for model in Model if rules_broken(replace(roster, model=model))] == ["IIb", "full"]


@pytest.mark.parametrize(("weekday", "neighbours"), [(4, False), (6, True)])
def test_only_the_day_before_monday_neighbours_it(weekday, neighbours):
    timetable = Timetable((Day.undated(weekday), Day.undated(0, week=1)), (Shift("Day"),))
    rows = {"A": "OT SCOPE"}
    assert bool(rules_broken(make_roster(rows, rows, timetable=timetable))) is neighbours


def test_a_duty_does_not_move_to_another_week():
    timetable = Timetable((Day.undated(4), Day.undated(0, week=1)), (Shift("Day"),))
    roster = make_roster({"A": "ADMIN -"}, {"A": "- ADMIN"}, timetable=timetable)
    assert rules_broken(roster) == [("owed", ((0, 1),))]
    assert Report(roster).totals.unscheduled == 1


def test_short_cover_is_counted_but_breaks_no_rule():
    rows = {"A": "ADMIN ADMIN"}
    report = Report(make_roster(rows, rows, cover={"ADMIN": (3, 1)}))
    assert (report.totals.uncovered, report.shortfalls) == (2, (Shortfall("ADMIN", 0, 1, 3),))
    assert not report.breaches


@pytest.mark.parametrize("seed", range(20))
def test_a_recheck_after_edits_says_what_a_fresh_check_says(seed):
    draw, roster = random.Random(seed), random_roster(seed, physicians=4, days=9)
    report = Report(roster)
    for step in range(25):
        layer = draw.choice(["ideal", "schedule", "pins"])
        cell = (draw.randrange(len(roster.physicians)), draw.randrange(18))
        value = draw.choice([*roster.duty, None, OFF if layer == "ideal" else None])
        roster = edit_cells.set_cells(roster, layer, {cell: value})
        if step % 5 == 0:
            roster = edit_cells.set_capacities(roster, {("Theatre", cell[1]): draw.randrange(4)})
            roster = edit_cells.set_workloads(roster, {(cell[0], "CALL"): draw.randrange(3)})
        if step % 8 == 0:
            roster = edit_lists.add_physician(roster, f"New {step}", draw.choice([None, 1]))
        report, fresh = Report(roster, report), Report(roster)
        assert (report.totals, report.breaches, report.used) == (fresh.totals, fresh.breaches, fresh.used)
        assert [each.weeks for each in report.physicians] == [each.weeks for each in fresh.physicians]
