"""Which methods a stage gets, and in what order: the quick ones first, then ever longer turns."""

import contextlib
from collections.abc import Iterator
from itertools import count

import numpy as np

from mpsp_gui.solve.arrays import Flags, Floats, Ints
from mpsp_gui.solve.backend import CBC, HIGHS, LinearFailure
from mpsp_gui.solve.options import Goal
from mpsp_gui.solve.weeks.columns import ColumnSearch
from mpsp_gui.solve.weeks.compact import search_cells
from mpsp_gui.solve.weeks.counting import count_losses
from mpsp_gui.solve.weeks.menu import Menu
from mpsp_gui.solve.weeks.negotiate import negotiate
from mpsp_gui.solve.weeks.pool import search_pools
from mpsp_gui.solve.weeks.pricing import Columns, Pricer, state_counts
from mpsp_gui.solve.weeks.rounding import round_cells
from mpsp_gui.solve.weeks.stage import Stage, block_totals

# States of a block's dynamic program. Past these, the compact model's linear program is the cheaper tool.
_MEAN_STATES, _MEAN_CAPPED_STATES, _MOST_STATES = 2_000, 6_000, 60_000
_NEGOTIABLE_STATES = 200
"""Past this mean, and once prices are known, a dive is sooner done than a negotiation."""

# Of negotiation. Under a cap on loss, a round costs more and a dive does better.
_ROUNDS, _CAPPED_ROUNDS = 60, 15
_PARTIAL_ROUNDS_A_BLOCK, _MOST_PARTIAL_ROUNDS = 10, 400

# Weeks in a pool.
_QUICK_POOL, _QUICK_POOL_A_BLOCK, _FIRST_LONG_POOL, _LARGEST_POOL = 2_000, 30, 16_000, 200_000

_POOL_NODES, _CELL_NODES, _GROWTH, _MOST_GROWTH = 500, 20, 8, 2**18


class Methods:
    """The ways to work on the stages of one menu."""

    def __init__(self, menu: Menu) -> None:
        self._menu = menu
        states = state_counts(menu, None)
        priceable = states.mean() <= _MEAN_STATES and states.max() <= _MOST_STATES
        self._pricer = Pricer(menu) if priceable else None
        self._negotiable = states.mean() <= _NEGOTIABLE_STATES
        self._last_search: ColumnSearch | None = None

    def least_losses(self) -> Floats:
        """By block, a bound on what it loses even with every room to itself."""
        if self._pricer is None:
            return np.zeros(self._menu.block_count)
        return self._pricer.cheapest(self._menu.cost(Goal.WORST_LOSS))[0]

    def can_cap(self, loss_cap: int) -> bool:
        """Whether a stage may cap each block's loss, which gives tighter bounds than coupling rows do."""
        states = state_counts(self._menu, loss_cap)
        return bool(states.mean() <= _MEAN_CAPPED_STATES and states.max() <= _MOST_STATES)

    def turns(self, stage: Stage, near: Ints) -> Iterator[None]:
        """Work on the stage until it is settled, pausing after the quick methods and after each long turn.

        The solvers report nothing while they run, hence the turns. A turn is counted in nodes, not seconds,
        so that the result does not depend on the machine's speed. `near` is a plan to start from.
        """
        search = None
        if not stage.settled:
            with contextlib.suppress(LinearFailure):
                search = self._quickly(stage, near)
        # Each solver has rosters on which the other stalls.
        solvers = (CBC, HIGHS) if self._pricer else (HIGHS, CBC)
        for turn in count():
            if stage.settled:
                return
            yield
            growth = min(_GROWTH ** (turn // 2), _MOST_GROWTH)
            if search and turn % 2 == 0:
                most = min(_FIRST_LONG_POOL * growth, _LARGEST_POOL)
                search_pools(stage, search, most, 2 * _POOL_NODES * growth)
            elif not self._pricer and turn == 1:
                _negotiate_in_parts(stage, _GROWTH)
            if not stage.settled:
                search_cells(stage, solvers[turn % 2], _CELL_NODES * growth)

    def _quickly(self, stage: Stage, near: Ints) -> ColumnSearch | None:
        pricer = self._pricer
        if pricer and stage.loss_cap is not None:
            pricer = Pricer(self._menu, stage.loss_cap)
        counts_duties = stage.goal is Goal.UNSCHEDULED
        if counts_duties:
            count_losses(stage, pricer)
        if stage.settled:
            return None
        if pricer is None:
            _negotiate_in_parts(stage, 1)
            if not stage.settled:
                round_cells(stage)
            return None
        start = _start_within_cap(stage, pricer, near)
        # Where duties share a room or cover comes into it, the counted bound is seldom within reach.
        if counts_duties and not stage.coupling.roundings and not len(stage.coupling.cover_rows):
            negotiate(stage, pricer, start, _ROUNDS if stage.loss_cap is None else _CAPPED_ROUNDS)
        return None if stage.settled else self._by_columns(stage, pricer, start)

    def _by_columns(self, stage: Stage, pricer: Pricer, start: Ints) -> ColumnSearch:
        known = Columns.of_plan(start if stage.plan is None else stage.plan)
        if stage.plan is None and self._last_search:
            promising = self._last_search.promising()
            known = Columns.joined([known, promising[_within_cap(stage, promising)]])
        search = ColumnSearch(stage, pricer, known)
        search.generate()
        if stage.plan is not None:
            self._last_search = search
        negotiable = stage.goal is Goal.UNSCHEDULED and stage.loss_cap is None and self._negotiable
        if negotiable and not stage.settled:
            negotiate(stage, pricer, start, _ROUNDS, search.prices)
        search.dive(give_way=False)
        most = max(_QUICK_POOL, _QUICK_POOL_A_BLOCK * self._menu.block_count)
        search_pools(stage, search, most, _POOL_NODES)
        search.dive(give_way=True)
        return search


def _negotiate_in_parts(stage: Stage, effort: int) -> None:
    rounds = effort * min(_PARTIAL_ROUNDS_A_BLOCK * stage.menu.block_count, _MOST_PARTIAL_ROUNDS)
    if stage.plan is not None and stage.goal is not Goal.UNCOVERED:
        negotiate(stage, None, stage.plan, rounds)


def _within_cap(stage: Stage, columns: Columns) -> Flags:
    losses = block_totals(stage.menu.cost(Goal.WORST_LOSS), columns.blocks, columns.plans)
    return losses <= (np.inf if stage.loss_cap is None else stage.loss_cap)


def _start_within_cap(stage: Stage, pricer: Pricer, plan: Ints) -> Ints:
    if stage.loss_cap is None:
        return plan
    within = _within_cap(stage, Columns.of_plan(plan))
    return np.where(within[:, None], plan, pricer.cheapest(stage.cost)[1].plans)
