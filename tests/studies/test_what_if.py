from dataclasses import replace

import pytest

from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.timetable import Day
from mpsp_gui.solve.engine import solve
from mpsp_gui.solve.options import Ending, Gap, Goal
from mpsp_gui.studies.answer import UNPROVEN
from mpsp_gui.studies.comparison import compare, comparison_answer
from mpsp_gui.studies.trials import Trials
from mpsp_gui.studies.what_if import cost_of_leave, cost_of_wish, proposal_answer
from tests.rosters import make_roster, row

WISHES = {"Ann": "OT OFF", "Bo": "OT OFF"}
ONE_THEATRE = make_roster(WISHES, {"Bo": "OT -"})


def test_a_wish_is_granted_at_a_named_colleagues_cost(trials):
    proposal = cost_of_wish(ONE_THEATRE, (0, 0), trials)
    assert proposal.after.roster.schedule == (row("OT -"), row("- -"))
    assert proposal.after.roster.physicians[0].pins == row("OT -")
    assert proposal_answer(proposal).findings == (
        "Re-planning changes 2 shifts and gives no more unscheduled or non-ideal duties.",
        "It costs Bo (1 more unscheduled).",
    )


def test_a_wish_that_no_schedule_can_grant_names_the_rule(trials):
    with pytest.raises(UserError, match="Theatre is over capacity on Mon AM"):
        cost_of_wish(make_roster(WISHES, {"Bo": "OT -"}, pins={"Bo": "OT -"}), (0, 0), trials)
    with pytest.raises(UserError, match="ADMIN is pinned on Mon AM"):
        cost_of_wish(make_roster({"Ann": "OT ADMIN"}, pins={"Ann": "ADMIN -"}), (0, 0), trials)
    with pytest.raises(UserError, match="wishes no duty"):
        cost_of_wish(ONE_THEATRE, (0, 1), trials)


def test_leave_makes_a_colleague_cover(trials):
    wishes = {"Ann": "CALL ADMIN", "Bo": "ADMIN CALL"}
    proposal = cost_of_leave(make_roster(wishes, wishes, cover={"CALL": (1, 0)}), [(0, 0)], trials)
    assert proposal.after.roster.schedule == (row("- ADMIN"), row("CALL ADMIN"))
    findings = proposal_answer(proposal).findings
    assert "It costs Bo (2 more non-ideal)." in findings
    assert findings[-1].endswith("not counted as unscheduled: 1 CALL.")


def test_leave_shrinks_a_workload_and_is_measured_from_a_new_solve_if_there_is_no_schedule(trials):
    proposal = cost_of_leave(
        make_roster({"Ann": "ADMIN -"}, workload={"Ann": {"ADMIN": 2}}), [(0, 1)], trials
    )
    assert (proposal.before.totals.no_preference, proposal.after.totals.no_preference) == (1, 0)
    assert proposal.after.roster.physicians[0].leave and not proposal.after.totals.unscheduled


def test_leave_over_the_wish_for_a_duty_pinned_elsewhere_names_the_pin(trials):
    with pytest.raises(UserError, match=r"for then:\nAnn has OT on Mon PM, but that is not one of their"):
        cost_of_leave(make_roster({"Ann": "OT -"}, pins={"Ann": "- OT"}), [(0, 0)], trials)


def test_leave_that_is_off_already_changes_nothing(trials):
    with pytest.raises(UserError, match="nothing would change"):
        cost_of_leave(ONE_THEATRE, [(0, 1)], trials)


def test_a_hand_made_schedule_against_the_solvers(trials):
    by_hand = make_roster(WISHES, {"Ann": "OT -", "Bo": "- OT"})
    answer = comparison_answer(compare(by_hand, trials))
    assert answer.tables[0].rows[:3] == (
        ("Unscheduled duties", 0, 1),
        ("Non-ideal duties", 1, 0),
        ("Physicians working on their time off", 1, 0),
    )
    assert "The current schedule has 1 broken rule; Solve's has none." in answer.findings
    with pytest.raises(UserError, match="no current schedule"):
        compare(make_roster(WISHES), trials)


def test_unproven_costs_and_comparisons_say_so(out_of_time):
    assert UNPROVEN in proposal_answer(cost_of_wish(ONE_THEATRE, (0, 0), out_of_time)).findings
    assert UNPROVEN in comparison_answer(compare(ONE_THEATRE, out_of_time)).findings


def test_stop_during_the_replan_gives_the_best_so_far_as_unproven():
    def stopped_in_replan(roster, options):
        solution = solve(roster, options)
        return (
            replace(solution, gap=Gap(Goal.CHANGES, 2, 0), ending=Ending.STOPPED)
            if options.keep
            else solution
        )

    proposal = cost_of_wish(ONE_THEATRE, (0, 0), Trials(stopped_in_replan))
    assert proposal.changes == 2 and not proposal.proven


def test_a_shift_of_leave_is_listed_as_time_off(trials):
    proposal = cost_of_leave(make_roster({"Ann": "ADMIN -"}, {"Ann": "ADMIN -"}), [(0, 0)], trials)
    assert proposal_answer(proposal).tables[0].rows[0][2] == "Mon AM: now time off, was ADMIN"


def test_the_cost_of_leave_leaves_the_days_before_the_start_alone(trials):
    roster = make_roster({"Ann": "ADMIN - - OFF"}, {"Ann": "- - ADMIN -"})
    free, held = (cost_of_leave(roster, [(0, 2)], trials, start=start) for start in (None, Day.undated(1)))
    assert (free.after.totals.unscheduled, held.after.totals.unscheduled) == (0, 1)
