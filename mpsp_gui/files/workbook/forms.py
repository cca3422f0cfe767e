"""The two shapes of the template's sheets, grids and lists, with their drop-down lists and checks."""

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.worksheet.datavalidation import DataValidation

from mpsp_gui.files.sheet import address
from mpsp_gui.files.workbook.typed_days import day_text
from mpsp_gui.files.workbook.writer import HEADER, LABEL, Cell, Content, Look, SheetWriter, width_for
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.timetable import Day
from mpsp_gui.views.options import Paper

SPARE_ROWS = 200
"""Drop-down lists and checks reach so far below the last row."""
_LONGEST_TEXT = 32_767

CODE = Look(centred=True, fit="shrink", number_format="@")
NUMBER = Look(centred=True)
AMOUNT = Look(centred=True, number_format="0.00")
TEXT = Look(number_format="@")
NAME = replace(TEXT, fit="shrink")
DATE = Look(centred=True, fit="shrink", number_format="ddd d mmm yyyy")


class Column(NamedTuple):
    look: Look = TEXT
    choices: str = ""
    """The formula of its drop-down list."""
    most: int = 0
    """Where it takes whole numbers."""
    several: bool = False
    """It may hold several of its choices."""
    hint: str = ""
    """Shown while one of its cells is selected."""
    width: int = 12
    """At the least."""


def one_of(words: Iterable[str]) -> str:
    return f'"{",".join(words)}"'


class Forms:
    def __init__(self, book: Workbook, roster: Roster, paper: Paper, to_fill_in: bool) -> None:
        """`to_fill_in`: with every sheet that is typed by hand, and with empty rows ruled."""
        self.book, self.roster, self.to_fill_in, self._paper = book, roster, to_fill_in, paper

    def day(self, day: Day) -> dt.date | str:
        return day.date or day_text(self.roster.timetable, day)

    def grid(
        self, name: str, corner: str, rows: Mapping[str, Sequence[Content]], first: Column, cells: Column
    ) -> SheetWriter:
        timetable = self.roster.timetable
        shifts, count = [shift.name for shift in timetable.shifts], timetable.slot_count
        label = width_for(rows, 18, 40)
        width = width_for([*shifts, *self.roster.duty], max(9, 16 // len(shifts)), 20)
        out = SheetWriter(self.book, name, [label, *[width] * count], (2, 1))
        week = max(map(len, timetable.weeks)) * width + label
        out.set_up_print(self._paper, True, 2, week if len(timetable.weeks) > 1 else None)
        out.break_columns([len(slots) for slots in timetable.weeks])
        days, heading = [Cell(corner, LABEL)], replace(HEADER, number_format=DATE.number_format, fit="shrink")
        numbered = timetable.days[-1].week > 0
        for day in timetable.days:
            out.merge(0, len(days), 0, len(days) + len(shifts) - 1)
            days.append(Cell(self.day(day) if numbered else day.key, heading))
            days += [Cell(None, HEADER)] * (len(shifts) - 1)
        out.append(days)
        out.append([Cell(None, LABEL), *(Cell(shift, HEADER) for shift in shifts * len(timetable.days))])
        looks = [first.look, *[cells.look] * count]
        for row_name, row in rows.items():
            out.append(map(Cell, (row_name, *row), looks))
        self._rule_empty_rows(out, looks)
        _check(out, area(out, 2, 0, 0), first)
        _check(out, area(out, 2, 1, count), cells)
        return out

    def listing(
        self,
        name: str,
        headings: Iterable[str | None],
        columns: Sequence[Column],
        rows: Sequence[Sequence[Content]],
        remark: str = "",
    ) -> SheetWriter:
        """The `remark` stands beside the header as a comment."""
        titles = list(headings)
        widths = [
            width_for([title or "", *(str(row[at]) for row in rows if row[at])], column.width, 40)
            for at, (title, column) in enumerate(zip(titles, columns, strict=True))
        ]
        out = SheetWriter(self.book, name, widths, (1, 1))
        out.set_up_print(self._paper, sum(widths) > 100, 1)
        out.append_fitted(
            [Cell(titles[0], LABEL, comment=remark), *(Cell(title, HEADER) for title in titles[1:])]
        )
        looks = [column.look for column in columns]
        for row in rows:
            if any(isinstance(value, str) and len(value) > _LONGEST_TEXT for value in row):
                raise UserError(
                    f"Row {out.height + 1} of the sheet {name} has more text than a cell of Excel holds. "
                    "Nothing was written. Save the roster as .mpsp."
                )
            out.append_fitted(list(map(Cell, row, looks)))
        self._rule_empty_rows(out, looks)
        for at, column in enumerate(columns):
            _check(out, area(out, 1, at, at), column)
        return out

    def _rule_empty_rows(self, out: SheetWriter, looks: Sequence[Look]) -> None:
        for _ in range(max(3, 22 - out.height) if self.to_fill_in else 0):
            out.append(Cell(None, look) for look in looks)


def area(out: SheetWriter, top: int, left: int, right: int) -> str:
    return f"{address(top, left)}:{address(out.height + SPARE_ROWS, right)}"


def _check(out: SheetWriter, cells: str, column: Column) -> None:
    rule = DataValidation(sqref=cells, allow_blank=True, prompt=column.hint or None, showInputMessage=True)
    if column.most:
        rule.type, rule.operator, rule.formula1, rule.formula2 = "whole", "between", "0", str(column.most)
        rule.showErrorMessage, rule.error = True, "Type a whole number, 0 or more."
    elif column.choices:
        # Only a warning: what is typed may be about to be added to its own sheet.
        rule.type, rule.formula1, rule.errorStyle = "list", column.choices, "warning"
        rule.showErrorMessage, rule.error = (
            not column.several,
            "That is not in the list. Keep it all the same?",
        )
    if column.most or column.choices or column.hint:
        out.sheet.data_validations.append(rule)
