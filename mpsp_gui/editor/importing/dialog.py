"""The import window: the sheet beside what it gives, and the means to correct it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QDialog, QLabel, QListWidget, QSplitter, QWidget

from mpsp_gui.editor.grids.preview import SchedulePreview
from mpsp_gui.editor.importing.choice_tables import CodesTable, NamesTable, RoomsTable
from mpsp_gui.editor.importing.sheet_view import SheetView
from mpsp_gui.editor.importing.structure_panel import DATE_ORDERS, StructurePanel
from mpsp_gui.editor.prompts import wait_for
from mpsp_gui.editor.widgets import STRETCH, Banner, button, flat_tabs, lay_across, lay_down, styled_label
from mpsp_gui.files.layouts.choices import Choices, Layout, Structure, Target
from mpsp_gui.files.layouts.findings import Topic
from mpsp_gui.files.layouts.importer import Importer, Outcome, contents
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.words import counted

_LONGEST_NOTE = 1500


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, importer: Importer, recalled: Choices | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {importer.file_name}")
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self._importer, self._recalled = importer, recalled is not None
        self.choices = recalled or Choices()
        self.outcome: Outcome | None = None
        self._target_chosen = self._recalled
        self._answers: list[Structure] = []
        self._later = QTimer(self, singleShot=True, interval=0)
        self._later.timeout.connect(self._refresh)
        self.sheet_view = SheetView(importer.sheets)
        self.preview = SchedulePreview()
        self.structure = StructurePanel(importer.sheets, self.sheet_view.selection)
        self.names, self.codes, self.rooms = NamesTable(), CodesTable(), RoomsTable()
        self.notes = QListWidget()
        self.answer_buttons = [button("", partial(self._answer, at)) for at in range(2)]
        self.forget = button("Start afresh", self._start_afresh)
        self.banner = Banner("", *self.answer_buttons, self.forget)
        self.target, self.merge = QComboBox(), QComboBox()
        self.import_button = button("Import", self.accept, primary=True)
        self._notes_heading = styled_label("", "heading")
        self._lay_out()
        self._connect()
        self.structure.show_structure(self.choices.structure)
        self._refresh()
        self.import_button.setFocus()

    def _lay_out(self) -> None:
        result, checks, footer, body = QWidget(), QWidget(), QWidget(), QWidget()
        heading = styled_label("What it gives", "heading")
        heading.setContentsMargins(0, 3, 0, 3)
        lay_down(result, heading, self.preview, spacing=3).setStretch(1, 1)
        self.tabs = flat_tabs("side", "Corrections")
        rooms = QWidget()
        hint = styled_label(
            "Give a duty its room under Codes. The busiest slot is suggested as the capacity.", "quiet"
        )
        lay_down(rooms, hint, self.rooms, margin=3, spacing=3)
        for title, page in (
            ("&Layout", self.structure),
            ("&Names", self.names),
            ("&Codes", self.codes),
            ("&Rooms", rooms),
        ):
            self.tabs.addTab(page, title)
        self.notes.setWordWrap(True)
        self.notes.setSpacing(3)
        self.notes.setAccessibleName("Points to check")
        self.notes.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.notes.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self._notes_heading.setContentsMargins(0, 6, 0, 6)
        lay_down(checks, self._notes_heading, self.notes)
        above = _split(Qt.Orientation.Horizontal, (self.sheet_view, 1), (result, 1))
        below = _split(Qt.Orientation.Horizontal, (self.tabs, 3), (checks, 2))
        self.target.addItems([target.label for target in Target])
        self.merge.addItems(["Replace the open roster", "Merge into the open roster"])
        self.merge.setVisible(bool(self._importer.current.physicians))
        self.merge.setAccessibleName("Replace or merge")
        label = QLabel("This sheet &holds")
        label.setBuddy(self.target)
        self.import_button.setDefault(True)
        lay_across(
            footer, label, self.target, self.merge, STRETCH, button("Cancel", self.reject), self.import_button
        )
        lay_down(
            body, _split(Qt.Orientation.Vertical, (above, 5), (below, 3)), footer, margin=10, spacing=8
        ).setStretch(0, 1)
        lay_down(self, self.banner, body).setStretch(1, 1)
        room = self.screen().availableGeometry()
        self.resize(min(1500, room.width() - 40), min(900, room.height() - 70))

    def _connect(self) -> None:
        self.structure.changed.connect(self._later.start)
        for table in (self.names, self.codes, self.rooms):
            table.chosen.connect(self._choose)
        self.target.activated.connect(self._choose_target)
        self.merge.activated.connect(self._choose_target)
        self.notes.currentRowChanged.connect(self._reveal_note)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a field or a table ends that edit, and must not import as well."""
        entered = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (entered and self.tabs.isAncestorOf(self.focusWidget())):
            super().keyPressEvent(event)

    def accept(self) -> None:
        if self._later.isActive():
            self._refresh()
        if self.import_button.isEnabled():
            super().accept()

    def _choose(self, change: Callable[[Choices], Choices]) -> None:
        self.choices = change(self.choices)
        self._later.start()

    def _choose_target(self) -> None:
        self._target_chosen = True
        target, merge = list(Target)[self.target.currentIndex()], self.merge.currentIndex() == 1
        self._choose(lambda choices: replace(choices, target=target, merge=merge))

    def _answer(self, index: int) -> None:
        self.structure.show_structure(self._answers[index])
        self._refresh()

    def _start_afresh(self) -> None:
        self.choices, self._recalled, self._target_chosen = Choices(), False, False
        self.structure.show_structure(Structure())
        self._refresh()

    def _refresh(self) -> None:
        self._later.stop()
        self.outcome, problem = None, ""
        try:
            self.choices = replace(self.choices, structure=self.structure.structure())
            self.outcome = wait_for(self, "Reading the rota…", self._read)
        except UserError as error:
            problem = str(error)
        findings = self.outcome.findings if self.outcome else None
        self.sheet_view.show_findings(findings)
        self.structure.show_findings(findings)
        self.target.setCurrentIndex(list(Target).index(self.choices.target))
        leave = self.choices.target is Target.LEAVE
        self.merge.setCurrentIndex(int(self.choices.merge or leave))
        self.merge.setEnabled(not leave)
        self._show_outcome()
        self._show_banner(problem)

    def _read(self) -> Outcome:
        if not self._target_chosen:
            usual = self._importer.usual_choices(self.choices.structure)
            self.choices = replace(self.choices, target=usual.target, merge=usual.merge)
        return self._importer.read(self.choices)

    def _show_outcome(self) -> None:
        outcome, current = self.outcome, self._importer.current
        schedule = self.choices.target is Target.SCHEDULE
        self.preview.show_roster(outcome.roster if outcome else Roster(), "schedule" if schedule else "ideal")
        self.notes.clear()
        notes = [str(note) for note in outcome.notes] if outcome else []
        self.notes.addItems(
            [
                note
                if len(note) < _LONGEST_NOTE
                else f"{note[:_LONGEST_NOTE]} … (all are struck through above)"
                for note in notes
            ]
        )
        heading = (
            f"{counted(len(notes), 'point')} to check" if notes else "Nothing to check: every cell was used"
        )
        self._notes_heading.setText(heading if outcome else "")
        for table in (self.names, self.codes, self.rooms):
            table.setEnabled(outcome is not None)
        if outcome:
            self.names.show_sheet(outcome.sheet, current)
            self.codes.show_sheet(outcome.sheet, current)
            self.rooms.show_sheet(outcome.sheet, current if self.choices.merge else None)

    def _show_banner(self, problem: str) -> None:
        outcome, structure = self.outcome, self.choices.structure
        answers: dict[str, Structure] = {}
        if outcome is None:
            text = problem
        elif Topic.LAYOUT in outcome.questions:
            text = f"{outcome.questions[Topic.LAYOUT]} Where are the names?"
            down = outcome.findings.layout.days_down
            places = (
                "Names are along the top" if down else "Names are down the side",
                "Names are in the cells",
            )
            answers = {
                place: replace(structure, layout=Layout.grid(bool(at), down))
                for at, place in enumerate(places)
            }
        elif Topic.DATE_ORDER in outcome.questions:
            text = f"{outcome.questions[Topic.DATE_ORDER]} Which comes first?"
            answers = {DATE_ORDERS[first]: replace(structure, day_first=first) for first in (True, False)}
        else:
            text = f"{outcome.findings.layout.label}: {contents(outcome.sheet.roster)}"
            text += " Your choices from last time were used." * self._recalled
        self.banner.label.setText(text)
        self._answers = list(answers.values())
        for answer, words in zip(self.answer_buttons, [*answers, "", ""], strict=False):
            answer.setText(words)
            answer.setVisible(bool(words))
        self.forget.setVisible(self._recalled)
        self.import_button.setEnabled(bool(outcome and not answers))

    def _reveal_note(self, row: int) -> None:
        if self.outcome and 0 <= row < len(self.outcome.notes) and (places := self.outcome.notes[row].places):
            self.sheet_view.reveal(min(places))


def _split(orientation: Qt.Orientation, *parts: tuple[QWidget, int]) -> QSplitter:
    """Widgets with their shares of the room."""
    splitter = QSplitter(orientation, childrenCollapsible=False, handleWidth=10)
    splitter.setStyleSheet("QSplitter::handle { background: none; }")
    for widget, _ in parts:
        splitter.addWidget(widget)
    splitter.setSizes([1000 * share for _, share in parts])
    return splitter
