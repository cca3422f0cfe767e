"""The forms that set a roster's days: its dates, the next period, and a repeating pattern."""

from PySide6.QtWidgets import QComboBox, QSpinBox

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.dialogs.form import EditForm, coming_monday, date_field, day_in, monday_after
from mpsp_gui.editor.widgets import check_box
from mpsp_gui.files.limits import MOST_WEEKS
from mpsp_gui.roster.edit_period import new_period, period_days, repeat_pattern, set_days
from mpsp_gui.roster.model import OFF, Roster
from mpsp_gui.roster.timetable import WEEKDAYS, Day, Timetable
from mpsp_gui.roster.words import counted, listed


def _weeks_spanned(timetable: Timetable) -> int:
    return timetable.days[-1].week - timetable.days[0].week + 1


def _pattern_field(longest: int) -> QComboBox:
    field = QComboBox()
    for weeks in sorted({weeks for weeks in (1, 2, 3, 4, longest) if weeks <= max(longest, 1)}):
        field.addItem("The first week" if weeks == 1 else f"The first {weeks} weeks", weeks)
    return field


def _away_in_pattern(roster: Roster, weeks: int) -> str:
    """Who has time off in the first weeks. Only the user can tell leave from a regular day off."""
    timetable = roster.timetable
    days = sum(day.week < timetable.days[0].week + weeks for day in timetable.days)
    slots = days * len(timetable.shifts)
    away = [physician.name for physician in roster.physicians if OFF in physician.ideal[:slots]]
    return "everyone" if len(away) == len(roster.physicians) > 1 else listed(away, 3)


class _PeriodForm(EditForm):
    """Asks for a first day, a number of weeks, and the weekdays."""

    def add_period(self, start: Day | None, dated: bool) -> None:
        timetable = self.context.document.roster.timetable
        self.dated = check_box("Use real &dates", dated)
        self.start = date_field(start or coming_monday())
        self.start.setEnabled(dated)
        self.weeks = QSpinBox(minimum=1, maximum=MOST_WEEKS, value=_weeks_spanned(timetable))
        in_use = {day.weekday for day in timetable.days}
        self.weekdays = [check_box(name, number in in_use) for number, name in enumerate(WEEKDAYS)]
        self.fields.addRow("", self.dated)
        self.add("&First day", self.start)
        self.add("&Weeks", self.weeks)
        self.add("Days", *self.weekdays)
        self.dated.toggled.connect(self.start.setEnabled)
        boxes = (box.toggled for box in (self.dated, *self.weekdays))
        for edited in (self.start.edited, self.weeks.valueChanged, *boxes):
            edited.connect(self.show_preview)

    def days(self) -> tuple[Day, ...]:
        start = day_in(self.start).date if self.dated.isChecked() else None
        return period_days(
            start, self.weeks.value(), [n for n, box in enumerate(self.weekdays) if box.isChecked()]
        )

    def preview(self) -> str:
        return f"{Timetable(self.days()).period_label()}: {counted(len(self.days()), 'day')}."


class DaysForm(_PeriodForm):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "Days and dates")
        self._old = context.document.roster.timetable
        self.add_period(self._old.days[0] if self._old.dated else None, self._old.dated)
        self.carry = check_box("&Move all entries along to the new first week")
        self.carry.toggled.connect(self.show_preview)
        self.fields.addRow("", self.carry)
        self.fields.setRowVisible(self.carry, self._old.dated)
        self.show_preview()

    def _sources(self) -> dict[Day, Day | None]:
        days, old = self.days(), set(self._old.days)
        stay = self._old.dated and self.dated.isChecked() and not self.carry.isChecked()
        offset = 0 if stay or not days else 7 * (self._old.days[0].week - days[0].week)
        return {day: was if (was := Day(day.ordinal + offset)) in old else None for day in days}

    def preview(self) -> str:
        dropped = len(set(self._old.days) - set(self._sources().values()))
        warning = f" This takes out {counted(dropped, 'day')}, entries and all." if dropped else ""
        return super().preview() + warning

    def changed(self, roster: Roster) -> Roster:
        return set_days(roster, self._sources())


class NewPeriodForm(_PeriodForm):
    def __init__(self, context: Context) -> None:
        introduction = (
            "Starts a new roster from this one’s physicians, duties, wishes, capacity and cover. "
            "The schedule and the pins start empty."
        )
        super().__init__(context, "New period", "Start", introduction)
        self.period: Roster | None = None
        timetable = context.document.roster.timetable
        self.add_period(monday_after(timetable.days[-1]) if timetable.dated else None, dated=True)
        self.pattern = _pattern_field(_weeks_spanned(timetable))
        self.pattern.setCurrentIndex(self.pattern.count() - 1)
        self.keep_off = check_box("Repeat the time &off too (untick if it was leave)")
        self.add("&Repeat", self.pattern)
        self.fields.addRow("", self.keep_off)
        self.keep_off.toggled.connect(self.show_preview)
        self.pattern.currentIndexChanged.connect(self.show_preview)
        self.show_preview()

    def preview(self) -> str:
        away = _away_in_pattern(self.context.document.roster, self.pattern.currentData())
        fate = "Time off is repeated" if self.keep_off.isChecked() else "Time off leaves empty shifts"
        return super().preview() + (f" {fate} for {away}." if away else "")

    def changed(self, roster: Roster) -> Roster:
        return new_period(roster, self.days(), self.pattern.currentData(), self.keep_off.isChecked())

    def take(self, roster: Roster) -> None:
        self.period = roster


class RepeatForm(EditForm):
    def __init__(self, context: Context) -> None:
        introduction = "Copies wishes, capacity and cover over all the later weeks. Their time off stays."
        super().__init__(context, "Repeat a pattern", "Repeat", introduction)
        self.pattern = _pattern_field(min(4, _weeks_spanned(context.document.roster.timetable) - 1))
        self.add("&Pattern", self.pattern)
        self.pattern.currentIndexChanged.connect(self.show_preview)
        self.show_preview()

    def preview(self) -> str:
        away = _away_in_pattern(self.context.document.roster, self.pattern.currentData())
        return away and f"The pattern has time off for {away}, which is copied too."

    def changed(self, roster: Roster) -> Roster:
        return repeat_pattern(roster, self.pattern.currentData())
