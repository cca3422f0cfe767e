"""The exported workbook: sheets for people first, then the template's, from which it is read again."""

from collections.abc import Iterator
from pathlib import Path

from openpyxl import Workbook

from mpsp_gui.files.atomic import not_written
from mpsp_gui.files.limits import check_size
from mpsp_gui.files.workbook import names
from mpsp_gui.files.workbook.as_exported import record_rows
from mpsp_gui.files.workbook.write_data import write_data
from mpsp_gui.files.workbook.write_guide import write_export_guide
from mpsp_gui.files.workbook.write_views import write_grid, write_notes, write_pages, write_tallies
from mpsp_gui.files.workbook.write_wall import write_wall
from mpsp_gui.files.workbook.writer import Cell, SheetWriter, new_workbook
from mpsp_gui.rules.check import Report
from mpsp_gui.views.catalogue import tables
from mpsp_gui.views.cells import joined, summary
from mpsp_gui.views.changes import change_list
from mpsp_gui.views.fairness import fairness
from mpsp_gui.views.on_call import on_call_duties
from mpsp_gui.views.options import PageOptions, Paper, View
from mpsp_gui.views.schedule import by_physician
from mpsp_gui.views.staffing import by_duty, by_room
from mpsp_gui.views.table import Table
from mpsp_gui.views.tallies import tallies

_MOST_SHIFTS = 600_000
"""Physicians times slots. More could never fit within the limit on a workbook's size."""
_CHANGES = "Changes"
_READ = (
    *(names.MASTER, View.NOTICE.label, View.MONTH.label, View.ON_CALL.label, _CHANGES, "Tallies"),
    *(names.BALANCES, names.RECENT),
)


def write_workbook(report: Report, path: Path, paper: Paper = Paper.A4) -> None:
    roster = report.roster
    check_size(path.name, len(roster.physicians), len(roster.timetable.weeks))
    if len(roster.physicians) * roster.timetable.slot_count > _MOST_SHIFTS:
        raise not_written(
            path, "so large a roster makes a workbook too large to open again. Save it as .mpsp"
        )
    master = by_physician(report)
    with new_workbook(path) as book:
        digests = {}
        for out in _sheets_for_people(book, report, master, paper):
            if out.sheet.title in _READ:  # LibreOffice prints a hidden sheet that has a print area.
                out.finish()
            digests[out.sheet.title] = str(out.digest)
        write_data(book, roster, paper)
        if roster.has_schedule:
            _put_away(book, paper)
        record = SheetWriter(book, names.AS_EXPORTED)
        record.hide()
        for row in record_rows(master, digests):
            record.append(map(Cell, row))


def _put_away(book: Workbook, paper: Paper) -> None:
    """Hides all but the sheets that people read, and adds one that says where the rest are."""
    hidden = [sheet for sheet in book.worksheets if sheet.title not in (*_READ, names.CHOICES)]
    for sheet in hidden:
        sheet.sheet_state = "hidden"
    write_export_guide(book, [sheet.title for sheet in hidden], paper)


def _sheets_for_people(book: Workbook, report: Report, master: Table, paper: Paper) -> Iterator[SheetWriter]:
    roster, timetable = report.roster, report.roster.timetable
    weeks = [
        (joined(roster.title, timetable.period_label(slots)), summary(report, range(week, week + 1)))
        for week, slots in enumerate(timetable.weeks)
    ]
    yield write_grid(book, names.MASTER, master, weeks, paper)
    if not roster.has_schedule:
        return
    walls = {View.NOTICE: True, View.MONTH: len(weeks) > 1, View.ON_CALL: on_call_duties(roster)}
    yield from (
        write_wall(book, report, PageOptions(view, paper)) for view, useful in walls.items() if useful
    )
    if (changes := change_list(report)).lines:
        yield write_pages(book, _CHANGES, [changes], roster.title, paper)
    if (counted := tallies(report)).columns:
        yield write_tallies(book, counted, roster.title, paper)
    if master.notes:
        yield write_notes(book, "Notes", master, roster.title, paper)
    yield write_grid(book, View.DUTY.label, by_duty(report), weeks, paper)
    if roster.capacity:
        yield write_grid(book, View.ROOM.label, by_room(report), weeks, paper)
    yield write_pages(book, View.FAIRNESS.label, [fairness(report)], roster.title, paper)
    yield write_pages(
        book, "Per physician", list(tables(report, PageOptions(View.PERSONAL))), roster.title, paper
    )
