"""What is left of a program once some of its variables are decided, in a form that solvers are quick on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from mpsp_gui.solve.arrays import Flags, Floats, Ints
from mpsp_gui.solve.general.program import Cost, Program
from mpsp_gui.solve.matrix import Matrix

_DECIDED = -1
LEAST_BREACH = 0.01
"""A cut is worth adding if the fractional solution exceeds its limit by more."""


class Cut(NamedTuple):
    """A row that every whole solution keeps already."""

    columns: Ints
    weights: Floats
    limit: float


@dataclass(frozen=True)
class Box:
    """Bounds on a problem's variables, and the rows that must meet their limits exactly."""

    lower: Floats
    upper: Floats
    exact: Flags

    def __and__(self, other: "Box") -> "Box":
        lower, upper = np.maximum(self.lower, other.lower), np.minimum(self.upper, other.upper)
        return Box(lower, upper, self.exact | other.exact)


@dataclass(frozen=True)
class Problem:
    """Every number in it is whole, and so is every variable. Each variable lies between 0 and `upper`."""

    matrix: Matrix
    limit: Floats
    exact: Flags
    upper: Floats
    source: Ints
    """For each of the program's variables: the one here that is added to its offset, if any."""
    offset: Floats

    @classmethod
    def of(cls, program: Program) -> "Problem":
        exact, own = np.zeros(len(program.limit), bool), np.arange(len(program.upper))
        return cls(program.matrix, program.limit, exact, program.upper, own, 0 * program.upper)

    @property
    def box(self) -> Box:
        return Box(0 * self.upper, self.upper, self.exact)

    def cost(self, cost: Cost) -> Cost:
        """One of the program's costs, on this problem's variables."""
        open_ = self.source != _DECIDED
        weights = np.bincount(self.source[open_], cost.weights[open_], len(self.upper)).astype(float)
        return Cost(weights, cost.constant + float(cost.weights @ self.offset))

    def between(self, lower: Floats, upper: Floats) -> Box:
        """Bounds on the program's variables, as bounds on this problem's."""
        open_, box = self.source != _DECIDED, Box(0 * self.upper, self.upper.copy(), self.exact)
        np.maximum.at(box.lower, self.source[open_], (lower - self.offset)[open_])
        np.minimum.at(box.upper, self.source[open_], (upper - self.offset)[open_])
        return box

    def expanded(self, values: Floats) -> Floats:
        """The values of the program's variables."""
        added: Floats = np.append(values, 0)[self.source]
        return self.offset + added

    def with_rows(self, rows: Matrix, limit: Floats) -> "Problem":
        exact = np.append(self.exact, np.zeros(len(limit), bool))
        return replace(self, matrix=self.matrix.above(rows), limit=np.append(self.limit, limit), exact=exact)

    def with_cuts(self, cuts: Sequence[Cut]) -> "Problem":
        if not cuts:
            return self
        rows = Matrix.of_entries([cut[:2] for cut in cuts], len(self.upper))
        return self.with_rows(rows, np.array([cut.limit for cut in cuts], float))

    def holding(self, cost: Cost, most: float) -> "Problem":
        own = self.cost(cost)
        return self.with_rows(Matrix.of_rows(own.weights[None]), np.array([most - own.constant]))

    def only_rows(self, kept: Flags) -> "Problem":
        matrix = self.matrix.part(kept, np.ones(len(self.upper), bool))
        return replace(self, matrix=matrix, limit=self.limit[kept], exact=self.exact[kept])

    def reduced(self, box: Box | None = None) -> "Problem | None":
        """With the same solutions in the box, and fewer rows and variables. None if it clearly has none."""
        problem, box = self, box or self.box
        # The box may be from before the last rows were added.
        box = replace(box, exact=np.append(box.exact, self.exact[len(box.exact) :]))
        while narrowed := problem.narrowed(box):
            smaller = _tightened(_without(problem, narrowed, _twins(problem, narrowed)))
            if len(smaller.upper) == len(problem.upper):
                return _without_repeats(smaller)
            problem, box = smaller, smaller.box
        return None

    def narrowed(self, box: Box) -> Box | None:
        """The box less the values that some row rules out. None if that leaves nothing."""
        matrix, lower, upper = self.matrix, box.lower, box.upper
        while True:
            least, most = matrix.ranges(lower, upper)
            below, above = self.limit - least, np.where(box.exact, most - self.limit, np.inf)
            if (below < 0).any() or (above < 0).any() or (lower > upper).any():
                return None
            span = np.abs(matrix.weight) * (upper - lower)[matrix.column]
            new_lower, new_upper = lower.copy(), upper.copy()
            for room, sign in ((below, 1), (above, -1)):
                entries = np.flatnonzero(span > room[matrix.row])
                column, weight = matrix.column[entries], sign * matrix.weight[entries]
                steps, rising = room[matrix.row[entries]] // np.abs(weight), weight > 0
                np.minimum.at(new_upper, column[rising], (lower[column] + steps)[rising])
                np.maximum.at(new_lower, column[~rising], (upper[column] - steps)[~rising])
            if np.array_equal(new_lower, lower) and np.array_equal(new_upper, upper):
                return Box(lower, upper, box.exact)
            lower, upper = new_lower, new_upper


def _twins(problem: Problem, box: Box) -> Ints:
    """For each variable, the first that rows of two variables force to be equal to it."""
    matrix, starts = problem.matrix, problem.matrix.starts
    rows = np.flatnonzero((np.diff(starts) == 2) & (problem.limit == 0))
    rows = rows[matrix.weight[starts[rows]] == -matrix.weight[starts[rows] + 1]]
    first_is_lesser = matrix.weight[starts[rows]] > 0
    lesser, greater = (matrix.column[starts[rows] + at] for at in (~first_is_lesser, first_is_lesser))
    ordered = set(zip(lesser.tolist(), greater.tolist(), strict=True))
    ordered.update(zip(greater[box.exact[rows]].tolist(), lesser[box.exact[rows]].tolist(), strict=True))
    twin = np.arange(len(problem.upper))
    for first, second in sorted(ordered):
        if first < second and (second, first) in ordered:
            twin[second] = min(twin[second], twin[first])
    while not np.array_equal(twin, twin[twin]):
        twin = twin[twin]
    return twin


def _without(problem: Problem, box: Box, twin: Ints) -> Problem:
    """Without the variables that are decided or have an earlier twin, and the rows that cannot bind.

    The box is a narrowed one, so twins have the same bounds.
    """
    kept = (box.lower < box.upper) & (twin == np.arange(len(twin)))
    renamed = np.where(kept, kept.cumsum() - 1, _DECIDED)[twin]
    matrix, upper = problem.matrix.renamed(renamed, int(kept.sum())), (box.upper - box.lower)[kept]
    limit = problem.limit - problem.matrix.times(box.lower)
    least, most = matrix.ranges(0 * upper, upper)
    source = np.append(renamed, _DECIDED)[problem.source]
    smaller = Problem(matrix, limit, box.exact, upper, source, problem.expanded(box.lower))
    return smaller.only_rows((most > limit) | (box.exact & (least < limit)))


def _tightened(problem: Problem) -> Problem:
    """No weight need be larger than the most by which its row can be exceeded: 2x + y ≤ 2 is x + y ≤ 1."""
    matrix, upper = problem.matrix, problem.upper
    excess = np.where(problem.exact, np.inf, matrix.ranges(0 * upper, upper)[1] - problem.limit)[matrix.row]
    weight = matrix.weight.clip(-excess, excess)
    limit = problem.limit - matrix.row_sums((matrix.weight - weight).clip(0) * upper[matrix.column])
    return replace(problem, matrix=replace(matrix, weight=weight), limit=limit)


def _without_repeats(problem: Problem) -> Problem:
    """Of rows with the same sum, which random marks on the variables tell, the tightest stays."""
    marks = np.random.default_rng(0).integers(2**40, size=len(problem.upper)).astype(float)
    mark, limit, exact = problem.matrix.times(marks), problem.limit, problem.exact
    kept = np.zeros(len(limit), bool)
    order = np.lexsort((~exact, limit, mark))
    kept[order[np.flatnonzero(np.diff(mark[order], prepend=np.nan))]] = True
    return problem.only_rows(kept | exact)
