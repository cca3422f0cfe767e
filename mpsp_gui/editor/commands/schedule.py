"""The commands of the Solve menu, and the offer to re-plan when the inputs outgrow the schedule."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject

from mpsp_gui.editor.commands import Handlers
from mpsp_gui.editor.commands.solving import Solving
from mpsp_gui.editor.context import Context
from mpsp_gui.editor.grids.duty_tables import has_schedule
from mpsp_gui.editor.hand_edits import clear_schedule, schedule_as_wished
from mpsp_gui.editor.pages.tabs import Pages
from mpsp_gui.roster.edit_cells import forget_changes
from mpsp_gui.roster.words import counted


class ScheduleCommands(QObject):
    def __init__(self, context: Context, pages: Pages, solving: Solving) -> None:
        super().__init__(context)
        self._context, self._pages, self._solving = context, pages, solving
        self._report = context.document.report
        context.document.changed.connect(self._offer_replan)

    def handlers(self) -> Handlers:
        edit = self._context.edit
        return {
            "solve": self._solve,
            "replan": partial(self._solve, keep=True),
            "stop": self._context.background.stop,
            "fair": partial(edit, "Fair shares", lambda roster: replace(roster, fair=not roster.fair)),
            "compare": self._compare,
            "forget_changes": partial(edit, "Stop highlighting", forget_changes),
            "as_wished": partial(edit, "Fill in as wished", schedule_as_wished),
            "clear_schedule": partial(edit, "Clear the schedule", clear_schedule),
        }

    def _solve(self, keep: bool = False) -> None:
        if self._solving.solve(keep) and not self._pages.publish.isVisible():
            self._pages.show_page("master")

    def _compare(self) -> None:
        from mpsp_gui.editor.planning.compare import show_comparison

        show_comparison(self._context)

    def _offer_replan(self) -> None:
        """Not after a hand edit of the schedule, which a re-plan would only take back."""
        before, now = self._report, self._context.document.report
        self._report = now
        if now.breach_count <= before.breach_count or not has_schedule(now):
            return
        old, new = before.roster, now.roster
        if now.changed_rows is None:
            untouched = old.schedule == new.schedule
        else:
            untouched = all(
                old.physicians[r].schedule == new.physicians[r].schedule for r in now.changed_rows
            )
        if untouched:
            text = f"The schedule now has {counted(now.breach_count, 'broken rule')}."
            self._context.offer(text, "Re-plan with the fewest changes", partial(self._solve, keep=True))
