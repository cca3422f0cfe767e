"""The rules that tie blocks together, as rows of the form: a weighted sum of chosen options <= a limit."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import gcd

import numpy as np

from mpsp_gui.solve.arrays import Floats, Ints
from mpsp_gui.solve.menu import Menu


@dataclass(frozen=True)
class Coupling:
    """An option stands in one row of each layer. Row 0 is empty, for options that a layer leaves out."""

    row: Ints
    """By layer, block, slot and option."""
    weight: Floats
    limit: Floats
    cover_rows: Ints
    """These may be exceeded; the excess is the shortfall in cover."""
    cover_slots: Ints
    shortfall_rows: Ints
    """For each cover row, the row that limits its shortfall, or 0."""

    def plus(self, row: Ints, weight: Floats, limit: Floats) -> "Coupling":
        """With one more layer, whose rows are numbered from 0."""
        row = np.where(weight != 0, row + len(self.limit), 0)
        return replace(
            self,
            row=np.concatenate([self.row, row[None]]),
            weight=np.concatenate([self.weight, weight[None]]),
            limit=np.concatenate([self.limit, limit]),
        )

    def limiting_shortfalls(self, group_of_slot: Ints, limit: Floats) -> "Coupling":
        rows = len(self.limit) + group_of_slot[self.cover_slots]
        return replace(self, limit=np.concatenate([self.limit, limit]), shortfall_rows=rows)

    def entries(self, blocks: Ints, plan: Ints) -> tuple[Ints, Floats]:
        """The rows and weights that these blocks' plans touch, by layer, block and slot."""
        cells = (slice(None), blocks[:, None], np.arange(plan.shape[1]), plan)
        return self.row[cells], self.weight[cells]

    def excess(self, plan: Ints) -> Floats:
        """How far each row is over its limit; negative where there is room."""
        row, weight = self.entries(np.arange(len(plan)), plan)
        excess = np.bincount(row.ravel(), weight.ravel(), len(self.limit)) - self.limit
        short = excess[self.cover_rows].clip(0)
        np.add.at(excess, self.shortfall_rows, short * (self.shortfall_rows > 0))
        return excess

    def shortfalls(self, plan: Ints) -> Floats:
        return self.excess(plan)[self.cover_rows].clip(0)

    def holds(self, plan: Ints) -> bool:
        excess = self.excess(plan)
        excess[self.cover_rows] = 0
        return bool((excess <= 0).all())

    def charges(self, prices: Floats) -> Floats:
        """What each option pays at these prices of the rows."""
        charges: Floats = (prices[self.row] * self.weight).sum(axis=0)
        return charges

    @cached_property
    def live_rows(self) -> list[int]:
        """The rows that hold anything."""
        live = np.zeros(len(self.limit), bool)
        for rows in (self.row, self.cover_rows, self.shortfall_rows):
            live[rows] = True
        return (np.flatnonzero(live[1:]) + 1).tolist()


def coupling_of(menu: Menu) -> Coupling:
    """Capacity, cover, and the rest rule from one week into the next."""
    none = np.zeros(0, np.int64)
    shape = (0, *menu.allowed.shape)
    coupling = Coupling(np.zeros(shape, np.int64), np.zeros(shape), np.zeros(1), none, none, none)
    return _with_rest_between_weeks(_with_cover(_with_capacity(coupling, menu), menu), menu)


def _with_table(coupling: Coupling, menu: Menu, lines: list[tuple[dict[str, int], list[int]]]) -> Coupling:
    """A layer with a row for each line and slot. A line has its duties' weights and each slot's limit."""
    duties = menu.roster.duties
    line_of, weight_of = np.zeros(len(duties) + 1, np.int64), np.zeros(len(duties) + 1)
    for number, (weights, _) in enumerate(lines):
        for index, duty in enumerate(duties):
            if duty.code in weights:
                line_of[index], weight_of[index] = number, weights[duty.code]
    start, stop = menu.weeks[0].start, menu.weeks[-1].stop
    limits = np.array([limit[start:stop] for _, limit in lines], float)
    row = line_of[menu.duty][:, None, :] * (stop - start) + (menu.slot - start)[:, :, None]
    weight = weight_of[menu.duty][:, None, :] * menu.allowed
    # Cover of none is no rule.
    weight[(weight < 0) & (limits.ravel()[row] == 0)] = 0
    return coupling.plus(row, weight, limits.ravel())


def _with_capacity(coupling: Coupling, menu: Menu) -> Coupling:
    """Counting in whole duties of each size, rounded down, is what makes the bounds tight."""
    layers: dict[int, list[tuple[dict[str, int], list[int]]]] = {}
    for resource, capacity in menu.roster.capacity.items():
        units = {duty.code: duty.units for duty in menu.roster.duties if duty.resource == resource}
        sizes = sorted({gcd(*units.values()), *units.values()} - {0})
        for layer, size in enumerate(sizes):
            line = ({code: each // size for code, each in units.items()}, [each // size for each in capacity])
            layers.setdefault(layer, []).append(line)
    for lines in layers.values():
        coupling = _with_table(coupling, menu, lines)
    return coupling


def _with_cover(coupling: Coupling, menu: Menu) -> Coupling:
    lines = [({code: -1}, [-each for each in wanted]) for code, wanted in menu.roster.cover.items()]
    if not lines:
        return coupling
    first = len(coupling.limit)
    coupling = _with_table(coupling, menu, lines)
    wanted = np.flatnonzero(coupling.limit[first:])
    start, stop = menu.weeks[0].start, menu.weeks[-1].stop
    slots = start + wanted % (stop - start)
    return replace(coupling, cover_rows=first + wanted, cover_slots=slots, shortfall_rows=0 * wanted)


def _with_rest_between_weeks(coupling: Coupling, menu: Menu) -> Coupling:
    """A heavy duty that ends a week shuts out every other heavy duty at the start of the next."""
    people = len(menu.roster.physicians)
    later = np.flatnonzero(menu.follows[:, 0])
    if not len(later):
        return coupling
    earlier, rows = later - people, np.arange(len(later))[:, None]
    last = np.repeat([len(week) - 1 for week in menu.weeks], people)[earlier]
    for kind in range(1, menu.kind.max() + 1):
        duty = menu.duty[earlier][:, menu.kind == kind].max(axis=1, keepdims=True)
        others = (menu.kind > 0) & (menu.duty[later] != duty) & (duty >= 0)
        # Two layers, since in a week of one slot an option stands on both sides.
        before, after = np.zeros((2, *menu.allowed.shape))
        before[earlier, last], after[later, 0] = menu.kind == kind, others
        row_before, row_after = np.zeros((2, *menu.allowed.shape), np.int64)
        row_before[earlier, last], row_after[later, 0] = rows, rows - len(later)
        coupling = coupling.plus(row_before, before * menu.allowed, np.ones(len(later)))
        coupling = coupling.plus(row_after, after * menu.allowed, np.zeros(0))
    return coupling
