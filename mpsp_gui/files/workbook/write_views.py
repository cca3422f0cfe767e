"""The exported workbook's sheets for people."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby, zip_longest
from typing import Any

from openpyxl import Workbook
from openpyxl.chart import BarChart, Reference
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor

from mpsp_gui.files.workbook.writer import (
    HEADER,
    LABEL,
    PLAIN,
    TITLE,
    Cell,
    Look,
    SheetWriter,
    height_for,
    text_width,
    width_for,
)
from mpsp_gui.views.cells import joined
from mpsp_gui.views.options import Paper
from mpsp_gui.views.table import Column, Entry, Line, Notes, Table, legend, legend_text

_PORTRAIT_WIDTH, _COUNT_WIDTH = 92, 7
_LONGEST_FORMATTED = 255
"""Excel may show a longer text with a format as ####."""
_MOST_BARS, _FEWEST_CHART_ROWS, _CHART_END = 150, 10, 13
_BAR_COLOURS = ("2F5D8A", "C4C9D0")
_HEADING = replace(PLAIN, bold=True)


def write_grid(
    book: Workbook, name: str, table: Table, weeks: Sequence[tuple[str, str]], paper: Paper
) -> SheetWriter:
    """Weeks stand side by side, each on its own page, under its title and summary from `weeks`."""
    blocks = [list(run) for _, run in groupby(range(len(table.columns)), lambda at: table.columns[at].week)]
    widths = _grid_widths(table)
    keys, across = legend([table]), max(map(len, blocks))
    legends = [keys[start : start + across] for start in range(0, len(keys), across)]
    top = 2 + len(legends)
    out = SheetWriter(book, name, widths, (top + 2, 1))
    out.sheet.sheet_view.showGridLines = False
    widest = widths[0] + max(sum(widths[at + 1] for at in block) for block in blocks)
    out.set_up_print(paper, True, top + 2, widest if len(blocks) > 1 else None)
    out.break_columns([len(block) for block in blocks])
    titles, summaries = zip(*weeks, strict=True)
    _banner(out, table.title, titles, blocks, replace(TITLE, fit="shrink"), 22)
    _banner(out, "", summaries, blocks, replace(PLAIN, fit="shrink"), 16)
    for row in legends:
        chips = [Cell(legend_text(key), Look(key, size=8, centred=True, fit="shrink")) for key in row]
        runs = ([*chips, *[Cell(None)] * len(block)][: len(block)] for block in blocks)
        out.append([Cell("Legend" if row is legends[0] else None, PLAIN), *(c for run in runs for c in run)])
    _header(out, table)
    _lines(out, table, table.lines)
    if table.footer:
        out.append(height=6)
        _lines(out, table, table.footer)
    out.keep_on_one_page(paper)
    return out


def _grid_widths(table: Table) -> list[float]:
    lines = (*table.lines, *table.footer)
    entries = {
        cell for line in lines for cell, of in zip(line.cells, table.columns, strict=True) if not of.prose
    }
    lists = (cell.marked for line in lines for cell in line.cells if cell.look == "unscheduled")
    headings = (column.label for column in table.columns if not column.prose)
    # With many shifts a week, the page is scaled down: then long words wrap, so that the type stays legible.
    crowded = sum(column.week == table.columns[0].week for column in table.columns) > 15
    slot = width_for([*(entry.marked for entry in entries), *headings], *((9, 11) if crowded else (11, 16)))
    slot, prose = max(slot, 15 / min(map(len, table.groups[:1]))), width_for(lists, 16, 36)
    label = width_for((line.label for line in lines), 22, 30)
    if all(column.counts for column in table.columns):
        slot = _COUNT_WIDTH
    return [label, *(prose if column.prose else slot for column in table.columns)]


def _banner(
    out: SheetWriter, first: str, texts: Iterable[str], blocks: list[list[int]], look: Look, height: int
) -> None:
    row = [Cell(first, look)]
    for text, block in zip(texts, blocks, strict=True):
        out.merge(out.height, block[0] + 1, out.height, block[-1] + 1)
        row += [Cell(text, look), *[Cell(None)] * (len(block) - 1)]
    out.append(row, height)


def _header(out: SheetWriter, table: Table) -> None:
    top, upper, lower = out.height, [Cell(table.corner, LABEL)], [Cell(None, LABEL)]
    first = replace(HEADER, strong_sides="l", fit="shrink")
    out.merge(top, 0, top + 1, 0)
    for group in table.groups:
        column = table.columns[group.start]
        out.merge(top, group.start + 1, top + (not column.group), group.stop)
        upper += [Cell(column.group or column.label, first), *[Cell(None, HEADER)] * (len(group) - 1)]
        lower += (
            Cell(column.group and table.columns[at].label, HEADER if at > group.start else first)
            for at in group
        )
    out.append(upper, 17)
    out.append(lower, 17)


def _lines(out: SheetWriter, table: Table, lines: Sequence[Line]) -> None:
    starts = {group.start for group in table.groups}
    blocked = any(line.continued for line in lines)
    for line in lines:
        edge = "t" if blocked and not line.continued else ""
        # A continued line has its label too, faintly, for a block that runs over a page.
        label = Look("header", not line.continued, 8 if line.continued else 10, strong_sides=edge)
        cells = (
            _entry(entry, column, edge + "l" * (at in starts), table.notes[0].lines if entry.footnote else ())
            for at, (entry, column) in enumerate(zip(line.cells, table.columns, strict=True))
        )
        out.append_fitted(
            [Cell(line.label, replace(label, fit="shrink") if line.continued else label), *cells]
        )


def _entry(entry: Entry, column: Column, sides: str, footnotes: Sequence[str]) -> Cell:
    """Marks are shown by the cell's format and remarks in a comment, so that its value can be counted."""
    value = column.value(entry)
    marks = replace(entry, text="").marked if value and isinstance(value, str) else ""
    look = _look(entry.look, entry.flags, column.prose, sides, marks * (len(entry.text) < _LONGEST_FORMATTED))
    remarks = [entry.note, footnotes[entry.footnote - 1].partition(". ")[2] if entry.footnote else ""]
    return Cell(value, look, comment="\n".join(filter(None, remarks)))


@cache
def _look(key: str, flags: tuple[str, ...], prose: bool, sides: str, marks: str) -> Look:
    return Look(
        "broken" if "broken" in flags else key,
        bold="changed" in flags,
        centred=not prose,
        strong_sides="lrtb" if flags else sides,
        number_format=f'@" {marks}"' if marks else "General",
    )


def write_tallies(book: Workbook, table: Table, department: str, paper: Paper) -> SheetWriter:
    """Below the table stands its chart's fullest panel, beside the figures that Excel draws it from."""
    out = write_grid(book, table.title, table, [(joined(department, table.period), table.summary)], paper)
    for row in _note_rows(table.notes):
        out.append(row)
    if not table.chart or len(table.lines) > _MOST_BARS:
        return out
    bars, number = max(table.chart, key=lambda each: sum(map(bool, each.parts))), Look(centred=True)
    out.append()
    out.append_fitted([Cell(table.corner, LABEL), Cell(bars.title, HEADER), Cell("Fair part", HEADER)])
    top = out.height
    for line, value, part in zip_longest(table.lines, bars.values, bars.parts):
        out.append(
            [Cell(line.label, replace(LABEL, fit="shrink")), Cell(value, number), Cell(part, number)], 20
        )
    chart: Any = BarChart(barDir="bar", gapWidth=60)
    chart.add_data(Reference(out.sheet, 2, top, 3, out.height), titles_from_data=True)
    chart.set_categories(Reference(out.sheet, 1, top + 1, 1, out.height))
    chart.x_axis.scaling.orientation = "maxMin"  # The first physician at the top.
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.y_axis.scaling.min = 0
    for series, colour in zip(chart.series, _BAR_COLOURS, strict=True):
        series.graphicalProperties.solidFill = colour
    while out.height < top + _FEWEST_CHART_ROWS:
        out.append(height=20)
    chart.anchor = TwoCellAnchor(
        "twoCell", AnchorMarker(3, 100_000, top - 1), AnchorMarker(_CHART_END, 0, out.height)
    )
    out.sheet.add_chart(chart)
    out.print_columns = max(out.print_columns, _CHART_END)
    return out


def write_pages(
    book: Workbook, name: str, tables: Sequence[Table], department: str, paper: Paper
) -> SheetWriter:
    """Narrow tables with the same columns, one below the other, each on its own page."""
    count = len(tables[0].columns)
    out = SheetWriter(
        book, name, [24, *[(_PORTRAIT_WIDTH - 24) / count] * count], (5, 0) if len(tables) == 1 else (0, 0)
    )
    out.sheet.sheet_view.showGridLines = False
    a_month_each = len(tables) > 1 and len(tables[0].lines) > 14  # Smaller, to keep each on one page.
    out.set_up_print(paper, False, 5 if len(tables) == 1 else 0, _PORTRAIT_WIDTH * (1 + 0.2 * a_month_each))
    key = "   ".join(map(legend_text, legend(tables)))
    for table in tables:
        out.break_page()
        _across(out, count, table.title, TITLE)
        _across(out, count, joined(department, table.period), _HEADING)
        _across(out, count, table.summary, PLAIN)
        _across(out, count, key, replace(PLAIN, size=8))
        out.append([Cell(table.corner, LABEL), *(Cell(column.label, HEADER) for column in table.columns)])
        _lines(out, table, (*table.lines, *table.footer))
        for row in _note_rows(table.notes):
            out.append(row)
        out.append()
    return out


def _across(out: SheetWriter, last: int, text: str, look: Look) -> None:
    cells = [Cell(text, replace(look, fit="wrap"))]
    out.merge(out.height, 0, out.height, last)
    out.append(cells, height_for(cells, [_PORTRAIT_WIDTH]))


def write_notes(book: Workbook, name: str, table: Table, department: str, paper: Paper) -> SheetWriter:
    out = SheetWriter(book, name, [_PORTRAIT_WIDTH])
    out.sheet.sheet_view.showGridLines = False
    out.set_up_print(paper, False, 1)
    _across(out, 0, joined(department, table.period), TITLE)
    for row in _note_rows(table.notes):
        out.append(row)
    return out


def _note_rows(sections: Iterable[Notes]) -> Iterator[list[Cell]]:
    """Wrapped here, since Excel does not fit a row's height to text that spans columns."""
    for section in sections:
        yield []
        yield [Cell(section.heading, _HEADING)]
        for line in section.lines:
            yield from (
                [Cell(part, PLAIN)]
                for part in textwrap.wrap(
                    line, 95 * len(line) // max(1, text_width(line)) or 1, subsequent_indent="    "
                )
            )
