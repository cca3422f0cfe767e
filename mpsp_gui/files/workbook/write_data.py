"""The template's own sheets, which between them hold every field of a roster."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from openpyxl import Workbook
from openpyxl.formatting.rule import Rule
from openpyxl.styles import PatternFill
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.worksheet.datavalidation import DataValidation

from mpsp_gui.files.sheet import address
from mpsp_gui.files.workbook import names
from mpsp_gui.files.workbook.writer import HEADER, LABEL, Cell, Look, SheetWriter, width_for
from mpsp_gui.palette import style
from mpsp_gui.roster.model import OFF, Model, Roster
from mpsp_gui.roster.timetable import Day
from mpsp_gui.roster.validate import MOST_TIMES_A_WEEK, MOST_UNITS
from mpsp_gui.views.options import Paper

SPARE_ROWS = 200
"""Drop-down lists and checks reach so far below the last row."""

_CODE = Look(centred=True, fit="shrink", number_format="@")
_NUMBER = Look(centred=True)
_TEXT = Look(fit="shrink", number_format="@")
_DATE = replace(HEADER, number_format="ddd d mmm yyyy", fit="shrink")

_Rows = Mapping[str, Sequence[str | int | None]]


class DataSheets:
    def __init__(
        self, book: Workbook, roster: Roster, paper: Paper = Paper.A4, to_fill_in: bool = False
    ) -> None:
        """`to_fill_in`: with every optional sheet, and with empty rows ruled."""
        self._book, self._roster, self._paper, self._to_fill_in = book, roster, paper, to_fill_in

    def write(self) -> None:
        roster, people = self._roster, self._roster.physicians
        self._codes(names.IDEAL, {each.name: each.ideal for each in people}, with_off=True)
        self._duties()
        if roster.capacity or self._to_fill_in:
            self._numbers(names.CAPACITY, "Resource", roster.capacity)
        if any(each.workload for each in people) or self._to_fill_in:
            self._workload()
        if roster.cover or self._to_fill_in:
            self._offer(self._numbers(names.COVER, "Duty", roster.cover), 2, 0, 0, self._duty_list(False))
        if (pins := {each.name: each.pins for each in people if any(each.pins)}) or self._to_fill_in:
            self._offer(self._codes(names.PINS, pins), 2, 0, 0, self._names_on(names.IDEAL, len(people)))
        if roster.has_schedule:
            self._codes(names.SCHEDULE, {each.name: each.schedule for each in people})
        if previous := {each.name: each.previous for each in people if each.previous is not None}:
            self._codes(names.PREVIOUS, previous)
        self._shifts()
        self._settings()
        self._choices()

    def _grid(self, name: str, corner: str, rows: _Rows, look: Look) -> SheetWriter:
        timetable = self._roster.timetable
        shifts = [shift.name for shift in timetable.shifts]
        width = width_for([*shifts, *self._roster.duty], max(9, 16 // len(shifts)), 20)
        out = SheetWriter(
            self._book, name, [width_for(rows, 18, 40), *[width] * timetable.slot_count], (2, 1)
        )
        week = max(map(len, timetable.weeks)) * width + width_for(rows, 18, 40)
        out.set_up_print(self._paper, True, 2, week if len(timetable.weeks) > 1 else None)
        out.break_columns([len(slots) for slots in timetable.weeks])
        days = [Cell(corner, LABEL)]
        for day in timetable.days:
            out.merge(0, len(days), 0, len(days) + len(shifts) - 1)
            days += [self._day(day), *[Cell(None, HEADER)] * (len(shifts) - 1)]
        out.append(days)
        out.append([Cell(None, LABEL), *(Cell(shift, HEADER) for shift in shifts * len(timetable.days))])
        self._body(out, ((name, *row) for name, row in rows.items()), [_TEXT, *[look] * timetable.slot_count])
        return out

    def _day(self, day: Day) -> Cell:
        if day.date:
            return Cell(day.date, _DATE)
        numbered = self._roster.timetable.days[-1].week > 0
        return Cell(f"{day.key} (week {day.week + 1})" if numbered else day.key, HEADER)

    def _list(self, name: str, headings: Mapping[str, float]) -> SheetWriter:
        out = SheetWriter(self._book, name, list(headings.values()), (1, 1))
        out.set_up_print(self._paper, False, 1)
        out.append(Cell(heading, HEADER if at else LABEL) for at, heading in enumerate(headings))
        return out

    def _body(
        self, out: SheetWriter, rows: Iterable[Sequence[str | int | None]], looks: Sequence[Look]
    ) -> None:
        for row in rows:
            out.append(map(Cell, row, looks))
        for _ in range(max(3, 22 - out.height) if self._to_fill_in else 0):
            out.append(Cell(None, look) for look in looks)

    def _codes(self, name: str, rows: _Rows, with_off: bool = False) -> SheetWriter:
        out, last = self._grid(name, "Physician", rows, _CODE), self._roster.timetable.slot_count
        self._offer(out, 2, 1, last, self._duty_list(with_off))
        grey = DifferentialStyle(fill=PatternFill("solid", bgColor=style("off").fill[1:]))
        rule = Rule("cellIs", operator="equal", formula=[f'"{OFF}"'], dxf=grey)
        out.sheet.conditional_formatting.add(_area(out, 2, 1, last), rule)
        return out

    def _numbers(self, name: str, corner: str, rows: _Rows) -> SheetWriter:
        out = self._grid(name, corner, rows, _NUMBER)
        _require_numbers(out, 2, 1, self._roster.timetable.slot_count, MOST_UNITS)
        return out

    def _duties(self) -> None:
        roster = self._roster
        rooms, full_names = (
            width_for(roster.capacity, 20, 40),
            width_for((d.name for d in roster.duties), 30, 60),
        )
        widths = {
            "Duty": width_for(roster.duty, 14, 30),
            "Heavy": 9,
            "Resource": rooms,
            "Units": 9,
            "Name": full_names,
        }
        out = self._list(names.DUTIES, widths)
        rows = (
            (d.code, _yes(d.heavy), d.resource, d.units if d.resource or d.units != 1 else None, d.name)
            for d in roster.duties
        )
        self._body(out, rows, [_TEXT, _CODE, _TEXT, _NUMBER, _TEXT])
        self._offer(out, 1, 1, 1, '"yes,no"')
        if roster.capacity or self._to_fill_in:
            self._offer(out, 1, 2, 2, self._names_on(names.CAPACITY, len(roster.capacity)))
        _require_numbers(out, 1, 3, 3, MOST_UNITS)

    def _workload(self) -> None:
        roster, codes = self._roster, list(self._roster.duty)
        stated = [each for each in roster.physicians if each.workload]
        widths = [width_for((each.name for each in stated), 18, 40), *(width_for([c], 9, 20) for c in codes)]
        out = SheetWriter(self._book, names.WORKLOAD, widths, (1, 1))
        out.set_up_print(self._paper, True, 1)
        spare = [None] * (6 if self._to_fill_in else 0)
        out.append([Cell("Physician", LABEL), *(Cell(code, HEADER) for code in (*codes, *spare))])
        rows = ((each.name, *map(each.workload.get, codes), *spare) for each in stated)
        self._body(out, rows, [_TEXT, *[_NUMBER] * (len(codes) + len(spare))])
        self._offer(out, 1, 0, 0, self._names_on(names.IDEAL, len(roster.physicians)))
        _require_numbers(out, 1, 1, len(codes) + len(spare), MOST_TIMES_A_WEEK)

    def _shifts(self) -> None:
        out = self._list(names.SHIFTS, {"Shift": 18, "Start": 10, "End": 10})
        for shift in self._roster.timetable.shifts:
            times = (
                time.isoformat("seconds" if time.second else "minutes") if time else None
                for time in (shift.start, shift.end)
            )
            out.append([Cell(shift.name, _TEXT), *(Cell(time, _CODE) for time in times)])

    def _settings(self) -> None:
        roster, out = self._roster, self._list(names.SETTINGS, {"Setting": 18, "Value": 44})
        for name, value in (
            (names.DEPARTMENT, roster.title),
            (names.MODEL, roster.model.value),
            (names.FAIRNESS, _yes(roster.fair)),
            (names.TIME_ZONE, roster.time_zone),
            (names.FORMAT_VERSION, str(names.VERSION)),
        ):
            out.append([Cell(name, _TEXT), Cell(value, _TEXT)])
        for cell, choices in (("B3", ",".join(Model)), ("B4", "yes,no")):
            out.sheet.data_validations.append(DataValidation("list", f'"{choices}"', sqref=cell))

    def _choices(self) -> None:
        """A list must be one range, so OFF and the duties are brought together here."""
        out = SheetWriter(self._book, names.CHOICES)
        out.sheet.sheet_state = "hidden"
        out.append([Cell(OFF)])
        if self._to_fill_in:
            for row in range(2, len(self._roster.duties) + SPARE_ROWS):
                out.sheet.append([f'=INDEX({names.DUTIES}!A:A,{row})&""'])
        else:
            for code in self._roster.duty:
                out.append([Cell(code)])

    def _duty_list(self, with_off: bool) -> str:
        last = len(self._roster.duties) + (SPARE_ROWS - 1 if self._to_fill_in else 1)
        return f"{names.CHOICES}!$A${1 if with_off else 2}:$A${max(2, last)}"

    @staticmethod
    def _names_on(grid: str, count: int) -> str:
        return f"{grid}!$A$3:$A${count + SPARE_ROWS}"

    @staticmethod
    def _offer(out: SheetWriter, top: int, left: int, right: int, choices: str) -> None:
        """Only a warning: what is typed may be about to be added to its own sheet."""
        rule = DataValidation("list", choices, allow_blank=True, showErrorMessage=True, errorStyle="warning")
        rule.error, rule.sqref = (
            "That is not in the list. Keep it all the same?",
            _area(out, top, left, right),
        )
        out.sheet.data_validations.append(rule)


def _yes(truth: bool) -> str:
    return "yes" if truth else "no"


def _area(out: SheetWriter, top: int, left: int, right: int) -> str:
    return f"{address(top, left)}:{address(out.height + SPARE_ROWS, right)}"


def _require_numbers(out: SheetWriter, top: int, left: int, right: int, most: int) -> None:
    rule = DataValidation("whole", "0", str(most), operator="between", sqref=_area(out, top, left, right))
    rule.allow_blank, rule.showErrorMessage, rule.error = True, True, "Type a whole number, 0 or more."
    out.sheet.data_validations.append(rule)
