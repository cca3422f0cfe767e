"""The notice, the month and the on-call list as sheets. Each cell's value is the plain code or name."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from openpyxl import Workbook

from mpsp_gui.files.workbook.writer import (
    LABEL,
    PLAIN,
    TITLE,
    Cell,
    Look,
    SheetWriter,
    height_for,
    new_workbook,
    width_for,
)
from mpsp_gui.rules.check import Report
from mpsp_gui.views.catalogue import tables
from mpsp_gui.views.cells import joined
from mpsp_gui.views.colours import BAND, SECTION, SHADE, SHADED_BAND
from mpsp_gui.views.options import PageOptions, View
from mpsp_gui.views.table import Entry, Line, Table

_SMALL = replace(PLAIN, size=9, fit="wrap")


def write_wall_workbook(report: Report, path: Path, options: PageOptions) -> None:
    """For everyone to read, so it has that one sheet, and nothing of the roster behind it."""
    with new_workbook(path) as book:
        write_wall(book, report, options).finish()


def write_wall(book: Workbook, report: Report, options: PageOptions) -> SheetWriter:
    """The weeks or months stand one below the other, each on its own page."""
    pages = list(tables(report, options))
    sheet = _WallSheet(book, options.view, pages)
    for table in pages:
        sheet.write(table, report.roster.title)
    sheet.out.set_up_print(options.paper, options.landscape(report.roster), 0)
    if len(pages) == 1 and options.view is not View.NOTICE:
        sheet.out.sheet.page_setup.fitToHeight = 1 + len(report.roster.physicians) // 41 * (
            options.view is View.MONTH
        )
    return sheet.out


class _WallSheet:
    def __init__(self, book: Workbook, view: View, pages: Sequence[Table]) -> None:
        self._month = view is View.MONTH
        lines = [line for table in pages for line in table.lines]
        texts = [cell.text for line in lines for cell in line.cells]
        texts += (column.label for table in pages for column in table.columns)
        across = max(len(table.columns) for table in pages)
        slot = width_for(texts, *((20, 34) if view is View.ON_CALL else (6, 9) if self._month else (9, 16)))
        shifts = [width_for((line.shift.name for line in lines if line.shift), 4, 9)] * self._month
        self._widths = [width_for((line.label for line in lines), 20, 30), *shifts, *[slot] * across]
        self._labels = 1 + self._month
        rows = (3 + any(column.group for column in pages[0].columns)) * (len(pages) == 1)
        self.out = SheetWriter(book, view.label, self._widths, (rows, self._labels))
        self.out.sheet.sheet_view.showGridLines = False

    def write(self, table: Table, department: str) -> None:
        out, section = self.out, ""
        out.break_page()
        self._across(" – ".join(filter(None, [department, table.title])), replace(TITLE, fit="wrap"))
        self._across(joined(table.period, table.summary), replace(_SMALL, bold=True, size=11))
        self._header(table)
        for line in table.lines:
            if line.section != section:
                section, look = line.section, Look(SECTION, bold=True, fit="spill", boxed=False)
                out.append([Cell(section, look), *[Cell(None, look)] * (self._labels + len(line.cells) - 1)])
            self._line(table, line)
        if key := joined(*filter(None, map(_meaning, table.key))):
            self._across(key, _SMALL)
        for notes in table.notes:
            self._across(notes.heading, replace(_SMALL, bold=True))
            for note in notes.lines:
                self._across(note, _SMALL)
        out.append()

    def _across(self, text: str, look: Look) -> None:
        self.out.merge(self.out.height, 0, self.out.height, len(self._widths) - 1)
        self.out.append([Cell(text, look)], height_for([Cell(text, look)], [sum(self._widths)]) - 3)

    def _header(self, table: Table) -> None:
        out, corner = self.out, Look(BAND, bold=True)
        upper = [Cell(table.corner, corner), *[Cell("Shift", corner)] * self._month]
        lower = [Cell(None, corner)] * self._labels
        grouped = any(column.group for column in table.columns)
        for group in table.groups:
            first = table.columns[group.start]
            fit = "shrink" if self._month else "wrap"
            look = Look(SHADED_BAND if first.shaded else BAND, bold=True, centred=True, fit=fit)
            out.merge(out.height, group.start + self._labels, out.height, group[-1] + self._labels)
            upper += [Cell(first.group or first.label, look), *[Cell(None, look)] * (len(group) - 1)]
        lower += (
            Cell(each.label, Look(SHADE if each.shaded else "header", bold=True, size=9, centred=True))
            for each in table.columns
        )
        if grouped:
            out.append(upper, 18 if self._month else 30)
        out.append_fitted(lower if grouped else upper)

    def _line(self, table: Table, line: Line) -> None:
        edge = "t" * (self._month and not line.continued)
        label = replace(LABEL, colours=SHADE * line.shaded, bold=not line.continued, strong_sides=edge)
        row = [Cell(line.label, replace(label, fit="shrink") if self._month else label)]
        if line.day and line.day.date:
            pattern = "ddd d mmm" + ' "(holiday)"' * ("\n" in line.label)
            row = [Cell(line.day.date, replace(label, number_format=pattern))]
        if line.shift:
            row.append(Cell(line.shift.name, replace(label, bold=False, size=8, fit="shrink")))
        starts = {group.start for group in table.groups}
        for at, (entry, column) in enumerate(zip(line.cells, table.columns, strict=True)):
            look = Look(
                entry.look or SHADE * (line.shaded or column.shaded),
                bold=bool(entry.flags),
                centred=True,
                fit="shrink" if self._month else "wrap",
                strong_sides="lrtb" if entry.flags else edge + "l" * (at in starts),
            )
            row.append(Cell(entry.text, look, entry.note))
        self.out.append(row, 14 if self._month else height_for(row, self._widths))


def _meaning(entry: Entry) -> str:
    sample = "Bold, in a frame" if entry.flags else entry.text
    return f"{sample}: {entry.note}" if sample and entry.note else entry.note
