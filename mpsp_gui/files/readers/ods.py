"""OpenDocument spreadsheets: values through calamine, and from the XML what calamine leaves out."""

import zipfile
from dataclasses import dataclass, field, replace
from pathlib import Path
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import iterparse

from mpsp_gui.files.readers.calamine import read_values
from mpsp_gui.files.sheet import Area, Sheet, check_extent
from mpsp_gui.roster.errors import UserError

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"


@dataclass
class _Shape:
    name: str
    rows: int = 0
    columns: int = 0
    width: int = 0
    merged: list[Area] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    uncalculated: set[tuple[int, int]] = field(default_factory=set)

    def add_column(self, element: Element) -> None:
        start, self.columns = self.columns, self.columns + _count(element, "columns-repeated")
        if _is_hidden(element):
            self.hidden_columns.append(range(start, self.columns))

    def add_row(self, element: Element) -> None:
        row, self.rows = self.rows, self.rows + _count(element, "rows-repeated")
        if _is_hidden(element):
            self.hidden_rows.append(range(row, self.rows))
        column = 0
        for cell in element:
            down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if down * across > 1:
                self.merged.append(Area(row, column, row + down - 1, column + across - 1))
            filled = _VALUE_TYPE in cell.attrib
            if not filled and not len(cell) and _TABLE + "formula" in cell.attrib:
                self.uncalculated.add((row, column))
            column += _count(cell, "columns-repeated")
            if filled:
                # A few bytes can repeat a cell a billion times, and calamine would make them all.
                self.width = max(self.width, column)
                check_extent(self.name, self.rows, self.width)

    def applied(self, sheet: Sheet) -> Sheet:
        return replace(
            sheet,
            hidden_rows=_below(self.hidden_rows, sheet.height),
            hidden_columns=_below(self.hidden_columns, sheet.width),
            uncalculated=frozenset(self.uncalculated),
        )


def read_ods(path: Path) -> list[Sheet]:
    shapes = {shape.name: shape for shape in _shapes(path)}
    sheets = read_values(path, {name: shape.merged for name, shape in shapes.items()})
    return [shapes[sheet.name].applied(sheet) for sheet in sheets]


def _shapes(path: Path) -> list[_Shape]:
    shapes: list[_Shape] = []
    with zipfile.ZipFile(path) as archive, archive.open("content.xml") as content:
        if "mimetype" in archive.namelist() and b"spreadsheet" not in archive.read("mimetype"):
            raise UserError("it is another kind of document, not a spreadsheet.")
        for event, element in iterparse(content, ("start", "end")):
            if event == "start":
                if element.tag == _TABLE + "table":
                    shapes.append(_Shape(element.get(_TABLE + "name", "")))
            elif element.tag == _TABLE + "table-column":
                shapes[-1].add_column(element)
            elif element.tag == _TABLE + "table-row":
                shapes[-1].add_row(element)
                element.clear()
    return shapes


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _is_hidden(element: Element) -> bool:
    return element.get(_TABLE + "visibility", "visible") != "visible"


def _below(runs: list[range], end: int) -> frozenset[int]:
    return frozenset(index for run in runs for index in range(run.start, min(run.stop, end)))
