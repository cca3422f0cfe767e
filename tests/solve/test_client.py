import os
import signal

import pytest

from mpsp_gui.solve.client import Solver
from mpsp_gui.solve.options import Ending, Engine, Options, PinsBreakRules, Stopped
from tests import cases
from tests.rosters import make_roster

# The paper's equations take many minutes over this case.
ENDLESS = Options(engine=Engine.PAPER)
EASY = make_roster({"A": "OT -", "B": "OT -"})


@pytest.fixture(scope="module")
def solver():
    with Solver() as solver:
        yield solver


def test_the_worker_stays_warm_through_solves_and_refusals(solver):
    assert solver.solve(EASY, Options()).totals.non_ideal == 1
    worker, rows = solver.process_id, {"A": "OT -", "B": "OT -"}
    with pytest.raises(PinsBreakRules, match="over capacity"):
        solver.solve(make_roster(rows, pins=rows), Options())
    assert solver.solve(EASY, Options()).proven
    assert solver.process_id == worker


def test_each_schedule_reported_is_no_worse_than_the_last(solver):
    seen = []
    seen.append(solver.solve(cases.roster("four_weeks"), Options(), seen.append))
    ranks = [(each.totals.uncovered, each.totals.unscheduled) for each in seen]
    assert ranks == sorted(ranks, reverse=True)
    assert not seen[0].proven
    assert seen[-1].proven


def test_stop_keeps_the_best_so_far_and_holds_until_resumed(solver):
    solution = solver.solve(cases.roster("random6n"), ENDLESS, lambda _: solver.stop())
    assert solution.ending is Ending.STOPPED
    assert solution.totals.ideal > 0
    with pytest.raises(Stopped):
        solver.solve(EASY, Options())
    solver.resume()
    assert solver.solve(EASY, Options()).proven


def test_a_crash_keeps_the_best_so_far_and_the_next_solve_works(solver):
    worker = solver.process_id
    solution = solver.solve(cases.roster("random6n"), ENDLESS, lambda _: os.kill(worker, signal.SIGTERM))
    assert solution.ending is Ending.CRASHED
    assert solution.verdict.startswith("The solver failed")
    assert solver.solve(EASY, Options()).proven


def test_a_time_limit_never_passes_for_a_proof(solver):
    solution = solver.solve(cases.roster("random6n"), Options(engine=Engine.PAPER, time_limit=0.5))
    assert solution.ending is Ending.TIME_LIMIT
    assert solution.gap.bound <= 4
