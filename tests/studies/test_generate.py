import pytest

from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.validate import validate
from mpsp_gui.studies import rooms
from mpsp_gui.studies.generate import SETS, Recipe, at_step, find_set, ladder_rosters, random_roster
from mpsp_gui.studies.heavy_share import heavy_count


@pytest.mark.parametrize(("number", "instances"), list(enumerate([7, 9, 9, 11, 13, 15], 1)))
def test_the_six_sets_have_the_papers_shares_and_numbers_of_instances(number, instances):
    roster = random_roster(SETS[f"random{number}"])
    assert (len(roster.physicians), roster.timetable.slot_count, len(roster.duties)) == (20, 10, 7)
    assert heavy_count(roster) == 20 + 20 * number
    assert len(ladder_rosters(roster)) == instances


def test_a_set_by_name_with_its_step():
    name, step = find_set("Random 2f")
    roster = at_step(random_roster(SETS[name]), step)
    assert list(rooms.required(roster).values()) == [21, 46, 32]
    assert [row[0] for row in roster.capacity.values()] == [4, 5, 5]
    with pytest.raises(UserError, match="from a to i"):
        at_step(roster, "z")
    with pytest.raises(UserError, match="no set"):
        find_set("random12")


def test_the_seed_decides_the_roster():
    assert random_roster(Recipe(), 3) == random_roster(Recipe(), 3)
    assert random_roster(Recipe(), 3).physicians != random_roster(Recipe(), 4).physicians


def test_any_shape_is_a_valid_roster():
    roster = random_roster(Recipe(physicians=3, days=7, shifts=3, weeks=2, duties=15, heavy=5, limited=12))
    validate(roster)
    assert (roster.timetable.slot_count, len(roster.capacity), heavy_count(roster)) == (42, 12, 63)


@pytest.mark.parametrize(
    "wrong", [{"physicians": 0}, {"heavy_percent": 101}, {"limited": 8}, {"heavy": 0}, {"heavy": 7}]
)
def test_impossible_recipes_are_refused(wrong):
    with pytest.raises(UserError):
        random_roster(Recipe(**wrong))


@pytest.mark.parametrize(
    ("name", "table_5"),
    [("random3", [5, 9, 9, 10]), ("random4", [3, 6, 6, 10]), ("random5", [3, 8, 8, 10])],
)
def test_the_fitted_sets_lose_what_the_papers_table_5_does(trials, name, table_5):
    steps = list(ladder_rosters(random_roster(SETS[name])).values())[-5:]
    assert [trials.fewest_lost(roster).loss.unscheduled for roster in steps] == [0, *table_5]
