"""The exported workbook: sheets for people first, then the template's, from which it is read again."""

from collections.abc import Iterator
from pathlib import Path

from openpyxl import Workbook

from mpsp_gui.files.atomic import not_written
from mpsp_gui.files.limits import check_size
from mpsp_gui.files.workbook import names
from mpsp_gui.files.workbook.as_exported import record_rows
from mpsp_gui.files.workbook.write_data import DataSheets
from mpsp_gui.files.workbook.write_views import joined, write_grid, write_notes, write_pages
from mpsp_gui.files.workbook.writer import Cell, SheetWriter, new_workbook
from mpsp_gui.rules.check import Report
from mpsp_gui.views.catalogue import tables
from mpsp_gui.views.cells import summary
from mpsp_gui.views.changes import change_list
from mpsp_gui.views.fairness import fairness
from mpsp_gui.views.options import PageOptions, Paper, View
from mpsp_gui.views.schedule import by_physician
from mpsp_gui.views.staffing import by_duty, by_room
from mpsp_gui.views.table import Table

_MOST_SHIFTS = 600_000
"""Physicians times slots. More could never fit within the limit on a workbook's size."""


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
            out.finish()
            digests[out.sheet.title] = str(out.digest)
        DataSheets(book, roster, paper).write()
        record = SheetWriter(book, names.AS_EXPORTED)
        record.sheet.sheet_state = "hidden"
        for row in record_rows(roster, master, digests):
            record.append(map(Cell, row))


def _sheets_for_people(book: Workbook, report: Report, master: Table, paper: Paper) -> Iterator[SheetWriter]:
    roster, timetable = report.roster, report.roster.timetable
    weeks = [
        (joined(roster.title, timetable.period_label(slots)), summary(report, range(week, week + 1)))
        for week, slots in enumerate(timetable.weeks)
    ]
    yield write_grid(book, names.MASTER, master, weeks, paper)
    if not roster.has_schedule:
        return
    if master.notes:
        yield write_notes(book, "Notes", master, roster.title, paper)
    if (changes := change_list(report)).lines:
        yield write_pages(book, changes.title, [changes], roster.title, paper)
    yield write_grid(book, View.DUTY.label, by_duty(report), weeks, paper)
    if roster.capacity:
        yield write_grid(book, View.ROOM.label, by_room(report), weeks, paper)
    yield write_pages(book, View.FAIRNESS.label, [fairness(report)], roster.title, paper)
    yield write_pages(
        book, "Per physician", list(tables(report, PageOptions(View.PERSONAL))), roster.title, paper
    )
