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
from mpsp_gui.palette import style
from mpsp_gui.rules.check import Report
from mpsp_gui.views.catalogue import tables
from mpsp_gui.views.cells import joined
from mpsp_gui.views.colours import BAND, SECTION, SHADE, SHADED_BAND
from mpsp_gui.views.options import PageOptions, View
from mpsp_gui.views.table import Entry, Line, Table

_SMALL = replace(PLAIN, size=9, fit="wrap")
_CHANGED = f" {style('changed').mark}"
_SMALLEST_SCALE = 55
"""To which a page shrinks, in percent, rather than run on to another."""


def write_wall_workbook(report: Report, path: Path, options: PageOptions) -> None:
    """For everyone to read, so it has that one sheet, and nothing of the roster behind it."""
    with new_workbook(path) as book:
        write_wall(book, report, options).finish()


def write_wall(book: Workbook, report: Report, options: PageOptions) -> SheetWriter:
    """The weeks or months stand one below the other, each on its own page."""
    pages = list(tables(report, options))
    sheet = _WallSheet(book, options.view, pages)
    tallest = max(sheet.write(table, report.roster.title) for table in pages)
    out, landscape = sheet.out, options.landscape(report.roster)
    out.set_up_print(options.paper, landscape, sheet.header_rows, sum(sheet.widths))
    setup, margins = out.sheet.page_setup, out.sheet.page_margins
    room = 72 * (options.paper.inches[not landscape] - margins.top - margins.bottom)
    if (scale := int(97 * room / tallest)) >= min(_SMALLEST_SCALE, 0.8 * setup.scale):
        setup.scale = min(setup.scale, scale)
    return out


def _widths(view: View, pages: Sequence[Table]) -> list[float]:
    lines = [line for table in pages for line in table.lines]
    texts = [cell.text for line in lines for cell in line.cells]
    texts += (column.label for table in pages for column in table.columns)
    names, across = (line.label for line in lines), max(len(table.columns) for table in pages)
    if view is View.MONTH:
        return [width_for(names, 10, 16), 5, *[6] * across]
    slot = width_for(texts, 20, 34) if view is View.ON_CALL else width_for(texts, 9, 16)
    return [width_for(names, 20, 30), *[slot] * across]


class _WallSheet:
    def __init__(self, book: Workbook, view: View, pages: Sequence[Table]) -> None:
        self._month, self.widths, self._points = view is View.MONTH, _widths(view, pages), 0.0
        self._labels = 1 + self._month
        self.header_rows = 3 + any(each.group for each in pages[0].columns) if len(pages) == 1 else 0
        """Those that hold for the whole sheet."""
        self.out = SheetWriter(book, view.label, self.widths, (self.header_rows, self._labels))
        self.out.sheet.sheet_view.showGridLines = False

    def write(self, table: Table, department: str) -> float:
        """Returns the page's height in points."""
        section, self._points = "", 0
        self.out.break_page()
        self._across(" – ".join(filter(None, [department, table.title])), replace(TITLE, fit="wrap"))
        self._across(joined(table.period, table.summary), replace(_SMALL, bold=True, size=11))
        self._header(table)
        for line in table.lines:
            if line.section != section:
                section, look = line.section, Look(SECTION, bold=True, fit="spill", boxed=False)
                self._row(
                    [Cell(section, look), *[Cell(None, look)] * (self._labels + len(line.cells) - 1)], 14
                )
            self._line(table, line)
        if key := joined(*filter(None, map(_meaning, table.key))):
            self._across(key, _SMALL)
        for notes in table.notes:
            self._across(notes.heading, replace(_SMALL, bold=True))
            for note in notes.lines:
                self._across(note, _SMALL)
        self._row([], 10)
        return self._points

    def _row(self, cells: Sequence[Cell], height: float = 0) -> None:
        height = height or height_for(cells, self.widths) - 2
        self.out.append(cells, height)
        self._points += height

    def _across(self, text: str, look: Look) -> None:
        self.out.merge(self.out.height, 0, self.out.height, len(self.widths) - 1)
        self._row([Cell(text, look)], height_for([Cell(text, look)], [sum(self.widths)]) - 3)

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
            Cell(
                each.label,
                Look(SHADE if each.shaded else "header", bold=True, size=9, centred=True, fit="shrink"),
            )
            for each in table.columns
        )
        if grouped:
            self._row(upper, 18 if self._month else 30)
        self._row(lower if grouped else upper, 14 * grouped)

    def _line(self, table: Table, line: Line) -> None:
        edge = "t" * (self._month and not line.continued)
        label = replace(LABEL, colours=SHADE * line.shaded, bold=not line.continued, strong_sides=edge)
        row = [Cell(line.label, replace(label, fit="shrink") if self._month else label)]
        if line.day and line.day.date:
            pattern = "ddd d mmm" + ' "(holiday)"' * ("\n" in line.label)
            row = [Cell(line.day.date, replace(label, number_format=pattern))]
        if line.shift:
            row.append(Cell(line.shift.name, replace(label, bold=False, size=8, fit="shrink")))
        starts, shown = {group.start for group in table.groups}, [*row]
        for at, (entry, column) in enumerate(zip(line.cells, table.columns, strict=True)):
            marks = _marks(entry)
            look = Look(
                entry.look or SHADE * (line.shaded or column.shaded),
                bold=bool(entry.flags),
                centred=True,
                fit="shrink" if self._month else "wrap",
                strong_sides="lrtb" if entry.flags else edge + "l" * (at in starts),
                number_format=f'@"{marks}"' if marks and entry.text else "General",
            )
            row.append(Cell(entry.text or marks.strip(), look, entry.note))
            shown.append(Cell(entry.text + marks, look, entry.note))
        self._row(row, 13 if self._month else height_for(shown, self.widths) - 2)


def _marks(entry: Entry) -> str:
    """The cell's number format shows them, so that they are no part of its value.

    A note gets a star, not its number, since Excel allows only some 200 formats.
    """
    return (_CHANGED if entry.flags else "") + (" *" if entry.footnote else "")


def _meaning(entry: Entry) -> str:
    sample = f"Bold, or{_CHANGED}" if entry.flags else entry.text
    return f"{sample}: {entry.note}" if sample and entry.note else entry.note
