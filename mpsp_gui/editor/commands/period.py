"""The commands about the roster as a whole: its days, shifts, leave, holidays and name."""

from collections.abc import Callable
from dataclasses import replace
from functools import reduce

from mpsp_gui.editor.commands import Handlers
from mpsp_gui.editor.context import Context
from mpsp_gui.editor.dialogs.days import LeaveForm, MoveDayForm
from mpsp_gui.editor.dialogs.form import NameForm
from mpsp_gui.editor.dialogs.period import DaysForm, NewPeriodForm, RepeatForm
from mpsp_gui.editor.dialogs.shifts import ShiftsForm
from mpsp_gui.editor.grids.duty_tables import has_schedule
from mpsp_gui.editor.pages.tabs import Pages
from mpsp_gui.editor.storage.roster_file import RosterFile
from mpsp_gui.roster.edit_period import close_day, set_days
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.words import counted, listed


class PeriodCommands:
    def __init__(self, context: Context, pages: Pages, file: RosterFile, replan: Callable[[], None]) -> None:
        self._context, self._pages, self._file, self._replan = context, pages, file, replan

    def handlers(self) -> Handlers:
        context = self._context
        return {
            "days": self._set_days,
            "shifts": lambda: ShiftsForm(context).run(),
            "repeat": self._repeat,
            "new_period": self._new_period,
            "leave": self._leave,
            "holiday": self._holiday,
            "day_move": self._move_day,
            "day_remove": self._remove_days,
            "title": self._name_department,
        }

    def _set_days(self) -> None:
        document = self._context.document
        before = document.roster
        if not DaysForm(self._context).run():
            return
        added = len(document.roster.timetable.weeks) - len(before.timetable.weeks)
        if added > 0 and any(any(physician.ideal) for physician in before.physicians):
            text = f"Added {counted(added, 'week')}, with no wishes yet."
            self._context.offer(text, "Repeat a pattern…", self._repeat)

    def _repeat(self) -> None:
        RepeatForm(self._context).run()

    def _new_period(self) -> None:
        """It is another roster, so that Save cannot write over the period before."""
        form = NewPeriodForm(self._context)
        if form.run() and form.period and self._file.may_let_go():
            self._file.branch("New period", form.period)
            self._pages.show_page("ideal")
            self._context.say(
                f"Started {form.period.timetable.period_label()}. Adjust the wishes, then solve."
            )

    def _leave(self) -> None:
        cells = self._pages.duty_cells() or [(0, 0)]
        LeaveForm(self._context, cells[0], cells[-1]).run()

    def _selected_days(self) -> list[int]:
        grid, shifts = self._pages.active_grid(), len(self._context.document.roster.timetable.shifts)
        blocks = grid.blocks() if grid and grid.table.by_slot else ()
        days = sorted({slot // shifts for _, slots in blocks for slot in slots})
        if not days:
            self._context.warn("First select a cell of that day, or click its heading.")
        return days

    def _named(self, days: list[int]) -> str:
        timetable = self._context.document.roster.timetable
        return listed(timetable.day_label(timetable.days[day]) for day in days)

    def _holiday(self) -> None:
        if days := self._selected_days():
            self._context.edit("Public holiday", lambda roster: reduce(close_day, days, roster))
            text = f"Closed {self._named(days)}: everyone is off, and no cover is wanted."
            if has_schedule(self._context.document.report):
                self._context.offer(text, "Re-plan with the fewest changes", self._replan)
            else:
                self._context.say(text)

    def _move_day(self) -> None:
        if days := self._selected_days():
            MoveDayForm(self._context, self._context.document.roster.timetable.days[days[0]]).run()

    def _remove_days(self) -> None:
        days = self._selected_days()

        def without(roster: Roster) -> Roster:
            return set_days(roster, {d: d for at, d in enumerate(roster.timetable.days) if at not in days})

        names = self._named(days)
        if days and self._context.edit("Remove day", without):
            self._context.offer_undo(f"Removed {names}.")

    def _name_department(self) -> None:
        def named(roster: Roster, name: str) -> Roster:
            return replace(roster, title=" ".join(name.split()))

        NameForm(self._context, "Department’s name", self._context.document.roster.title, named).run()
