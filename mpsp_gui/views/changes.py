"""What the last re-plan changed, by physician, to send out."""

from collections.abc import Iterable

from mpsp_gui.roster.model import OFF
from mpsp_gui.roster.words import counted
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.describe import change_text
from mpsp_gui.rules.physician_report import PhysicianReport
from mpsp_gui.views.table import Column, Entry, Line, Table

_NONE = "No changes from a re-plan"


def change_list(report: Report, physicians: Iterable[int] | None = None) -> Table:
    timetable, rows = report.roster.timetable, _changed(report, physicians)
    lines = []
    for row in rows:
        for at, change in enumerate(row.changes):
            now = change.after or ("time off" if row.physician.ideal[change.slot] == OFF else "no duty")
            when, was = timetable.slot_label(change.slot), change.before or "no duty"
            lines.append(
                Line(row.physician.name, (Entry(when), Entry(was), Entry(now, look="changed")), at > 0)
            )
    return Table(
        "Changes",
        "Physician",
        tuple(Column("", heading) for heading in ("When", "Was", "Now")),
        tuple(lines),
        period=timetable.period_label(),
        summary=f"{counted(len(lines), 'change')} for {counted(len(rows), 'physician')}" if rows else _NONE,
    )


def changes_text(report: Report, physicians: Iterable[int] | None = None) -> str:
    """The same as plain text, for a message."""
    timetable = report.roster.timetable
    paragraphs = (
        "\n".join([row.physician.name, *(f"  {change_text(timetable, change)}" for change in row.changes)])
        for row in _changed(report, physicians)
    )
    return "\n\n".join(paragraphs) or f"{_NONE}."


def _changed(report: Report, physicians: Iterable[int] | None) -> list[PhysicianReport]:
    rows = report.physicians if physicians is None else [report.physicians[index] for index in physicians]
    return [row for row in rows if row.changes]
