from dataclasses import replace

import pytest

from mpsp_gui.roster.model import Duty, Model, Roster
from mpsp_gui.roster.timetable import Day, Shift, Timetable
from mpsp_gui.solve.engine import solve
from mpsp_gui.solve.options import Ending, Goal, Options, PinsBreakRules
from tests.rosters import make_roster, row


def solved(roster, **options):
    solution = solve(roster, Options(**options))
    assert solution.proven
    return solution


def test_a_duty_moves_when_its_room_is_closed():
    roster = make_roster({"A": "OT - OFF -"}, capacity={"Theatre": (0, 0, 2, 2)})
    assert solved(roster).schedule == (row("- - - OT"),)


def test_the_rest_rule_costs_a_duty_only_in_the_models_that_have_it():
    roster = make_roster({"A": "OT SCOPE"})
    assert [solved(roster, model=model).totals.unscheduled for model in Model] == [0, 0, 1, 1]


def test_the_rest_rule_reaches_from_sunday_into_monday():
    timetable = Timetable((Day.undated(6), Day.undated(0, week=1)), (Shift("Day"),))
    assert solved(make_roster({"A": "OT SCOPE"}, timetable=timetable)).totals.unscheduled == 1


def test_two_small_duties_beat_one_large_in_a_shared_room():
    roster = make_roster({"A": "OT OFF", "B": "MINOR OFF", "C": "MINOR OFF"})
    assert solved(roster).schedule == (row("- -"), row("MINOR -"), row("MINOR -"))


def test_cover_comes_before_every_other_goal():
    roster = make_roster({"A": "OT OFF", "B": "MINOR OFF", "C": "MINOR OFF"}, cover={"OT": (1, 0)})
    totals = solved(roster).totals
    assert (totals.uncovered, totals.unscheduled) == (0, 2)


def test_others_make_way_for_a_pin():
    roster = make_roster({"A": "OT -", "B": "- OT"}, pins={"A": "- OT"})
    assert solved(roster).schedule == (row("- OT"), row("OT -"))


def test_pins_that_break_a_rule_are_named():
    rows = {"A": "OT -", "B": "OT -"}
    with pytest.raises(PinsBreakRules, match=r"Theatre is over capacity on Mon AM.*A and B") as raised:
        solve(make_roster(rows, pins=rows), Options())
    assert raised.value.breaches[0].cells == ((0, 0), (1, 0))


def test_keeping_the_schedule_comes_before_preferences():
    roster = make_roster({"A": "ADMIN - - -"}, schedule={"A": "- - ADMIN -"})
    assert solved(roster, keep=True).schedule == (row("- - ADMIN -"),)
    assert solved(roster).changes == 2


def test_fairness_shares_the_moves_out():
    roster = make_roster({"A": "OT OT - -", "B": "OT OT - -"})
    totals = solved(roster, fair=True).totals
    assert (totals.non_ideal, totals.worst_loss) == (2, 1)


def test_a_roster_with_no_rooms_or_no_people_is_solved():
    roster = make_roster({"A": "OT SCOPE -  OFF"}, schedule={"A": "SCOPE - - -"})
    roster = replace(roster, duties=(Duty("OT", True), Duty("SCOPE", True)), capacity={})
    assert solved(roster, keep=True, fair=True).schedule == (row("SCOPE - OT -"),)
    assert solved(Roster()).schedule == ()


def test_with_no_time_there_is_still_a_legal_schedule_and_no_claim():
    solution = solve(make_roster({"A": "OT -", "B": "OT -"}), Options(time_limit=0))
    assert solution.schedule == (row("OT -"), row("- OT"))
    assert (solution.ending, solution.gap.goal) == (Ending.TIME_LIMIT, Goal.NON_IDEAL)
    assert "not proven best" in solution.verdict
