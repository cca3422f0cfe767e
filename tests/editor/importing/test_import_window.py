import pytest
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt
from PySide6.QtWidgets import QComboBox

from mpsp_gui.assets import SAMPLES
from mpsp_gui.editor.importing.dialog import ImportDialog
from mpsp_gui.editor.importing.window import import_spreadsheet
from mpsp_gui.editor.theme import apply_theme
from mpsp_gui.roster.model import Duty
from tests.files.layouts.typed import rows_of

ROTA = "Duty,2027-03-01,2027-03-02,2027-03-03\nOT,Ash / Birch,Birch,Ash\nDO,Cedar,Ash,Brich\nTotal,3,2,2\n"


@pytest.fixture
def bring(window, qtbot, monkeypatch, tmp_path):
    """Imports a file or a CSV's text. `steps` works the window; Import is then clicked."""

    def run(source, steps=lambda dialog: None):
        def work(dialog):
            dialog.show()
            steps(dialog)
            qtbot.mouseClick(dialog.import_button, Qt.MouseButton.LeftButton)
            result = dialog.result()
            dialog.hide()
            return result

        monkeypatch.setattr(ImportDialog, "exec", work)
        if isinstance(source, str):
            (tmp_path / "rota.csv").write_text(source, encoding="utf-8")
            source = tmp_path / "rota.csv"
        return import_spreadsheet(window, window.document, source)

    return run


def cell(table, label, column):
    return table.item(table.findItems(label, Qt.MatchFlag.MatchExactly)[0].row(), column)


def pick(combo, text):
    combo.setCurrentText(text)
    combo.activated.emit(combo.currentIndex())


def test_a_clear_rota_takes_one_click_and_one_undo(window, bring, data):
    before = window.document.roster
    assert bring(data / "layouts" / "two_columns_a_day.xlsx")
    assert rows_of(window.document.roster)["Abara"].startswith("OT,ADMIN,ADMIN,CLINIC")
    assert bring(data / "layouts" / "two_columns_a_day.xlsx")
    assert window.document.undo_stack.count() == 1
    window.document.undo_stack.undo()
    assert window.document.roster == before


def test_the_sheet_shows_what_each_cell_was_taken_for(bring):
    def look(dialog):
        model = dialog.sheet_view.table.model()
        uses = [
            model.index(*at).data(Qt.ItemDataRole.AccessibleDescriptionRole)
            for at in ((0, 1), (1, 0), (1, 1), (3, 1))
        ]
        assert uses == ["Days", "Duties", "Names", "Not used: totals or notes"]
        dialog.notes.setCurrentRow(dialog.notes.count() - 1)
        assert dialog.sheet_view.table.currentIndex().data() == "Total"

    assert bring(ROTA, look)


def test_corrections_apply_and_next_month_needs_none(window, bring, qtbot):
    def correct(dialog):
        cell(dialog.names, "Brich", 3).setCheckState(Qt.CheckState.Checked)
        dialog.tabs.setCurrentWidget(dialog.codes)
        dialog.codes.itemClicked.emit(cell(dialog.codes, "DO", 2))
        pick(dialog.codes.findChild(QComboBox), "Time off")
        cell(dialog.codes, "OT", 3).setCheckState(Qt.CheckState.Checked)
        cell(dialog.codes, "OT", 4).setText("Theatre")
        qtbot.waitUntil(lambda: dialog.rooms.rowCount() == 1)
        assert cell(dialog.rooms, "Theatre", 2).text() == "2"
        cell(dialog.rooms, "Theatre", 2).setText("3")

    def check():
        roster = window.document.roster
        assert rows_of(roster) == {"Ash": "OT,OFF,OT", "Birch": "OT,OT,OFF", "Cedar": "OFF,,"}
        assert roster.duties == (Duty("OT", True, "Theatre"),)
        assert roster.capacity == {"Theatre": (3, 3, 3)}

    assert bring(ROTA, correct)
    check()
    window.document.undo_stack.undo()
    assert bring(ROTA.replace("-03-", "-04-"))
    check()
    assert window.document.roster.timetable.days[0].key == "2027-04-01"
    assert bring(ROTA, lambda dialog: dialog.forget.click())
    assert "Brich" in rows_of(window.document.roster)


@pytest.mark.parametrize(
    ("sheet", "answer", "first"),
    [
        (
            "Name,Date,Duty\nAsh,01/03/2027,OT\nBirch,04/05/2027,OT\n",
            "Month first (12/31)",
            ("Ash", "2027-01-03"),
        ),
        (
            ",Mon,Tue,Wed,Thu,Fri\nAB,XY,ZW,XY,QR,ZW\nCD,ZW,XY,QR,XY,QR\n",
            "Names are in the cells",
            ("XY", "Mon"),
        ),
    ],
)
def test_a_question_must_be_answered_first(window, bring, sheet, answer, first):
    assert not bring(sheet)
    assert bring(sheet, lambda dialog: next(b for b in dialog.answer_buttons if b.text() == answer).click())
    roster = window.document.roster
    assert (roster.physicians[0].name, roster.timetable.days[0].key) == first


def test_a_range_comes_from_the_selection_and_a_bad_one_is_named(window, bring, qtbot):
    def select(dialog):
        field = dialog.structure.ranges["Days"]
        field.setFocus()
        qtbot.keyClicks(field, "B-C")
        qtbot.keyClick(field, Qt.Key.Key_Return)
        qtbot.waitUntil(lambda: "“B-C” is not a range" in dialog.banner.label.text())
        table = dialog.sheet_view.table
        chosen = QItemSelection(table.model().index(0, 1), table.model().index(0, 2))
        table.selectionModel().select(chosen, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        dialog.structure.take_selection("Days")
        assert field.text() == "B1:C1"
        qtbot.waitUntil(dialog.import_button.isEnabled)

    assert bring(ROTA, select)
    assert len(window.document.roster.timetable.days) == 2


def test_a_schedule_merges_and_leave_is_laid_over(window, bring):
    def as_schedule(dialog):
        dialog.merge.setCurrentIndex(1)
        pick(dialog.target, "Current schedule")

    bring(ROTA)
    assert bring("Name,2027-03-01,2027-03-02\nAsh,DO,OT\nCedar,DO,\n", as_schedule)
    assert bring("Name,Leave from,To\nAsh,2027-03-03,2027-03-03\n")
    ash = window.document.roster.physicians[0]
    assert (ash.ideal, ash.schedule) == (("OT", "DO", "OFF"), ("DO", "OT", None))


def test_a_file_with_no_rota_changes_nothing(window, bring):
    def look(dialog):
        assert "no rota was found" in dialog.banner.label.text()

    assert not bring("Item,Price\nGloves,3\n", look)
    assert window.document.undo_stack.count() == 0


def test_the_template_replaces_or_merges(window, bring, prompts):
    assert bring(SAMPLES / "teaching_example.xlsx")
    teaching = set(rows_of(window.document.roster))
    assert not bring(SAMPLES / "teaching_example.xlsx")
    assert bring(ROTA)
    prompts.answers.append("Merge")
    assert bring(SAMPLES / "teaching_example.xlsx")
    assert set(rows_of(window.document.roster)) == teaching | {"Ash", "Birch", "Brich", "Cedar"}


def test_an_unreadable_file_gets_a_message(bring, prompts, tmp_path):
    (tmp_path / "cut.xlsx").write_bytes(b"PK\x03\x04 cut off")
    assert not bring(tmp_path / "cut.xlsx")
    assert "“cut.xlsx” could not be imported." in prompts.seen[0]


def test_the_boxes_to_tick_show_in_a_dark_theme(bring):
    def look(dialog):
        dialog.tabs.setCurrentWidget(dialog.codes)
        box = dialog.codes.visualItemRect(cell(dialog.codes, "OT", 3))
        image = dialog.codes.viewport().grab(box).toImage()
        assert max(image.pixelColor(x, image.height() // 2).lightness() for x in range(image.width())) > 100

    apply_theme("dark")
    try:
        bring(ROTA, look)
    finally:
        apply_theme("light")
