"""The rules that tie blocks together, as rows of the form: a weighted sum of chosen options <= a limit."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import gcd, prod

import numpy as np

from mpsp_gui.solve.arrays import Floats, Ints
from mpsp_gui.solve.weeks.candidates import Candidates
from mpsp_gui.solve.weeks.possible_weeks import PossibleWeeks

_Line = tuple[dict[str, int], list[int]]
"""Some duties' weights, and the limit in each slot."""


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
    roundings: tuple[tuple[Ints, Ints, int], ...] = ()
    """Rows that are other rows divided by a number and rounded down."""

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

    def accepting_shortfalls_of(self, plan: Ints) -> "Coupling":
        """With cover that must be met, but only as far as this plan meets it."""
        limit, none = self.limit.copy(), self.cover_rows[:0]
        limit[self.cover_rows] += self.shortfalls(plan)
        return replace(self, limit=limit, cover_rows=none, cover_slots=none, shortfall_rows=none)

    def entries(self, weeks: Candidates) -> tuple[Ints, Floats]:
        """The rows and weights that these weeks touch, by layer, week and slot."""
        cells = (slice(None), weeks.blocks[:, None], np.arange(weeks.plans.shape[1]), weeks.plans)
        return self.row[cells], self.weight[cells]

    def use(self, weeks: Candidates) -> Floats:
        """What these weeks together add to each row."""
        row, weight = self.entries(weeks)
        return np.bincount(row.ravel(), weight.ravel(), len(self.limit)).astype(np.float64)

    def use_by_week(self, weeks: Candidates) -> Floats:
        row, weight = self.entries(weeks)
        shape = len(weeks), len(self.limit)
        places = row + shape[1] * np.arange(len(weeks))[:, None]
        return (
            np.bincount(places.ravel(), weight.ravel(), prod(shape))
            .reshape(shape)
            .astype(np.float64, copy=False)
        )

    def limits_given(self, use: Floats) -> Floats:
        """Tighter limits once this much is taken for good: an odd unit left over fits no two-unit duty."""
        limit = self.limit.copy()
        for rows, undivided, divisor in self.roundings:
            room = (self.limit[undivided] - use[undivided]) // divisor
            limit[rows] = np.minimum(limit[rows], use[rows] + room)
        return limit

    def excess(self, plan: Ints) -> Floats:
        """How far each row is over its limit; negative where there is room."""
        excess = self.use(Candidates.of_plan(plan)) - self.limit
        short = excess[self.cover_rows].clip(0)
        np.add.at(excess, self.shortfall_rows, short * (self.shortfall_rows > 0))
        return excess

    def shortfalls(self, plan: Ints) -> Floats:
        return self.excess(plan)[self.cover_rows].clip(0)

    def holds(self, plan: Ints) -> bool:
        excess = self.excess(plan)
        excess[self.cover_rows] = 0
        return bool((excess <= 0).all())

    @cached_property
    def live_rows(self) -> list[int]:
        """The rows that hold anything."""
        live = np.zeros(len(self.limit), bool)
        for rows in (self.row, self.cover_rows, self.shortfall_rows):
            live[rows] = True
        return (np.flatnonzero(live[1:]) + 1).tolist()


def coupling_of(possible: PossibleWeeks) -> Coupling:
    """Capacity, cover, and the rest rule from one week into the next."""
    none = np.zeros(0, np.int64)
    shape = (0, *possible.allowed.shape)
    coupling = Coupling(np.zeros(shape, np.int64), np.zeros(shape), np.zeros(1), none, none, none)
    return _with_rest_between_weeks(_with_cover(_with_capacity(coupling, possible), possible), possible)


def _with_table(coupling: Coupling, possible: PossibleWeeks, lines: list[_Line]) -> Coupling:
    """A layer with a row for each line and slot."""
    duties = possible.roster.duties
    line_of, weight_of = np.zeros(len(duties) + 1, np.int64), np.zeros(len(duties) + 1)
    for number, (weights, _) in enumerate(lines):
        for index, duty in enumerate(duties):
            if duty.code in weights:
                line_of[index], weight_of[index] = number, weights[duty.code]
    start, stop = possible.weeks[0].start, possible.weeks[-1].stop
    limits = np.array([limit[start:stop] for _, limit in lines], float)
    row = line_of[possible.duty][:, None, :] * (stop - start) + (possible.slot - start)[:, :, None]
    weight = weight_of[possible.duty][:, None, :] * possible.allowed
    # Cover of none is no rule.
    weight[(weight < 0) & (limits.ravel()[row] == 0)] = 0
    return coupling.plus(row, weight, limits.ravel())


def _with_capacity(coupling: Coupling, possible: PossibleWeeks) -> Coupling:
    """Counting in whole duties of each size, rounded down, is what makes the bounds tight."""
    layers: list[list[_Line]] = []
    places = []
    for resource, capacity in possible.roster.capacity.items():
        units = {duty.code: duty.units for duty in possible.roster.duties if duty.resource == resource}
        sizes = sorted({gcd(*units.values()), *units.values()} - {0})
        layers += [[] for _ in sizes[len(layers) :]]
        for layer, size in enumerate(sizes):
            line = ({code: each // size for code, each in units.items()}, [each // size for each in capacity])
            layers[layer].append(line)
            if layer:
                places.append((layer, len(layers[layer]) - 1, len(layers[0]) - 1, size // sizes[0]))
    rows = []
    for lines in layers:
        first = len(coupling.limit)
        coupling = _with_table(coupling, possible, lines)
        rows.append(np.arange(first, len(coupling.limit)).reshape(len(lines), -1))
    roundings = tuple((rows[layer][line], rows[0][base], divisor) for layer, line, base, divisor in places)
    return replace(coupling, roundings=roundings)


def _with_cover(coupling: Coupling, possible: PossibleWeeks) -> Coupling:
    lines = [({code: -1}, [-each for each in wanted]) for code, wanted in possible.roster.wanted.items()]
    if not lines:
        return coupling
    first = len(coupling.limit)
    coupling = _with_table(coupling, possible, lines)
    wanted = np.flatnonzero(coupling.limit[first:])
    start, stop = possible.weeks[0].start, possible.weeks[-1].stop
    slots = start + wanted % (stop - start)
    return replace(coupling, cover_rows=first + wanted, cover_slots=slots, shortfall_rows=0 * wanted)


def _with_rest_between_weeks(coupling: Coupling, possible: PossibleWeeks) -> Coupling:
    """A heavy duty that ends a week shuts out every other heavy duty at the start of the next."""
    people = len(possible.roster.physicians)
    later = np.flatnonzero(possible.follows[:, 0])
    if not len(later):
        return coupling
    earlier, rows = later - people, np.arange(len(later))[:, None]
    last = np.repeat([len(week) - 1 for week in possible.weeks], people)[earlier]
    for kind in range(1, possible.kind.max() + 1):
        duty = possible.duty[earlier][:, possible.kind == kind].max(axis=1, keepdims=True)
        others = (possible.kind > 0) & (possible.duty[later] != duty) & (duty >= 0)
        # Two layers, since in a week of one slot an option stands on both sides.
        before, after = np.zeros((2, *possible.allowed.shape))
        before[earlier, last], after[later, 0] = possible.kind == kind, others
        row_before, row_after = np.zeros((2, *possible.allowed.shape), np.int64)
        row_before[earlier, last], row_after[later, 0] = rows, rows - len(later)
        coupling = coupling.plus(row_before, before * possible.allowed, np.ones(len(later)))
        coupling = coupling.plus(row_after, after * possible.allowed, np.zeros(0))
    return coupling
