import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QPoint, Qt

from mpsp_gui.roster.edit_cells import set_capacities
from mpsp_gui.studies.answer import STOPPED
from tests.rosters import make_roster

CLASH = make_roster({"Ann": "OT ADMIN", "Bo": "OT ADMIN"})
CROWDED = make_roster({"Ann": "OT OFF", "Bo": "OT OFF"}, {"Bo": "OT -"})


@pytest.fixture
def start(window):
    def run(key, roster):
        window.file.adopt(roster, None)
        window.pages.show_page("planning")
        view = window.pages.planning.view()
        view.ask(key)
        return view.pages[key]

    return run


@pytest.fixture
def answered(start, settle):
    def run(key, roster):
        page = start(key, roster)
        settle()
        return page

    return run


def test_a_remedy_is_applied_with_its_replan_as_one_undo_step(window, answered, settle):
    page = answered("explain", CROWDED)
    assert page.view.tables[0].item(0, 0).text() == "2 more units of Theatre on Mon AM"
    assert window.document.roster is CROWDED
    page.take_button.click()
    settle()
    assert window.document.roster.capacity["Theatre"] == (4, 2)
    assert window.document.report.totals.unscheduled == 0 and not page.take_button.isEnabled()
    window.commands["undo"].trigger()
    assert window.document.roster is CROWDED and page.take_button.isEnabled()


def test_a_click_on_the_frontier_previews_a_schedule_to_adopt(window, answered, qtbot):
    page = answered("tradeoff", CLASH)
    canvas = page.view.chart.canvas
    qtbot.waitUntil(canvas.isVisible)
    canvas.draw()
    x, y = canvas.figure.axes[0].transData.transform((0.9, 0.2)) / canvas.devicePixelRatioF()
    qtbot.mouseClick(canvas, Qt.MouseButton.LeftButton, pos=QPoint(int(x), int(canvas.height() - y)))
    previewed = page.preview.grid.table.report
    assert (previewed.totals.unscheduled, previewed.totals.non_ideal) == (1, 0)
    assert window.document.roster is CLASH
    page.take_button.click()
    assert window.document.roster.schedule == previewed.roster.schedule and page.take_button.isEnabled()


def test_an_answer_is_outdated_by_an_edit_and_cleared_by_another_roster(window, answered):
    page = answered("tradeoff", CLASH)
    window.context.edit("Capacity", lambda roster: set_capacities(roster, {("Theatre", 0): 0}))
    assert "has changed" in page.status.text() and not page.take_button.isEnabled()
    window.file.adopt(CROWDED, None)
    assert page.outcome is None


@pytest.mark.parametrize(("key", "rows"), [("capacity", 4), ("heavy", 6)])
def test_a_study_has_a_plot_and_a_table_to_export(answered, prompts, tmp_path, key, rows):
    page = answered(key, CLASH)
    assert page.view.tables[0].rowCount() == len(page.view.chart.figure.axes[0].lines[0].get_xdata()) == rows
    prompts.paths.append(tmp_path / "study.xlsx")
    page.export_button.click()
    assert load_workbook(tmp_path / "study.xlsx").worksheets[1].max_row == rows + 1


def test_stop_keeps_the_steps_so_far(window, start, hold_after, settle, qtbot):
    held = hold_after(2)
    page = start("capacity", CLASH)
    qtbot.waitUntil(lambda: held.is_set() and "Capacity step" in window.summary.status.text())
    window.commands["stop"].trigger()
    settle()
    assert STOPPED in page.view.findings.text() and page.view.tables[0].rowCount() >= 1


def test_a_study_that_does_not_apply_says_why(answered):
    assert "needs a room" in answered("capacity", make_roster({"Ann": "ADMIN -"})).status.text()
