"""Beside the master schedule: the selected cell, what is wrong, and each physician's share."""

from itertools import islice

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QListWidgetItem, QWidget

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.grids.duty_tables import MasterTable, has_schedule
from mpsp_gui.editor.grids.editable import EditableGrid
from mpsp_gui.editor.grids.number_tables import FairnessTable
from mpsp_gui.editor.prompts import plain_label
from mpsp_gui.editor.studies.advice import AdvicePanel
from mpsp_gui.editor.widgets import LazyPanel, flat_tabs, lay_down, scrolling, styled_label, wrapping_list
from mpsp_gui.palette import style
from mpsp_gui.roster.words import counted
from mpsp_gui.rules.describe import shortfall_text, unscheduled_text

_MOST_LISTED = 100
_TARGET = Qt.ItemDataRole.UserRole


class SidePanel(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._document = context.document
        self.selected, self.problems = SelectedPanel(context), ProblemsPanel(context)
        self.fairness = FairnessPanel(context)
        self.tabs = flat_tabs("side", "Side panel")
        self.tabs.addTab(self.selected, "Selected")
        self.tabs.addTab(self.problems, "Problems")
        self.tabs.addTab(self.fairness, "Fairness")
        lay_down(self, self.tabs)
        context.document.changed.connect(self._count_problems)

    def _count_problems(self) -> None:
        report = self._document.report
        count = report.breach_count + len(report.shortfalls) if has_schedule(report) else 0
        if (text := f"Problems ({count:,})" if count else "Problems") != self.tabs.tabText(1):
            self.tabs.setTabText(1, text)


class SelectedPanel(LazyPanel):
    def __init__(self, context: Context) -> None:
        super().__init__(context.document)
        self._context = context
        self.heading, self.facts = styled_label("", "heading"), plain_label()
        self.advice = AdvicePanel(context)
        body = QWidget()
        lay_down(body, self.heading, self.facts, self.advice, margin=8, spacing=6).setStretch(2, 1)
        lay_down(self, scrolling(body))
        context.focus_changed.connect(self.refresh_soon)

    def refresh(self) -> None:
        context, report = self._context, self._context.document.report
        table, timetable = MasterTable(report), report.roster.timetable
        if context.cell:
            heading, facts = table.place_in_words(*context.cell), table.facts(*context.cell)
        elif context.lost:
            index, lost = context.lost
            heading, facts = table.row_name(index), [f"Unscheduled: {unscheduled_text(timetable, lost)}."]
        elif context.cover:
            duty, slot = context.cover
            heading = f"{duty}, {timetable.slot_label(slot)}"
            facts = [
                f"{report.staffed[duty][slot]} on it; at least {report.roster.cover[duty][slot]} wanted."
            ]
        else:
            heading, facts = "Nothing selected", ["Click a duty to see what was wished and where it can go."]
        self.heading.setText(heading)
        self.facts.setText("\n".join(facts))


class ProblemsPanel(LazyPanel):
    def __init__(self, context: Context) -> None:
        super().__init__(context.document)
        self._context = context
        self.note = styled_label("", "quiet")
        self.list = wrapping_list("Broken rules and shortfalls in cover")
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemClicked.connect(self._reveal)
        self.list.itemActivated.connect(self._reveal)
        lay_down(self, self.note, self.list, margin=8, spacing=6)

    def refresh(self) -> None:
        report = self._context.document.report
        self.list.clear()
        if not has_schedule(report):
            self.note.setText("There is no schedule to check yet.")
            return
        for breach in islice(report.iter_breaches(), _MOST_LISTED):
            self._add("broken", breach.message, breach.cells[0])
        for short in report.shortfalls[:_MOST_LISTED]:
            self._add("short", shortfall_text(report.roster.timetable, short), (short.duty, short.slot))
        total, listed = report.breach_count + len(report.shortfalls), self.list.count()
        more = f"The first {listed} of {total:,}. " if total > listed else ""
        self.note.setText(
            f"{more}Click one to go there." if total else "No rule is broken, and cover is met."
        )

    def _add(self, key: str, text: str, target: tuple[int | str, int]) -> None:
        QListWidgetItem(f"{style(key).mark}  {text}", self.list).setData(_TARGET, target)

    def _reveal(self, item: QListWidgetItem) -> None:
        row, slot = item.data(_TARGET)
        if isinstance(row, str):
            self._context.reveal_cover(row, slot)
        else:
            self._context.reveal((row, slot))


class FairnessPanel(LazyPanel):
    def __init__(self, context: Context) -> None:
        super().__init__(context.document)
        self._context = context
        self.note = plain_label()
        self.grid = EditableGrid(context, FairnessTable(context.document.report))
        self.grid.clicked.connect(lambda index: context.reveal((index.row(), (context.cell or (0, 0))[1])))
        lay_down(self, self.note, self.grid, margin=8, spacing=6)

    def refresh(self) -> None:
        report = self._context.document.report
        self.grid.setEnabled(has_schedule(report))
        worst = counted(report.totals.worst_loss, "duty")
        text = f"The worst-off physician has {worst} moved or unscheduled."
        self.note.setText(text if has_schedule(report) else "Until there is a schedule, all are unscheduled.")
