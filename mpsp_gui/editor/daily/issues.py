"""The issued versions of a roster, and each physician's changes as text for a message."""

from PySide6.QtWidgets import QApplication, QComboBox, QDialogButtonBox

from mpsp_gui.daily.issuing import as_issued
from mpsp_gui.editor.context import Context
from mpsp_gui.editor.daily.parts import side_by_side, text_box, widen
from mpsp_gui.editor.dialogs.form import Form
from mpsp_gui.editor.grids.preview import SchedulePreview
from mpsp_gui.editor.text_list import TextList
from mpsp_gui.editor.widgets import button, flat_tabs
from mpsp_gui.roster.words import counted
from mpsp_gui.rules.check import Report
from mpsp_gui.views.changes import changes_text, issue_name


class IssuesForm(Form):
    def __init__(self, context: Context) -> None:
        super().__init__(context.window, "Issued versions")
        self._now = self._shown = context.document.report
        roster = self._now.roster
        self.version = QComboBox()
        if not roster.issue_dates or any(row.changes for row in self._now.physicians):
            self.version.addItem("Now, not issued yet", None)
        for version in reversed(range(len(roster.issue_dates))):
            name = issue_name(roster, version)
            self.version.addItem(name[0].upper() + name[1:], version)
        self.add("&Version", self.version)
        self.who, self.text = TextList("For whom"), text_box("Changes")
        self._changed: list[int] = []
        self.schedule = SchedulePreview()
        tabs = flat_tabs("side", "The version’s changes, or its schedule")
        tabs.addTab(side_by_side(self.who, self.text, shares=(1, 2)), "Changes")
        tabs.addTab(self.schedule, "Schedule")
        widen(self, tabs)
        self.buttons.setStandardButtons(QDialogButtonBox.StandardButton.Close)
        self.copy = button("Copy this &text", self._copy, primary=True)
        self.buttons.addButton(self.copy, QDialogButtonBox.ButtonRole.ActionRole)
        self.version.currentIndexChanged.connect(self._show_version)
        self.who.currentRowChanged.connect(self._show_text)
        self._show_version()

    def _show_version(self) -> None:
        version = self.version.currentData()
        self._shown = self._now if version is None else Report(as_issued(self._now.roster, version))
        rows = self._shown.physicians
        self.who.clear()
        self._changed = [index for index, row in enumerate(rows) if row.changes]
        names = (
            f"{rows[at].physician.name}: {counted(len(rows[at].changes), 'change')}" for at in self._changed
        )
        self.who.addItems(["Everyone", *names])
        self.who.setCurrentRow(0)
        self.schedule.show_roster(self._shown.roster)

    def _show_text(self, row: int) -> None:
        chosen = self._changed[row - 1 : row] if row > 0 else None
        first = self.version.currentData() == 0
        self.text.setPlainText("This is the first issue." if first else changes_text(self._shown, chosen))
        self.copy.setEnabled(bool(self._changed))
        self.outcome.clear()

    def _copy(self) -> None:
        QApplication.clipboard().setText(self.text.toPlainText())
        self.outcome.setText("Copied, ready to paste into a message.")
