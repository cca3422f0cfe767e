"""The form for the next period."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QSpinBox

from mpsp_gui.daily.following_days import Span, following, months_from, weeks_from, whole_months
from mpsp_gui.daily.next_period import NextPeriod, next_period
from mpsp_gui.daily.pattern import Pattern
from mpsp_gui.editor.context import Context
from mpsp_gui.editor.dialogs.date_field import DateField
from mpsp_gui.editor.dialogs.form import EditForm, coming_monday
from mpsp_gui.editor.widgets import named, styled_label
from mpsp_gui.files.limits import MOST_WEEKS
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.timetable import Day
from mpsp_gui.roster.words import counted
from mpsp_gui.rules.check import Report

_WEEKS, _MONTHS, _DAYS = "weeks", "calendar months", "days"


class NextPeriodForm(EditForm):
    def __init__(self, context: Context) -> None:
        introduction = (
            "Starts a new roster with this one’s physicians, rules and pattern of wishes, capacity and "
            "cover. This period’s leave, holidays, closures and pins stay behind."
        )
        super().__init__(context, "Next period", "Start", introduction)
        self.setMinimumWidth(80 * self.fontMetrics().horizontalAdvance("n"))
        self.period: Roster | None = None
        roster = context.document.roster
        timetable, span = roster.timetable, following(roster)
        monday = coming_monday().ordinal
        self.first = DateField(span.first if timetable.dated else Day(monday + span.first.weekday))
        self.length, self.unit = QSpinBox(minimum=1, maximum=7 * MOST_WEEKS), named(QComboBox(), "Counted in")
        self.length.setAccessibleName("Length")
        self.unit.addItems([_WEEKS, _MONTHS, _DAYS])
        days = span.last.ordinal - span.first.ordinal + 1
        weeks = -(-days // 7)
        if span.months:
            length, unit = whole_months(timetable), _MONTHS
        else:
            same = weeks_from(span.first, weeks).days(timetable) == span.days(timetable)
            length, unit = (weeks, _WEEKS) if same else (days, _DAYS)
        self.length.setValue(length)
        self.unit.setCurrentText(unit)
        self.pattern = QComboBox()
        shown = Pattern(roster, None)
        self.pattern.addItem(f"{_every(shown.weeks)}, as this roster shows", None)
        for turn in range(1, max(len(timetable.weeks), roster.pattern_weeks or 0) + 1):
            self.pattern.addItem(_every(turn), turn)
        if shorter := shown.likelier_weeks():
            self.pattern.setItemText(shorter, f"{_every(shorter)}, leaving out one-off wishes and OFF")
        self.pattern.setCurrentIndex(roster.pattern_weeks or shorter or 0)
        self.notes = styled_label("", "quiet")
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.add("&First day", self.first)
        self.add("&Length", self.length, self.unit)
        self.add("Wishes &repeat", self.pattern)
        self.fields.addRow(self.notes)
        choices = (self.unit.currentIndexChanged, self.pattern.currentIndexChanged)
        for edited in (self.first.edited, self.length.valueChanged, *choices):
            edited.connect(self.show_preview)
        self.show_preview()

    def _span(self) -> Span:
        first, length, unit = self.first.day, self.length.value(), self.unit.currentText()
        if unit == _DAYS:
            span = Span(first, Day(first.ordinal + length - 1))
        else:
            span = (weeks_from if unit == _WEEKS else months_from)(first, length)
        if span.last.ordinal - first.ordinal >= 7 * (MOST_WEEKS - 1):
            raise UserError(f"A roster must be shorter than {MOST_WEEKS} weeks.")
        return span

    def _made(self) -> NextPeriod:
        report = self.context.document.report
        roster = replace(report.roster, pattern_weeks=self.pattern.currentData())
        return next_period(Report(roster, report), self._span())

    def preview(self) -> str:
        self.notes.clear()
        made = self._made()
        self.notes.setText("\n".join(made.notes[1:]))
        if self.isVisible():
            self.fit()
        timetable = made.roster.timetable
        return f"{timetable.period_label()}: {counted(len(timetable.days), 'day')}."

    def changed(self, roster: Roster) -> Roster:
        return self._made().roster

    def take(self, roster: Roster) -> None:
        self.period = roster


def _every(weeks: int) -> str:
    return "Every week" if weeks == 1 else f"Every {weeks} weeks"
