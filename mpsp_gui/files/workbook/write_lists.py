"""The template's sheets that are lists, but for the rules."""

import datetime as dt
from collections.abc import Sequence

from openpyxl.worksheet.datavalidation import DataValidation

from mpsp_gui.files.workbook import names
from mpsp_gui.files.workbook.choices import Choices
from mpsp_gui.files.workbook.forms import AMOUNT, CODE, DATE, NAME, NUMBER, TEXT, Column, Forms, one_of
from mpsp_gui.files.workbook.headings import HEADINGS
from mpsp_gui.files.workbook.name_lists import joined
from mpsp_gui.files.workbook.read_people import LARGEST_FRACTION
from mpsp_gui.files.workbook.writer import Content
from mpsp_gui.roster.model import Model, Timing
from mpsp_gui.roster.rule import NOTHING
from mpsp_gui.roster.timetable import WEEKDAYS
from mpsp_gui.roster.validate import MOST_TIMES_A_WEEK, MOST_UNITS

YES_OR_NO = Column(CODE, one_of(["yes", "no"]), width=9)
_TIME = Column(CODE, hint="Such as 08:30.", width=9)
_DAY = Column(DATE, width=18)


class Lists:
    def __init__(self, forms: Forms, choices: Choices) -> None:
        self._forms, self._roster, self._choices = forms, forms.roster, choices
        self._physician = Column(NAME, choices.physicians, width=20)
        self._duty, self._shift = Column(CODE, choices.duties), Column(CODE, choices.shifts)

    def _write(
        self,
        name: str,
        columns: Sequence[Column],
        rows: Sequence[Sequence[Content]],
        even_empty: bool = False,
        remark: str = "",
    ) -> None:
        if rows or even_empty:
            self._forms.listing(name, HEADINGS[name], columns, rows, remark)

    def duties(self) -> None:
        timing = (
            "movable: may move within its week. fixed: where it is wished. rota: on-call, staffed by Cover."
        )
        columns = [
            Column(NAME, width=14),
            YES_OR_NO,
            Column(NAME, self._choices.resources, width=20),
            Column(NUMBER, most=MOST_UNITS, width=9),
            Column(width=26),
            Column(CODE, one_of(Timing), hint=timing),
            YES_OR_NO._replace(
                hint="yes: it may also be given to those who have not asked for it.", width=10
            ),
            Column(CODE, hint="Optional, such as #FFD966."),
        ]
        rows = [
            (
                *(duty.code, yes(duty.heavy), duty.resource),
                duty.units if duty.resource or duty.units != 1 else None,
                *(duty.name, duty.timing.value, yes(duty.stand_in), duty.colour),
            )
            for duty in self._roster.duties
        ]
        self._write(names.DUTIES, columns, rows, even_empty=True)

    def physicians(self) -> None:
        people = self._roster.physicians
        columns = [
            self._physician,
            Column(hint="A grade, a team or a skill. Part several with ;", width=30),
            Column(NUMBER, hint="A percentage of full time. Empty means 100."),
        ]
        rows = [(each.name, joined(each.groups), _share(each.share)) for each in people]
        if any(each.groups or each.share != 100 for each in people) or self._forms.to_fill_in:
            self._write(names.PHYSICIANS, columns, rows, even_empty=True)

    def leave(self) -> None:
        day, shifts = self._forms.day, self._shift._replace(several=True, hint="Empty means all day.")
        columns = [self._physician, _DAY, _DAY._replace(hint="The last day away."), shifts, Column(width=16)]
        rows = [
            (each.name, day(leave.first), day(leave.last), joined(leave.shifts), leave.kind)
            for each in self._roster.physicians
            for leave in each.leave
        ]
        self._write(names.LEAVE, columns, rows, self._forms.to_fill_in)

    def holidays(self) -> None:
        rows = [(self._forms.day(day),) for day in sorted(self._roster.timetable.holidays)]
        self._write(names.HOLIDAYS, [_DAY], rows, self._forms.to_fill_in)

    def workload(self) -> None:
        codes = [*self._roster.duty, *[None] * (6 if self._forms.to_fill_in else 0)]
        stated = [each for each in self._roster.physicians if each.workload]
        rows = [(each.name, *(each.workload.get(code or "") for code in codes)) for each in stated]
        columns = [self._physician, *[Column(NUMBER, most=MOST_TIMES_A_WEEK, width=9)] * len(codes)]
        if rows or self._forms.to_fill_in:
            self._forms.listing(names.WORKLOAD, ["Physician", *codes], columns, rows)

    def notes(self) -> None:
        timetable, rows = self._roster.timetable, []
        for each in self._roster.physicians:
            for slot in sorted({*each.notes, *each.covering}):
                when = self._forms.day(timetable.day_of(slot)), timetable.shift_of(slot).name
                covering = each.covering.get(slot)
                taken_over = (covering.colleague, covering.duty) if covering else (None, None)
                rows.append((each.name, *when, each.notes.get(slot), *taken_over))
        columns = [self._physician, _DAY, self._shift, Column(width=30), self._physician, self._duty]
        self._write(names.CELL_NOTES, columns, rows)

    def recent_days(self) -> None:
        rows = [
            (each.name, self._forms.day(worked.day), worked.shift, worked.duty)
            for each in self._roster.physicians
            for worked in each.recent
        ]
        remark = "The duties just before this roster, which rules such as rest after a night look back to."
        self._write(names.RECENT, [self._physician, _DAY, self._shift, self._duty], rows, remark=remark)

    def earlier_tallies(self) -> None:
        rows = [(each.name, *tally) for each in self._roster.physicians for tally in each.earlier.items()]
        self._write(names.EARLIER, [self._physician, Column(), Column(AMOUNT)], rows)

    def shifts(self) -> None:
        shifts = self._roster.timetable.shifts
        rows = [(each.name, _time(each.start), _time(each.end), yes(each.on_call)) for each in shifts]
        self._write(names.SHIFTS, [Column(NAME, width=18), _TIME, _TIME, YES_OR_NO], rows)

    def hours(self) -> None:
        rows = [
            (_time(each.start), _time(each.end), each.duty, _weekday(each.weekday), each.shift)
            for each in self._roster.hours
        ]
        columns = [_TIME, _TIME, self._duty, Column(CODE, one_of(WEEKDAYS), several=True), self._shift]
        self._write(names.HOURS, columns, rows, self._forms.to_fill_in)

    def settings(self) -> None:
        roster, timetable = self._roster, self._roster.timetable
        periods = {True: names.MONTHS, False: names.WEEKS, None: ""}
        settings = {
            names.DEPARTMENT: (roster.title, ""),
            names.MODEL: (roster.model.value, one_of(Model)),
            names.FAIRNESS: (yes(roster.fair), YES_OR_NO.choices),
            names.TIME_ZONE: (roster.time_zone, ""),
            names.FORMAT_VERSION: (str(names.VERSION), ""),
            names.WEEK_STARTS: (WEEKDAYS[timetable.week_start], one_of(WEEKDAYS)),
            names.WEEKEND: (joined(WEEKDAYS[day] for day in sorted(timetable.weekend)) or NOTHING, ""),
            names.PATTERN_WEEKS: (str(roster.pattern_weeks or ""), ""),
            names.PERIODS: (periods[roster.by_month], one_of([names.MONTHS, names.WEEKS])),
        }
        if roster.issue_dates:
            settings[names.ISSUED_ON] = joined(map(str, roster.issue_dates)), ""
        rows = [(name, value) for name, (value, _) in settings.items()]
        columns = [Column(NAME, width=18), Column(TEXT, width=40)]
        out = self._forms.listing(names.SETTINGS, HEADINGS[names.SETTINGS], columns, rows)
        for row, (_, choices) in enumerate(settings.values(), 2):
            if choices:
                out.sheet.data_validations.append(DataValidation("list", choices, sqref=f"B{row}"))


def yes(truth: bool) -> str:
    return "yes" if truth else "no"


def _share(share: float) -> float | str:
    """A bare 0.8 would be read as 80%."""
    return f"{share}%" if 0 < share <= LARGEST_FRACTION else share


def _time(time: dt.time | None) -> str | None:
    return None if time is None else time.isoformat("seconds" if time.second else "minutes")


def _weekday(weekday: int | None) -> str | None:
    return None if weekday is None else WEEKDAYS[weekday]
