"""The forms about particular days: leave, and moving a day."""

from PySide6.QtWidgets import QDialogButtonBox

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.dialogs.form import DayField, EditForm
from mpsp_gui.editor.prompts import menu_text
from mpsp_gui.editor.widgets import button, check_box, name_list
from mpsp_gui.roster.edit_cells import mark_off
from mpsp_gui.roster.edit_period import leave_cells, set_days
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Cell, Roster
from mpsp_gui.roster.timetable import Day
from mpsp_gui.roster.words import counted


class LeaveForm(EditForm):
    def __init__(self, context: Context, first: Cell, last: Cell) -> None:
        super().__init__(context, "Enter leave", "Grant leave")
        roster = context.document.roster
        timetable = roster.timetable
        self.physician = name_list("Physician")
        self.physician.addItems([physician.name for physician in roster.physicians])
        self.physician.setCurrentIndex(first[0])
        self.first = DayField(timetable, timetable.day_of(first[1]))
        self.last = DayField(timetable, timetable.day_of(max(first[1], last[1])))
        self.shifts = [check_box(menu_text(shift.name)) for shift in timetable.shifts]
        self.add("&Physician", self.physician)
        self.add("&First day", self.first)
        self.add("&Last day", self.last)
        self.add("Shifts", *self.shifts)
        if roster.has_schedule:
            cost = button("See the &cost first…", self._weigh)
            self.buttons.addButton(cost, QDialogButtonBox.ButtonRole.ResetRole)
        self.last.stay_after(self.first)
        boxes = (box.toggled for box in self.shifts)
        for edited in (self.physician.currentIndexChanged, self.first.edited, self.last.edited, *boxes):
            edited.connect(self.show_preview)
        self.show_preview()

    def _cells(self) -> list[Cell]:
        shifts = [number for number, box in enumerate(self.shifts) if box.isChecked()]
        if not shifts:
            raise UserError("Tick at least one shift.")
        roster = self.context.document.roster
        return leave_cells(roster, self.physician.currentIndex(), self.first.day, self.last.day, shifts)

    def preview(self) -> str:
        cells, physicians = self._cells(), self.context.document.roster.physicians
        duties = sum(physicians[index].schedule[slot] is not None for index, slot in cells)
        return f"{counted(len(cells), 'shift')} off, with {counted(duties, 'duty')} scheduled in that time."

    def changed(self, roster: Roster) -> Roster:
        return mark_off(roster, self._cells())

    def _weigh(self) -> None:
        from mpsp_gui.editor.studies.leave_cost import show_leave_cost

        try:
            cells = self._cells()
        except UserError:
            return  # The form already says what is wrong.
        if show_leave_cost(self.context, cells):
            self.reject()


class MoveDayForm(EditForm):
    def __init__(self, context: Context, day: Day) -> None:
        timetable = context.document.roster.timetable
        introduction = f"Everything entered for {timetable.day_label(day)} goes with it."
        super().__init__(context, "Move a day", "Move", introduction)
        self._day = day
        self.to = DayField(timetable, day)
        self.to.edited.connect(self.show_preview)
        self.add("&To", self.to)

    def preview(self) -> str:
        taken = self.to.day != self._day and self.to.day in self.context.document.roster.timetable.days
        return "The two days change places." if taken else ""

    def changed(self, roster: Roster) -> Roster:
        exchange = {self._day: self.to.day, self.to.day: self._day}
        return set_days(roster, {exchange.get(day, day): day for day in roster.timetable.days})
