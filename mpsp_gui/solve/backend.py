"""python-mip, set up to be exact, quiet and repeatable."""

import math
from dataclasses import dataclass

import mip

from mpsp_gui.solve.progress import Progress

CBC, HIGHS = "CBC", "HiGHS"
LINEAR_SOLVER = CBC
INTEGER_SOLVER = HIGHS


class LinearFailure(Exception):
    """The solver lost its way in a linear program."""


@dataclass(frozen=True)
class Outcome:
    found: bool
    """Whether the variables have values."""
    bound: float
    """No solution is below it; infinite if there is none."""


def new_model(solver: str) -> mip.Model:
    model = mip.Model(solver_name=solver)
    model.verbose = 0
    model.threads = 1
    model.max_mip_gap = 0
    return model


def run(model: mip.Model, progress: Progress, nodes: int | None = None) -> Outcome:
    """Solve a model whose objective is whole, within the time that is left."""
    progress.checkpoint(long_wait_ahead=True)
    limits = {"max_seconds": progress.seconds_left} | ({"max_nodes": nodes} if nodes else {})
    status = model.optimize(**limits)
    if status in (mip.OptimizationStatus.INFEASIBLE, mip.OptimizationStatus.INT_INFEASIBLE):
        return Outcome(False, math.inf)
    if status is mip.OptimizationStatus.OPTIMAL:
        return Outcome(True, round(model.objective_value))
    if status is mip.OptimizationStatus.FEASIBLE:
        return Outcome(True, min(model.objective_bound, model.objective_value))
    if status is mip.OptimizationStatus.NO_SOLUTION_FOUND:
        return Outcome(False, -math.inf)
    raise RuntimeError(f"{model.solver_name} ended with {status}.")


def run_linear(model: mip.Model) -> float:
    """Solve a linear program that is known to have an optimum."""
    status = model.optimize(relax=model.solver_name == CBC)
    if status is not mip.OptimizationStatus.OPTIMAL:
        raise LinearFailure(status)
    return float(model.objective_value)


def load_solvers() -> None:
    """Load the solvers' libraries now, so that no solve waits for them."""
    for solver in {LINEAR_SOLVER, INTEGER_SOLVER}:
        new_model(solver)
