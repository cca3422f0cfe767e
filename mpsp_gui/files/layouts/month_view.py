"""A month drawn as a wall calendar: weekdays on top, then each week's numbers with the names below them."""

from collections.abc import Iterator
from itertools import pairwise

from mpsp_gui.files.dates import DayText
from mpsp_gui.files.layouts.blocks import LEADING_DAY, Block, DayColumns
from mpsp_gui.files.layouts.grid import Grid
from mpsp_gui.files.layouts.runs import Kind, Run


def month_views(grid: Grid, runs: list[Run]) -> Iterator[Block]:
    """A block for each week."""
    tops = [run for run in runs if run.kind is Kind.WEEKDAYS and 5 <= len(run.cells) == run.day_count <= 7]
    for top, stop in zip(tops, [*(run.row for run in tops[1:]), grid.height], strict=False):
        weeks = {row: days for row in range(top.row + 1, stop) if (days := _week_in(grid, top, row))}
        starts = [
            (days[0].text.day or 0) - top.columns.index(days[0].columns[0]) // _width(top)
            for days in weeks.values()
        ]
        if sum(b - a == 7 for a, b in pairwise(starts)) < max(2, len(starts) - 3):
            continue
        sides = list(range(max(0, top.columns.start - 3), top.columns.start))
        for (row, days), end in zip(weeks.items(), [*list(weeks)[1:], stop], strict=True):
            inside = any(
                not grid.text(row, c).isdecimal() and grid.text(row, c) for d in days for c in d.columns
            )
            header_rows = [top.row] if inside else [top.row, row]
            body = list(range(row + (not inside), end))
            yield Block(grid, Kind.NUMBERED_WEEKDAYS, header_rows, days, sides, body, dated_cells=inside)


def _width(top: Run) -> int:
    return top.cells[1][0] - top.cells[0][0]


def _week_in(grid: Grid, top: Run, row: int) -> list[DayColumns]:
    days = []
    for column, name in top.cells:
        if (text := grid.text(row, column)) and grid.span(row, column).top == row:
            number = LEADING_DAY.match(text)
            if not number or not 1 <= int(number[1]) <= 31:
                return []
            day = DayText(weekday=name.weekday, day=int(number[1]))
            days.append(DayColumns(day, tuple(range(column, min(grid.width, column + _width(top))))))
    numbers = [day.text.day or 0 for day in days]
    return days if all(b - a == 1 or b == 1 for a, b in pairwise(numbers)) else []
