"""One goal, to be minimised while the goals before it stay at their best."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from mpsp_gui.solve.arrays import EPSILON, Floats, Ints
from mpsp_gui.solve.options import Goal
from mpsp_gui.solve.progress import Progress
from mpsp_gui.solve.weeks.candidates import Candidates
from mpsp_gui.solve.weeks.coupling import Coupling
from mpsp_gui.solve.weeks.possible_weeks import PossibleWeeks


@dataclass
class GoalProblem:
    """Methods offer it plans and bounds, until the two meet."""

    possible: PossibleWeeks
    coupling: Coupling
    goal: Goal
    progress: Progress
    on_change: Callable[["GoalProblem"], None]
    loss_costs: Floats | None = None
    """What a week's loss adds to the goal, by block and loss. It never falls; past its end it is infinite."""
    plan: Ints | None = None
    value: int = 2**62
    """That of `plan`; with no plan, the least value that is of no interest."""
    bound: int = 0

    def __post_init__(self) -> None:
        self.cost = self.possible.cost(self.goal)
        self.shortfall_cost = float(self.goal is Goal.UNCOVERED)

    @property
    def settled(self) -> bool:
        return self.bound >= self.value

    def week_costs(self, weeks: Candidates) -> Floats:
        return weeks.totals(self.cost) + self.cost_of_loss(weeks)

    def cost_of_loss(self, weeks: Candidates) -> Floats:
        if self.loss_costs is None:
            return np.zeros(len(weeks))
        losses, most = self.possible.losses(weeks), self.loss_costs.shape[1] - 1
        return np.where(losses > most, np.inf, self.loss_costs[weeks.blocks, losses.clip(max=most)])

    def offer(self, plan: Ints) -> None:
        """Take a plan of legal blocks if it keeps the coupling rules and is the best yet."""
        value = self.week_costs(Candidates.of_plan(plan)).sum()
        if self.shortfall_cost:
            value += self.coupling.shortfalls(plan).sum()
        if value < self.value and self.coupling.holds(plan):
            self.plan, self.value = plan.copy(), round(value)
            self.on_change(self)

    def prove(self, bound: float) -> None:
        """Learn that no plan is below `bound`."""
        if bound - EPSILON > self.bound and not self.settled:
            self.bound = math.ceil(min(bound, self.value) - EPSILON)
            self.on_change(self)

    def priced(self, prices: Floats) -> Floats:
        """What each option costs with the coupling rows at these prices."""
        cost: Floats = self.cost + (prices[self.coupling.row] * self.coupling.weight).sum(axis=0)
        return cost

    def fixed_part(self, prices: Floats) -> float:
        """The part of the Lagrangian bound at these prices that no block's choice affects."""
        coupling = self.coupling
        margin = self.shortfall_cost + prices[coupling.shortfall_rows] - prices[coupling.cover_rows]
        return float(margin.clip(max=0) @ -coupling.limit[coupling.cover_rows] - prices @ coupling.limit)
