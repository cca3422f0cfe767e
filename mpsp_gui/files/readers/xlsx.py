"""Excel workbooks, through openpyxl."""

import re
import zipfile
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils import coordinate_to_tuple, range_boundaries
from openpyxl.utils.escape import unescape
from openpyxl.worksheet._reader import WorkSheetParser
from openpyxl.xml.constants import SHEET_MAIN_NS
from openpyxl.xml.functions import iterparse

from mpsp_gui.files.readers.package import pieces
from mpsp_gui.files.sheet import Area, ErrorText, Sheet, Value, build_sheet, check_extent, plain
from mpsp_gui.roster.errors import UserError

_ROW, _COLUMN, _MERGE, _FORMULA, _TEXT, _RUN, _INLINE = (
    f"{{{SHEET_MAIN_NS}}}{tag}" for tag in ("row", "col", "mergeCell", "f", "t", "r", "is")
)
_TRUE = ("1", "true")


def read_xlsx(path: Path, most_rows: int | None = None) -> list[Sheet]:
    try:
        with path.open("rb") as file:
            if sheets := _read_workbook(file, most_rows):
                return sheets
    except (TypeError, ValueError, KeyError, IndexError, AttributeError) as error:
        if "Forbidden" in type(error).__name__:
            raise UserError("it holds XML entities, which no spreadsheet program writes.") from error
    # A Strict workbook, or one whose formatting openpyxl rejects: its values may be sound.
    return _read_leniently(path)


def _read_workbook(file: IO[bytes], most_rows: int | None) -> list[Sheet]:
    # load_workbook either builds an object for every cell or, read-only, drops merged and hidden
    # cells. Its own steps give both in one pass.
    reader: Any = ExcelReader(file, read_only=True, data_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    apply_stylesheet(reader.archive, reader.wb)
    sheets, looks = [], _looks(reader.wb)
    for entry, link in reader.parser.find_sheets():
        if link.Type.endswith("/worksheet"):
            with reader.archive.open(link.target) as source:
                sheet = _SheetReader(entry.name, reader, looks).read(source, most_rows)
            sheets.append(replace(sheet, hidden=entry.state != "visible"))
    return sheets


def _looks(book: Any) -> tuple[set[str], set[str]]:
    """The styles that strike through, and those that fill with a colour, by their numbers."""
    fonts = {at for at, font in enumerate(book._fonts) if font.strike}
    fills = {at for at, fill in enumerate(book._fills) if _is_coloured(fill)}
    styles = list(enumerate(book._cell_styles))
    return (
        {str(at) for at, style in styles if style.fontId in fonts},
        {str(at) for at, style in styles if style.fillId in fills},
    )


def _is_coloured(fill: Any) -> bool:
    if getattr(fill, "patternType", None) != "solid":
        return bool(getattr(fill, "fill_type", None))
    colour = fill.fgColor
    white = {"rgb": ("FFFFFFFF", "00FFFFFF"), "theme": (0,), "indexed": (1, 9, 64, 65)}
    return bool(colour.tint) or colour.value not in white.get(colour.type, ())


class _SheetReader:
    def __init__(self, name: str, reader: Any, looks: tuple[set[str], set[str]]) -> None:
        book = reader.wb
        self._parser: Any = WorkSheetParser(
            "", reader.shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats
        )
        self._name = name
        self._rows: dict[int, list[Value]] = {}
        self._width = 0
        self._hidden_rows: set[int] = set()
        self._uncalculated: set[tuple[int, int]] = set()
        self._striking, self._colouring = looks
        self._struck: set[tuple[int, int]] = set()
        self._coloured: set[tuple[int, int]] = set()
        self._texts: dict[str, Value] = {}

    def read(self, source: IO[bytes], most_rows: int | None) -> Sheet:
        merged, hidden_columns = [], set[int]()
        for _, element in iterparse(source):
            if element.tag == _ROW:
                self._read_row(element)
                element.clear()
                if len(self._rows) == most_rows:
                    break
            elif element.tag == _MERGE:
                left, top, right, bottom = (edge or 1 for edge in range_boundaries(element.attrib["ref"]))
                merged.append(Area(top - 1, left - 1, bottom - 1, right - 1))
            elif element.tag == _COLUMN and element.get("hidden") in _TRUE:
                first, last = int(element.attrib["min"]), int(element.attrib["max"])
                hidden_columns.update(range(first - 1, min(last, 1 << 14)))
        sheet = build_sheet(self._name, self._rows, merged)
        return replace(
            sheet,
            hidden_rows=frozenset(row for row in self._hidden_rows if row < sheet.height),
            hidden_columns=frozenset(column for column in hidden_columns if column < sheet.width),
            uncalculated=frozenset(self._uncalculated),
            struck=frozenset(self._struck),
            coloured=frozenset(self._coloured),
        )

    def _read_row(self, element: Any) -> None:
        parser = self._parser
        parser.row_counter = int(float(element.get("r", parser.row_counter + 1)))
        parser.col_counter = 0
        index, row = parser.row_counter - 1, list[Value]()
        if element.get("hidden") in _TRUE:
            self._hidden_rows.add(index)
        coloured = []
        for cell in element:
            value = self._value(cell)
            column = parser.col_counter - 1
            if value is not None:
                row += [None] * (column + 1 - len(row))
                row[column] = value
                if cell.get("s") in self._striking:
                    self._struck.add((index, column))
            elif cell.find(_FORMULA) is not None and cell.get("t") != "str":
                self._uncalculated.add((index, column))
            elif column < self._width and cell.get("s") in self._colouring:
                coloured.append((index, column))
        if row:
            self._coloured.update(coloured)
            self._width = max(self._width, len(row))
            check_extent(self._name, index + 1, self._width)
            self._rows[index] = row

    def _value(self, cell: Any) -> Value:
        inline = cell.find(_INLINE)
        if inline is not None and cell.get("t") == "inlineStr":
            # openpyxl is several times as slow on these, and they are all that it writes.
            value = "".join(
                text.text or "" for run in inline if run.tag in (_TEXT, _RUN) for text in run.iter(_TEXT)
            )
            cell.remove(inline)
            self._parser.parse_cell(cell)
        else:
            value = self._parser.parse_cell(cell)["value"]
        if not isinstance(value, str):
            return plain(value)
        if cell.get("t") == "e":
            return ErrorText(value)
        if value not in self._texts:
            self._texts[value] = plain(unescape(value))
        return self._texts[value]


def _read_leniently(path: Path) -> list[Sheet]:
    from mpsp_gui.files.readers.calamine import read_values

    with zipfile.ZipFile(path) as archive:
        for name in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                _check_reach(archive, name)
    return read_values(path)


def _check_reach(archive: zipfile.ZipFile, name: str) -> None:
    """calamine sets memory aside for every cell up to the farthest."""
    height = width = 0
    for piece in pieces(archive, name):
        for cell in re.findall(rb'c [^>]*?r="([A-Z]+\d+)"[^>/]*>', piece):
            row, column = coordinate_to_tuple(cell.decode())
            height, width = max(height, row), max(width, column)
    check_extent(Path(name).stem, height, width)
