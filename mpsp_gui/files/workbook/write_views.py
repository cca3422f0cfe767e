"""The exported workbook's sheets for people."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby

from openpyxl import Workbook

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
from mpsp_gui.views.options import Paper
from mpsp_gui.views.table import Column, Entry, Line, Notes, Table, legend, legend_text

_PORTRAIT_WIDTH = 92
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
    first = replace(HEADER, strong_sides="l")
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
            _entry(entry, column, edge + "l" * (at in starts))
            for at, (entry, column) in enumerate(zip(line.cells, table.columns, strict=True))
        )
        out.append_fitted(
            [Cell(line.label, replace(label, fit="shrink") if line.continued else label), *cells]
        )


def _entry(entry: Entry, column: Column, sides: str) -> Cell:
    value = int(entry.text) if column.counts else entry.marked
    return Cell(value, _look(entry.look, entry.flags, column.prose, sides), entry.note)


@cache
def _look(key: str, flags: tuple[str, ...], prose: bool, sides: str) -> Look:
    colours = "broken" if "broken" in flags else key
    return Look(colours, "changed" in flags, centred=not prose, strong_sides="lrtb" if flags else sides)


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


def joined(*parts: str) -> str:
    return "  ·  ".join(filter(None, parts))
