"""Better weeks for blocks with too many states to price whole: a few duties move, and the rest stay put."""

import copy

import numpy as np

from mpsp_gui.solve.arrays import Flags, Floats, Ints
from mpsp_gui.solve.weeks.possible_weeks import PossibleWeeks
from mpsp_gui.solve.weeks.pricing import AllWeeks

_STATES = 100


def replace_some(possible: PossibleWeeks, plan: Ints, cost: Floats, urgency: Floats) -> Ints:
    """Each block's cheapest week in which only its most urgent options move."""
    order = np.argsort(-urgency, axis=1)
    states = (np.take_along_axis(possible.owed, order, axis=1) + 1.0).cumprod(axis=1)
    moving: Flags = np.zeros(possible.owed.shape, bool)
    np.put_along_axis(moving, order, states <= _STATES, axis=1)
    moving[:, 0] = True
    stays = ~np.take_along_axis(moving, plan, axis=1)

    # To the pricer, a cell that stays is idle, so the rest rule around it is kept here.
    kind = np.where(stays, possible.kind[plan], 0)
    before, after = np.zeros((2, *kind.shape), np.int64)
    before[:, 1:], after[:, :-1] = (
        kind[:, :-1] * possible.follows[:, 1:],
        kind[:, 1:] * possible.follows[:, 1:],
    )
    allowed = possible.allowed & moving[:, None, :]
    for neighbour in (before[:, :, None], after[:, :, None]):
        allowed &= (neighbour == 0) | (possible.kind == 0) | (possible.kind == neighbour)
    allowed[stays] = np.arange(len(possible.kind)) == 0

    part = copy.copy(possible)
    part.owed, part.allowed = possible.owed * moving, allowed
    return np.where(stays, plan, AllWeeks(part).cheapest(cost)[1].plans)
