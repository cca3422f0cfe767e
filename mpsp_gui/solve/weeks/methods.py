"""Which methods a problem gets, and in what order: the quick ones first, then ever longer turns."""

import contextlib
from collections.abc import Iterator
from itertools import count

import numpy as np

from mpsp_gui.solve.arrays import Flags, Floats, Ints
from mpsp_gui.solve.backend import CBC, HIGHS, LinearFailure
from mpsp_gui.solve.options import Goal
from mpsp_gui.solve.weeks.column_generation import ColumnGeneration
from mpsp_gui.solve.weeks.compact import search_cells
from mpsp_gui.solve.weeks.counting import count_losses
from mpsp_gui.solve.weeks.goal_problem import GoalProblem, block_totals
from mpsp_gui.solve.weeks.penalty_search import search_with_penalties
from mpsp_gui.solve.weeks.pool import search_pools
from mpsp_gui.solve.weeks.possible_weeks import PossibleWeeks
from mpsp_gui.solve.weeks.pricing import Candidates, Pricer, state_counts
from mpsp_gui.solve.weeks.rounding import round_cells

# States of a block's dynamic program. Past these, the compact model's linear program is the cheaper tool.
_MEAN_STATES, _MEAN_CAPPED_STATES, _MOST_STATES = 2_000, 6_000, 60_000
_PENALTY_STATES = 200
"""Past this mean, and once prices are known, a dive is sooner done than a penalty search."""

# Of the penalty search. Under a cap on loss, a round costs more and a dive does better.
_ROUNDS, _CAPPED_ROUNDS = 60, 15
_PARTIAL_ROUNDS_A_BLOCK, _MOST_PARTIAL_ROUNDS = 10, 400

# Weeks in a pool.
_QUICK_POOL, _QUICK_POOL_A_BLOCK, _FIRST_LONG_POOL, _LARGEST_POOL = 2_000, 30, 16_000, 200_000

_POOL_NODES, _CELL_NODES, _GROWTH, _MOST_GROWTH = 500, 20, 8, 2**18


class Methods:
    """The ways to work on the goal problems of some weeks."""

    def __init__(self, possible: PossibleWeeks) -> None:
        self._possible = possible
        states = state_counts(possible, None)
        priceable = states.mean() <= _MEAN_STATES and states.max() <= _MOST_STATES
        self._pricer = Pricer(possible) if priceable else None
        self._penalties_pay = states.mean() <= _PENALTY_STATES
        self._last_search: ColumnGeneration | None = None

    def least_losses(self) -> Floats:
        """By block, a bound on what it loses even with every room to itself."""
        if self._pricer is None:
            return np.zeros(self._possible.block_count)
        return self._pricer.cheapest(self._possible.cost(Goal.WORST_LOSS))[0]

    def can_cap(self, loss_cap: int) -> bool:
        """Whether a problem may cap each block's loss, which gives tighter bounds than coupling rows do."""
        states = state_counts(self._possible, loss_cap)
        return bool(states.mean() <= _MEAN_CAPPED_STATES and states.max() <= _MOST_STATES)

    def turns(self, problem: GoalProblem, near: Ints) -> Iterator[None]:
        """Work on the problem until it is settled, pausing after the quick methods and after each long turn.

        The solvers report nothing while they run, hence the turns. A turn is counted in nodes, not seconds,
        so that the result does not depend on the machine's speed. `near` is a plan to start from.
        """
        search = None
        if not problem.settled:
            with contextlib.suppress(LinearFailure):
                search = self._quickly(problem, near)
        # Each solver has rosters on which the other stalls.
        solvers = (CBC, HIGHS) if self._pricer else (HIGHS, CBC)
        for turn in count():
            if problem.settled:
                return
            yield
            growth = min(_GROWTH ** (turn // 2), _MOST_GROWTH)
            if search and turn % 2 == 0:
                most = min(_FIRST_LONG_POOL * growth, _LARGEST_POOL)
                search_pools(problem, search, most, 2 * _POOL_NODES * growth)
            elif not self._pricer and turn == 1:
                _penalise_in_parts(problem, _GROWTH)
            if not problem.settled:
                search_cells(problem, solvers[turn % 2], _CELL_NODES * growth)

    def _quickly(self, problem: GoalProblem, near: Ints) -> ColumnGeneration | None:
        pricer = self._pricer
        if pricer and problem.loss_cap is not None:
            pricer = Pricer(self._possible, problem.loss_cap)
        counts_duties = problem.goal is Goal.UNSCHEDULED
        if counts_duties:
            count_losses(problem, pricer)
        if problem.settled:
            return None
        if pricer is None:
            _penalise_in_parts(problem, 1)
            if not problem.settled:
                round_cells(problem)
            return None
        start = _start_within_cap(problem, pricer, near)
        # Where duties share a room or cover comes into it, the counted bound is seldom within reach.
        if counts_duties and not problem.coupling.roundings and not len(problem.coupling.cover_rows):
            search_with_penalties(
                problem, pricer, start, _ROUNDS if problem.loss_cap is None else _CAPPED_ROUNDS
            )
        return None if problem.settled else self._by_columns(problem, pricer, start)

    def _by_columns(self, problem: GoalProblem, pricer: Pricer, start: Ints) -> ColumnGeneration:
        known = Candidates.of_plan(start if problem.plan is None else problem.plan)
        if problem.plan is None and self._last_search:
            promising = self._last_search.promising()
            known = Candidates.joined([known, promising[_within_cap(problem, promising)]])
        search = ColumnGeneration(problem, pricer, known)
        search.generate()
        if problem.plan is not None:
            self._last_search = search
        penalties_pay = problem.goal is Goal.UNSCHEDULED and problem.loss_cap is None and self._penalties_pay
        if penalties_pay and not problem.settled:
            search_with_penalties(problem, pricer, start, _ROUNDS, search.prices)
        search.dive(give_way=False)
        most = max(_QUICK_POOL, _QUICK_POOL_A_BLOCK * self._possible.block_count)
        search_pools(problem, search, most, _POOL_NODES)
        search.dive(give_way=True)
        return search


def _penalise_in_parts(problem: GoalProblem, effort: int) -> None:
    rounds = effort * min(_PARTIAL_ROUNDS_A_BLOCK * problem.possible.block_count, _MOST_PARTIAL_ROUNDS)
    if problem.plan is not None and problem.goal is not Goal.UNCOVERED:
        search_with_penalties(problem, None, problem.plan, rounds)


def _within_cap(problem: GoalProblem, columns: Candidates) -> Flags:
    losses = block_totals(problem.possible.cost(Goal.WORST_LOSS), columns.blocks, columns.plans)
    return losses <= (np.inf if problem.loss_cap is None else problem.loss_cap)


def _start_within_cap(problem: GoalProblem, pricer: Pricer, plan: Ints) -> Ints:
    if problem.loss_cap is None:
        return plan
    within = _within_cap(problem, Candidates.of_plan(plan))
    return np.where(within[:, None], plan, pricer.cheapest(problem.cost)[1].plans)
