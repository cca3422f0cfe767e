"""The baseline: a roster's compact integer program, handed whole to a general solver, goal by goal.

It is the general engine's own program, so it has no variable for a cell that a must rules out and no row that
cannot bind. Each goal starts from the last schedule, and stops at an absolute gap under 1.
"""

import time

import mip
import numpy as np

from mpsp_gui.solve import backend
from mpsp_gui.solve.general.formulation import formulate


def plain(roster, options, solver, seconds):
    """The value of each goal, or None if they are not all proven in time."""
    deadline, whole = time.perf_counter() + seconds, formulate(roster, options)
    program, model = whole.program, backend.new_model(solver)
    model.max_mip_gap_abs = 0.99
    variables = [model.add_var(ub=most, var_type=mip.INTEGER) for most in program.upper.tolist()]

    def total(columns, weights):
        return mip.LinExpr([variables[at] for at in columns.tolist()], weights.tolist())

    matrix, starts = program.matrix, program.matrix.starts.tolist()
    for start, end, limit in zip(starts, starts[1:], program.limit.tolist(), strict=False):
        if start < end:
            model.add_constr(total(matrix.column[start:end], matrix.weight[start:end]) <= limit)
    values, best = None, {}
    for goal, cost in whole.costs.items():
        best[goal] = round(cost.constant)
        if len(used := np.flatnonzero(cost.weights)):
            model.objective = total(used, cost.weights[used])
            if values is not None:
                model.start = list(zip(variables, values.tolist(), strict=True))
            status = model.optimize(max_seconds=max(0.01, deadline - time.perf_counter()))
            if status is not mip.OptimizationStatus.OPTIMAL or time.perf_counter() > deadline:
                return None
            values = program.completed(np.array([each.x > 0.5 for each in variables[: program.choice_count]]))
            best[goal] = cost.at(values)
            model.add_constr(total(used, cost.weights[used]) <= best[goal] - cost.constant)
    return best
