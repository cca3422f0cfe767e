"""Runs of days in one row: the first evidence that a sheet holds a rota."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from itertools import pairwise

from mpsp_gui.files.dates import DayText, in_one_language
from mpsp_gui.files.layouts.grid import Grid
from mpsp_gui.files.layouts.shifts import is_half, part_of_day
from mpsp_gui.files.layouts.vocabulary import DATE_HEADING, consists_of, is_number, is_time, words

DayCell = tuple[int, DayText]
"""A column, and what its cell says."""
_A_WEEK = 10
"""At most, over the end of February, where every month is counted as 31 days."""


class Kind(IntEnum):
    """Weakest first."""

    NUMBERS = 0
    WEEKDAYS = 1
    NUMBERED_WEEKDAYS = 2
    DATES = 3


@dataclass(frozen=True)
class Run:
    row: int
    kind: Kind
    cells: tuple[DayCell, ...]

    @cached_property
    def columns(self) -> range:
        return range(self.cells[0][0], self.cells[-1][0] + 1)

    @cached_property
    def day_count(self) -> int:
        return 1 + sum(not same_day(a, b) for (_, a), (_, b) in pairwise(self.cells))


def same_day(one: DayText, other: DayText) -> bool:
    if one.day and other.day:
        return (one.day, one.month) == (other.day, other.month)
    return (one.weekday, one.week) == (other.weekday, other.week)


def runs_in(grid: Grid, row: int) -> list[Run]:
    cells = [
        (column, day)
        for column, day in grid.days_in(row)
        if len(words(day.rest)) <= 4 and (day.day or not is_half(grid.text(row, column)))
    ]
    if len(cells) < 2:
        return []
    cells = _paired(_with_slips(grid, row, cells))
    cells = list(
        zip((column for column, _ in cells), in_one_language([day for _, day in cells]), strict=True)
    )
    numbered = [cell for cell in cells if cell[1].day]
    named = [cell for cell in cells if not cell[1].day and cell[1].weekday is not None]
    found = _numbered_runs(row, numbered) if len(numbered) >= len(named) else _weekday_runs(row, named)
    return [
        run
        for run in found
        if run.day_count >= 2 + (run.kind is Kind.NUMBERS and len(found) > 1)
        and _fills_its_row(grid, run)
        and not _are_hours(grid, run)
    ]


def _with_slips(grid: Grid, row: int, cells: list[DayCell]) -> list[DayCell]:
    """Between 8, 9 and 11, 12 a number that is no day at all, such as 0, is the 10th."""
    days = {column: day.day for column, day in cells if day == DayText(day=day.day)}
    slips = [
        (column + 1, DayText(day=day + 1))
        for column, day in days.items()
        if day
        and [days.get(column + gap) for gap in (-1, 1, 2, 3)] == [day - 1, None, day + 2, day + 3]
        and is_number(grid.text(row, column + 1))
        and not grid.day(row, column + 1)
    ]
    return sorted([*cells, *slips], key=lambda cell: cell[0])


def _paired(cells: list[DayCell]) -> list[DayCell]:
    """'Mon' in one cell and its date in the next are one day over two columns."""
    if len(cells) % 2 or len(cells) < 4:
        return cells
    pairs = list(zip(cells[::2], cells[1::2], strict=True))
    if not all(b[0] == a[0] + 1 and bool(a[1].day) != bool(b[1].day) for a, b in pairs):
        return cells
    joined = ((a[0], *((a[1], b[1]) if a[1].day else (b[1], a[1]))) for a, b in pairs)
    texts = [(column, replace(date, word=name.word, weekday=name.weekday)) for column, date, name in joined]
    return [(column + offset, text) for column, text in texts for offset in (0, 1)]


def _numbered_runs(row: int, cells: list[DayCell]) -> list[Run]:
    dated = 2 * sum(day.month is not None for _, day in cells) > len(cells)
    cells = [cell for at, cell in enumerate(cells) if cell[1].month or not dated or _in_step(cells, at)]
    if not dated and not _unknown_weekdays(cells):
        cells = [cell for cell in cells if _is_plain(cell[1])]
    if dated and _run_backwards(cells):
        return [Run(row, Kind.DATES, tuple(cells))]
    if dated and _in_no_order(cells):
        return []
    stretches: list[list[DayCell]] = []
    for index, cell in enumerate(cells):
        last = stretches[-1][-1][1] if stretches else None
        ahead = cells[index + 1][1] if index + 1 < len(cells) else None
        before = stretches[-1][-2][1] if stretches and len(stretches[-1]) > 1 else None
        mistyped = (
            dated and last and ((ahead and _follows(last, ahead)) or (before and _follows(before, cell[1])))
        )
        if last and (_follows(last, cell[1]) or mistyped):
            stretches[-1].append(cell)
        else:
            stretches.append([cell])
    runs = [Run(row, _kind(stretch), tuple(stretch)) for stretch in stretches if len(stretch) > 1]
    return [
        run
        for run in runs
        if _is_dated(run) or (_counts_up(run) and (run.kind is not Kind.DATES or run.day_count >= 5))
    ]


def _is_dated(run: Run) -> bool:
    return sum(day.month is not None for _, day in run.cells) > max(1, len(run.cells) / 3)


def _run_backwards(cells: Sequence[DayCell]) -> bool:
    dates = [date for _, day in cells if (date := day.date())]
    return len(dates) == len(cells) > 2 and all(0 <= (a - b).days <= 7 for a, b in pairwise(dates))


def _in_no_order(cells: Sequence[DayCell]) -> bool:
    """The dates of a record, such as admissions, among which a few follow each other by chance."""
    dates = [date for _, day in cells if not day.swappable and (date := day.date())]
    return sum(b < a for a, b in pairwise(dates)) > max(3, len(dates) / 3)


def _in_step(cells: Sequence[DayCell], at: int) -> bool:
    """Whether a bare number among dates is one more or one less than its neighbour."""
    days = [day.day or 0 for _, day in cells[max(0, at - 1) : at + 2]]
    return _is_plain(cells[at][1]) and any(b - a == 1 for a, b in pairwise(days))


def _is_plain(day: DayText) -> bool:
    """'Ward 1' and 'Ward 2' are not days."""
    known = day.month or day.weekday is not None
    return bool(known or not day.rest or part_of_day(day.rest) or consists_of(day.rest, DATE_HEADING))


def _unknown_weekdays(cells: Sequence[DayCell]) -> bool:
    """Each number has a word beside it, and the words come round every seven days."""
    rests = [
        day.rest
        for _, day in cells
        if day.weekday is None and day.rest and not any(map(str.isdigit, day.rest))
    ]
    return len(rests) >= 5 and 5 <= len(set(rests)) <= 7 and len(set(rests[:5])) == 5


def _kind(cells: Sequence[DayCell]) -> Kind:
    if any(day.month for _, day in cells):
        return Kind.DATES
    named = 2 * sum(day.weekday is not None for _, day in cells) > len(cells)
    return Kind.NUMBERED_WEEKDAYS if named else Kind.NUMBERS


def _follows(one: DayText, other: DayText) -> bool:
    first, second = one.day or 0, other.day or 0
    if not one.month or not other.month:
        return 0 <= second - first <= 7 or (first >= 22 and second <= 5)
    starts, ends = (
        [
            31 * (each.month or 0) + (each.day or 0)
            for each in (text, text.swapped())
            if (each.month or 0) <= 12
        ]
        for text in (one, other)
    )
    return (ends[0] - starts[0]) % 372 <= 95 or any((b - a) % 372 <= _A_WEEK for a in starts for b in ends)


def _counts_up(run: Run) -> bool:
    steps = [(a, b) for (_, a), (_, b) in pairwise(run.cells) if a.day != b.day]
    by_one = [(a, b) for a, b in steps if (b.day or 0) - (a.day or 0) == 1 or b.day == 1]
    if run.kind is Kind.NUMBERED_WEEKDAYS:
        by_one = [(a, b) for a, b in by_one if a.weekday != b.weekday]
    return len(by_one) >= 0.6 * len(steps)


def _weekday_runs(row: int, cells: list[DayCell]) -> list[Run]:
    cells = [c for c in cells if len(c[1].word) > 2 or not c[1].rest or part_of_day(c[1].rest)]
    weekdays = [day.weekday or 0 for _, day in cells]
    steps = [(a, b) for a, b in pairwise(weekdays) if a != b]
    onward = sum((b - a) % 7 == 1 or (b == 0 and a >= 3) for a, b in steps)
    shortest = min((len(day.word) for _, day in cells if day.word.isascii()), default=3)
    if shortest == 1:  # shift codes are single letters too
        sound = len(steps) >= 4 and onward >= 0.9 * len(steps) and len(set(weekdays)) >= 5
    elif shortest == 2:
        sound = len(set(weekdays)) >= 3 and onward >= 0.75 * len(steps)
    else:
        sound = bool(steps) and sum(b > a or b == weekdays[0] for a, b in steps) >= 0.75 * len(steps)
    return [Run(row, Kind.WEEKDAYS, tuple(cells))] if sound else []


def _are_hours(grid: Grid, run: Run) -> bool:
    """'8-4' and '9-5' are dates only where they go forward, a few days at a time."""
    if not all(day.month and is_time(grid.text(run.row, column)) for column, day in run.cells):
        return False
    days = [day for _, day in run.cells]
    for reading in (days, [day.swapped() if day.swappable else day for day in days]):
        ordinals = [31 * (day.month or 0) + (day.day or 0) for day in reading]
        if all((b - a) % 372 <= _A_WEEK for a, b in pairwise(ordinals)) and len(set(ordinals)) > 2:
            return False
    return True


def _fills_its_row(grid: Grid, run: Run) -> bool:
    """A few days scattered among other text are no header."""
    return len(set(grid.filled([run.row], run.columns))) <= 1.6 * len(run.cells)
