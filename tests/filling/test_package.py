"""Changing cells inside a workbook, and nothing else."""

import io
import random
import zipfile

import openpyxl
import pytest

from mpsp_gui.files.sheet import Area
from mpsp_gui.files.sheet_reader import read_sheets
from mpsp_gui.filling.package import Package
from mpsp_gui.filling.references import mentioned
from mpsp_gui.filling.worksheet import Worksheet

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
SHEET, BOOK = "xl/worksheets/sheet1.xml", "xl/workbook.xml"


def parts(data):
    archive = zipfile.ZipFile(io.BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist()}


def workbook(rows=(), replaced=None):
    book, saved, packed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.active.title = "Rota & call"
    for row in rows:
        book.active.append(row)
    book.create_sheet("Sums")["A1"] = "=COUNTA('Rota & call'!B:B)"
    book.save(saved)
    with zipfile.ZipFile(packed, "w") as archive:
        for name, data in (parts(saved.getvalue()) | (replaced or {})).items():
            archive.writestr(name, data)
    return packed.getvalue()


def sheet_xml(rows, before=""):
    return f'<worksheet xmlns="{MAIN}">{before}<sheetData>{rows}</sheetData></worksheet>'.encode()


def inline(text):
    return f'<is><t xml:space="preserve">{text}</t></is>'


def test_only_the_changed_cell_differs_and_it_keeps_its_style():
    old = sheet_xml(
        "<row r='1' ht='30' >\n<c r='A1'><v>1</v></c> <c r=\"B1\" s=\"3\" t=\"s\"><v>0</v></c></row>"
    )
    data = workbook(replaced={SHEET: old, "xl/vbaProject.bin": b"\0macro", "xl/media/logo.png": b"\x89PNG"})
    before, after = parts(data), parts(Package(data).with_values({"Rota & call": {(0, 1): "OT"}}))
    assert after.pop(SHEET) == old.replace(b't="s"><v>0</v>', f't="inlineStr">{inline("OT")}'.encode())
    assert list(after.items()) == [(name, part) for name, part in before.items() if name != SHEET]


def test_new_cells_look_as_their_row_or_column_did():
    columns = '<dimension ref="A1:A2"/><cols><col min="2" max="3" style="7"/></cols>'
    old = sheet_xml('<row r="2" s="5" customFormat="1"/>', columns)
    assert Worksheet("", old).with_values({(0, 1): 4, (1, 1): 5, (2, 3): 6}) == sheet_xml(
        '<row r="1"><c r="B1" s="7"><v>4</v></c></row>'
        '<row r="2" s="5" customFormat="1"><c r="B2" s="5"><v>5</v></c></row>'
        '<row r="3"><c r="D3"><v>6</v></c></row>',
        columns.replace("A1:A2", "A1:D3"),
    )


def test_prefixes_comments_and_cells_with_no_address():
    old = b'<x:sheetData><!-- <x:row/> --><x:row><x:c/><x:c t="s"><x:v>0</x:v></x:c></x:row></x:sheetData>'
    assert Worksheet("", old).with_values({(0, 1): None, (0, 3): 2}) == old.replace(
        b'<x:c t="s"><x:v>0</x:v></x:c>', b'<x:c/><x:c r="D1"><x:v>2</x:v></x:c>'
    )


@pytest.mark.parametrize("seed", range(8))
def test_any_cells_read_back_as_the_very_text_that_was_written(seed, tmp_path):
    draw = random.Random(seed)
    texts = ["=1+1", "a<b & c", " Brühl\nAbara ", "_x0041_", "bell\a", "007", "#N/A", 7, 0.5, None]
    rows = [[draw.choice(["OT", 3, None, None]) for _ in range(draw.randrange(5))] for _ in range(seed)]
    values = {(draw.randrange(9), draw.randrange(30)): draw.choice(texts) for _ in range(40)}
    (path := tmp_path / "copy.xlsx").write_bytes(Package(workbook(rows)).with_values({"Rota & call": values}))
    expected = {(r, c): value for r, row in enumerate(rows) for c, value in enumerate(row)} | values
    sheet = read_sheets(path)[0]
    assert {position: sheet.value(*position) for position in expected} == expected
    assert not Package(path.read_bytes()).sheet("Rota & call").formulas


def test_formulas_that_rest_on_a_changed_cell_lose_their_results_and_no_others():
    old = sheet_xml(
        '<row r="1"><c r="C1"><f t="shared" si="0" ref="C1:C2">COUNTA(A1:B1)</f><v>1</v></c>'
        '<c r="D1"><f t="array" ref="D1:D2">A1:A2</f><v>3</v></c></row>'
        '<row r="2"><c r="C2"><f t="shared" si="0"/><v>2</v></c><c r="E2"><f>C2/2</f><v>1</v></c></row>'
    )
    package, values = Package(workbook(replaced={SHEET: old})), {"Rota & call": {(1, 1): 9}}
    assert package.sheet("Rota & call").formulas == {(0, 2), (1, 2), (0, 3), (1, 3), (1, 4)}
    assert parts(package.with_values(values))[SHEET] == (
        old.replace(b"<v>1</v>", b"")
        .replace(b"<v>2</v>", b"")
        .replace(b'<c r="C2">', b'<c r="B2"><v>9</v></c><c r="C2">')
    )
    assert package.outdated_by(values) == ["Sums"]
    assert package.outdated_by({"Rota & call": {(1, 0): 9}}) == []


@pytest.mark.parametrize("settings", [b"", b'<calcPr calcId="1" fullCalcOnLoad="0"/>'])
def test_the_workbook_asks_to_be_worked_out_again(settings):
    start = parts(workbook())[BOOK].partition(b"<calcPr")[0]
    data = workbook(replaced={BOOK: start + settings + b"<extLst/></workbook>"})
    book = parts(Package(data).with_values({"Rota & call": {(0, 0): "OT"}}))[BOOK]
    assert book.startswith(start + b"<calcPr") and book.endswith(b' fullCalcOnLoad="1"/><extLst/></workbook>')
    assert book.count(b"fullCalcOnLoad") == 1


def test_the_cells_that_a_formula_mentions():
    found = list(mentioned("LOG10($B$2)+COUNTIF('Jo''s'!A1:C3,\"D4\")+May!C1", "here"))
    assert found == [("here", Area(1, 1, 1, 1)), ("Jo's", Area(0, 0, 2, 2)), ("May", Area(0, 2, 0, 2))]
