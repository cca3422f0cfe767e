"""The template's own sheets, which between them hold every field of a roster."""

from collections.abc import Mapping

from openpyxl import Workbook
from openpyxl.formatting.rule import Rule
from openpyxl.styles import PatternFill
from openpyxl.styles.differential import DifferentialStyle

from mpsp_gui.files.workbook import names
from mpsp_gui.files.workbook.choices import Choices
from mpsp_gui.files.workbook.forms import CODE, NAME, NUMBER, Column, Forms, area
from mpsp_gui.files.workbook.write_lists import Lists
from mpsp_gui.files.workbook.write_rules import write_balances, write_rules
from mpsp_gui.palette import style
from mpsp_gui.roster.model import OFF, Roster, Row, Timing
from mpsp_gui.roster.validate import MOST_UNITS
from mpsp_gui.views.options import Paper

_COUNTS = Column(NUMBER, most=MOST_UNITS)


def write_data(book: Workbook, roster: Roster, paper: Paper = Paper.A4, to_fill_in: bool = False) -> None:
    """A sheet with nothing to hold is left out, unless it is one to fill in."""
    forms, people = Forms(book, roster, paper, to_fill_in), roster.physicians
    choices = Choices(forms)
    lists = Lists(forms, choices)
    _codes(forms, choices, names.IDEAL, {each.name: each.ideal for each in people})
    lists.duties()
    if roster.capacity or to_fill_in:
        forms.grid(names.CAPACITY, "Resource", roster.capacity, Column(NAME), _COUNTS)
    rota = (duty.code for duty in roster.duties if duty.timing is Timing.ROTA)
    unstaffed = {code: (0,) * roster.timetable.slot_count for code in rota if code not in roster.cover}
    if (cover := {**roster.cover, **unstaffed}) or to_fill_in:
        forms.grid(names.COVER, "Duty", cover, Column(NAME, choices.duties), _COUNTS)
    lists.physicians()
    lists.leave()
    lists.holidays()
    write_rules(forms, choices)
    write_balances(forms)
    lists.recent_days()
    lists.earlier_tallies()
    lists.workload()
    if (pins := {each.name: each.pins for each in people if any(each.pins)}) or to_fill_in:
        _codes(forms, choices, names.PINS, pins)
    if roster.has_schedule:
        _codes(forms, choices, names.SCHEDULE, {each.name: each.schedule for each in people})
    lists.notes()
    if previous := {each.name: each.previous for each in people if each.previous is not None}:
        _codes(forms, choices, names.PREVIOUS, previous)
    for at in range(len(roster.issue_dates)):
        _codes(forms, choices, f"{names.ISSUE} {at + 1}", {each.name: each.issued[at] for each in people})
    lists.shifts()
    lists.hours()
    lists.settings()
    choices.write()


def _codes(forms: Forms, choices: Choices, name: str, rows: Mapping[str, Row]) -> None:
    ideal = name == names.IDEAL
    first = Column(NAME, "" if ideal else choices.physicians)
    cells = Column(CODE, choices.duties_or_off if ideal else choices.duties)
    out = forms.grid(name, "Physician", rows, first, cells)
    grey = DifferentialStyle(fill=PatternFill("solid", bgColor=style("off").fill[1:]))
    rule = Rule("cellIs", operator="equal", formula=[f'"{OFF}"'], dxf=grey)
    out.sheet.conditional_formatting.add(area(out, 2, 1, forms.roster.timetable.slot_count), rule)
