"""A sheet seen as a list: where its rows start, and what kind of value each column holds."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from statistics import fmean

from mpsp_gui.files.dates import DayText, month_and_year, parse_day
from mpsp_gui.files.day_names import weekday_of
from mpsp_gui.files.layouts import vocabulary as v
from mpsp_gui.files.layouts.choices import Structure
from mpsp_gui.files.layouts.grid import Grid
from mpsp_gui.files.layouts.shifts import is_shift
from mpsp_gui.roster.words import folded

_SAMPLE = 400


@dataclass(eq=False)
class Column:
    index: int
    heading: str
    cells: list[str]
    """One for each row of the sample."""
    days: list[DayText | None]

    @cached_property
    def values(self) -> list[str]:
        return [cell for cell in self.cells if cell and cell != self.heading]

    @cached_property
    def distinct(self) -> set[str]:
        return set(map(folded, self.values))

    @cached_property
    def likeness(self) -> float:
        return fmean(map(v.name_likeness, self.values))

    def share(self, passed: Iterable[object]) -> float:
        return sum(map(bool, passed)) / len(self.values)

    def goes_with(self, people: "Column") -> bool:
        """Whether each person has the same value in all their rows, as with a grade."""
        pairs = {(a, b) for a, b in zip(people.cells, self.cells, strict=True) if a and b}
        return len(pairs) <= len(people.distinct) < len(people.values) / 2

    @cached_property
    def is_dated(self) -> bool:
        dates = self.share(day and day.month and len(v.words(day.rest)) < 5 for day in self.days)
        numbers = self.share(day and day.day and not day.rest for day in self.days)
        return dates >= 0.6 or (numbers >= 0.9 and v.consists_of(self.heading, v.DATE_HEADING))

    @cached_property
    def is_weekdays(self) -> bool:
        named = [
            day
            for day in self.days
            if day
            and day.weekday is not None
            and not (day.rest and len(day.word) == 1)
            and _is_only_weekdays(day)
        ]
        return self.share(named) >= 0.9 and not self.is_dated and len(self.distinct) > 1

    @cached_property
    def is_timed(self) -> bool:
        packed = v.mentions(self.heading, v.START_HEADING | v.END_HEADING | {"time"})
        return self.share(v.is_time(v.with_colon(each) if packed else each) for each in self.values) >= 0.7

    @cached_property
    def is_worded(self) -> bool:
        return (
            not (self.is_dated or self.is_weekdays or self.is_timed)
            and self.share(map(v.is_number, self.values)) < 0.5
        )


@dataclass(frozen=True)
class ListTable:
    heading_row: int | None
    start: int
    height: int
    columns: list[Column]


def list_table(grid: Grid, structure: Structure) -> ListTable | None:
    """None if no column holds days."""
    start = _first_row(grid, structure)
    if start is None:
        return None
    above = (
        row
        for row in range(start - 1, max(-1, start - 4), -1)
        if len(set(grid.filled([row], range(grid.width)))) > 1
    )
    heading_row = next(above, None)
    if heading_row is not None and _is_a_stray_line(grid, heading_row):
        heading_row = None
    sample = range(start, min(grid.height, start + _SAMPLE))
    columns = [
        column
        for index in range(min(grid.width, 60))
        if (column := _column(grid, index, heading_row, sample)).values
    ]
    return ListTable(heading_row, start, grid.height, _before_any_legend(columns))


def _before_any_legend(columns: list[Column]) -> list[Column]:
    """Columns with no headings, beyond an empty one, are no part of a list that has headings."""
    last = max((at for at, column in enumerate(columns) if column.heading), default=len(columns))
    apart = last + 1 < len(columns) and columns[last + 1].index > columns[last].index + 1
    return columns[: last + 1] if apart else columns


def _is_a_stray_line(grid: Grid, row: int) -> bool:
    """Headings do not name a month above the dates, unless they also say what a column holds."""
    texts = [grid.text(row, column) for column in range(grid.width)]
    known = v.PERSON | v.GRADE | v.DUTY_HEADING | v.DATE_HEADING | v.SHIFT_HEADING
    return any(month_and_year(text)[0] for text in texts) and not any(v.mentions(t, known) for t in texts)


def _first_row(grid: Grid, structure: Structure) -> int | None:
    """The first with a day and something else, that is no title or header of days."""
    top = max((area.top for area in (structure.names, structure.days) if area), default=0)
    for row in range(top, min(grid.height, top + 60)):
        days = [
            (column, day)
            for column, day in grid.days_in(row)
            if len(v.words(day.rest)) <= 1 or _is_only_weekdays(day)
        ]
        filled = len(set(grid.filled([row], range(grid.width))))
        if sum(bool(day.month) or (len(day.word) > 1 and not day.rest) for _, day in days) < min(
            filled, 6
        ) and any(_starts_days(grid, row, *each) for each in days):
            return row
    return None


def _is_only_weekdays(day: DayText) -> bool:
    """'Mon, Wed, Fri' or 'Mon AM'."""
    return all(is_shift(word) or weekday_of(word) is not None for word in day.rest.split())


def _starts_days(grid: Grid, row: int, column: int, day: DayText) -> bool:
    heading = grid.text(row - 1, column)
    if not (day.month or len(day.word) > 1 or v.consists_of(heading, v.DATE_HEADING)):
        return False
    below = [grid.day(each, column) for each in range(row + 1, row + 40) if grid.text(each, column)]
    alike = [each is not None and bool(each.day) == bool(day.day) for each in below]
    return 2 * sum(alike) >= len(alike) and all(alike[:1]) and bool(below or heading)


def _column(grid: Grid, index: int, heading_row: int | None, rows: range) -> Column:
    heading = "" if heading_row is None else grid.text(heading_row, index)
    cells = [text if (text := grid.text(row, index)) != heading else "" for row in rows]
    days = [
        grid.day(row, index) or parse_day(re.split("[;,]", cell)[0]) if cell else None
        for row, cell in zip(rows, cells, strict=True)
    ]
    return Column(index, re.sub(r"(?<=[a-z])(?=[A-Z][a-zD])", " ", heading), cells, days)
