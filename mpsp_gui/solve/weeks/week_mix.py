"""The linear program that mixes known weeks, one unit for each block, and so prices the coupling rows."""

import mip
import numpy as np

from mpsp_gui.solve import backend
from mpsp_gui.solve.arrays import Floats, Ints
from mpsp_gui.solve.weeks.goal_problem import GoalProblem, block_totals
from mpsp_gui.solve.weeks.integer import summed
from mpsp_gui.solve.weeks.pricing import Candidates

_OVERDRAFT_COST = 100.0
"""Any row may be exceeded at this cost a unit, so the program always has a solution and finite prices."""


class WeekMix:
    def __init__(self, problem: GoalProblem, columns: Candidates) -> None:
        self._problem, coupling = problem, problem.coupling
        self._model = model = backend.new_model(backend.CBC)
        # CBC aborts on a row that is added while it has no variable.
        model.add_var(ub=0)
        self._rows = {}
        for row in coupling.live_rows:
            self._rows[row] = model.add_constr(-model.add_var(obj=_OVERDRAFT_COST) <= coupling.limit[row])
        for row, limiting in zip(coupling.cover_rows.tolist(), coupling.shortfall_rows.tolist(), strict=True):
            rows = [self._rows[row], self._rows[limiting]] if limiting else [self._rows[row]]
            model.add_var(obj=problem.shortfall_cost, column=mip.Column(rows, [-1, 1][: len(rows)]))
        self._block_rows = [model.add_constr(mip.LinExpr(const=-1, sense="=")) for _ in problem.cost]
        self._variables: list[mip.Var] = []
        self._known: set[tuple[int, bytes]] = set()
        self._held = np.zeros(len(coupling.limit))
        self.columns = columns[:0]
        self.add(columns)

    def add(self, columns: Candidates) -> int:
        """Returns how many were new."""
        fresh = []
        for at, key in enumerate(zip(columns.blocks.tolist(), map(bytes, columns.plans), strict=True)):
            if key not in self._known:
                self._known.add(key)
                fresh.append(at)
        columns = columns[np.array(fresh, np.int64)]
        rows, weights = self._problem.coupling.entries(columns.blocks, columns.plans)
        terms = {each[0]: each[1:] for each in summed(np.arange(len(columns))[:, None], rows, weights)}
        costs = block_totals(self._problem.cost, columns.blocks, columns.plans).tolist()
        for at, block in enumerate(columns.blocks.tolist()):
            own_rows, own_weights = terms.get(at, ((), ()))
            constraints = [*map(self._rows.__getitem__, own_rows), self._block_rows[block]]
            column = mip.Column(constraints, [*own_weights, 1])
            self._variables.append(self._model.add_var(obj=costs[at], column=column))
        self.columns = Candidates.joined([self.columns, columns])
        return len(columns)

    def solve(self) -> float:
        self._problem.progress.checkpoint()
        return backend.run_linear(self._model)

    def prices(self) -> Floats:
        prices = np.zeros(len(self._problem.coupling.limit))
        prices[list(self._rows)] = [-row.pi for row in self._rows.values()]
        return prices.clip(0)

    def block_prices(self) -> Floats:
        """A week that costs its block less than this would improve the mix."""
        return np.array([row.pi for row in self._block_rows])

    def shares(self) -> Floats:
        return np.array([variable.x for variable in self._variables])

    def hold(self, columns: Ints, held: bool) -> None:
        """Give these columns the whole of their blocks, or let them go again."""
        for column in columns.tolist():
            self._variables[column].lb = float(held)
        coupling, own = self._problem.coupling, self.columns[columns]
        if coupling.roundings:
            before = coupling.limits_given(self._held)
            self._held += coupling.use(own.blocks, own.plans) * (1 if held else -1)
            limits = coupling.limits_given(self._held)
            for row in np.flatnonzero(limits != before).tolist():
                if row in self._rows:
                    self._rows[row].rhs = limits[row]
