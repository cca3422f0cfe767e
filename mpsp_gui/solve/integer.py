"""A stage as an integer program over yes-or-no choices, be they single cells or whole blocks."""

from collections.abc import Iterator

import mip
import numpy as np

from mpsp_gui.solve import backend
from mpsp_gui.solve.arrays import Flags, Floats, Ints
from mpsp_gui.solve.stage import Stage

Terms = tuple[Ints, Ints, Floats]
"""The row, the choice and the weight of each term of some sums."""


def summed(keys: Ints, members: Ints, weights: Floats) -> Iterator[tuple[int, list[int], list[float]]]:
    """Each key with its members and their non-zero total weights."""
    keys, members, weights = (each.ravel() for each in np.broadcast_arrays(keys, members, weights))
    used = np.flatnonzero(weights)
    if not len(used):
        return
    span = members.max() + 1
    pairs, position = np.unique(keys[used] * span + members[used], return_inverse=True)
    totals = np.bincount(position, weights[used])
    keys, members = np.divmod(pairs[totals != 0], span)
    distinct, starts = np.unique(keys, return_index=True)
    listed, weighed = members.tolist(), totals[totals != 0].tolist()
    ends = [*starts.tolist()[1:], len(listed)]
    for key, start, end in zip(distinct.tolist(), starts.tolist(), ends, strict=False):
        yield key, listed[start:end], weighed[start:end]


class IntegerProgram:
    def __init__(self, stage: Stage, costs: Floats, coupling_terms: Terms) -> None:
        self._stage = stage
        self._model = backend.new_model(backend.INTEGER_SOLVER)
        self._choices = [self._model.add_var(obj=cost, var_type=mip.BINARY) for cost in costs.tolist()]
        self._impossible = False
        self._couple(coupling_terms)

    def _couple(self, terms: Terms) -> None:
        stage, coupling = self._stage, self._stage.coupling
        sums = {row: self._sum(choices, weights) for row, choices, weights in summed(*terms)}
        self._shortfalls = []
        for row, limiting in zip(coupling.cover_rows.tolist(), coupling.shortfall_rows.tolist(), strict=True):
            short = self._model.add_var(obj=stage.shortfall_cost, var_type=mip.INTEGER)
            self._shortfalls.append(short)
            sums.setdefault(row, mip.LinExpr()).add_var(short, -1)
            if limiting:
                sums.setdefault(limiting, mip.LinExpr()).add_var(short, 1)
        for row, limit in enumerate(coupling.limit.tolist()):
            if row in sums:
                self._model.add_constr(sums[row] <= limit)
            elif limit < 0:
                self._impossible = True

    def _sum(self, choices: list[int], weights: list[float]) -> mip.LinExpr:
        return mip.LinExpr([self._choices[choice] for choice in choices], weights)

    def at_most(self, terms: Terms, limits: Floats) -> None:
        for row, choices, weights in summed(*terms):
            if sum(weight for weight in weights if weight > 0) > limits[row]:
                self._model.add_constr(self._sum(choices, weights) <= float(limits[row]))

    def one_of_each(self, groups: Ints) -> None:
        for _, choices, weights in summed(groups, np.arange(len(groups)), np.ones(1)):
            self._model.add_constr(self._sum(choices, weights) == 1)

    def solve(self, start: Flags | None = None, nodes: int | None = None) -> tuple[Flags | None, float]:
        """The choices made, if a solution was found, and a bound. `start` is that of the stage's plan."""
        stage = self._stage
        if self._impossible:
            return None, np.inf
        if start is not None and stage.plan is not None:
            shortfalls = zip(self._shortfalls, stage.coupling.shortfalls(stage.plan).tolist(), strict=True)
            self._model.start = [*((self._choices[at], 1.0) for at in np.flatnonzero(start)), *shortfalls]
        outcome = backend.run(self._model, stage.progress, nodes)
        chosen = np.array([choice.x > 0.5 for choice in self._choices]) if outcome.found else None
        return chosen, outcome.bound

    def within(self, costs: Floats, least: int, most: int) -> None:
        """Look only at solutions whose value lies in this range."""
        used = np.flatnonzero(costs)
        total = self._sum(used.tolist(), costs[used].tolist())
        if self._stage.shortfall_cost:
            total += mip.xsum(self._shortfalls)
        if total.expr:
            self._model.add_constr(total <= most)
            if least > 0:
                self._model.add_constr(total >= least)
        elif not least <= 0 <= most:
            self._impossible = True
