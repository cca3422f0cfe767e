import pytest
from PySide6.QtCore import Qt

from mpsp_gui.assets import SAMPLES
from mpsp_gui.editor.importing.dialog import ImportDialog
from mpsp_gui.editor.importing.window import import_spreadsheet
from mpsp_gui.editor.theme import apply_theme

ROTA = "Duty,2027-03-01,2027-03-02,2027-03-03\nOT,Ash / Birch,Birch,Ash\nDO,Cedar,Ash,Brich\nTotal,3,2,2\n"


@pytest.fixture
def bring(window, qtbot, monkeypatch, tmp_path):
    """Imports a file or a CSV's text. `steps` works the window; Import is then clicked."""

    def run(source, steps=lambda dialog: None):
        def work(dialog):
            dialog.show()
            steps(dialog)
            qtbot.wait(1)
            qtbot.mouseClick(dialog.import_button, Qt.MouseButton.LeftButton)
            result = dialog.result()
            dialog.hide()
            return result

        monkeypatch.setattr(ImportDialog, "exec", work)
        if isinstance(source, str):
            (tmp_path / "rota.csv").write_text(source, encoding="utf-8")
            source = tmp_path / "rota.csv"
        imported = import_spreadsheet(window, window.document.roster, source)
        if imported:
            window.document.apply("Import", imported[0])
        return imported

    return run


def rows_of(roster):
    return {each.name: ",".join(code or "" for code in roster.wishes(each)) for each in roster.physicians}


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
        assert uses == ["Days", "Duties", "Names", "Not used"]
        notes = dialog.corrections.notes
        notes.itemClicked.emit(notes.item(notes.count() - 1))
        assert dialog.sheet_view.table.currentIndex().data() == "Total"

    assert bring(ROTA, look)


@pytest.mark.parametrize(
    ("sheet", "answer", "first"),
    [
        (
            "Name,Date,Duty\nAsh,01/03/2027,OT\nBirch,04/05/2027,OT\n",
            "Month first (12/31)",
            ("Ash", "2027-01-03"),
        ),
    ],
)
def test_a_question_must_be_answered_first(window, bring, sheet, answer, first):
    assert not bring(sheet)
    assert bring(sheet, lambda dialog: next(b for b in dialog.answer_buttons if b.text() == answer).click())
    roster = window.document.roster
    assert (roster.physicians[0].name, roster.timetable.days[0].key) == first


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


def test_the_boxes_to_tick_show_in_a_dark_theme(bring, qtbot):
    def look(dialog):
        dialog.corrections.tabs.setCurrentWidget(dialog.corrections.codes)
        qtbot.wait(1)
        box = dialog.corrections.codes.visualItemRect(cell(dialog.corrections.codes, "OT", 3))
        image = dialog.corrections.codes.viewport().grab(box).toImage()
        assert max(image.pixelColor(x, image.height() // 2).lightness() for x in range(image.width())) > 100

    apply_theme("dark")
    try:
        bring(ROTA, look)
    finally:
        apply_theme("light")
