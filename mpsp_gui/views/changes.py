"""What has changed since the last issue, or else in the last re-plan, by physician, to send out."""

from collections.abc import Iterable
from dataclasses import replace

from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.timetable import Day, Timetable
from mpsp_gui.roster.words import counted
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.describe import change_text
from mpsp_gui.rules.findings import Change, Status
from mpsp_gui.rules.physician_report import PhysicianReport
from mpsp_gui.views.table import Column, Entry, Line, Table


def change_list(report: Report, physicians: Iterable[int] | None = None) -> Table:
    timetable, rows = report.roster.timetable, _changed(report, physicians)
    lines = []
    for row in rows:
        for at, change in enumerate(row.changes):
            when, was = timetable.slot_label(change.slot), change.before or "no duty"
            now = Entry(_in_words(row, change).after or "no duty", look="changed")
            lines.append(Line(row.physician.name, (Entry(when), Entry(was), now), at > 0))
    count = f"{counted(len(lines), 'change')} for {counted(len(rows), 'physician')}" if rows else "No changes"
    return Table(
        "Changes",
        "Physician",
        (Column("", "When"), Column("", "Was"), Column("", "Now", prose=True)),
        tuple(lines),
        period=timetable.period_label(),
        summary=count + _since(report.roster),
    )


def changes_text(report: Report, physicians: Iterable[int] | None = None) -> str:
    """The same as plain text, for a message."""
    timetable = report.roster.timetable
    paragraphs = [
        "\n  ".join(
            [row.physician.name, *(change_text(timetable, _in_words(row, each)) for each in row.changes)]
        )
        for row in _changed(report, physicians)
    ]
    if not paragraphs:
        return f"No changes{_since(report.roster)}."
    heading = [f"Changes{_since(report.roster)}:"] if report.roster.issue_dates else []
    return "\n\n".join([*heading, *paragraphs])


def issue_name(roster: Roster, version: int) -> str:
    """'issue 2 (Mon 8 Mar 2027)', of the version at this index."""
    return f"issue {version + 1} ({Timetable((Day.on(roster.issue_dates[version]),)).period_label()})"


def _since(roster: Roster) -> str:
    return f" since {issue_name(roster, len(roster.issue_dates) - 1)}" if roster.issue_dates else ""


def _in_words(row: PhysicianReport, change: Change) -> Change:
    """The kind of leave is left out, since the list goes to colleagues."""
    if colleague := row.physician.covering_for(change.slot):
        return replace(change, after=f"{change.after} (covering for {colleague})")
    away = row.statuses[change.slot] in (Status.OFF, Status.LEAVE)
    return replace(change, after="time off") if away else change


def _changed(report: Report, physicians: Iterable[int] | None) -> list[PhysicianReport]:
    rows = report.physicians if physicians is None else [report.physicians[index] for index in physicians]
    return [row for row in rows if row.changes]
