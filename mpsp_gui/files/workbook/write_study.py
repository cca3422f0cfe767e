"""A study as a workbook: findings and plot on one sheet, and each table, with real numbers, on its own."""

import io
from pathlib import Path

from openpyxl import Workbook
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from mpsp_gui.files.text_cells import put_text, save_workbook
from mpsp_gui.palette import style
from mpsp_gui.studies.answer import Answer, Table, shown

_FONT = "Calibri"
_PROSE_WIDTH = 100
_MOST_COLUMN_WIDTH = 80
_PICTURE_WIDTH = 700
_PICTURE_ROWS = 14


def write_study(writeup: Answer, chart: bytes | None, path: Path) -> None:
    workbook = Workbook()
    summary = workbook.worksheets[0]
    summary.title = "Findings"
    _write_findings(summary, writeup, chart)
    for table in writeup.tables:
        _write_table(workbook.create_sheet(table.title), table)
    for sheet in workbook.worksheets:
        sheet.page_setup.orientation = "landscape"
        sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
        sheet.page_setup.fitToHeight = 0
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    save_workbook(workbook, path)


def _write_findings(sheet: Worksheet, writeup: Answer, chart: bytes | None) -> None:
    sheet.sheet_view.showGridLines = False
    sheet.column_dimensions["A"].width = _PROSE_WIDTH
    lines = [writeup.title, writeup.subtitle, "", *writeup.findings, "", writeup.method]
    for row, line in enumerate(lines, 1):
        if line:
            put_text(sheet.cell(row, 1), line)
            sheet.cell(row, 1).alignment = Alignment(wrap_text=True, vertical="top")
    sheet["A1"].font = Font(_FONT, 14, bold=True)
    sheet.print_area = f"A1:A{len(lines) + (_PICTURE_ROWS if chart else 0)}"
    if chart:
        picture = Image(io.BytesIO(chart))
        picture.width, picture.height = _PICTURE_WIDTH, picture.height * _PICTURE_WIDTH // picture.width
        sheet.add_image(picture, f"A{len(lines) + 2}")


def _write_table(sheet: Worksheet, table: Table) -> None:
    look = style("header")
    for column, name in enumerate(table.header, 1):
        values = [row[column - 1] for row in table.rows]
        side = Alignment("left" if table.is_text(column - 1) else "right", "top", wrap_text=True, indent=1)
        for row, value in enumerate([name, *values], 1):
            cell = sheet.cell(row, column)
            cell.alignment = side
            if isinstance(value, str):
                put_text(cell, value)
            else:
                cell.value, cell.number_format = value, "0.0" if isinstance(value, float) else "0"
        sheet.cell(1, column).font = Font(_FONT, 11, bold=True, color=look.ink[1:])
        sheet.cell(1, column).fill = PatternFill("solid", fgColor=look.fill[1:])
        longest = max(len(shown(value)) for value in [name, *values])
        sheet.column_dimensions[get_column_letter(column)].width = min(longest + 5, _MOST_COLUMN_WIDTH)
    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
