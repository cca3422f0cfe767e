"""The lists of duties and of physicians. Each ends in a spare row, where typing or pasting adds more."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from mpsp_gui.editor.grids.row_lists import DUTIES, PHYSICIANS, RowList
from mpsp_gui.editor.grids.table import Column, Look, Place, Table, whole_number
from mpsp_gui.roster.edit_cells import set_workloads
from mpsp_gui.roster.edit_lists import change_duty
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.validate import MOST_TIMES_A_WEEK, MOST_UNITS
from mpsp_gui.roster.words import folded

_CODE, _NAME, _HEAVY, _RESOURCE, _UNITS = range(5)
_YES, _NO = {"yes", "y", "true", "1", "x", "heavy"}, {"no", "n", "false", "0", ""}


class ListTable(Table):
    """The first column is the item's name."""

    grows = True
    rows: RowList

    @abstractmethod
    def _item_text(self, row: int, column: int) -> str: ...

    @abstractmethod
    def _with_fields(self, roster: Roster, row: int, texts: Mapping[int, str]) -> Roster: ...

    def _is_spare(self, row: int) -> bool:
        return row >= self.row_count() - 1

    def row_name(self, row: int) -> str:
        return "+" if self._is_spare(row) else str(row + 1)

    def text(self, row: int, column: int) -> str:
        return "" if self._is_spare(row) else self._item_text(row, column)

    def look(self, row: int, column: int) -> Look:
        if self._is_spare(row) and column == 0:
            return Look(f"Type a new {self.rows.noun}", faint=True, left=True)
        return Look(self.text(row, column), left=column == 0)

    def written(self, texts: Mapping[Place, str]) -> Roster:
        roster, count = self.roster, self.row_count() - 1
        for row, cells in groupby(sorted(texts.items()), key=lambda item: item[0][0]):
            fields = {column: text for (_, column), text in cells}
            if self._is_spare(row):
                if not "".join(fields.values()).strip():
                    continue
                roster = self.rows.add(roster, fields.pop(0, ""))
                row, count = count, count + 1
            elif 0 in fields:
                if not fields[0].strip():
                    raise UserError(f"A {self.rows.noun} needs a name. To take one out, use Remove.")
                roster = self.rows.rename(roster, row, fields.pop(0))
            if fields:
                roster = self._with_fields(roster, row, fields)
        return roster


class DutyList(ListTable):
    title = "Duties"
    rows = DUTIES

    def row_count(self) -> int:
        return len(self.roster.duties) + 1

    def columns(self) -> Sequence[Column]:
        widths = {"Code": 20, "Full name": 34, "Heavy": 10, "Room or resource": 26, "Units taken": 14}
        return [Column("", label, width) for label, width in widths.items()]

    def _item_text(self, row: int, column: int) -> str:
        duty = self.roster.duties[row]
        units = str(duty.units) if duty.resource else ""
        return (duty.code, duty.name, "Yes" if duty.heavy else "No", duty.resource or "", units)[column]

    def look(self, row: int, column: int) -> Look:
        look = super().look(row, column)
        if column == _HEAVY and look.text:
            return look._replace(style="heavy") if look.text == "Yes" else look._replace(faint=True)
        return look._replace(left=column in (_CODE, _NAME, _RESOURCE))

    def choices(self, column: int) -> Sequence[str]:
        return {_HEAVY: ["Yes", "No"], _RESOURCE: list(self.roster.capacity)}.get(column, [])

    def toggled(self, row: int, column: int) -> str | None:
        return {"Yes": "No", "No": "Yes"}.get(self.text(row, column)) if column == _HEAVY else None

    def _with_fields(self, roster: Roster, row: int, texts: Mapping[int, str]) -> Roster:
        duty = roster.duties[row]
        if _HEAVY in texts:
            if folded(texts[_HEAVY]) not in _YES | _NO:
                raise UserError(f"“{texts[_HEAVY].strip()}” does not fit under Heavy. Type Yes or No.")
            duty = replace(duty, heavy=folded(texts[_HEAVY]) in _YES)
        name = " ".join(texts.get(_NAME, duty.name).split())
        duty = replace(duty, name=name, resource=texts.get(_RESOURCE, duty.resource))
        if _UNITS in texts:
            duty = replace(duty, units=whole_number(texts[_UNITS].strip() or "1", MOST_UNITS))
            if duty.units != 1 and not duty.resource:
                raise UserError(f"Units are of a room or resource. Say first which one {duty.code} needs.")
        return change_duty(roster, duty.code, duty)


class PhysicianList(ListTable):
    title = "Physicians and workloads"
    rows = PHYSICIANS

    def row_count(self) -> int:
        return len(self.roster.physicians) + 1

    def columns(self) -> Sequence[Column]:
        workloads = (
            Column("Workload, times a week", code, max(8, len(code) + 4)) for code in self.roster.duty
        )
        return [Column("", "Name", 30), *workloads]

    def _item_text(self, row: int, column: int) -> str:
        physician = self.roster.physicians[row]
        if column == 0:
            return physician.name
        return str(physician.workload.get(self.roster.duties[column - 1].code, ""))

    def look(self, row: int, column: int) -> Look:
        look = super().look(row, column)
        if look.text or self._is_spare(row):
            return look
        physician, code = self.roster.physicians[row], self.roster.duties[column - 1].code
        most = max(
            physician.ideal[week.start : week.stop].count(code) for week in self.roster.timetable.weeks
        )
        return Look(f"({most})" if most else "", faint=True)

    def _with_fields(self, roster: Roster, row: int, texts: Mapping[int, str]) -> Roster:
        counts = {
            (row, roster.duties[column - 1].code): whole_number(text, MOST_TIMES_A_WEEK)
            for column, text in texts.items()
        }
        return set_workloads(roster, counts)
