import datetime as dt

import pytest
from PySide6.QtCore import QLocale
from PySide6.QtTest import QTest

from mpsp_gui.editor.dialogs.date_field import DateField
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.timetable import Day


@pytest.fixture
def typed(qtbot):
    def field_with(text, locale="en_GB"):
        QLocale.setDefault(QLocale(locale))
        qtbot.addWidget(field := DateField(Day.on(dt.date(2026, 1, 5))))
        field.text.selectAll()
        QTest.keyClicks(field.text, text)
        return field

    yield field_with
    QLocale.setDefault(QLocale.system())


@pytest.mark.parametrize(
    "text",
    ["17 Feb 2026", "17 feb", "February 17, 2026", "17/2/26", "2026-02-17", "Tue 17th Feb", "17.02.2026"],
)
def test_a_date_is_taken_as_people_type_it(typed, text):
    assert typed(text).date == dt.date(2026, 2, 17)


@pytest.mark.parametrize("text", ["30 Feb 2026", "soon", "Mon 17 Feb 2026", "17 Fbr 2026", "17 Feb 202", " "])
def test_anything_else_is_refused(typed, text):
    field = typed(text)
    assert field.reading.text() == "Not a date"
    with pytest.raises(UserError):
        _ = field.date


def test_figures_are_read_in_the_computers_order_and_spelt_out(typed):
    assert typed("3/4/2026", "en_GB").reading.text() == "Fri 3 Apr 2026"
    assert typed("3/4/2026", "en_US").reading.text() == "Wed 4 Mar 2026"
