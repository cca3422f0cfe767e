"""Days, dates, shifts, leave and holidays, through their forms."""

import datetime as dt

import pytest
from PySide6.QtWidgets import QApplication

from mpsp_gui.files.saved import load_roster
from mpsp_gui.roster.timetable import Day, Shift
from tests.editor.driving import as_rows, grid_of, in_form, message, press, rows, solved_by_hand
from tests.rosters import row


@pytest.fixture
def dated(window):
    """Mondays and Tuesdays, for three weeks from 1 March 2027."""
    window.file.adopt(solved_by_hand(), None)

    def fill(form):
        form.dated.setChecked(True)
        form.start.text.setText("1 March 2027")
        form.weeks.setValue(3)

    assert in_form(window, "days", fill) == ""
    return window


def march(day):
    return Day.on(dt.date(2027, 3, day))


def test_dates_and_weeks_keep_the_entries(dated):
    assert dated.document.roster.timetable.days == tuple(map(march, (1, 2, 8, 9, 15, 16)))
    assert rows(dated, "ideal")["Ann"] == row("OT ADMIN SCOPE -" + " -" * 8)
    press("Ctrl+Z")
    assert dated.document.roster == solved_by_hand()


def test_a_weekend_is_added_and_no_days_are_refused(dated):
    in_form(dated, "days", lambda form: form.weekdays[6].setChecked(True))
    assert march(7) in dated.document.roster.timetable.days
    said = in_form(dated, "days", lambda form: [box.setChecked(False) for box in form.weekdays])
    assert "at least one day" in said


def test_leave_over_a_range_survives_a_repeated_pattern(dated):
    def fill(form):
        form.physician.setCurrentText("Ben")
        form.first.set_day(march(9))
        form.last.set_day(march(15))
        form.shifts[0].setChecked(False)

    in_form(dated, "leave", fill)
    in_form(dated, "repeat", lambda form: None)
    assert rows(dated, "ideal")["Ben"] == row("ADMIN OT - SCOPE  ADMIN OT - OFF  ADMIN OFF - SCOPE")


def test_a_holiday_is_one_action(window):
    window.file.adopt(solved_by_hand(), None)
    grid_of(window, "master", (1, 3))
    window.commands["holiday"].trigger()
    assert rows(window, "ideal") == as_rows(Ann="OT ADMIN OFF OFF", Ben="ADMIN OT OFF OFF")
    assert (window.document.report.breach_count, window.document.undo_stack.count()) == (0, 1)
    grid_of(window, "duties")
    window.commands["holiday"].trigger()
    assert "First select" in message(window)


def test_a_day_is_moved_and_removed(window):
    window.file.adopt(solved_by_hand(), None)
    grid_of(window, "ideal")
    in_form(window, "day_move", lambda form: form.to.set_day(Day.undated(4)))
    assert rows(window, "schedule")["Ann"] == row("SCOPE - OT ADMIN")
    window.commands["day_remove"].trigger()
    assert window.document.roster.timetable.days == (Day.undated(4),)
    window.commands["day_remove"].trigger()
    assert "at least one day" in message(window)


def test_up_to_four_shifts_are_named_timed_and_ordered(window):
    window.file.adopt(solved_by_hand(), None)

    def fill(form):
        for name in ("Eve", "Night"):
            form.more.click()
            form.rows[-1].name.setText(name)
        assert not form.more.isEnabled()
        form.rows[2].start.setText("17")
        form.rows[2].end.setText("21.30")
        form.rows[1].earlier.click()
        form.rows[3].remove.click()

    assert in_form(window, "shifts", fill) == ""
    evening = Shift("Eve", dt.time(17), dt.time(21, 30))
    assert window.document.roster.timetable.shifts == (Shift("PM"), Shift("AM"), evening)
    assert rows(window, "ideal")["Ann"] == row("ADMIN OT - - SCOPE -")


def test_a_new_period_is_a_new_file(dated, prompts, tmp_path):
    prompts.paths.append(tmp_path / "march.mpsp")
    prompts.answers.append("Save")
    in_form(dated, "new_period", lambda form: form.pattern.setCurrentIndex(0))
    roster = dated.document.roster
    assert (roster.timetable.days[0], roster.has_schedule) == (march(22), False)
    assert rows(dated, "ideal")["Ann"] == row("OT ADMIN SCOPE - " * 3)
    assert (dated.file.path, dated.file.modified) == (None, True)
    press("Ctrl+Z")
    assert (dated.file.path, dated.file.modified) == (tmp_path / "march.mpsp", False)
    assert dated.document.roster == load_roster(tmp_path / "march.mpsp")
    press("Ctrl+Y")
    assert (dated.file.path, dated.document.roster) == (None, roster)


def test_the_keyboard_steps_through_the_weeks(dated):
    grid = grid_of(dated, "master", (1, 0))
    QApplication.processEvents()
    press("Alt+PgDown", "Alt+PgDown", "Alt+PgDown", "Alt+PgUp")
    assert (grid.place, dated.pages.weeks.currentText()) == ((1, 4), "Week of 8 Mar")
    press("Ctrl+6")
    assert dated.pages.publish.grid.table_model.columns[0].group == "Mon 8 Mar"


def test_added_weeks_come_with_an_offer_to_fill_them(dated):
    assert message(dated) == "Added 2 weeks, with no wishes yet."
    assert dated.message.offer.text() == "Repeat a pattern…"


@pytest.mark.parametrize("command", ["repeat", "new_period"])
def test_a_pattern_names_those_whose_time_off_it_repeats(dated, command):
    for cell in ((1, 3), (0, 4)):
        grid_of(dated, "ideal", cell)
        press("Ctrl+T")

    def look(form):
        form.pattern.setCurrentIndex(0)
        assert "for Ben" in form.outcome.text()
        form.pattern.setCurrentIndex(1)
        assert "for everyone" in form.outcome.text()
        form.reject()

    in_form(dated, command, look)
