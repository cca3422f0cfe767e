"""One physician's own page: their days, and what moved and why."""

from collections.abc import Iterator
from dataclasses import replace

from mpsp_gui.advice.causes import cause
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.describe import change_text
from mpsp_gui.views import cells
from mpsp_gui.views.schedule import lost_and_why
from mpsp_gui.views.table import Column, Entry, Line, Table, is_shaded, some_notes


def personal(report: Report, index: int, with_notes: bool = True) -> Table:
    row, timetable = report.physicians[index], report.roster.timetable

    def entry(slot: int) -> Entry:
        plain, said = cells.duty_entry(report, index, slot), cells.remark(row.physician, slot, with_notes)
        return replace(plain, note=f"{plain.note}\n{said}".strip()) if said else plain

    lines = (
        Line(
            timetable.day_label(day),
            tuple(map(entry, timetable.slots_of(at))),
            shaded=is_shaded(timetable, day),
            day=day,
        )
        for at, day in enumerate(timetable.days)
    )
    headings = (
        f"{shift.name} ({hours})" if (hours := cells.hours_text(shift)) else shift.name
        for shift in timetable.shifts
    )
    since = "since the last issue" if row.physician.issued else "by the last re-plan"
    solved = report.roster.has_schedule
    notes = some_notes(
        (f"Changed {since}", (change_text(timetable, change) for change in row.changes)),
        ("Moved, and why", _moves(report, index)),
        (
            "Unscheduled, and why",
            lost_and_why(report, index, cells.all_weeks(report, None)) if solved else (),
        ),
        *(
            (heading, [breach.message for breach in report.breaches_of(index, [toll]) if solved])
            for toll, heading in cells.TROUBLES.items()
        ),
        ("Other hours", cells.own_hours(report.roster)),
        ("Duties", cells.duty_key(report, {*row.physician.schedule, *row.physician.ideal})),
    )
    return Table(
        row.physician.name,
        "Day",
        tuple(Column("", heading) for heading in headings),
        tuple(lines),
        notes=notes,
        period=timetable.period_label(),
        summary=str(row.totals) if solved else cells.NO_SCHEDULE,
    )


def _moves(report: Report, index: int) -> Iterator[str]:
    row, label = report.physicians[index], report.roster.timetable.slot_label
    for slot, wish in sorted(row.moved_from.items()):
        if code := row.physician.schedule[slot]:
            yield f"{code} moved from {label(wish)} to {label(slot)}: {cause(report, index, wish, code)}"
