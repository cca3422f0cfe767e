"""A bound and a plan from the compact model's linear program, for weeks too varied to price whole."""

import numpy as np

from mpsp_gui.solve.arrays import Floats, Ints
from mpsp_gui.solve.backend import CBC
from mpsp_gui.solve.options import Goal
from mpsp_gui.solve.weeks.compact import CellModel
from mpsp_gui.solve.weeks.stage import Stage

_TOLERANCE = 1e-4
_TIE_BREAK = 0.03
"""Without it, countless mixes are equally good, and the one found is too fractional to round."""
_SPLIT_CELLS_A_HOLD = 40
_HEAVY_FIRST = 0.2
_SETBACKS = 60


def round_cells(stage: Stage) -> None:
    model = CellModel(stage, CBC)
    if stage.goal in (Goal.UNCOVERED, Goal.UNSCHEDULED):
        model.program.set_costs((stage.cost + _TIE_BREAK * stage.menu.tie_break)[model.cells])
        _dive(stage, model, model.program.relax())
        if not stage.settled:
            stage.prove(CellModel(stage, CBC).program.relax())
    else:
        stage.prove(level := model.program.relax())
        _dive(stage, model, level)


def _dive(stage: Stage, model: CellModel, level: float) -> None:
    """Hold the cells that are nearest to whole, a few at a time, until all are whole."""
    program, setbacks = model.program, 0
    while np.isfinite(level) and not stage.settled:
        shares = program.shares()
        picks = _nearest_whole(stage, model.cells, shares)
        if not picks:
            stage.offer(model.plan_of(shares > 0.5))
            return
        program.restrict(picks, 1, 1)
        before, level = level, program.relax()
        if level > before + 0.5 and setbacks < _SETBACKS:
            setbacks += 1
            program.restrict(picks, 0, 1)
            # Of several, try the first alone; if it was alone, rule it out.
            share = int(len(picks) > 1)
            program.restrict(picks[:1], share, share)
            level = program.relax()


def _nearest_whole(stage: Stage, cells: tuple[Ints, ...], shares: Floats) -> list[int]:
    """Split cells, no two of which share a block or a duty's slot, so that they seldom clash."""
    menu, (block, slot, option) = stage.menu, cells
    split = np.flatnonzero((shares > _TOLERANCE) & (shares < 1 - _TOLERANCE) & (option > 0))
    merit = shares[split] + _HEAVY_FIRST * (menu.kind[option[split]] > 0)
    picks, blocks, places = [], set(), set()
    for cell in split[np.argsort(-merit, kind="stable")][: 1 + len(split) // _SPLIT_CELLS_A_HOLD].tolist():
        place = (menu.duty[block[cell], option[cell]], menu.slot[block[cell], slot[cell]])
        if block[cell] not in blocks and place not in places:
            picks.append(cell)
            blocks.add(block[cell])
            places.add(place)
    return picks
