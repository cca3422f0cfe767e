"""What follows an import: taking over the sheet's rules, and handing its workbook back filled in."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices

from mpsp_gui.editor.commands import Handlers
from mpsp_gui.editor.context import Context
from mpsp_gui.editor.prompts import show_problems, wait_for
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.words import counted
from mpsp_gui.views.cells import unfinished

if TYPE_CHECKING:
    from mpsp_gui.importer.habits import Habit


class ImportCommands:
    def __init__(self, context: Context) -> None:
        self._context = context

    def handlers(self) -> Handlers:
        return {"habits": self._offer_habits, "fill_in": self._fill_in}

    def announce(self, news: str) -> None:
        """Say what an import brought, and offer the rules that it keeps to."""
        if count := len(self._habits()):
            news = f"{news} It keeps to {counted(count, 'rule')} that a solve could keep to as well."
            self._context.offer(news, "Choose rules…", self._offer_habits)
        else:
            self._context.say(news)

    def _habits(self) -> "list[Habit]":
        from mpsp_gui.importer.habits import habits

        return wait_for(
            self._context.window, "Looking for rules…", partial(habits, self._context.document.roster)
        )

    def _offer_habits(self) -> None:
        from mpsp_gui.editor.importing.habits_form import HabitsForm

        if not (found := self._habits()):
            self._context.say("This roster shows no further rule. A month shows more than a week does.")
            return
        form = HabitsForm(self._context, found)
        if form.run():
            self._context.offer_undo(f"Added {counted(len(form.ticked), 'rule')}.")

    def _fill_in(self) -> None:
        files = self._context.files
        if theirs := files.open_path("Choose the workbook to fill in", {"Excel workbooks": ".xlsx .xlsm"}):
            files.protected.add(theirs)
            ending = ".xlsm" if theirs.suffix.lower() == ".xlsm" else ".xlsx"
            if out := files.save_path(
                "Save the copy as", f"{theirs.stem} filled in", {"Excel workbook": ending}
            ):
                self._write_copy(theirs, out)

    def _write_copy(self, theirs: Path, out: Path) -> None:
        from mpsp_gui.filling.fill import fill_in

        context, report = self._context, self._context.document.report
        try:
            filled = wait_for(
                context.window, f"Filling in {theirs.name}…", lambda: fill_in(report.roster, theirs, out)
            )
        except UserError as error:
            show_problems(context.window, f"“{out.name}” was not written.", error.problems)
            return
        if filled.left_out:
            show_problems(
                context.window, f"“{out.name}” was written, but check these points.", filled.left_out
            )
        text = " ".join([f"Saved {out}. {filled.summary}", *unfinished(report)])
        context.offer(text, "Open it", lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(out)))
