"""The schedule as it goes out: by physician, by duty or room, a physician's own page, and the changes."""

import html
from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QFrame, QTextBrowser

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.grids.duty_tables import has_schedule
from mpsp_gui.editor.grids.editable import EditableGrid
from mpsp_gui.editor.grids.table import Column, Look, Table, sentences
from mpsp_gui.editor.pages.weeks import WeekChooser
from mpsp_gui.editor.widgets import (
    LazyPanel,
    lay_across,
    lay_down,
    name_list,
    named,
    styled,
    styled_label,
    tool_button,
)
from mpsp_gui.palette import style
from mpsp_gui.roster.words import counted
from mpsp_gui.rules.check import Report
from mpsp_gui.views import table as views
from mpsp_gui.views.catalogue import GRID_VIEWS, tables
from mpsp_gui.views.changes import change_list
from mpsp_gui.views.options import PageOptions, View


class ViewTable(Table):
    """One of the tables that paper and workbooks show too."""

    title = "Published view"
    when_empty = "Nothing to show in this view yet."
    editable = False

    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self._lines: Sequence[views.Line] = ()
        self._columns: Sequence[Column] = ()
        self._least, self._grouped = 0, False

    def show(self, view: views.Table) -> None:
        self._lines = (*view.lines, *view.footer)
        self._grouped = any(line.continued for line in self._lines)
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

    def starts_group(self, row: int) -> bool:
        return self._grouped and row > 0 and not self._lines[row].continued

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
    def __init__(self, context: Context, actions: Mapping[str, QAction], weeks: WeekChooser) -> None:
        super().__init__(context.document)
        self._document, self._weeks = context.document, weeks
        self._table = ViewTable(context.document.report)
        self.grid = EditableGrid(context, self._table)
        self.views = named(QComboBox(), "View")
        self.views.addItems([view.label for view in View])
        self.who = name_list("Physician")
        self._names: list[str] = []
        self.summary = styled_label("", "quiet")
        self.notes = styled(named(QTextBrowser(), "Notes"), "below")
        self.notes.setTabChangesFocus(True)
        self.notes.document().setDocumentMargin(8)
        bar = styled(QFrame(), "banner")
        buttons = [tool_button(actions[key]) for key in ("copy_changes", "pdf", "calendars")]
        self._copy = buttons[0]
        lay_across(bar, self.views, self.who, self.summary, *buttons, margin=5).setStretch(2, 1)
        layout = lay_down(self, bar, self.grid, self.notes)
        layout.setStretch(1, 3)
        layout.setStretch(2, 1)
        for field in (self.views, self.who):
            field.currentIndexChanged.connect(self.refresh)
        weeks.currentIndexChanged.connect(self.refresh_soon)

    @property
    def view(self) -> View:
        return list(View)[self.views.currentIndex()]

    def show_view(self, view: View) -> None:
        self.views.setCurrentIndex(list(View).index(view))

    def refresh(self) -> None:
        report = self._document.report
        self._offer_names()
        if self.view in GRID_VIEWS:
            week = max(0, self._weeks.currentIndex())
            table = GRID_VIEWS[self.view](report, range(week, week + 1))
        else:
            chosen = (self.who.currentIndex(),) if self.who.isVisibleTo(self) else None
            table = next(tables(report, PageOptions(self.view, physicians=chosen)), change_list(report))
        self._table.show(table)
        self.grid.show_report(report)
        self.summary.setText(" · ".join(filter(None, [table.period, table.summary])))
        self.notes.setHtml("".join(map(_notes_as_html, table.notes)))
        self.notes.setVisible(bool(table.notes))
        self._copy.setVisible(self.view is View.CHANGES)

    def _offer_names(self) -> None:
        names = [physician.name for physician in self._document.roster.physicians]
        if self.view is View.PERSONAL and names != self._names:
            self._names = names
            with QSignalBlocker(self.who):
                self.who.clear()
                self.who.addItems(names)
        self.who.setVisible(self.view is View.PERSONAL and bool(names))


def unfinished(report: Report) -> list[str]:
    """What someone should know before they send this schedule out."""
    if not has_schedule(report):
        return ["There is no schedule yet: Solve makes one."]
    return [f"The schedule has {counted(report.breach_count, 'broken rule')}."] if report.breach_count else []


def _notes_as_html(notes: views.Notes) -> str:
    return f"<p><b>{html.escape(notes.heading)}</b><br>{'<br>'.join(map(html.escape, notes.lines))}</p>"
