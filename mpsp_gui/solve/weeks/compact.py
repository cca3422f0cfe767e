"""The compact model: a yes-or-no choice for each block, slot and option. It takes any stage."""

import numpy as np

from mpsp_gui.solve.arrays import Flags, Ints
from mpsp_gui.solve.options import Goal
from mpsp_gui.solve.weeks.integer import IntegerProgram
from mpsp_gui.solve.weeks.pricing import Columns
from mpsp_gui.solve.weeks.stage import Stage


def search_cells(stage: Stage, solver: str, nodes: int) -> None:
    """Offer the stage the best plan and bound that so many nodes of branching give."""
    model = CellModel(stage, solver)
    block, slot, option = model.cells
    if stage.plan is None:
        model.program.aim_at(stage.value - 1, or_less=True)
    chosen, bound = model.program.solve(
        nodes, None if stage.plan is None else stage.plan[block, slot] == option
    )
    if chosen is not None:
        stage.offer(model.plan_of(chosen))
    stage.prove(bound)


class CellModel:
    def __init__(self, stage: Stage, solver: str) -> None:
        self._menu = menu = stage.menu
        self.cells = block, slot, option = np.nonzero(menu.allowed)
        choice, coupling = np.arange(len(block)), stage.coupling
        terms = (coupling.row[:, block, slot, option], choice, coupling.weight[:, block, slot, option])
        nothing = Columns.of_plan(menu.slot[:0])
        self.program = program = IntegerProgram(stage, stage.cost[self.cells], terms, nothing, solver)
        program.one_of_each(block * menu.length + slot)
        program.at_most(
            (block * len(menu.kind) + option, choice, (option > 0).astype(float)),
            menu.owed.ravel().astype(float),
        )
        self._rest_rule()
        if stage.loss_cap is not None:
            loss = menu.cost(Goal.WORST_LOSS)[self.cells]
            program.at_most((block, choice, loss), np.full(menu.block_count, float(stage.loss_cap)))

    def _rest_rule(self) -> None:
        """One heavy duty in a slot shuts out all the other heavy duties in the next."""
        menu, (block, slot, option) = self._menu, self.cells
        kinds, choice, cell = menu.kind[option], np.arange(len(block)), block * menu.length + slot
        after_neighbour = menu.follows[block, slot] & (slot > 0)
        for kind in range(1, menu.kind.max() + 1):
            before = (kinds == kind) & (slot + 1 < menu.length)
            after = (kinds > 0) & (kinds != kind) & after_neighbour
            needed = np.zeros(menu.slot.size)
            needed[np.intersect1d(cell[before] + 1, cell[after])] = 1
            rows = np.concatenate([cell[before] + 1, cell[after]])
            terms = (rows, np.concatenate([choice[before], choice[after]]), needed[rows])
            self.program.at_most(terms, np.ones(menu.slot.size))

    def plan_of(self, chosen: Flags) -> Ints:
        block, slot, option = (each[chosen] for each in self.cells)
        plan = np.zeros(self._menu.slot.shape, np.int64)
        plan[block, slot] = option
        return plan
