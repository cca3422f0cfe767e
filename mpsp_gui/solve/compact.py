"""The compact model: a yes-or-no choice for each block, slot and option. It takes any stage."""

import numpy as np

from mpsp_gui.solve.arrays import Flags, Ints
from mpsp_gui.solve.integer import IntegerProgram
from mpsp_gui.solve.options import Goal
from mpsp_gui.solve.stage import Stage

_FIRST_NODES = 20
_NODE_GROWTH = 10


def settle_by_cells(stage: Stage) -> None:
    """The solvers report nothing while they run, so they run in ever longer turns.

    A turn is counted in nodes, not seconds, so that the result does not depend on the machine's speed.
    """
    cells = np.nonzero(stage.menu.allowed)
    program = _program(stage, *cells)
    nodes = _FIRST_NODES
    while not stage.settled:
        chosen, bound = program.solve(_start(stage, *cells), nodes)
        if chosen is not None:
            plan = np.zeros(stage.menu.slot.shape, np.int64)
            plan[cells[0][chosen], cells[1][chosen]] = cells[2][chosen]
            stage.offer(plan)
        stage.prove(bound)
        nodes = min(nodes * _NODE_GROWTH, 2**30)


def _start(stage: Stage, block: Ints, slot: Ints, option: Ints) -> Flags | None:
    return None if stage.plan is None else stage.plan[block, slot] == option


def _program(stage: Stage, block: Ints, slot: Ints, option: Ints) -> IntegerProgram:
    menu, coupling = stage.menu, stage.coupling
    choice, costs = np.arange(len(block)), stage.cost[block, slot, option]
    terms = (coupling.row[:, block, slot, option], choice, coupling.weight[:, block, slot, option])
    program = IntegerProgram(stage, costs, terms)
    program.one_of_each(block * menu.length + slot)
    program.at_most((block * len(menu.kind) + option, choice, (option > 0) * 1.0), menu.owed.ravel() * 1.0)
    _rest_rule(program, stage, block, slot, option)
    if stage.loss_cap is not None:
        loss = menu.cost(Goal.WORST_LOSS)[block, slot, option]
        program.at_most((block, choice, loss), np.full(menu.block_count, float(stage.loss_cap)))
    if stage.plan is None:
        program.within(costs, 0, stage.value - 1)
    return program


def _rest_rule(program: IntegerProgram, stage: Stage, block: Ints, slot: Ints, option: Ints) -> None:
    """One heavy duty in a slot shuts out all the other heavy duties in the next."""
    menu = stage.menu
    kinds, choice, cell = menu.kind[option], np.arange(len(block)), block * menu.length + slot
    after_neighbour = menu.follows[block, slot] & (slot > 0)
    for kind in range(1, menu.kind.max() + 1):
        before = (kinds == kind) & (slot + 1 < menu.length)
        after = (kinds > 0) & (kinds != kind) & after_neighbour
        needed = np.zeros(menu.slot.size)
        needed[np.intersect1d(cell[before] + 1, cell[after])] = 1
        rows = np.concatenate([cell[before] + 1, cell[after]])
        terms = (rows, np.concatenate([choice[before], choice[after]]), needed[rows])
        program.at_most(terms, np.ones(menu.slot.size))
