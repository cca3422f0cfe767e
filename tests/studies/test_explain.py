from mpsp_gui.roster.edit_cells import set_capacities
from mpsp_gui.solve.options import Options
from mpsp_gui.studies import rooms
from mpsp_gui.studies.additions import Addition
from mpsp_gui.studies.answer import STOPPED, UNPROVEN
from mpsp_gui.studies.explain import explain, explanation_answer
from tests.brute_force import best_goals
from tests.rosters import make_roster

CROWDED = make_roster({"Ann": "OT OFF", "Bo": "OT OFF"}, capacity={"Theatre": 3})


def unscheduled(roster):
    return best_goals(roster, Options(roster.model))["unscheduled"]


def test_remedies_are_those_of_brute_force(trials, tiny):
    roster = tiny
    today = unscheduled(roster)
    expected = set()
    for resource, row in roster.capacity.items():
        for slot, capacity in enumerate(row):
            for units in range(capacity + 1, rooms.ample(roster, resource) + 1):
                if (after := unscheduled(set_capacities(roster, {(resource, slot): units}))) < today:
                    expected.add((Addition(resource, slot, units - capacity), after))
                    break
    explanation = explain(roster, trials)
    singles = [remedy for remedy in explanation.remedies if len(remedy.additions) == 1]
    assert explanation.today.unscheduled == today
    assert {(remedy.additions[0], remedy.after.unscheduled) for remedy in singles} == expected
    ranks = [(remedy.after.unscheduled, remedy.additions[0].units) for remedy in singles]
    assert ranks == sorted(ranks)
    assert all(
        unscheduled(remedy.apply(roster)) == remedy.after.unscheduled for remedy in explanation.remedies
    )
    assert sum(each.duties for each in explanation.other_causes) == unscheduled(rooms.unlimited(roster))


def test_one_unit_completes_a_second_theatre_list(trials):
    findings = explanation_answer(explain(CROWDED, trials)).findings
    assert findings[-1] == "First choice: 1 more unit of Theatre on Mon AM would bring back 1 duty."


def test_each_unmet_wish_is_listed_with_its_cause(trials):
    roster = make_roster({"Ann": "OT -", "Bo": "OT -", "Cy": "OT OFF"}, {"Ann": "OT -", "Bo": "- OT"})
    table = explanation_answer(explain(roster, trials)).tables[-1]
    assert [row[:4] for row in table.rows] == [
        ("Cy", "OT", "Mon AM", "unscheduled"),
        ("Bo", "OT", "Mon AM", "Mon PM"),
    ]
    assert all(row[4].startswith("Theatre is full on Mon AM with Ann.") for row in table.rows)


def test_additions_that_help_only_together(trials):
    # Wherever OT goes it is beside SCOPE, unless SCOPE gets another slot too.
    capacity = {"Theatre": 0, "Endoscopy": (0, 1, 0, 0)}
    roster = make_roster({"Ann": "OT SCOPE - OFF"}, capacity=capacity)
    explanation = explain(roster, trials)
    (remedy,) = explanation.remedies
    assert {(each.resource, each.units) for each in remedy.additions} == {("Theatre", 2), ("Endoscopy", 1)}
    assert unscheduled(remedy.apply(roster)) == 0
    assert "No single addition helps" in explanation_answer(explanation).findings[-1]


def test_where_capacity_is_not_the_cause_it_says_what_is(trials):
    roster = make_roster({"Ann": "OT SCOPE", "Bo": "ADMIN OFF"}, workload={"Bo": {"ADMIN": 2}})
    explanation = explain(roster, trials)
    assert not explanation.remedies
    assert "capacity is not the cause" in explanation_answer(explanation).findings[0]
    rest, leave = explanation.other_causes
    assert rest.physician == "Ann" and "rest rule" in rest.cause and "OT and SCOPE" in rest.cause
    assert leave.cause == "Bo is down for 2 duties, but time off leaves only 1 shift."


def test_stopped_or_unproven_answers_say_so(stopped_after, out_of_time):
    stopped = explain(
        make_roster(dict.fromkeys("ABC", "OT OT"), capacity={"Theatre": (3, 2)}), stopped_after(4)
    )
    assert len(stopped.remedies) == 1 and STOPPED in explanation_answer(stopped).findings
    unproven = explain(CROWDED, out_of_time)
    assert not unproven.remedies[0].proven and UNPROVEN in explanation_answer(unproven).findings
