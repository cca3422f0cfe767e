"""The schedule as it goes out: by physician, by duty or room, a physician's own page, and the changes."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QFrame, QPlainTextEdit, QWidget

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.grids.editable import EditableGrid
from mpsp_gui.editor.grids.table import Column, Look, Table, sentences
from mpsp_gui.editor.widgets import STRETCH, LazyPanel, lay_across, lay_down, styled_label, tool_button
from mpsp_gui.palette import style
from mpsp_gui.roster.check import Report
from mpsp_gui.views import table as views
from mpsp_gui.views.changes import change_list
from mpsp_gui.views.options import View
from mpsp_gui.views.personal import personal
from mpsp_gui.views.schedule import by_physician
from mpsp_gui.views.staffing import by_duty, by_room

_WEEKLY = {View.PHYSICIAN: by_physician, View.DUTY: by_duty, View.ROOM: by_room}


class ViewTable(Table):
    """One of the tables that paper and workbooks show too."""

    title = "Published view"
    editable = False

    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self._lines: Sequence[views.Line] = ()
        self._columns: Sequence[Column] = ()
        self._least = 0

    def show(self, view: views.Table) -> None:
        self._lines = (*view.lines, *view.footer)
        longest = [
            max((len(line.cells[at].text) for line in self._lines), default=0)
            for at in range(len(view.columns))
        ]
        pairs = list(zip(view.columns, longest, strict=True))
        self._columns = [
            Column(c.group, c.label, min(max(size + 4, 18), 90) if c.prose else 0) for c, size in pairs
        ]
        self._least = min(max((size + 3 for column, size in pairs if not column.prose), default=0), 18)
        self.lines = 2 if any(cell.note for line in self._lines for cell in line.cells) else 1

    def row_count(self) -> int:
        return len(self._lines)

    def row_name(self, row: int) -> str:
        return "" if self._lines[row].continued else self._lines[row].label

    def columns(self) -> Sequence[Column]:
        return self._columns

    def least_letters(self) -> int:
        return max(self._least, 10)

    def text(self, row: int, column: int) -> str:
        return self._lines[row].cells[column].text

    def look(self, row: int, column: int) -> Look:
        entry = self._lines[row].cells[column]
        return Look(
            entry.text,
            entry.look,
            style(entry.look).mark if entry.look and entry.text else "",
            entry.note,
            left=self._columns[column].width > 0,
            pinned="pinned" in entry.flags,
            changed="changed" in entry.flags,
            broken="broken" in entry.flags,
        )

    def describe(self, row: int, column: int) -> str:
        return sentences([self.text(row, column), self._lines[row].cells[column].note])


class PublishPage(LazyPanel):
    def __init__(self, context: Context, actions: Mapping[str, QAction]) -> None:
        super().__init__(context.document)
        self._document = context.document
        self._table = ViewTable(context.document.report)
        self.grid = EditableGrid(context, self._table)
        self.views, self.part = (
            QComboBox(accessibleName="View"),
            QComboBox(accessibleName="Week or physician"),
        )
        self.views.addItems([view.label for view in View])
        self.part.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.part.setMinimumContentsLength(26)
        self._parts: list[str] = []
        self.notes = QPlainTextEdit(readOnly=True, accessibleName="Notes", tabChangesFocus=True)
        self.notes.setObjectName("below")
        self.empty = styled_label("", "quiet")
        self.empty.setContentsMargins(12, 12, 12, 12)
        bar = QFrame(objectName="banner")
        buttons = [
            tool_button(actions[key]) for key in ("copy_changes", "print", "pdf", "excel", "calendars")
        ]
        self._copy: QWidget = buttons[0]
        lay_across(bar, self.views, self.part, STRETCH, *buttons, margin=5)
        layout = lay_down(self, bar, self.empty, self.grid, self.notes)
        layout.setStretch(2, 3)
        layout.setStretch(3, 1)
        self.views.currentIndexChanged.connect(self.refresh)
        self.part.currentIndexChanged.connect(self.refresh)

    @property
    def view(self) -> View:
        return list(View)[self.views.currentIndex()]

    def show_view(self, view: View) -> None:
        self.views.setCurrentIndex(list(View).index(view))

    def refresh(self) -> None:
        report = self._document.report
        self._offer_parts()
        part = max(0, self.part.currentIndex())
        if self.view in _WEEKLY:
            table = _WEEKLY[self.view](report, range(part, part + 1))
        elif self.view is View.PERSONAL and report.physicians:
            table = personal(report, part)
        else:
            table = change_list(report)
        self._table.show(table)
        self.grid.show_report(report)
        self.notes.setPlainText("\n\n".join("\n".join([n.heading, *n.lines]).strip() for n in table.notes))
        self.notes.setVisible(bool(table.notes))
        self._copy.setVisible(self.view is View.CHANGES)
        self.empty.setText("There is no schedule yet. Press Solve (F5) first.")
        self.empty.setVisible(not report.roster.has_schedule)

    def _offer_parts(self) -> None:
        roster, parts = self._document.roster, []
        if self.view is View.PERSONAL:
            parts = [physician.name for physician in roster.physicians]
        elif self.view in _WEEKLY:
            parts = [roster.timetable.period_label(week) for week in roster.timetable.weeks]
        if parts != self._parts:
            self._parts = parts
            with QSignalBlocker(self.part):
                self.part.clear()
                self.part.addItems(parts)
        self.part.setVisible(len(parts) > 1 or self.view is View.PERSONAL)
