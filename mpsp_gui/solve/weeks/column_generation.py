"""Column generation: price the coupling rows for a bound, then dive for a plan."""

import math

import numpy as np

from mpsp_gui.solve.arrays import EPSILON, Flags, Floats, Ints
from mpsp_gui.solve.weeks.goal_problem import GoalProblem, block_totals
from mpsp_gui.solve.weeks.pricing import Candidates, Pricer
from mpsp_gui.solve.weeks.week_mix import WeekMix

_SEEDS_A_BLOCK = 6
_TRIES_A_STEP = 4
_BLOCKS_KEPT_FREE = 24
"""A dive holds blocks in bulk down to this many, which is enough to make up for its early choices."""


class ColumnGeneration:
    def __init__(self, problem: GoalProblem, pricer: Pricer, known: Candidates) -> None:
        self._problem, self._pricer = problem, pricer
        seeds = pricer.some_cheapest(problem.cost, _SEEDS_A_BLOCK)
        self._mix = WeekMix(problem, Candidates.joined([known, seeds]))
        self.prices: Floats = np.zeros(len(problem.coupling.limit))
        """Those that gave the best bound."""
        self._bound, self._least = -math.inf, np.zeros(0)
        self._free: Flags = np.ones(problem.possible.block_count, bool)
        self._free_pricer = pricer

    def generate(self) -> None:
        """Add columns until the bound can rise no more."""
        problem, mix = self._problem, self._mix
        while mix.solve() > problem.bound + EPSILON or self._bound == -math.inf:
            prices = mix.prices()
            least, columns = self._pricer.cheapest(problem.priced(prices))
            if (bound := least.sum() + problem.fixed_part(prices)) > self._bound:
                self._bound, self._least, self.prices = bound, least, prices
                problem.prove(bound)
            if problem.settled or not mix.add(columns[least < mix.block_prices() - EPSILON]):
                return

    def candidates(self, most: int, share: float) -> Candidates | None:
        """The weeks that use at most this share of the leeway that a plan at the problem's bound has.

        With a share of 1, that is every week that such a plan could use. None if there are more than `most`.
        """
        margin = share * (self._problem.bound - self._bound)
        return self._pricer.all_within(self._problem.priced(self.prices), margin, most)

    def promising(self) -> Candidates:
        """The weeks met so far that a plan as good as the problem's could use."""
        columns = self._mix.columns
        costs = block_totals(self._problem.priced(self.prices), columns.blocks, columns.plans)
        return columns[costs - self._least[columns.blocks] <= self._problem.value - self._bound + EPSILON]

    def dive(self, give_way: bool) -> None:
        """Hold one block after another to a single week, aiming at the bound.

        Where the bound slips out of reach, it either settles for more or stops, to go on when next called.
        """
        problem, mix = self._problem, self._mix
        target = problem.bound
        if not problem.settled:
            mix.solve()
        while target < problem.value:
            shares = mix.shares()
            whole = np.flatnonzero(shares > 1 - EPSILON)
            if len(whole) == len(self._free):
                problem.offer(mix.columns[whole].as_plan())
                return
            shares[whole] = 0
            picks = np.argsort(-shares, kind="stable")[:_TRIES_A_STEP]
            picks = picks[shares[picks] > EPSILON]
            if not self._step(picks, whole, target):
                if not give_way:
                    return
                self._hold(picks[:1], True)
                target += 1
                while target < problem.value and not self._reaches(target):
                    target += target - problem.bound

    def _step(self, picks: Ints, whole: Ints, target: int) -> bool:
        """Hold one of the picks, if any of them leaves the target in reach."""
        surplus = max(0, int(self._free.sum()) - _BLOCKS_KEPT_FREE) // 4
        bulk = whole[self._free[self._mix.columns.blocks[whole]]][:surplus]
        tries = [np.append(bulk, picks[0])] if len(bulk) else []
        for columns in (*tries, *picks[:, None]):
            self._hold(columns, True)
            if self._reaches(target):
                return True
            self._hold(columns, False)
        return False

    def _hold(self, columns: Ints, held: bool) -> None:
        self._mix.hold(columns, held)
        self._free[self._mix.columns.blocks[columns]] = not held

    def _reaches(self, target: int) -> bool:
        """Whether the free blocks can still bring the mix down to the target."""
        mix = self._mix
        while (level := mix.solve()) > target + EPSILON:
            if not self._free.any():
                return False
            least, columns = self._pricer_of_free().cheapest(self._problem.priced(mix.prices()))
            gains = (least - mix.block_prices()[columns.blocks]).clip(max=0) * self._free[columns.blocks]
            if level + gains.sum() > target + EPSILON or not mix.add(columns[gains < -EPSILON]):
                return False
        return True

    def _pricer_of_free(self) -> Pricer:
        """Building a pricer costs about one pricing, so it is renewed only once it is well out of date."""
        free, priced = np.flatnonzero(self._free), self._free_pricer.blocks
        if 3 * len(free) < 2 * len(priced) or self._free[priced].sum() < len(free):
            self._free_pricer = Pricer(self._problem.possible, self._problem.loss_cap, free)
        return self._free_pricer
