"""The list of public holidays, in this roster and ahead of it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialogButtonBox

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.dialogs.form import DayField, EditForm
from mpsp_gui.editor.text_list import TextList
from mpsp_gui.editor.widgets import button
from mpsp_gui.roster.edit_leave import set_holidays
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.timetable import Day


class HolidaysForm(EditForm):
    def __init__(self, context: Context, day: Day) -> None:
        introduction = "Only rota duties go on. Those after this roster’s end are kept for the next period."
        super().__init__(context, "Public holidays", introduction=introduction)
        self._timetable = context.document.roster.timetable
        self._days = sorted(self._timetable.holidays)
        self._typed = False
        """Whether the field holds a day that was entered and not yet added."""
        self.day, self.list = DayField(self._timetable, day), TextList("Public holidays")
        self.add_button, self.remove = button("&Add", self._add), button("&Remove", self._remove)
        self.add("&Day", self.day, self.add_button)
        self.fields.addRow(self.list)
        self.buttons.addButton(self.remove, QDialogButtonBox.ButtonRole.ResetRole)
        self.day.edited.connect(self._note_typing)
        self._fill(0)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter after a date adds it, ready for the next."""
        if self._typed and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._add()
        else:
            super().keyPressEvent(event)

    def _note_typing(self) -> None:
        self._typed = True

    def _add(self) -> None:
        try:
            day = self.day.day
        except UserError as error:
            self.outcome.setText(str(error))
            return
        self._days, self._typed = sorted({*self._days, day}), False
        self._fill(self._days.index(day))
        self.day.start_typing()

    def _remove(self) -> None:
        del self._days[row := self.list.currentRow()]
        self._fill(min(row, len(self._days) - 1))

    def _fill(self, row: int) -> None:
        self.list.clear()
        for day in self._days:
            year = f" {day.date.year}" if day.date else ""
            outside = " (not in this roster)" * (day not in self._timetable.days)
            self.list.addItem(self._timetable.day_label(day) + year + outside)
        self.list.setCurrentRow(row)
        self.remove.setEnabled(bool(self._days))
        self.outcome.clear()

    def changed(self, roster: Roster) -> Roster:
        days = {*self._days, self.day.day} if self._typed else set(self._days)
        return set_holidays(set_holidays(roster, self._timetable.holidays - days, closed=False), days)
