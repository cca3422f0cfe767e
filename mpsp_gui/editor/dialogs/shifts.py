"""The form for a day's shifts: their names, order and times, and the time zone of calendars."""

import datetime as dt
import re
import zoneinfo
from dataclasses import replace
from functools import partial
from itertools import pairwise

from PySide6.QtWidgets import QComboBox, QLineEdit, QToolButton, QWidget

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.dialogs.form import EditForm
from mpsp_gui.editor.theme import icon
from mpsp_gui.editor.widgets import button, lay_across, lay_down, named
from mpsp_gui.roster.edit_period import set_shifts
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.timetable import Shift

_MOST_SHIFTS = 4
_TIME = re.compile(r"([01]?\d|2[0-3])(?:[:.h]?([0-5]\d))?")


def _time_in(field: QLineEdit) -> dt.time | None:
    text = field.text().strip().replace("24:00", "0:00")
    if not text:
        return None
    if not (match := _TIME.fullmatch(text)):
        raise UserError(f"“{text}” is not a time. Write it as 08:30 or 17:00.")
    return dt.time(int(match[1]), int(match[2] or 0))


class _ShiftRow(QWidget):
    def __init__(self, shift: Shift, was: int | None) -> None:
        super().__init__()
        self.was = was
        self.name = named(QLineEdit(shift.name, placeholderText="Name"), "Shift name")
        self.start, self.end = (
            named(QLineEdit("" if time is None else f"{time:%H:%M}", placeholderText=word), word)
            for word, time in (("Starts", shift.start), ("Ends", shift.end))
        )
        self.earlier = named(QToolButton(), "Move shift earlier", "Earlier")
        self.earlier.setIcon(icon("up"))
        self.remove = named(QToolButton(), "Remove shift", "Remove")
        self.remove.setIcon(icon("remove"))
        lay_across(self, self.name, self.start, self.end, self.earlier, self.remove).setStretch(0, 1)
        for field in (self.start, self.end):
            field.setMaximumWidth(10 * self.fontMetrics().horizontalAdvance("n"))

    def shift(self) -> Shift:
        shift = Shift(" ".join(self.name.text().split()), _time_in(self.start), _time_in(self.end))
        if (shift.start is None) != (shift.end is None):
            raise UserError(f"Give {shift.name} both a start and an end, or neither.")
        return shift


class ShiftsForm(EditForm):
    def __init__(self, context: Context) -> None:
        introduction = (
            "Times are optional, and go into calendar files. A removed shift takes its entries with it."
        )
        super().__init__(context, "Shifts and times", introduction=introduction)
        roster = context.document.roster
        self.rows: list[_ShiftRow] = []
        holder = QWidget()
        self._list = lay_down(holder, spacing=6)
        self.more = button("&Add a shift", lambda: self._add(Shift(""), None))
        self.zone = QComboBox()
        self.zone.addItem("This computer’s", "")
        for name in sorted((zoneinfo.available_timezones() | {roster.time_zone}) - {"", "localtime"}):
            self.zone.addItem(name, name)
        self.zone.setCurrentIndex(self.zone.findData(roster.time_zone))
        self.fields.addRow(holder)
        self.fields.addRow(self.more, QWidget())
        self.add("Time &zone", self.zone)
        for was, shift in enumerate(roster.timetable.shifts):
            self._add(shift, was)
        self.rows[0].name.setFocus()

    def _add(self, shift: Shift, was: int | None) -> None:
        row = _ShiftRow(shift, was)
        row.earlier.clicked.connect(partial(self._move_up, row))
        row.remove.clicked.connect(partial(self._remove, row))
        self.rows.append(row)
        self._arrange()
        row.name.setFocus()

    def _move_up(self, row: _ShiftRow) -> None:
        at = self.rows.index(row)
        self.rows.insert(at - 1, self.rows.pop(at))
        self._arrange()

    def _remove(self, row: _ShiftRow) -> None:
        self.rows.remove(row)
        row.hide()
        self._arrange()

    def _arrange(self) -> None:
        chain: list[QWidget] = []
        for at, row in enumerate(self.rows):
            self._list.removeWidget(row)
            self._list.insertWidget(at, row)
            row.show()
            row.earlier.setEnabled(at > 0)
            row.remove.setEnabled(len(self.rows) > 1)
            chain += [row.name, row.start, row.end, row.earlier, row.remove]
        for first, second in pairwise([*chain, self.more, self.zone]):
            self.setTabOrder(first, second)
        self.more.setEnabled(len(self.rows) < _MOST_SHIFTS)
        self.adjustSize()

    def changed(self, roster: Roster) -> Roster:
        roster = set_shifts(roster, [(row.shift(), row.was) for row in self.rows])
        return replace(roster, time_zone=self.zone.currentData())
