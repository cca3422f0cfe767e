"""The form for the hours of a duty or a weekday that differ from the shift's own."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QComboBox, QWidget

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.dialogs.form import EditForm
from mpsp_gui.editor.dialogs.shifts import remove_button, time_fields, time_in
from mpsp_gui.editor.widgets import STRETCH, button, lay_across, lay_down, named, scrolling
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Hours, Roster
from mpsp_gui.roster.timetable import WEEKDAYS


def _choice(noun: str, choices: Iterable[tuple[str, object]], chosen: object) -> QComboBox:
    field = named(QComboBox(), noun.capitalize())
    for label, value in ((f"Any {noun}", None), *choices):
        field.addItem(label, value)
    field.setCurrentIndex(0 if chosen is None else field.findData(chosen))
    return field


class _HoursRow(QWidget):
    def __init__(self, roster: Roster, hours: Hours | None) -> None:
        super().__init__()
        days = ((name, weekday) for weekday, name in enumerate(WEEKDAYS))
        shifts = ((shift.name, shift.name) for shift in roster.timetable.shifts)
        self.duty = _choice("duty", ((code, code) for code in roster.duty), hours and hours.duty)
        self.weekday = _choice("day", days, hours and hours.weekday)
        self.shift = _choice("shift", shifts, hours and hours.shift)
        self.start, self.end = time_fields(hours.start, hours.end) if hours else time_fields(None, None)
        self.remove = remove_button("Remove these hours")
        lay_across(self, self.duty, self.weekday, self.shift, self.start, self.end, self.remove).setStretch(
            0, 1
        )

    def hours(self) -> Hours | None:
        """None for a row that was left as it came."""
        start, end = time_in(self.start), time_in(self.end)
        shift, duty, weekday = (field.currentData() for field in (self.shift, self.duty, self.weekday))
        if (start, end, shift, duty, weekday) == (None,) * 5:
            return None
        if start is None or end is None:
            raise UserError("Give each line a start and an end, or remove it.")
        if duty is None and weekday is None:
            raise UserError(
                "Choose a duty or a day for each line. A shift’s own times are under Shifts and times."
            )
        return Hours(start, end, shift, duty, weekday)


class HoursForm(EditForm):
    def __init__(self, context: Context) -> None:
        introduction = (
            "Where a duty or a weekday keeps other hours than its shift, such as a shorter Friday. "
            "A line for a day alone gives the start and end of that working day. "
            "Calendars and the tally of hours use them."
        )
        super().__init__(context, "Hours of a duty or a day", introduction=introduction)
        self.rows: list[_HoursRow] = []
        holder = QWidget()
        self._list = lay_down(holder, STRETCH, spacing=6)
        area, metrics = scrolling(holder), self.fontMetrics()
        area.setMinimumSize(80 * metrics.horizontalAdvance("n"), 11 * metrics.height())
        self.more = button("&Add a line", lambda: self._add(None))
        self.fields.addRow(area)
        self.fields.addRow(self.more, QWidget())
        for hours in context.document.roster.hours or (None,):
            self._add(hours)

    def _add(self, hours: Hours | None) -> None:
        row = _HoursRow(self.context.document.roster, hours)
        row.remove.clicked.connect(partial(self._remove, row))
        self._list.insertWidget(len(self.rows), row)
        self.rows.append(row)
        row.duty.setFocus()

    def _remove(self, row: _HoursRow) -> None:
        self.rows.remove(row)
        self._list.removeWidget(row)
        row.hide()

    def changed(self, roster: Roster) -> Roster:
        lines = tuple(filter(None, (row.hours() for row in self.rows)))
        if len({(each.shift, each.duty, each.weekday) for each in lines}) < len(lines):
            raise UserError("Two lines are for the same duty, day and shift. Remove one.")
        return replace(roster, hours=lines)
