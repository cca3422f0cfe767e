"""The notice: a week of who is where."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, zip_longest

from mpsp_gui.roster.timetable import Timetable
from mpsp_gui.views.cells import Footnotes, hours_text, joined, own_hours
from mpsp_gui.views.table import Column, Entry, Line, Table, slot_column
from mpsp_gui.views.wall import Wall, day_title

TITLE = "Who is where"


def notice(wall: Wall, week: int, footnotes: bool = True) -> Table:
    """What is said of a cell goes below the table; without `footnotes`, in the cell itself."""
    roster, timetable = wall.roster, wall.timetable
    span, below = timetable.weeks[week], Footnotes(timetable)

    def entry(index: int, slot: int) -> Entry:
        plain, said = wall.entry(index, slot), wall.remark(index, slot)
        return (
            below.add(plain, roster.physicians[index].name, slot, said)
            if footnotes
            else replace(plain, note=said)
        )

    rows = {index: {slot: entry(index, slot) for slot in span} for _, index in wall.people()}
    used = {slot for row in rows.values() for slot, cell in row.items() if _says_something(cell)}
    slots = list(_needed(timetable, span, used))
    lines = tuple(
        Line(roster.physicians[index].name, tuple(rows[index][slot] for slot in slots), section=section)
        for section, index in wall.people()
    )
    hours = (f"{shift.name} {times}" for shift in timetable.shifts if (times := hours_text(shift)))
    small_print = joined(*hours, *own_hours(roster))
    return Table(
        TITLE,
        "Physician",
        tuple(_column(wall, slot) for slot in slots),
        lines,
        notes=below.notes(),
        period=timetable.period_label(span),
        summary=wall.issue,
        key=wall.key((cell for line in lines for cell in line.cells), small_print),
        for_wall=True,
    )


def day_by_day(table: Table) -> Table:
    """The same with a column a day, for when a column a shift is too narrow for its words."""
    columns = tuple(
        replace(first, group="", label=first.group or first.label, on_call=False)
        for first in (table.columns[group.start] for group in table.groups)
    )
    lines = (
        replace(line, cells=cells, continued=at > 0)
        for line in table.lines
        for at, cells in enumerate(zip_longest(*_day_lists(table, line), fillvalue=Entry()))
    )
    return replace(table, columns=columns, lines=tuple(lines))


def _day_lists(table: Table, line: Line) -> Iterator[list[Entry]]:
    """Each day's entries, which name their shifts unless they take all the ordinary ones."""
    runs = [run for run in table.runs(line) if line.cells[run.start] != Entry()]
    for group in table.groups:
        ordinary, entries = {at for at in group if not table.columns[at].on_call}, []
        for run in (run for run in runs if run.start in group):
            entry, shifts = line.cells[run.start], ", ".join(table.columns[at].label for at in run)
            all_day = not table.columns[run.start].group or (len(ordinary) > 1 and ordinary <= {*run})
            entries.append(entry if all_day else replace(entry, text=f"{shifts}: {entry.text or '–'}"))
        yield entries or [Entry()]


def _says_something(entry: Entry) -> bool:
    return bool(entry.is_coloured or entry.flags or entry.footnote or entry.note)


def _needed(timetable: Timetable, week: range, used: set[int]) -> Iterator[int]:
    """Without an on-call shift that is empty all week, nor the empty shifts of a weekend with on-call."""
    live = {shift for shift in map(timetable.shift_of, used) if shift.on_call}
    for day, slots in groupby(week, timetable.day_of):
        shifts = {slot: timetable.shift_of(slot) for slot in slots}
        working = day.weekday not in timetable.weekend or not live
        kept = [
            slot
            for slot, shift in shifts.items()
            if slot in used or shift in live or (working and not shift.on_call)
        ]
        yield from kept or shifts


def _column(wall: Wall, slot: int) -> Column:
    timetable = wall.timetable
    column, day = slot_column(timetable, slot), timetable.day_of(slot)
    # With no dates, the page's heading says which week it is.
    heading = day_title(timetable, day, "" if timetable.dated else day.key)
    if len(timetable.shifts) == 1:  # Such columns may be narrow, so the date stands below its weekday.
        return replace(column, group="", label=heading.replace(" ", "\n", 1) if timetable.dated else heading)
    return replace(column, group=heading)
