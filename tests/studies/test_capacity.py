from dataclasses import replace

import pytest

from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Model
from mpsp_gui.solve.options import Options
from mpsp_gui.studies import rooms
from mpsp_gui.studies.answer import STOPPED, UNPROVEN
from mpsp_gui.studies.capacity import capacity_answer, ladder, step_name, study_capacity
from mpsp_gui.studies.least_capacity import least_capacity
from tests.brute_force import best_goals
from tests.rosters import make_roster

TABLE_2 = {
    "random1a": [(3, 6, 4), (3, 5, 4), (3, 4, 4), (3, 3, 4), (3, 3, 3), (2, 3, 3), (1, 2, 2)],
    "random2a": [*((4, units, 5) for units in range(10, 4, -1)), (4, 5, 4), (3, 5, 4), (2, 4, 3)],
}
TABLE_3 = {"random1a": [0, 0, 0, 4, 5, 5, 10], "random2a": [0, 0, 0, 0, 0, 3, 3, 3, 10]}
CROWDED = make_roster({"Ann": "OT OT", "Bo": "OT ADMIN"})


@pytest.mark.parametrize("name", TABLE_2)
def test_the_papers_capacities_and_unscheduled_counts(case, trials, name):
    study = study_capacity(case(name, Model.PREFERENCES), trials)
    assert [tuple(step.levels.values()) for step in study.steps] == TABLE_2[name]
    assert [step.trial.totals.unscheduled for step in study.steps] == TABLE_3[name]
    assert study.first_loss == TABLE_3[name].count(0)
    if name == "random1a":
        assert round(study.steps[5].gap_percent) == 23
        assert [step.trial.totals.non_ideal for step in study.steps] == [2, 5, 5, 5, 8, 12, 10]
        assert tuple(study.least.levels.values()) == (2, 4, 4)
        assert "start to be lost at step d" in " ".join(capacity_answer(study).findings)


def test_the_least_capacity_suffices_and_no_unit_of_it_can_go(trials, tiny):
    roster = tiny
    least = least_capacity(roster, trials)

    def loss(edited):
        best = best_goals(edited, Options(roster.model))
        return best["uncovered"], best["unscheduled"]

    floor = loss(rooms.unlimited(roster))
    assert floor == (least.unavoidable.uncovered, least.unavoidable.unscheduled)
    assert loss(rooms.with_levels(roster, least.levels)) == floor
    for name, units in least.levels.items():
        if units > max(rooms.pins_alone(roster).used[name]):
            assert loss(rooms.with_levels(roster, {**least.levels, name: units - 1})) > floor


def test_pinned_duties_keep_their_room_on_the_lowest_steps(trials):
    study = study_capacity(make_roster({"Ann": "OT -"}, pins={"Ann": "OT -"}), trials)
    assert study.steps[-1].levels == {"Theatre": 0}
    assert study.steps[-1].trial.roster.schedule == (("OT", None),)


def test_a_very_long_ladder_takes_longer_strides():
    roster = replace(CROWDED, duties=(replace(CROWDED.duties[0], units=100_000), *CROWDED.duties[1:]))
    levels = [step["Theatre"] for step in ladder(roster)]
    assert len(levels) <= 102 and levels[0] == 300_000 and levels[-2:] == [150_000, 149_999]
    assert [step_name(at) for at in (0, 25, 26, 53)] == ["a", "z", "aa", "bb"]


def test_a_roster_with_nothing_limited_is_told_so(trials):
    with pytest.raises(UserError, match="needs a room"):
        study_capacity(make_roster({"Ann": "ADMIN CALL"}), trials)


def test_stop_keeps_the_steps_so_far(stopped_after):
    study = study_capacity(CROWDED, stopped_after(2))
    assert 1 <= len(study.steps) < len(ladder(CROWDED))
    assert STOPPED in capacity_answer(study).findings


def test_unproven_figures_are_marked(out_of_time):
    answer = capacity_answer(study_capacity(CROWDED, out_of_time))
    assert UNPROVEN in answer.findings
    assert {row[-1] for row in answer.tables[0].rows} == {"not proven"}
    assert len(answer.chart.unproven) == len(answer.chart.ticks)
