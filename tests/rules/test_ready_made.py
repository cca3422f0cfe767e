import pytest

from mpsp_gui.roster.edit_cells import set_cells
from mpsp_gui.roster.model import Roster
from mpsp_gui.rules.ready_made import READY_MADE
from mpsp_gui.rules.registry import sentence, written
from mpsp_gui.rules.validate import problems
from tests.editor.department import department
from tests.rosters import random_roster


@pytest.mark.parametrize("ready", READY_MADE, ids=lambda ready: ready.key)
def test_each_is_sound_in_any_roster_and_does_something_in_a_department(ready):
    for roster in (Roster(), random_roster(1), random_roster(2, shifts=1), department()):
        assert not list(problems(roster, ready.make(roster)))
    assert written(department(), ready.make(department())).idle() is None


def test_they_are_filled_in_from_the_roster_and_those_for_safety_are_musts():
    rules = {ready.key: ready.make(department()) for ready in READY_MADE}
    assert rules["rest"].cells.duties == rules["in_a_row"].cells.duties == ("NIGHT",)
    assert (rules["supervision"].cells.who, rules["supervision"].other.who) == (
        ("Registrars",),
        ("Consultants",),
    )
    assert rules["weekend"].cells.shifts == ("Call",)
    for key in ("rest", "only", "in_a_row", "supervision"):
        assert sentence(department(), rules[key]).endswith("(must)")


def test_the_day_off_follows_the_last_of_a_run_of_nights_where_such_runs_are_worked():
    rest = next(ready for ready in READY_MADE if ready.key == "rest")
    assert rest.make(department()).other.shifts == ()
    running = set_cells(department(), "ideal", {(0, 2): "NIGHT", (0, 5): "NIGHT"})
    assert rest.make(running).other.shifts == ("AM", "PM")
