import datetime as dt
import random
from contextlib import suppress
from dataclasses import replace

import openpyxl
import pytest

from mpsp_gui.files.layouts.choices import Layout
from mpsp_gui.files.sheets import read_sheets
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.validate import validate
from tests.files.layouts.random_rotas import Rota
from tests.files.layouts.typed import read


def assert_reads_back(rota, sheets):
    outcome = read(sheets)
    assert not outcome.questions
    assert [day.key for day in outcome.roster.timetable.days] == rota.days
    assert len(outcome.roster.timetable.shifts) == rota.shifts
    assert {each.name: each.ideal for each in outcome.roster.physicians} == rota.ideal


@pytest.mark.parametrize("seed", range(300))
def test_any_mix_of_layout_and_quirks_reads_back_exactly(seed):
    rota = Rota(seed)
    assert_reads_back(rota, rota.sheets())


@pytest.mark.parametrize("seed", range(300, 320))
def test_and_so_it_does_through_a_workbook(seed, tmp_path):
    rota, book = Rota(seed), openpyxl.Workbook()
    for sheet in rota.sheets():
        page = book.create_sheet(sheet.name)
        for row in sheet.rows:
            page.append(row)
        for top, left, bottom, right in sheet.merged:
            page.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    book.save(tmp_path / "rota.xlsx")
    assert_reads_back(rota, read_sheets(tmp_path / "rota.xlsx"))


@pytest.mark.parametrize("seed", range(60))
def test_a_scrambled_sheet_gives_a_sound_roster_or_a_message(seed):
    draw = random.Random(seed)
    sheet = max(Rota(seed).sheets(), key=lambda each: each.height * each.width)
    junk = [None, 0, 31, 1.5, True, dt.date.max, dt.time(8), "Mon", "31/02", "(", "=1+1", *sheet.rows[-1]]
    rows = (tuple(draw.choice(junk) if draw.random() < 0.15 else cell for cell in row) for row in sheet.rows)
    roster = None
    with suppress(UserError):
        roster = read([replace(sheet, rows=tuple(rows))], layout=draw.choice([None, *Layout])).roster
    if roster:
        validate(roster)
        assert roster.physicians
