"""Beside the master schedule: the selected cell, what is wrong, and each physician's share."""

from itertools import chain, islice

from PySide6.QtWidgets import QWidget

from mpsp_gui.advice.selected import Advice, advise_on_breach, advise_on_cell, advise_on_cover, advise_on_lost
from mpsp_gui.editor.context import Context
from mpsp_gui.editor.grids.duty_tables import MasterTable, has_schedule
from mpsp_gui.editor.grids.editable import EditableGrid
from mpsp_gui.editor.grids.number_tables import FairnessTable
from mpsp_gui.editor.hand_edits import drop_targets
from mpsp_gui.editor.prompts import plain_label
from mpsp_gui.editor.rules.breach_list import BreachList
from mpsp_gui.editor.studies.advice import AdvicePanel, Answer, Question
from mpsp_gui.editor.widgets import LazyPanel, flat_tabs, lay_down, scrolling, styled_label
from mpsp_gui.roster.words import counted
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.describe import unscheduled_text
from mpsp_gui.rules.findings import Toll

_MOST_LISTED = 100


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
        count = _problem_count(report) if has_schedule(report) else 0
        if (text := f"Problems ({count:,})" if count else "Problems") != self.tabs.tabText(1):
            self.tabs.setTabText(1, text)


class SelectedPanel(LazyPanel):
    def __init__(self, context: Context) -> None:
        super().__init__(context.document)
        self._context = context
        self.heading, self.facts = styled_label("", "heading"), plain_label()
        self.advice = AdvicePanel(context, self._question)
        body = QWidget()
        lay_down(body, self.heading, self.facts, self.advice, margin=8, spacing=6).setStretch(2, 1)
        lay_down(self, scrolling(body))
        context.focus_changed.connect(self.refresh_soon)
        context.focus_changed.connect(self.advice.outdate)

    def _question(self) -> Question:
        context = self._context
        report, cell, lost, cover = context.document.report, context.cell, context.lost, context.cover

        def answer() -> Answer:
            if cover:
                advice = advise_on_cover(report, *cover)
                return advice, [(move.index, move.slot) for move in advice.moves]
            if lost:
                advice = advise_on_lost(report, *lost)
            else:
                advice = advise_on_cell(report, cell) if cell else Advice()
            return advice, drop_targets(advice.moves, unscheduled=lost is not None)

        return answer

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
            wanted = report.roster.wanted[duty][slot] if duty in report.roster.cover else 0
            facts = [f"{report.staffed[duty][slot]} on it; {wanted} wanted."]
        else:
            heading, facts = "Nothing selected", ["Click a duty to see what was wished and where it can go."]
        self.heading.setText(heading)
        self.facts.setText("\n".join(facts))


class ProblemsPanel(LazyPanel):
    def __init__(self, context: Context) -> None:
        super().__init__(context.document)
        self._context = context
        self.note = styled_label("", "quiet")
        self.list = BreachList(context, "Broken rules and shortfalls in cover")
        self.list.setMinimumHeight(170)
        self.advice = AdvicePanel(context, self._question)
        self.list.currentRowChanged.connect(self.advice.outdate)
        body = QWidget()
        layout = lay_down(body, self.note, self.list, self.advice, margin=8, spacing=6)
        layout.setStretch(1, 1)
        lay_down(self, scrolling(body))

    def refresh(self) -> None:
        report = self._context.document.report
        if not has_schedule(report):
            self.list.show_breaches([])
            self.note.setText("There is no schedule to check yet.")
            return
        found = [list(islice(report.iter_breaches((toll,)), _MOST_LISTED)) for toll in Toll]
        self.list.show_breaches(chain.from_iterable(found))
        if _problem_count(report):
            more = f"At most {_MOST_LISTED} of each kind are listed. " * (_MOST_LISTED in map(len, found))
            self.note.setText(f"{more}Click one to go there, and to see what would help.")
        else:
            wishes = " Only these wishes are not granted." * bool(self.list.count())
            self.note.setText(
                f"No {'must or should' if wishes else 'rule'} is broken, and cover is met.{wishes}"
            )

    def _question(self) -> Question | None:
        if not 0 <= (row := self.list.currentRow()) < len(self.list.breaches):
            return None
        report, breach = self._context.document.report, self.list.breaches[row]
        return lambda: (advise_on_breach(report, breach), list(breach.cells))


def _problem_count(report: Report) -> int:
    """Broken musts and shoulds, and shortfalls. A wish that is not granted is no problem."""
    rules, counts = report.rulebook.rules, report.breaches_by_rule
    unmet = (n for at, n in counts.items() if at >= 0 and rules[at].toll in (Toll.UNCOVERED, Toll.SHOULD))
    return report.breach_count + len(report.shortfalls) + sum(unmet)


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
