"""The integer program over a pool of whole weeks, one for each block."""

import numpy as np

from mpsp_gui.solve.backend import CBC
from mpsp_gui.solve.options import Goal
from mpsp_gui.solve.weeks.column_generation import ColumnGeneration
from mpsp_gui.solve.weeks.goal_problem import GoalProblem, block_totals
from mpsp_gui.solve.weeks.integer import IntegerProgram
from mpsp_gui.solve.weeks.pricing import Candidates


def search_pools(problem: GoalProblem, search: ColumnGeneration, most: int, nodes: int) -> None:
    """Meet the bound or raise it, a step at a time, while the weeks that could meet it are at most `most`."""
    while not problem.settled:
        target = problem.bound
        if pool := search.candidates(most, 1):
            if not _has_no_plan_at_bound(problem, pool, nodes):
                return
            problem.prove(target + 1)
        else:
            # Too many for a proof, but the leeway is shared by all blocks, so few use much of it.
            if pool := search.candidates(most, 1 / 2) or search.candidates(most, 1 / 4):
                _has_no_plan_at_bound(problem, pool, nodes)
            return


def _has_no_plan_at_bound(problem: GoalProblem, pool: Candidates, nodes: int) -> bool:
    """A plan that it does find goes to the problem."""
    open_ = np.bincount(pool.blocks)[pool.blocks] > 1
    open_[0] |= not open_.any()
    fixed, pool = pool[~open_], pool[open_]
    rows, weights = problem.coupling.entries(pool.blocks, pool.plans)
    terms = (rows, np.arange(len(pool))[:, None], weights)
    program = IntegerProgram(problem, block_totals(problem.cost, pool.blocks, pool.plans), terms, fixed, CBC)
    program.one_of_each(pool.blocks)
    # Where some unscheduled duties are allowed, that allowance stands as the bound, and a plan may beat it.
    program.aim_at(problem.bound, or_less=problem.goal is Goal.UNSCHEDULED)
    program.branch_only()
    chosen, bound = program.solve(nodes)
    if chosen is not None:
        problem.offer(Candidates.joined([fixed, pool[chosen]]).as_plan())
    return bound == np.inf
