"""A sheet seen so that its days run across. Turned on its side, a sheet whose days run down is the same."""

import datetime as dt
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache, cached_property

from mpsp_gui.files.dates import DayText, parse_day
from mpsp_gui.files.layouts.findings import Place
from mpsp_gui.files.sheet import Area, Sheet, Value, text_of


class Grid:
    def __init__(self, sheet: Sheet, turned: bool = False) -> None:
        self.sheet, self.turned = sheet, turned
        self._values = list(zip(*sheet.rows, strict=True)) if turned else list(sheet.rows)
        self.height, self.width = len(self._values), len(self._values[0]) if self._values else 0
        self.hidden_rows = sheet.hidden_columns if turned else sheet.hidden_rows
        self.hidden_columns = sheet.hidden_rows if turned else sheet.hidden_columns
        self._merged = {
            (row, column): area
            for area in map(self.area, sheet.merged)
            for row in range(area.top, area.bottom + 1)
            for column in range(area.left, area.right + 1)
        }

    @cached_property
    def texts(self) -> list[list[str]]:
        """A merged value stands in each of its cells, and a cell's lines are kept apart."""
        show = cache(_text)
        rows = [["" if value is None else show(value) for value in row] for row in self._values]
        for (row, column), area in self._merged.items():
            rows[row][column] = rows[area.top][area.left]
        return rows

    def area(self, area: Area) -> Area:
        """An area of the sheet as it lies in this grid."""
        return Area(area.left, area.top, area.right, area.bottom) if self.turned else area

    def text(self, row: int, column: int) -> str:
        """On one line; '' outside the sheet."""
        inside = 0 <= row < self.height and 0 <= column < self.width
        return self.texts[row][column].replace("\n", " ") if inside else ""

    def span(self, row: int, column: int) -> Area:
        return self._merged.get((row, column)) or Area(row, column, row, column)

    def place(self, row: int, column: int) -> Place:
        """Where in the sheet this cell's value is typed."""
        if area := self._merged.get((row, column)):
            row, column = area.top, area.left
        return Place(self.sheet.name, column, row) if self.turned else Place(self.sheet.name, row, column)

    def filled(self, rows: Iterable[int], columns: Iterable[int]) -> list[Place]:
        columns = list(columns)
        return [self.place(row, column) for row in rows for column in columns if self.text(row, column)]

    def day(self, row: int, column: int) -> DayText | None:
        area = self.span(row, column)
        return parse_day(self._values[area.top][area.left]) if self.text(row, column) else None

    def days_in(self, row: int) -> Iterator[tuple[int, DayText]]:
        for column, value in enumerate(self._values[row]):
            if value is not None and (day := parse_day(value)):
                yield column, day


def without_hidden(sheet: Sheet) -> Sheet:
    """The sheet with its hidden rows and columns emptied. A merged cell that is partly in view stays."""
    seen = {
        (area.top, area.left)
        for area in sheet.merged
        if not sheet.hidden_rows.issuperset(range(area.top, area.bottom + 1))
        and not sheet.hidden_columns.issuperset(range(area.left, area.right + 1))
    }
    rows = (
        tuple(
            None if is_hidden(sheet, row, column) and (row, column) not in seen else value
            for column, value in enumerate(values)
        )
        for row, values in enumerate(sheet.rows)
    )
    return replace(sheet, rows=tuple(rows))


def is_hidden(sheet: Sheet, row: int, column: int) -> bool:
    return row in sheet.hidden_rows or column in sheet.hidden_columns


def _text(value: Value) -> str:
    if isinstance(value, dt.time):
        return f"{value:%H:%M}"
    return "\n".join(filter(None, map(text_of, unicodedata.normalize("NFC", str(value)).splitlines())))
