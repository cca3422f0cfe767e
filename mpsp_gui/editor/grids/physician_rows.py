"""Tables with a row a physician. Their rows may be grouped or filtered, so a place is not a roster's cell."""

from collections.abc import Mapping, Sequence
from functools import lru_cache

from mpsp_gui.editor.grids.row_lists import PHYSICIANS, RowList
from mpsp_gui.editor.grids.table import Display, Place, Table
from mpsp_gui.roster.model import Cell, Physician
from mpsp_gui.rules.check import Report

_NO_GROUP = "Others"


def _main_group(physician: Physician) -> str:
    return physician.groups[0] if physician.groups else _NO_GROUP


@lru_cache(maxsize=2)
def _arranged(report: Report, display: Display) -> Sequence[int]:
    roster = report.roster
    if display.group and display.group in roster.groups:
        return roster.groups[display.group]
    if not display.grouped or not roster.groups:
        return range(len(roster.physicians))
    members: dict[str, list[int]] = {group: [] for group in (*roster.groups, _NO_GROUP)}
    for index, physician in enumerate(roster.physicians):
        members[_main_group(physician)].append(index)
    return [index for group in members.values() for index in group]


class PhysicianRows(Table):
    rows: RowList | None = PHYSICIANS

    @property
    def people(self) -> Sequence[int]:
        """The physicians in view, from the top."""
        if self.display.group or self.display.grouped:
            return _arranged(self.report, self.display)
        return range(len(self.report.physicians))

    def item(self, row: int) -> int:
        return self.people[row // self.depth]

    def row_of(self, item: int) -> int | None:
        return self.people.index(item) * self.depth if item in self.people else None

    def row_count(self) -> int:
        return len(self.people) * self.depth

    def row_name(self, row: int) -> str:
        return self.roster.physicians[self.item(row)].name

    def section(self, row: int) -> str:
        if self.display.grouped and not self.display.group and self.roster.groups:
            return _main_group(self.roster.physicians[self.item(row)])
        return ""

    def starts_group(self, row: int) -> bool:
        if not row or row % self.depth:
            return False
        return self.depth > 1 or self.section(row) != self.section(row - 1)


class SlotCells(PhysicianRows):
    """A cell for each physician and slot. In the month view a column is a day, with a row for each shift."""

    @property
    def by_day(self) -> bool:
        return self.display.month

    @property
    def depth(self) -> int:
        return len(self.roster.timetable.shifts) if self.display.month else 1

    def row_tag(self, row: int) -> str:
        return self.roster.timetable.shift_of(row).name if self.depth > 1 else ""

    def cell(self, row: int, column: int) -> Cell:
        depth = self.depth
        return self.people[row // depth], column * depth + row % depth

    def place(self, index: int, slot: int) -> Place | None:
        """None if the physician is filtered out."""
        row = self.row_of(index)
        return None if row is None else (row + slot % self.depth, slot // self.depth)

    def by_cell(self, texts: Mapping[Place, str]) -> dict[Cell, str]:
        return {self.cell(*place): text for place, text in texts.items()}
