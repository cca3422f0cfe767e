"""Blocks of cells, to and from the clipboard as spreadsheets exchange them."""

import atexit
import csv
import html
import io
import re
from collections.abc import Sequence

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

Block = Sequence[Sequence[str]]

_FORMULA = re.compile(r"'*[=+\-@]")
# Excel quotes only a cell with a line break or a tab in it, and leaves any other quotation mark bare. So one
# that stands alone is a ditto mark, which a CSV reader would take for the start of a long quoted cell.
_QUOTED = r'"(?![\t\r\n])(?P<quoted>(?:[^"]|"")*+)"'
_CELL = re.compile(rf"(?:{_QUOTED}|(?P<plain>[^\t\r\n]*))(?P<end>\t|\r\n?|\n|\Z)")
# Excel reads the first and LibreOffice the second as "this cell is text".
_AS_TEXT = ' style="mso-number-format:\'\\@\'" sdnum="1033;0;@"'


def to_clipboard(block: Block) -> QMimeData:
    """As plain text, a cell that a spreadsheet would run as a formula gets its usual leading apostrophe."""
    text = io.StringIO()
    rows = (["'" + cell if _FORMULA.match(cell) else cell for cell in row] for row in block)
    csv.writer(text, dialect="excel-tab", lineterminator="\n").writerows(rows)
    cells = ("".join(map(_html_cell, row)) for row in block)
    data = QMimeData()
    data.setText(text.getvalue())
    data.setHtml(f'<meta charset="utf-8"><table>{"".join(f"<tr>{row}</tr>" for row in cells)}</table>')
    return data


@atexit.register
def _leave_only_text() -> None:
    """Qt may delete the clipboard's data after Python has ended, which crashes if Python made it."""
    if isinstance(app := QGuiApplication.instance(), QGuiApplication):
        clipboard = app.clipboard()
        if clipboard.ownsClipboard() or app.platformName() == "offscreen":
            clipboard.setText(clipboard.text())


def _html_cell(cell: str) -> str:
    number = cell.isdecimal() and not cell.startswith("0")
    return f"<td{'' if number else _AS_TEXT}>{html.escape(cell)}</td>"


def from_clipboard(text: str) -> Block:
    """A rectangle: short rows are filled with empty cells."""
    rows: list[list[str]] = [[]]
    for cell in _CELL.finditer(text):
        if cell.start() == len(text) and not rows[-1]:
            break
        quoted = cell["quoted"]
        rows[-1].append(cell["plain"] if quoted is None else quoted.replace('""', '"'))
        if not cell["end"]:
            break
        if cell["end"] != "\t":
            rows.append([])
    rows = [row for row in rows if row]
    width = max(map(len, rows), default=0)
    return [[*map(_unguarded, row), *[""] * (width - len(row))] for row in rows]


def _unguarded(cell: str) -> str:
    return cell.removeprefix("'") if _FORMULA.match(cell) else cell
