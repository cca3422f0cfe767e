"""Each view as one plain table with no marks, as CSV needs."""

import datetime as dt
from collections.abc import Iterator, Sequence

from mpsp_gui.roster.timetable import Day, Timetable
from mpsp_gui.rules.check import Report
from mpsp_gui.views.catalogue import GRID_VIEWS, tables
from mpsp_gui.views.on_call import on_call
from mpsp_gui.views.options import PageOptions, View
from mpsp_gui.views.table import Column, Line, Table, slot_column
from mpsp_gui.views.wall import HOLIDAY, Wall

Value = str | int | float | dt.date
"""Only what is meant as a number or a date is not text."""

_CHANGED = "changed"


def plain_rows(report: Report, options: PageOptions) -> Iterator[list[Value]]:
    view, roster = options.view, report.roster
    if view is View.ON_CALL:
        yield from _on_call(Wall(roster, options.notes))
    elif view.for_wall:
        yield from _who_is_where(Wall(roster, options.notes))
    elif view is View.PERSONAL:
        yield ["Physician", "Day", *(shift.name for shift in roster.timetable.shifts)]
        for table in tables(report, options):
            yield from ([table.title, *_values(table, line)] for line in table.lines)
    else:
        table = GRID_VIEWS[view](report) if view in GRID_VIEWS else next(tables(report, options))
        yield from _header(table.corner, table.columns)
        yield from (_values(table, line) for line in table.lines)


def _header(corner: str, columns: Sequence[Column]) -> Iterator[list[Value]]:
    yield [corner, *((each.day and each.day.date) or each.group or each.label for each in columns)]
    if any(each.group for each in columns):
        yield ["", *(each.label if each.group else "" for each in columns)]


def _values(table: Table, line: Line) -> list[Value]:
    return [line.label, *map(Column.value, table.columns, line.cells)]


def _who_is_where(wall: Wall) -> Iterator[list[Value]]:
    timetable = wall.timetable
    slots = range(timetable.slot_count)
    columns = [*(slot_column(timetable, slot) for slot in slots), Column("", "Group"), Column("", "Notes")]
    yield from _header("Physician", columns)
    for section, index in wall.people():
        entries = [wall.entry(index, slot) for slot in slots]
        said = (_said(wall.remark(index, slot), _CHANGED * bool(entries[slot].flags)) for slot in slots)
        notes = "; ".join(f"{timetable.slot_label(slot)}: {each}" for slot, each in enumerate(said) if each)
        yield [wall.roster.physicians[index].name, *(entry.text for entry in entries), section, notes]


def _on_call(wall: Wall) -> Iterator[list[Value]]:
    timetable = wall.timetable
    table = on_call(wall, range(len(timetable.days)))
    codes = [column.label.split("\n")[0] for column in table.columns]
    yield [table.corner, *codes, "Notes"]
    for day, line in zip(timetable.days, table.lines, strict=False):
        said = (_said(*cell.note.split("\n"), _CHANGED * bool(cell.flags)) for cell in line.cells)
        notes = [HOLIDAY] * (day in timetable.holidays)
        notes += (f"{code}: {each}" for code, each in zip(codes, said, strict=True) if each)
        yield [_day(timetable, day), *(c.text.replace("\n", "; ") for c in line.cells), "; ".join(notes)]


def _day(timetable: Timetable, day: Day) -> Value:
    return day.date or timetable.day_label(day)


def _said(*parts: str) -> str:
    return ", ".join(filter(None, parts))
