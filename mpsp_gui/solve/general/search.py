"""The goals in strict order: each is minimised, and then held at its best while the next one is."""

import mip
import numpy as np

from mpsp_gui.roster.model import Roster
from mpsp_gui.solve import backend
from mpsp_gui.solve.arrays import Floats
from mpsp_gui.solve.general.draft import draft
from mpsp_gui.solve.general.formulation import formulate
from mpsp_gui.solve.options import Goal, Options
from mpsp_gui.solve.pins import refuse_pins
from mpsp_gui.solve.progress import Progress


def minimise_goals(roster: Roster, options: Options, progress: Progress) -> None:
    whole = formulate(roster, options)
    program, choices = whole.program, whole.choices
    first = roster.schedule if options.replans else tuple(map(roster.wishes, roster.physicians))
    values = program.completed(draft(program, list(whole.costs.values()), choices.of(first)))
    bounds: dict[Goal, int] = {}
    model = backend.new_model(backend.HIGHS)
    variables = [model.add_var(ub=most, var_type=mip.INTEGER) for most in program.upper.tolist()]

    def total(columns: list[int], weights: Floats) -> mip.LinExpr:
        return mip.LinExpr([variables[at] for at in columns], weights.tolist())

    matrix, starts = program.matrix, program.matrix.starts.tolist()
    for start, end, limit in zip(starts, starts[1:], program.limit.tolist(), strict=False):
        if start < end:
            model.add_constr(total(matrix.column[start:end].tolist(), matrix.weight[start:end]) <= limit)
    for goal, cost in whole.costs.items():
        used = np.flatnonzero(cost.weights)
        bounds[goal] = max(0, round(cost.constant + float(np.minimum(cost.weights, 0) @ program.upper)))
        while True:
            schedule = choices.schedule(values[: program.choice_count] > 0)
            if not whole.costs[Goal.PINS].at(values):
                progress.update(lambda schedule=schedule: schedule, dict(bounds))  # type: ignore[misc]
            if cost.at(values) <= bounds[goal]:
                break
            model.objective = total(used.tolist(), cost.weights[used])
            model.start = list(zip(variables, values.tolist(), strict=True))
            outcome = backend.run(model, progress)
            if outcome.found:
                values = program.completed(np.array([v.x > 0.5 for v in variables[: program.choice_count]]))
            bounds[goal] = int(np.ceil(max(bounds[goal], outcome.bound + cost.constant)))
        if goal is Goal.PINS and bounds[goal]:
            refuse_pins(roster, options, schedule)
        if len(used):
            model.add_constr(total(used.tolist(), cost.weights[used]) <= bounds[goal] - cost.constant)
