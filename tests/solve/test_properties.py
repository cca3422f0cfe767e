import random
from dataclasses import replace
from itertools import product

import pytest

from mpsp_gui.roster.model import Model
from mpsp_gui.solve import progress
from mpsp_gui.solve.engine import solve
from mpsp_gui.solve.options import Engine, Options
from mpsp_gui.solve.weeks import methods
from tests.brute_force import best_goals, goal_values
from tests.rosters import random_roster

MIXES = [Options(*mix) for mix in product(Model, (False, True), (False, True))]
TINY = [(1, 1, 1), (1, 2, 2), (2, 2, 2), (3, 3, 1), (2, 4, 1), (3, 1, 3)]


def drawn(seed, sizes):
    draw = random.Random(seed)
    options = replace(MIXES[seed % len(MIXES)], allowed_unscheduled=draw.choice([0, 0, 0, 3]))
    return replace(random_roster(seed, *draw.choice(sizes)), model=options.model), options


@pytest.fixture
def bounds(monkeypatch):
    """Every set of bounds that the solver holds on its way, reported or not."""
    seen, update = [], progress.Progress.update

    def recording(self, schedule, bounds):
        seen.append(dict(bounds))
        update(self, schedule, bounds)

    monkeypatch.setattr(progress.Progress, "update", recording)
    return seen


def assert_solves_to(best, roster, options, bounds):
    solution = solve(roster, options)
    assert solution.proven
    assert goal_values(roster, options, solution.schedule) == best
    assert bounds
    for held, (goal, value) in product(bounds, best.items()):
        assert held.get(goal, 0) <= value


@pytest.mark.parametrize("seed", range(96))
def test_both_engines_agree_with_brute_force(seed, bounds):
    roster, options = drawn(seed, TINY)
    best = best_goals(roster, options)
    for engine in (Engine.AUTO, Engine.GENERAL):
        assert_solves_to(best, roster, replace(options, engine=engine), bounds)


@pytest.mark.parametrize("priced", [True, False], ids=["columns", "rounding"])
@pytest.mark.parametrize("seed", range(24))
def test_the_fast_paths_reach_the_compact_models_optimum(seed, priced, bounds, monkeypatch):
    roster, options = drawn(seed, [(6, 5, 2), (8, 3, 2), (5, 8, 1), (4, 3, 3)])
    compact = solve(roster, replace(options, engine=Engine.GENERAL))
    assert compact.proven
    if not priced:
        monkeypatch.setattr(methods, "_MEAN_STATES", 0)
    assert_solves_to(goal_values(roster, options, compact.schedule), roster, options, bounds)
