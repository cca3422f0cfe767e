"""One physician's own page: their days, and what moved and why."""

from collections.abc import Iterator

from mpsp_gui.advice.causes import cause
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.describe import change_text
from mpsp_gui.views import cells
from mpsp_gui.views.schedule import lost_and_why
from mpsp_gui.views.table import Column, Line, Table, some_notes


def personal(report: Report, index: int) -> Table:
    row, timetable = report.physicians[index], report.roster.timetable
    lines = (
        Line(
            timetable.day_label(day),
            tuple(cells.duty_entry(report, index, s) for s in timetable.slots_of(at)),
        )
        for at, day in enumerate(timetable.days)
    )
    headings = (
        f"{shift.name} ({shift.start:%H:%M}–{shift.end:%H:%M})" if shift.start and shift.end else shift.name
        for shift in timetable.shifts
    )
    solved = report.roster.has_schedule
    notes = some_notes(
        ("Changed by the last re-plan", (change_text(timetable, change) for change in row.changes)),
        ("Moved, and why", _moves(report, index)),
        (
            "Unscheduled, and why",
            lost_and_why(report, index, cells.all_weeks(report, None)) if solved else (),
        ),
        ("Broken rules", (breach.message for breach in report.breaches_of(index))),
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
