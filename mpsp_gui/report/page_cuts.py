"""Where to cut a long document into pages. Qt's own pagination would cut through a table's rows."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from PySide6.QtGui import QTextBlock, QTextDocument, QTextTable

CELL_PADDING = 3

Strip = tuple[float, float]
"""The top and bottom of a piece of the document."""


@dataclass(frozen=True)
class _Cut:
    at: float
    header: Strip | None = None
    """Of the table that goes on below the cut."""


def page_strips(document: QTextDocument, height: float) -> list[list[Strip]]:
    """What stands on each page, from the top down."""
    end = document.size().height()
    cuts = [*_cuts(document, height), _Cut(end)]
    pages, start = [], _Cut(0)
    while start.at < end:
        room = height - (start.header[1] - start.header[0] if start.header else 0)
        stop = cuts[max(0, bisect_right(cuts, start.at + room, key=lambda cut: cut.at) - 1)]
        if not start.at < stop.at <= start.at + room:  # Nothing may be cut within a page's reach.
            stop = _Cut(start.at + height)
        pages.append([*filter(None, [start.header]), (start.at, stop.at)])
        start = stop
    return pages


def _cuts(document: QTextDocument, height: float) -> Iterator[_Cut]:
    """Above each paragraph and row, but a table's title and header stay with its first row."""
    place = document.rootFrame().begin()
    while not place.atEnd():
        if isinstance(table := place.currentFrame(), QTextTable):
            yield from _table_cuts(document, table, height)
        elif place.currentBlock().text():
            yield _Cut(_top(document, place.currentBlock()))
        place += 1


def _table_cuts(document: QTextDocument, table: QTextTable, height: float) -> Iterator[_Cut]:
    def cell(row: int, column: int = 0) -> QTextBlock:
        return table.cellAt(row, column).firstCursorPosition().block()

    tops = [_top(document, cell(row)) - CELL_PADDING for row in range(table.rows())]
    tops.append(document.documentLayout().frameBoundingRect(table).bottom())
    header, *rows = pairwise(tops)
    for row, (top, bottom) in enumerate(rows, 1):
        if row > 1:
            yield _Cut(top, header)
        if bottom - top > height / 2:  # So tall a row is cut between its lines.
            layouts = (cell(row, column).layout() for column in range(table.columns()))
            lines = max(layouts, key=lambda layout: layout.lineCount())
            for number in range(1, lines.lineCount()):
                yield _Cut(top + CELL_PADDING + lines.lineAt(number).y(), header)


def _top(document: QTextDocument, block: QTextBlock) -> float:
    return document.documentLayout().blockBoundingRect(block).top()
