"""The notice: a week of who is where."""

from dataclasses import replace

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
    slots = [slot for slot in span if _needed(wall, slot, [row[slot] for row in rows.values()])]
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


def _needed(wall: Wall, slot: int, entries: list[Entry]) -> bool:
    """A weekend on which there is only on-call needs no columns for its other shifts."""
    timetable = wall.timetable
    return (
        timetable.shift_of(slot).on_call
        or timetable.day_of(slot).weekday not in timetable.weekend
        or not any(shift.on_call for shift in timetable.shifts)
        or any(entry.is_coloured or entry.flags or entry.footnote or entry.note for entry in entries)
    )


def _column(wall: Wall, slot: int) -> Column:
    timetable = wall.timetable
    column, day = slot_column(timetable, slot), timetable.day_of(slot)
    # With no dates, the page's heading says which week it is.
    heading = day_title(timetable, day, "" if timetable.dated else day.key)
    if len(timetable.shifts) == 1:  # Such columns may be narrow, so the date stands below its weekday.
        return replace(column, group="", label=heading.replace(" ", "\n", 1) if timetable.dated else heading)
    return replace(column, group=heading)
