"""A python-mip model that is written, changed and read in arrays."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

import mip
import numpy as np

from mpsp_gui.solve import backend
from mpsp_gui.solve.arrays import Flags, Floats
from mpsp_gui.solve.matrix import Matrix


class ArrayModel:
    def __init__(self, solver: str, upper: Floats, whole: bool) -> None:
        self.model = backend.new_model(solver)
        kind = mip.INTEGER if whole else mip.CONTINUOUS
        self._variables = [self.model.add_var(ub=most, var_type=kind) for most in upper.tolist()]
        self._rows: list[mip.Constr] = []
        self._lower, self._upper, self._costs = 0 * upper, upper, 0 * upper

    def add_rows(self, matrix: Matrix, limit: Floats, exact: Flags) -> None:
        """Those beyond the ones that it has."""
        variables = list(map(self._variables.__getitem__, matrix.column.tolist()))
        weights, starts = matrix.weight.tolist(), matrix.starts.tolist()
        rows = zip(starts, starts[1:], limit.tolist(), exact.tolist(), strict=False)
        for start, end, most, equal in islice(rows, len(self._rows), None):
            terms = dict(zip(variables[start:end], weights[start:end], strict=True))
            row = mip.LinExpr(const=-most, sense=mip.EQUAL if equal else mip.LESS_OR_EQUAL, expr=terms)
            self._rows.append(self.model.add_constr(row))

    def keep_rows(self, kept: Flags) -> None:
        self.model.remove([self._rows[at] for at in np.flatnonzero(~kept).tolist()])
        self._rows = [self._rows[at] for at in np.flatnonzero(kept).tolist()]

    def set_costs(self, costs: Floats) -> None:
        for at in np.flatnonzero(costs != self._costs).tolist():
            self._variables[at].obj = float(costs[at])
        self._costs = costs

    def set_bounds(self, lower: Floats, upper: Floats) -> None:
        for at in np.flatnonzero(lower != self._lower).tolist():
            self._variables[at].lb = float(lower[at])
        for at in np.flatnonzero(upper != self._upper).tolist():
            self._variables[at].ub = float(upper[at])
        self._lower, self._upper = lower.copy(), upper.copy()

    def relax(self) -> mip.OptimizationStatus:
        """Solve it as a linear program, from where the last one ended."""
        return self.model.optimize(relax=self.model.solver_name == backend.CBC)

    @contextmanager
    def from_last_solution(self) -> Iterator[None]:
        """For when only the costs have changed, so that it is still a solution."""
        setting = "lp_reopt_method" if self.model.solver_name == backend.CBC else "lp_method"
        before = getattr(self.model, setting)
        setattr(self.model, setting, mip.LP_Method.PRIMAL)
        yield
        setattr(self.model, setting, before)

    def cheapest(self) -> Floats:
        """The solution if there are no rows, which no solver is asked about."""
        return np.where(self._costs < 0, self._upper, self._lower)

    def values(self) -> Floats:
        return np.array([variable.x for variable in self._variables], float)

    def prices(self) -> Floats:
        """What one more unit of each row's limit would save."""
        return -np.array([row.pi for row in self._rows], float)
