"""Bounds on lost duties that need no solver."""

import numpy as np

from mpsp_gui.solve.arrays import Floats
from mpsp_gui.solve.weeks.menu import Menu
from mpsp_gui.solve.weeks.pricing import Pricer
from mpsp_gui.solve.weeks.stage import Stage


def count_losses(stage: Stage, pricer: Pricer | None) -> None:
    """Once with room for everyone, and once with a whole duty's price on each room that is too small."""
    prices = _prices_of_small_rooms(stage)
    for each in [0 * prices, prices] if prices.any() else [prices]:
        cost = stage.priced(each)
        least = pricer.cheapest(cost)[0].sum() if pricer else _least_by_counts(stage.menu, cost)
        stage.prove(least + stage.fixed_part(each))


def _prices_of_small_rooms(stage: Stage) -> Floats:
    menu, coupling = stage.menu, stage.coupling
    prices = np.zeros(len(coupling.limit))
    for duty in np.unique(menu.duty[menu.duty >= 0]) if len(coupling.row) else ():
        block, option = np.nonzero(menu.duty == duty)
        weights = coupling.weight[0, block, :, option]
        rows = np.unique(coupling.row[0, block, :, option][weights > 0])
        if len(rows) and menu.owed[block, option].sum() * weights.max() > coupling.limit[rows].sum():
            prices[rows] = 1 / weights.max()
    return prices


def _least_by_counts(menu: Menu, cost: Floats) -> float:
    """As if every duty owed could have its best slot."""
    saving = np.where(menu.allowed, cost - cost[:, :, :1], 0).min(axis=1).clip(max=0)
    return float(cost[:, :, 0].sum() + (saving * menu.owed).sum())
