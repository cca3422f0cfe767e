from mpsp_gui.roster.timetable import Day, Timetable
from mpsp_gui.rules.check import Report
from mpsp_gui.studies.answer import STOPPED, UNPROVEN
from mpsp_gui.studies.tradeoff import study_tradeoff, tradeoff_answer
from tests.brute_force import Judge, all_schedules
from tests.rosters import make_roster

CLASH = make_roster({"Ann": "OT ADMIN", "Bo": "OT ADMIN"})


def pairs(tradeoff):
    return [(point.totals.unscheduled, point.totals.non_ideal) for point in tradeoff.points]


def test_the_frontier_is_that_of_brute_force(trials, tiny):
    roster, verdicts = tiny, map(Judge(tiny).verdict, all_schedules(tiny))
    reached = {(each["uncovered"], each["unscheduled"], each["non_ideal"]) for each in verdicts}
    covered = {(u, n) for uncovered, u, n in reached if uncovered == min(reached)[0]}
    unbeaten = [(u, n) for u, n in covered if not any(a <= u and b <= n for a, b in covered - {(u, n)})]
    tradeoff = study_tradeoff(roster, trials, fair=roster.has_schedule)
    assert pairs(tradeoff) == sorted(unbeaten)
    for point in tradeoff.points:
        report = Report(point.roster)
        assert report.totals == point.totals and not report.breaches and point.roster.model == roster.model


def test_giving_up_one_duty_saves_a_swap(trials):
    assert pairs(study_tradeoff(CLASH, trials)) == [(0, 2), (1, 0)]


def test_weeks_are_traded_together_and_stop_keeps_only_sure_points(trials, stopped_after):
    wishes = dict.fromkeys(("Ann", "Bo"), "OT ADMIN OT ADMIN")
    roster = make_roster(wishes, timetable=Timetable((Day.undated(0), Day.undated(0, week=1))))
    whole = pairs(study_tradeoff(roster, trials))
    assert whole == [(0, 4), (1, 2), (2, 0)]
    assert pairs(study_tradeoff(roster, stopped_after(5))) == whole[:1]


def test_a_stopped_frontier_does_not_claim_to_have_reached_the_far_end(trials, stopped_after):
    roster = make_roster(dict.fromkeys(("Ann", "Bo"), "OT ADMIN OT ADMIN"))
    assert "far end there are 2 unscheduled" in tradeoff_answer(study_tradeoff(roster, trials)).findings[-1]
    stopped = tradeoff_answer(study_tradeoff(roster, stopped_after(3)))
    assert "last point reached there are 1 unscheduled" in stopped.findings[-1]


def test_stopped_or_unproven_tradeoffs_say_so(stopped_after, out_of_time):
    assert STOPPED in tradeoff_answer(study_tradeoff(CLASH, stopped_after(1))).findings
    assert UNPROVEN in tradeoff_answer(study_tradeoff(CLASH, out_of_time)).findings
