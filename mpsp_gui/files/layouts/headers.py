"""Headers: a run of days together with the rows of weekdays, months and shifts that go with it."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import pairwise

from mpsp_gui.files.dates import DayText, month_and_year, parse_day
from mpsp_gui.files.layouts.grid import Grid
from mpsp_gui.files.layouts.runs import Kind, Run, same_day
from mpsp_gui.files.layouts.titles import WEEK, names_a_period
from mpsp_gui.files.layouts.vocabulary import (
    DATE_HEADING,
    MONTH_HEADING,
    YEAR_HEADING,
    consists_of,
    is_number,
    terms,
    words,
)
from mpsp_gui.files.sheet import Area

_SERIAL = terms("no nr num number s n sn sl sr id rank item block")


@dataclass
class Header:
    row: int
    kind: Kind
    days: dict[int, DayText]
    """By column, in order."""
    rows: set[int] = field(default_factory=set)
    """All that say which day a column is."""

    @property
    def columns(self) -> range:
        return range(min(self.days), max(self.days) + 1)


def find_headers(grid: Grid, every: list[Run], within: Area | None = None) -> list[Header]:
    """From the top down. Within an area that the user gave, bare numbers need no further evidence."""
    area = grid.area(within) if within else Area(0, 0, grid.height, grid.width)
    runs = [
        replace(run, cells=cells)
        for run in every
        if area.top <= run.row <= area.bottom
        and len(cells := tuple(cell for cell in run.cells if area.left <= cell[0] <= area.right)) > 1
    ]
    by_row: dict[int, list[Run]] = {}
    for run in runs:
        by_row.setdefault(run.row, []).append(run)
    headers, taken = [], set[Run]()
    for run in sorted(runs, key=lambda each: (each.kind is Kind.WEEKDAYS, -each.kind, -len(each.cells))):
        if run in taken:
            continue
        near = [each for gap in (-1, 1, -2, 2) for each in by_row.get(run.row + gap, ())]
        partners = [each for each in near if _goes_with(grid, run, each)]
        closest = min((abs(each.row - run.row) for each in partners if each.kind is Kind.WEEKDAYS), default=0)
        partners = [
            each for each in partners if each.kind is not Kind.WEEKDAYS or abs(each.row - run.row) == closest
        ]
        if run.kind is Kind.NUMBERS and not (partners or within or run.day_count >= 5):
            continue
        header = _joined(grid, run, partners)
        if header.kind is Kind.NUMBERS and not within and not _are_days(grid, header, run):
            continue
        headers.append(header)
        taken.update(partners)
    kept: list[Header] = []
    for header in sorted(headers, key=lambda header: (header.row, header.columns.start)):
        above = next(
            (
                each
                for each in reversed(kept)
                if each.columns.start in header.columns or header.columns.start in each.columns
            ),
            None,
        )
        if not (above and _is_a_row_of(grid, above, header)):
            kept.append(header)
    return kept


def _is_a_row_of(grid: Grid, above: Header, header: Header) -> bool:
    """Codes such as 'M T W', totals such as 1.5, or names such as Sam and Dom, beside their own label."""
    corner, label = (grid.text(row, above.columns.start - 1) for row in (above.row, header.row))
    periodic = names_a_period(label) or month_and_year(label)[0] or consists_of(label, DATE_HEADING)
    if grid.turned or not label or label == corner or periodic:
        return False
    if header.kind is Kind.DATES:
        return all(re.fullmatch(r"\d\d?(\.\d+)?", grid.text(header.row, column)) for column in header.days)
    own, theirs = ({day.word for day in each.days.values()} for each in (header, above))
    short = len(header.rows) == 1 and all(len(word) <= 3 for word in own)
    return short and (header.kind is not above.kind or 2 * len(own & theirs) < len(own))


def _goes_with(grid: Grid, run: Run, other: Run) -> bool:
    shared = range(max(run.columns.start, other.columns.start), min(run.columns.stop, other.columns.stop))
    between = abs(run.row - other.row) == 2 and len(grid.filled([(run.row + other.row) // 2], shared))
    if not shared or (between and (other.kind is not Kind.WEEKDAYS or run.kind is Kind.WEEKDAYS)):
        return False
    if run.kind is Kind.DATES:
        days = dict(run.cells)
        alike = sum(column in days and days[column].day == day.day for column, day in other.cells)
        return other.kind is Kind.WEEKDAYS or 2 * alike > len(other.cells) or _are_ends(run, other)
    # A few numbers beside many weekdays count the weeks, or the people at work.
    return (
        other.kind is Kind.WEEKDAYS
        and run.day_count >= min(5, 0.7 * other.day_count)
        and sum(column in shared for column, _ in other.cells) <= 2.5 * len(run.cells)
    )


def _are_ends(starts: Run, ends: Run) -> bool:
    """Whether the next row has, under each date, a later one: the end of a stretch."""
    lasts = dict(ends.cells)
    if ends.row != starts.row + 1 or ends.kind is not Kind.DATES or lasts.keys() != dict(starts.cells).keys():
        return False
    return 2 * sum(not same_day(day, lasts[column]) for column, day in starts.cells) > len(lasts)


def _joined(grid: Grid, run: Run, partners: list[Run]) -> Header:
    header = Header(run.row, run.kind, dict(run.cells), {run.row, *(each.row for each in partners)})
    for ends in (each for each in partners if _are_ends(run, each)):
        header.days = {column: replace(header.days[column], until=day) for column, day in ends.cells}
    names = next((each for each in partners if each.kind is Kind.WEEKDAYS), None)
    if names and run.kind is not Kind.WEEKDAYS:
        sparse = run.day_count * 2 <= names.day_count and run.kind is Kind.DATES
        for column, name in names.cells:
            own = header.days.get(column)
            if own and own.weekday is None:
                header.days[column] = replace(own, weekday=name.weekday, rest=own.rest or name.rest)
            if sparse and (not own or own.until):
                header.days[column] = replace(header.days.get(column, name), until=None)
        header.days = dict(sorted(header.days.items()))
        header.kind = max(header.kind, Kind.NUMBERED_WEEKDAYS)
    elif run.kind is Kind.WEEKDAYS:
        _add_lone_date(grid, header)
    if run.kind is not Kind.WEEKDAYS:
        _add_months(grid, header)
        _add_columns_of_months(grid, header)
        if not names:
            header.rows.update(
                row for row in (run.row - 1, run.row + 1) if _unknown_weekdays(grid, header, row)
            )
    return header


def _add_lone_date(grid: Grid, header: Header) -> None:
    """A date under Monday alone."""
    first = min(header.days)
    day = grid.day(header.row + 1, first)
    if day and day.month and not day.rest and len(grid.filled([header.row + 1], header.columns)) <= 2:
        header.days[first] = replace(day, weekday=header.days[first].weekday, until=None)
        header.rows.add(header.row + 1)


def _add_months(grid: Grid, header: Header) -> None:
    """Months that are named above their first day, or before it in the same row."""
    top = min(header.rows)
    for row in (header.row, top - 1, top - 2):
        months = {
            column: found
            for column in range(max(0, header.columns.start - 1), header.columns.stop)
            if row >= 0 and grid.span(row, column).left == column and (found := _month_in(grid, row, column))
        }
        starts = {
            next((each for each in header.days if each >= column), -1): m for column, m in months.items()
        }
        sound = -1 not in starts and all(
            column == min(header.days) or (header.days[column].day or 9) <= 4 for column in starts
        )
        alone = row == header.row or len(set(grid.filled([row], header.columns))) <= len(months)
        in_turn = all(b[0] == a[0] % 12 + 1 for a, b in pairwise(starts.values()))
        if len(starts) > 1 and sound and alone and in_turn:
            for column, (month, year) in starts.items():
                if not header.days[column].month:
                    header.days[column] = replace(header.days[column], month=month, year=year)
            header.rows.add(row)
            return


def _add_columns_of_months(grid: Grid, header: Header) -> None:
    """Beside each day's number stand its month and its year, under headings that say so."""
    for row in range(max(0, header.row - 3), header.row + 3):
        heading = grid.text(row, header.columns.start - 1)
        headed = grid.turned and consists_of(heading, MONTH_HEADING | YEAR_HEADING)
        for column, day in header.days.items() if headed else ():
            text = grid.text(row, column)
            month, year = month_and_year(text)
            month = month or (int(text) if text.isdecimal() and 1 <= int(text) <= 12 else None)
            if month or year:
                header.days[column] = replace(day, month=day.month or month, year=day.year or year)
                header.rows.add(row)


def _month_in(grid: Grid, row: int, column: int) -> tuple[int, int | None] | None:
    text = grid.text(row, column)
    day = parse_day(text)
    if not text or len(words(text)) > 1 or (day and day.month and day.day != 1 and not words(text)):
        return None
    month, year = (day.month, day.year) if day and day.year else month_and_year(text)
    return (month, year) if month else None


def _unknown_weekdays(grid: Grid, header: Header, row: int) -> bool:
    """Words that come round every seven days, and stand nowhere in the rows below."""
    texts = [grid.text(row, column) for column in header.days]
    if len(set(texts)) not in (5, 6, 7) or not all(texts) or any(map(is_number, texts)):
        return False
    numbers = [day.day or 0 for day in header.days.values()]
    pairs = [(a, b) for a, b in pairwise(zip(numbers, texts, strict=True)) if b[0] - a[0] == 1]
    after = Counter(a for a, _ in {(a[1], b[1]) for a, b in pairs})
    if any(a[1] == b[1] for a, b in pairs) or max(after.values(), default=2) > 1:
        return False
    below = {grid.text(each, column) for each in range(row + 1, row + 30) for column in header.days}
    foreign = not any(text.isascii() for text in texts)
    labelled = any(grid.text(row, column) for column in range(header.columns.start))
    alone = len(below - {""}) > 0 and below.isdisjoint(texts)
    return alone and (not labelled or foreign or (len(texts) >= 14 and len(set(texts)) == 7))


def _are_days(grid: Grid, header: Header, run: Run) -> bool:
    """Bare numbers might be anything; these are the marks of days."""
    corner = grid.text(header.row, header.columns.start - 1)
    before = (words(grid.text(header.row, column)) for column in reversed(range(header.columns.start)))
    if corner == "#" or consists_of(corner, _SERIAL) or next(filter(None, before), ("",))[0] in WEEK:
        return False
    after = grid.text(header.row, header.columns.stop)
    return run.day_count >= 5 and not (after == "32" and run.cells[-1][1].day == 31)
