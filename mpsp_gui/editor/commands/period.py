"""The commands about the roster as a whole: its days, shifts, leave, holidays and name."""

from dataclasses import replace
from functools import reduce

from mpsp_gui.editor.commands import Handlers
from mpsp_gui.editor.context import Context
from mpsp_gui.editor.dialogs.days import LeaveForm, MoveDayForm
from mpsp_gui.editor.dialogs.form import NameForm
from mpsp_gui.editor.dialogs.period import DaysForm, NewPeriodForm, RepeatForm
from mpsp_gui.editor.dialogs.shifts import ShiftsForm
from mpsp_gui.editor.pages.tabs import Pages
from mpsp_gui.editor.storage.roster_file import RosterFile
from mpsp_gui.roster.edit_period import close_day, set_days
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.words import listed


class PeriodCommands:
    def __init__(self, context: Context, pages: Pages, file: RosterFile) -> None:
        self._context, self._pages, self._file = context, pages, file

    def handlers(self) -> Handlers:
        context = self._context
        return {
            "days": lambda: DaysForm(context).run(),
            "shifts": lambda: ShiftsForm(context).run(),
            "repeat": lambda: RepeatForm(context).run(),
            "new_period": self._new_period,
            "leave": self._leave,
            "holiday": self._holiday,
            "day_move": self._move_day,
            "day_remove": self._remove_days,
            "title": self._name_department,
        }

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
            self._context.say("First select a cell of that day, or click its heading.")
        return days

    def _named(self, days: list[int]) -> str:
        timetable = self._context.document.roster.timetable
        return listed(timetable.day_label(timetable.days[day]) for day in days)

    def _holiday(self) -> None:
        if days := self._selected_days():
            self._context.edit("Public holiday", lambda roster: reduce(close_day, days, roster))
            self._context.say(f"Closed {self._named(days)}: everyone is off, and no cover is wanted.")

    def _move_day(self) -> None:
        if days := self._selected_days():
            MoveDayForm(self._context, self._context.document.roster.timetable.days[days[0]]).run()

    def _remove_days(self) -> None:
        days = self._selected_days()

        def without(roster: Roster) -> Roster:
            return set_days(roster, {d: d for at, d in enumerate(roster.timetable.days) if at not in days})

        names = self._named(days)
        if days and self._context.edit("Remove day", without):
            self._context.offer(f"Removed {names}.", "Undo", self._context.document.undo_stack.undo)

    def _name_department(self) -> None:
        def named(roster: Roster, name: str) -> Roster:
            return replace(roster, title=" ".join(name.split()))

        NameForm(self._context, "Department’s name", self._context.document.roster.title, named).run()
