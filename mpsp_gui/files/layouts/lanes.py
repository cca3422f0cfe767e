"""Lanes: the rows of a block, each with the label and the part of the day that its side gives it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import fmean

from mpsp_gui.files.layouts.blocks import Block
from mpsp_gui.files.layouts.findings import Place
from mpsp_gui.files.layouts.shifts import is_half, is_shift, split_half
from mpsp_gui.files.layouts.titles import WEEK
from mpsp_gui.files.layouts.vocabulary import (
    DETAIL_HEADING,
    DUTY_HEADING,
    FAMILY_NAME,
    GIVEN_NAME,
    consists_of,
    is_aside,
    is_number,
    is_person_heading,
    is_placeholder,
    is_time,
    mentions,
    name_likeness,
)
from mpsp_gui.roster.words import folded


@dataclass(frozen=True)
class Lane:
    row: int
    label: str
    """'' if neither this row nor the one that it continues has one."""
    continues: bool
    """The label stands in a row above."""
    shift: str
    group: str
    """The heading that it stands under, or a wider label at its side."""
    after_gap: bool
    cells: tuple[str, ...]
    label_places: tuple[Place, ...]
    shift_places: tuple[Place, ...]

    @cached_property
    def values(self) -> list[str]:
        return [cell for cell in self.cells if cell and not is_placeholder(cell)]

    @property
    def is_numeric(self) -> bool:
        return bool(self.values) and sum(map(is_number, self.values)) >= 0.8 * len(self.values)


class Sides:
    """What each column at the side of a block is for."""

    def __init__(self, block: Block, owner: tuple[str, tuple[Place, ...]] | None = None) -> None:
        """`owner` is the name, and its cell, of the person whose table it is."""
        self.block, self._grid, self.owner = block, block.grid, owner
        self._texts = {side: self._column(side) for side in block.sides}
        filled = [side for side in block.sides if self._texts[side]]
        self._shift = max(filter(self._names_shifts, reversed(filled)), key=self._is_worded, default=None)
        others = [side for side in filled if side != self._shift and not self._is_title(side)]
        if self._shift is not None:  # the hours of each shift
            others = [side for side in others if not all(map(is_time, self._texts[side]))]
        self._most = max((len(set(self._texts[side])) for side in others), default=1)
        best = block.label_column
        if best is None:
            best = max(reversed(others), key=self._fitness, default=None)
        if best is None or best == self._shift:
            best, self._shift = self._shift, None
        self._labels = [] if best is None else self._with_other_name(best)
        outer = [side for side in others if side not in self._labels and self._is_worded(side, times=True)]
        self._outer = min(outer, key=lambda side: abs(side - (best or 0)), default=None)

    @cached_property
    def heading(self) -> str:
        """What the sheet calls the labels, such as 'Doctor'."""
        return self._heading(self._labels[0]) if self._labels else ""

    @cached_property
    def lanes(self) -> list[Lane]:
        lanes = list(self._lanes())
        if self.owner:
            return list(_owned(lanes, *self.owner))
        repeated = Counter(folded(lane.label) for lane in lanes if is_shift(lane.label))
        if len(repeated) > 1 and min(repeated.values()) > 1 and repeated.total() < len(lanes):
            lanes = list(_with_shifts_among_labels(lanes))
        return list(_under_headings(lanes))

    @cached_property
    def main_lanes(self) -> list[Lane]:
        """Those that hold anything, but for sparse ones after the last gap: a legend or a signature."""
        lanes = [lane for lane in self.lanes if lane.values and not is_aside(lane.label)]
        half = len(lanes[0].values) / 2 if lanes else 0
        last = max((lane.row for lane in lanes if len(lane.values) > half), default=0)
        end = next((lane.row for lane in self.lanes if lane.row > last and lane.after_gap), self._grid.height)
        main = [lane for lane in lanes if lane.row < end]
        kept, every = (sum(len(lane.values) for lane in each) for each in (main, lanes))
        return main if 3 * kept >= 2 * every else lanes

    def _column(self, side: int) -> list[str]:
        """Its texts beside the rows that hold anything: headings and legends say little of a column."""
        return [text for row in self.block.filled_rows if (text := self._grid.text(row, side))]

    def _heading(self, side: int) -> str:
        first = self.block.header_rows[0]
        rows = [*reversed(self.block.header_rows), *self.block.rows[:6], first - 1]
        texts = [self._grid.text(row, side) for row in rows]
        own = next(filter(None, texts[: len(self.block.header_rows)]), "")
        return own if self._grid.turned else next(filter(is_person_heading, texts), own)

    def _names_shifts(self, side: int) -> bool:
        texts = self._texts[side]
        timed = all(map(is_time, texts)) and 2 <= len(set(texts)) <= min(4, len(texts) / 2)
        return timed or sum(map(is_shift, texts)) >= 0.6 * len(texts)

    def _is_title(self, side: int) -> bool:
        """One text across the top of several columns."""
        grid, rows = self._grid, self.block.filled_rows
        reaches = bool(rows) and grid.span(rows[0], side).top <= self.block.header_rows[-1]
        lone = len(set(self._texts[side])) == 1
        return grid.turned and lone and (reaches or (side != self.block.sides[-1] and len(rows) > 2))

    def _is_worded(self, side: int, times: bool = False) -> bool:
        texts = self._texts[side]
        return 2 * sum(is_number(text) or (is_time(text) and not times) for text in texts) < len(texts)

    def _fitness(self, side: int) -> float:
        distinct, heading = set(self._texts[side]), self._heading(side)
        fitness = 2 * len(distinct) / self._most + fmean(map(name_likeness, distinct))
        fitness += 2 * is_person_heading(heading) + consists_of(heading, DUTY_HEADING)
        details = mentions(heading, DETAIL_HEADING) or any("@" in text for text in distinct)
        return fitness - 1.5 * details - 2 * (not self._is_worded(side))

    def _with_other_name(self, best: int) -> list[int]:
        """A given name and a family name may have a column each."""
        for other in (best - 1, best + 1):
            pair = (self._heading(best), self._heading(other)) if other in self._texts else ("", "")
            if all(map(is_person_heading, pair)) and any(mentions(h, GIVEN_NAME | FAMILY_NAME) for h in pair):
                return sorted((best, other))
        return [best]

    def _lanes(self) -> Iterator[Lane]:
        grid, block = self._grid, self.block
        shifts = [] if self._shift is None else self._texts[self._shift]
        shift_runs_on = 0 < 2 * len(shifts) <= len(block.filled_rows)
        last: Lane | None = None
        group = ""
        for row in block.rows:
            label = " ".join(
                dict.fromkeys(filter(None, (grid.text(row, side).rstrip("*† ") for side in self._labels)))
            )
            if label.isdecimal() and consists_of(self.heading, WEEK):
                label = f"{self.heading} {label}"
            shift = "" if self._shift is None else grid.text(row, self._shift)
            if not label and is_aside(shift):  # 'Remarks' in line with 'AM' and 'PM'
                label, shift = shift, ""
            outer = "" if self._outer is None else grid.text(row, self._outer)
            cells = tuple(block.cells(row))
            merged = bool(label) and grid.span(row, self._labels[0]).top < row
            if not (label or shift or outer or any(cells)):
                continue
            gap = last is None or last.row < row - 1
            group = outer or ("" if gap else group)
            places = tuple(grid.filled([row], self._labels))
            shift_places = tuple(grid.filled([row], [self._shift or 0])) if shift else ()
            shift = "" if shift == label else shift
            runs_on = not label and not gap and (bool(shift) or not outer or (last and last.group) == outer)
            if last and runs_on:
                label, places = last.label, last.label_places
            if last and not shift and not gap and (shift_runs_on or (runs_on and self._shift is not None)):
                shift = last.shift
            if not shift and not runs_on:
                label, half = split_half(label)
                shift = half or ""
            continues = bool(label) and last is not None and (merged or runs_on)
            last = Lane(row, label, continues, shift, group, gap, cells, places, shift_places)
            yield last


def _owned(lanes: list[Lane], name: str, places: tuple[Place, ...]) -> Iterator[Lane]:
    for at, lane in enumerate(lane for lane in lanes if lane.values and not is_aside(lane.label)):
        if is_shift(lane.label):
            lane = replace(lane, shift=lane.label, shift_places=lane.label_places)
        yield replace(lane, label=name, label_places=places, continues=at > 0, after_gap=False)


def _with_shifts_among_labels(lanes: list[Lane]) -> Iterator[Lane]:
    """A name with rows 'AM' and 'PM' under it, in the same column."""
    owner = None
    for lane in lanes:
        if owner and is_shift(lane.label) and not any(owner.cells):
            shifted = replace(lane, shift=lane.label, shift_places=lane.label_places, continues=True)
            yield replace(shifted, label=owner.label, label_places=owner.label_places)
        else:
            owner = lane if not is_shift(lane.label) else None
            yield lane


def _under_headings(lanes: list[Lane]) -> Iterator[Lane]:
    """A row with a label alone may head those below it; 'AM' and 'PM' then give them their shift."""
    headings = [lane.label or lane.group for lane in lanes if not any(lane.cells) and not lane.continues]
    by_shift = sum(map(is_half, set(headings))) > 1
    heading = ""
    for lane in lanes:
        text = lane.label or lane.group
        if not any(lane.cells) and not lane.continues and (not by_shift or is_shift(text)):
            heading = text
        if by_shift and is_shift(heading):
            yield replace(lane, shift=lane.shift or heading)
        else:
            yield replace(lane, group=lane.group or heading)
