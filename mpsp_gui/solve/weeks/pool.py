"""The integer program over a pool of whole weeks, one for each block."""

import numpy as np

from mpsp_gui.solve.backend import CBC
from mpsp_gui.solve.options import Goal
from mpsp_gui.solve.weeks.columns import ColumnSearch
from mpsp_gui.solve.weeks.integer import IntegerProgram
from mpsp_gui.solve.weeks.pricing import Columns
from mpsp_gui.solve.weeks.stage import Stage, block_totals


def search_pools(stage: Stage, search: ColumnSearch, most: int, nodes: int) -> None:
    """Meet the bound or raise it, a step at a time, while the weeks that could meet it are at most `most`."""
    while not stage.settled:
        target = stage.bound
        if pool := search.candidates(most, 1):
            if not _has_no_plan_at_bound(stage, pool, nodes):
                return
            stage.prove(target + 1)
        else:
            # Too many for a proof, but the leeway is shared by all blocks, so few use much of it.
            if pool := search.candidates(most, 1 / 2) or search.candidates(most, 1 / 4):
                _has_no_plan_at_bound(stage, pool, nodes)
            return


def _has_no_plan_at_bound(stage: Stage, pool: Columns, nodes: int) -> bool:
    """A plan that it does find goes to the stage."""
    open_ = np.bincount(pool.blocks)[pool.blocks] > 1
    open_[0] |= not open_.any()
    fixed, pool = pool[~open_], pool[open_]
    rows, weights = stage.coupling.entries(pool.blocks, pool.plans)
    terms = (rows, np.arange(len(pool))[:, None], weights)
    program = IntegerProgram(stage, block_totals(stage.cost, pool.blocks, pool.plans), terms, fixed, CBC)
    program.one_of_each(pool.blocks)
    # Where some unscheduled duties are allowed, that allowance stands as the bound, and a plan may beat it.
    program.aim_at(stage.bound, or_less=stage.goal is Goal.UNSCHEDULED)
    program.branch_only()
    chosen, bound = program.solve(nodes)
    if chosen is not None:
        stage.offer(Columns.joined([fixed, pool[chosen]]).as_plan())
    return bound == np.inf
