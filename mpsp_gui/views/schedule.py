"""The master schedule: a line a physician."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial

from mpsp_gui.advice.causes import cause
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.describe import unscheduled_text
from mpsp_gui.views import cells
from mpsp_gui.views.table import Column, Entry, Line, Table, slot_columns, some_notes

UNSCHEDULED = "Unscheduled"


def by_physician(report: Report, weeks: range | None = None, with_notes: bool = True) -> Table:
    """Each week is followed by a column of its unscheduled duties."""
    roster, span = report.roster, cells.all_weeks(report, weeks)
    timetable, solved = roster.timetable, roster.has_schedule
    columns = (c for w in span for c in (*slot_columns(timetable, w), Column("", UNSCHEDULED, w, prose=True)))
    footnotes = cells.Footnotes(timetable, dated=len(span) > 1)

    def row(entry: Callable[[int], Entry], lost: Callable[[int], Entry] | None = None) -> tuple[Entry, ...]:
        runs = ((*map(entry, timetable.weeks[week]), lost(week) if lost else cells.BLANK) for week in span)
        return tuple(cell for run in runs for cell in run)

    def noted(index: int, slot: int) -> Entry:
        physician = roster.physicians[index]
        said = cells.remark(physician, slot, with_notes)
        return footnotes.add(cells.duty_entry(report, index, slot), physician.name, slot, said)

    lines = tuple(
        Line(
            roster.physicians[index].name,
            row(partial(noted, index), partial(_lost_entry, report, solved, index)),
            section=section,
        )
        for section, members in cells.sections(roster).items()
        for index in members
    )
    footer = (
        *(Line(f"{name}: in use", row(partial(cells.use_entry, report, name))) for name in roster.capacity),
        *(Line(f"{code}: cover", row(partial(cells.cover_entry, report, code))) for code in roster.cover),
    )
    notes = some_notes(("Why unscheduled", _causes(report, span)), ("Duties", cells.duty_key(report)))
    return Table(
        "Master schedule",
        "Physician",
        tuple(columns),
        lines,
        footer,
        (*footnotes.notes(), *cells.trouble_notes(report, span), *notes),
        timetable.period_label(cells.slots_in(timetable, span)),
        cells.summary(report, span),
    )


def _lost_entry(report: Report, solved: bool, index: int, week: int) -> Entry:
    timetable, lost = report.roster.timetable, report.physicians[index].weeks[week].unscheduled
    texts = Counter(
        f"{each.duty} (any time)"
        if each.wished_slot is None
        else f"{each.duty} ({cells.short_label(timetable, each.wished_slot)})"
        for each in lost
    )
    lines = (text if count == 1 else f"{count} × {text}" for text, count in texts.items())
    return Entry("\n".join(lines), look="unscheduled") if lost and solved else cells.BLANK


def lost_and_why(report: Report, index: int, weeks: range) -> Iterator[str]:
    for week in weeks:
        for lost in dict.fromkeys(report.physicians[index].weeks[week].unscheduled):
            why = cause(report, index, lost.wished_slot, lost.duty, week)
            yield f"{unscheduled_text(report.roster.timetable, lost)}: {why}"


def _causes(report: Report, weeks: range) -> Iterator[str]:
    if report.roster.has_schedule:
        for index, physician in enumerate(report.roster.physicians):
            yield from (f"{physician.name}, {line}" for line in lost_and_why(report, index, weeks))
