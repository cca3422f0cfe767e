import pytest

from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import OFF, Model, Roster
from mpsp_gui.roster.validate import validate
from mpsp_gui.studies import rooms
from mpsp_gui.studies.heavy import SHARES, heavy_answer, study_heavy
from mpsp_gui.studies.heavy_share import heavy_count, with_heavy_share
from tests.rosters import make_roster, random_roster


def test_the_study_of_the_papers_first_set(case, trials):
    study = study_heavy(case("random1a", Model.PREFERENCES), trials)
    assert [row.heavy_percent for row in study.rows] == list(SHARES)
    first, last = study.rows[0], study.rows[-1]
    assert (first.required, first.least_units, first.lost_today.unscheduled) == (65, 100, 0)
    # Today's rooms hold 3 SCOPE, 3 OT and 2 PROC in each of ten slots, which is 80 of the 140.
    assert last.lost_today.unscheduled == 60
    assert all(row.least_units >= row.required for row in study.rows)
    assert heavy_answer(study).findings[0] == "Today 20% of duties are heavy."


@pytest.mark.parametrize("seed", range(25))
def test_a_changed_share_keeps_workloads_pins_and_time_off(seed):
    roster = random_roster(seed, physicians=5, days=5)
    counts = []
    for share in SHARES:
        edited = with_heavy_share(roster, share)
        validate(edited)
        assert not rooms.pins_alone(edited).breaches
        for old, new in zip(roster.physicians, edited.physicians, strict=True):
            assert [code == OFF for code in old.ideal] == [code == OFF for code in new.ideal]
            assert [week.total() for week in roster.owed(old)] == [week.total() for week in edited.owed(new)]
        counts.append(heavy_count(edited))
    assert counts == sorted(counts) and counts[0] < counts[-1]


def test_new_heavy_duties_go_first_to_those_who_do_them():
    roster = make_roster({"Ann": "OT ADMIN ADMIN ADMIN", "Bo": "ADMIN ADMIN ADMIN ADMIN"})
    assert with_heavy_share(roster, 50).physicians[0].ideal == ("OT",) * 4


def test_a_roster_known_only_by_workload_is_changed_too():
    roster = make_roster({"Ann": "- - - -"}, workload={"Ann": {"OT": 1, "ADMIN": 3}})
    assert rooms.owed(with_heavy_share(roster, 50)) == {"OT": 2, "ADMIN": 2}


def test_a_roster_with_nothing_to_change_is_told_so(trials):
    with pytest.raises(UserError, match="each kind"):
        study_heavy(Roster(), trials)
    with pytest.raises(UserError, match="Nobody has a duty"):
        study_heavy(make_roster({"Ann": "- -"}), trials)
