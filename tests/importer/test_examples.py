import json

import pytest

from mpsp_gui.cli import main

EXAMPLES = [
    "a_sheet_a_week.xlsx",
    "date_rows_names_in_cells.xlsx",
    "duty_rows_names_in_cells.xlsx",
    "one_cell_a_day.xlsx",
    "one_row_a_duty.csv",
    "people_in_columns.xlsx",
    "two_columns_a_day.xlsx",
    "two_rows_a_person.xlsx",
]


@pytest.mark.parametrize("name", EXAMPLES)
def test_reads_exactly_with_no_help(name, data, capsys):
    path = data / "layouts" / name
    before = path.read_bytes()
    expected = json.loads((data / "layouts" / "expected.json").read_text(encoding="utf-8"))[name]
    assert main(["import", str(path), "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["days"] == expected["days"]
    assert len(found["shifts"]) == expected["shifts"]
    assert found["ideal"] == expected["ideal"]
    assert path.read_bytes() == before
