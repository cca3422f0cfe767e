"""The hidden sheet behind the drop-down lists, each of which must be one range."""

from collections.abc import Iterable
from itertools import zip_longest

from mpsp_gui.files.sheet import address
from mpsp_gui.files.workbook import names
from mpsp_gui.files.workbook.forms import SPARE_ROWS, Forms
from mpsp_gui.files.workbook.writer import Cell, Formula, SheetWriter
from mpsp_gui.roster.model import OFF
from mpsp_gui.rules.kind import SELECTORS, Field
from mpsp_gui.rules.validate import choices


class Choices:
    """In a workbook to fill in, the lists follow what is typed on the other sheets."""

    def __init__(self, forms: Forms) -> None:
        self._forms, self._lists = forms, list[list[str]]()
        roster = forms.roster
        duties = self._following(roster.duty, names.DUTIES, 2)
        people = self._following((each.name for each in roster.physicians), names.IDEAL, 3)
        shifts = [shift.name for shift in roster.timetable.shifts]
        self.duties, self.duties_or_off = self._range(duties), self._range([OFF, *duties])
        self.physicians, self.shifts = self._range(people), self._range(shifts)
        self.resources = self._range(self._following(roster.capacity, names.CAPACITY, 3))
        listed = {"who": people, "duties": duties}
        own = {*roster.duty, *(each.name for each in roster.physicians)}
        self.fields: dict[Field, str] = {}
        for field, (_, part) in SELECTORS.items():
            words = [each for each in choices(roster, field) if part not in listed or each not in own]
            self.fields[field] = self._range([*words, *listed.get(part, [])])

    def _following(self, now: Iterable[str], sheet: str, first_row: int) -> list[str]:
        listed = list(now)
        if not self._forms.to_fill_in:
            return listed
        rows = range(first_row, first_row + len(listed) + SPARE_ROWS)
        return [Formula(f'=INDEX({sheet}!A:A,{row})&""') for row in rows]

    def _range(self, items: list[str]) -> str:
        if items not in self._lists:
            self._lists.append(items)
        column = address(0, self._lists.index(items))[:-1]
        return f"{names.CHOICES}!${column}$1:${column}${len(items)}" if items else ""

    def write(self) -> None:
        out = SheetWriter(self._forms.book, names.CHOICES)
        out.hide()
        for row in zip_longest(*self._lists):
            out.append(map(Cell, row))
