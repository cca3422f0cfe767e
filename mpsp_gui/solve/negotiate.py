"""A quick search for a plan that loses no more duties than the bound says must be lost.

Blocks take turns to re-place their whole week. They may overfill a room at a fine, and after each round
the fines of overfull rooms and the worth of lost duties rise, until someone gives way.
"""

import numpy as np

from mpsp_gui.solve.arrays import Floats, Ints
from mpsp_gui.solve.pricing import Pricer
from mpsp_gui.solve.stage import Stage, block_totals

_ROUNDS, _CAPPED_ROUNDS = 60, 15
"""Under a cap on loss, a round costs more and a dive does better."""
# In duties. They were tuned on the paper's sets, and bear on speed alone.
_FIRST_FINE, _RISE, _LIKING, _NOISE = 0.5, 0.3, 0.02, 0.02


def negotiate(stage: Stage, pricer: Pricer, start: Ints, prices: Floats) -> None:
    """Cover may fall short just where it does in `start`."""
    menu, coupling = stage.menu, stage.coupling.accepting_shortfalls_of(start)
    blocks, random = np.arange(menu.block_count), np.random.default_rng(0)
    fines, worth, liking = prices + _FIRST_FINE, (menu.owed > 0) * 1.0, _LIKING * menu.tie_break
    plan = start.copy()
    excess = coupling.excess(plan)
    for _ in range(_ROUNDS if stage.loss_cap is None else _CAPPED_ROUNDS):
        stage.progress.checkpoint()
        rows, weights = coupling.entries(blocks, plan)
        others = excess[coupling.row] - (coupling.row == rows[..., None]) * weights[..., None]
        overfill = (others + coupling.weight).clip(0) - others.clip(0)
        own_cost = liking + _NOISE * random.random(liking.shape) - worth[:, None, :]
        cost = own_cost + (fines[coupling.row] * overfill).sum(axis=0)
        least, offers = pricer.cheapest(cost)

        movers = np.flatnonzero((offers.plans != plan).any(axis=1))
        movers = movers[np.argsort((least - block_totals(cost, blocks, plan))[movers], kind="stable")]
        gains = block_totals(own_cost, blocks, plan) - block_totals(own_cost, blocks, offers.plans)
        new_rows, new_weights = coupling.entries(blocks, offers.plans)
        touched, steps = np.dstack([rows, new_rows]), np.dstack([-weights, new_weights])
        moved = movers[_take_turns(gains[movers], touched[:, movers], steps[:, movers], excess, fines)]
        plan[moved] = offers.plans[moved]

        if excess.max() <= 0:
            stage.offer(plan)
        if stage.settled:
            return
        fines += _RISE * (excess > 0)
        lost = (menu.owed - (plan[:, :, None] == np.arange(len(menu.kind))).sum(axis=1)).clip(0)
        if lost.sum() > stage.bound:
            worth += _RISE * (lost > 0)


def _take_turns(gains: Floats, rows: Ints, steps: Floats, excess: Floats, fines: Floats) -> list[int]:
    """The moves that still pay once the moves before them are made. `excess` is brought up to date."""
    over, fine, made = excess.tolist(), fines.tolist(), []
    by_move = [each.swapaxes(0, 1).reshape(len(gains), len(each) * each.shape[2]) for each in (rows, steps)]
    moves = zip(gains.tolist(), by_move[0].tolist(), by_move[1].tolist(), strict=True)
    for number, (gain, its_rows, its_steps) in enumerate(moves):
        after: dict[int, float] = {}
        for row, step in zip(its_rows, its_steps, strict=True):
            if step:
                after[row] = after.get(row, over[row]) + step
        for row, now in after.items():
            if now > 0 or over[row] > 0:
                gain -= fine[row] * (max(now, 0) - max(over[row], 0))
        if gain > 0:
            made.append(number)
            for row, now in after.items():
                over[row] = now
    excess[:] = over
    return made
