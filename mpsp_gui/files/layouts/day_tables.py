"""A table for each day, under a line or on a sheet that names the day, with its shifts across the top."""

from collections.abc import Iterator

from mpsp_gui.files.dates import DayText, parse_day
from mpsp_gui.files.layouts.blocks import Block, DayColumns
from mpsp_gui.files.layouts.grid import Grid
from mpsp_gui.files.layouts.runs import Kind
from mpsp_gui.files.layouts.shifts import is_shift


def day_tables(grid: Grid) -> Iterator[Block]:
    tops = [row for row in range(grid.height) if len(_shift_columns(grid, row)) > 1]
    for top, stop in zip(tops, [*tops[1:], grid.height], strict=False):
        columns = _shift_columns(grid, top)
        day, row = _day_above(grid, top)
        if day and columns[0]:
            end = _day_above(grid, stop)[1] if stop < grid.height else stop
            kind = Kind.DATES if day.month else Kind.WEEKDAYS
            captions = {column: grid.text(top, column) for column in columns}
            sides, rows = list(range(columns[0])), list(range(top + 1, end))
            yield Block(grid, kind, sorted({row, top}), [DayColumns(day, columns)], sides, rows, captions)


def _shift_columns(grid: Grid, row: int) -> tuple[int, ...]:
    columns = tuple(column for column in range(min(grid.width, 12)) if is_shift(grid.text(row, column)))
    alone = columns and len(grid.filled([row], range(columns[0], grid.width))) <= len(columns)
    return columns if alone and len({grid.text(row, column) for column in columns}) == len(columns) else ()


def _day_above(grid: Grid, top: int) -> tuple[DayText | None, int]:
    """The day, and the row that names it."""
    for row in range(top, max(-1, top - 3), -1):
        days = [day for _, day in grid.days_in(row) if _is_plainly_a_day(day)]
        if len(days) == 1 and (row == top or len(set(grid.filled([row], range(grid.width)))) <= 2):
            return days[0], row
    named = parse_day(grid.sheet.name)
    return named if named and _is_plainly_a_day(named) else None, top


def _is_plainly_a_day(day: DayText) -> bool:
    return bool(day.month) or (len(day.word) > 2 and not day.rest and not day.day)
