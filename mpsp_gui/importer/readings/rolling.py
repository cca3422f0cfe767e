"""A rotating template: numbered lines of weekdays, which each person steps through week by week."""

import datetime as dt
from collections.abc import Collection, Iterator, Sequence
from itertools import dropwhile, takewhile

from mpsp_gui.files.sheet import Sheet
from mpsp_gui.importer.outcome import Place, Role
from mpsp_gui.importer.readings.reading import Entry, Reading
from mpsp_gui.importer.tables.table import Table
from mpsp_gui.importer.tables.titles import last_day_in, week_number
from mpsp_gui.importer.words.vocabulary import GRADE, is_person_heading, is_remark, mentions, name_likeness
from mpsp_gui.roster.timetable import Day

Turns = dict[str, list[int]]
"""For each person the line of their first week, or of every week."""

_MOST_ROWS = 500
_FARTHEST = 3
"""In cells, from a name to its number."""


def are_lines(tables: Sequence[Table]) -> bool:
    numbers = [table.week for table in tables]
    weekly = all(len(table.marks) <= 21 and not any(mark.day for mark in table.marks) for table in tables)
    return weekly and all(numbers) and len(set(numbers)) == len(numbers) > 1


def listed_turns(tables: Sequence[Table], reading: Reading) -> Turns:
    """From a list on the sheet that has numbers of lines beside each name, or beneath it."""
    sheet, lines = tables[0].grid.sheet, {table.week or 0 for table in tables}
    template = {place for table in tables for place in (*table.header, *table.corner)}
    template |= {place for table in tables for row in table.rows for place in table.places(row)}
    names = [
        Place(sheet.name, row, column)
        for row, values in enumerate(sheet.rows[:_MOST_ROWS])
        for column, value in enumerate(values)
        if isinstance(value, str) and name_likeness(value) > -0.3 and not is_person_heading(value)
    ]
    names = [name for name in names if name not in template and not _line_in(sheet, name)]
    names.sort(key=lambda name: _claim(sheet.text(*name[1:])))
    ways = (
        {cells: name for name in names if (cells := _numbered(sheet, name, way, lines))}
        for way in ((0, 1), (1, 0), (0, -1))
    )
    best = max(ways, key=lambda way: len({_line_in(sheet, cells[0]) for cells in way}))
    found = {name: cells for cells, name in best.items() if not is_remark(sheet.text(*name[1:]))}
    if len(found) < max(2, len(lines) / 2):
        return {}
    reading.mark(Role.NAME, found)
    reading.mark(Role.DUTY, (place for cells in found.values() for place in cells))
    return {sheet.text(*name[1:]): [_line_in(sheet, at) for at in cells] for name, cells in found.items()}


def _claim(text: str) -> float:
    """Of the texts before one number, the name outbids its grade."""
    return name_likeness(text) - mentions(text, GRADE)


def _numbered(sheet: Sheet, name: Place, way: tuple[int, int], lines: Collection[int]) -> tuple[Place, ...]:
    cells = (Place(sheet.name, name.row + n * way[0], name.column + n * way[1]) for n in range(1, 110))
    beyond = dropwhile(lambda place: not _line_in(sheet, place), cells)
    found = tuple(takewhile(lambda place: _line_in(sheet, place) in lines, beyond))
    return found if found and abs(sum(found[0][1:]) - sum(name[1:])) <= _FARTHEST else ()


def _line_in(sheet: Sheet, place: Place) -> int:
    text = sheet.text(place.row, place.column)
    return int(text) if text.isdecimal() and len(text) < 3 else week_number(text) or 0


def step_through(lines: Sequence[tuple[Table, list[Entry]]], turns: Turns, reading: Reading) -> None:
    """Gives the people the lines' entries in turn: for one round, or for as long as the sheet says."""
    tables = [table for table, _ in lines]
    firsts = [min((day.ordinal for c in table.columns for day in c.days), default=0) for table in tables]
    order, start = [table.week or 0 for table in tables], min(firsts)
    weekdays = {day.ordinal - first for t, first in zip(tables, firsts, strict=True) for day in _days(t)}
    length = 7 * (max(weekdays, default=0) // 7 + 1)
    steps = max(map(len, turns.values()))
    if steps > 1:
        start = _first_date(tables[0].grid.sheet, Day(start)).ordinal
    end = start + length * (steps if steps > 1 else len(lines)) - 1
    if Day(start).date and (last := last_day_in(reading.titles, dt.date.fromordinal(start))):
        end = last.toordinal()
    reading.entries = []
    for name, own in turns.items():
        for turn, since in enumerate(range(start, end + 1, length)):
            at = (order.index(own[min(turn, len(own) - 1)]) + max(turn + 1 - len(own), 0)) % len(order)
            for entry in lines[at][1]:
                days = tuple(Day(day.ordinal - firsts[at] + since) for day in entry.days)
                reading.entries.append(entry._replace(person=name, days=days))
    reading.days = {Day(day) for day in range(start, end + 1) if (day - start) % length in weekdays}
    reading.people, reading.strips = list(turns), []
    reading.note(f"Each person was taken to start on their own line, and to step through all {len(lines)}")


def _days(table: Table) -> Iterator[Day]:
    return (day for column in table.columns for day in column.days)


def _first_date(sheet: Sheet, otherwise: Day) -> Day:
    """Where each week has its line, the weeks' dates stand beside the numbers."""
    dates = (value for row in sheet.rows[:_MOST_ROWS] for value in row if type(value) is dt.date)
    return min((Day.on(date) for date in dates if date.weekday() == otherwise.weekday), default=otherwise)
