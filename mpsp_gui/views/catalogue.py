"""The tables that make up each view in print."""

from collections.abc import Iterator

from mpsp_gui.rules.check import Report
from mpsp_gui.views.cells import all_weeks
from mpsp_gui.views.changes import change_list
from mpsp_gui.views.fairness import fairness
from mpsp_gui.views.options import PageOptions, View
from mpsp_gui.views.personal import personal
from mpsp_gui.views.schedule import by_physician
from mpsp_gui.views.staffing import by_duty, by_room
from mpsp_gui.views.table import Table

GRID_VIEWS = {View.PHYSICIAN: by_physician, View.DUTY: by_duty, View.ROOM: by_room}


def tables(report: Report, options: PageOptions) -> Iterator[Table]:
    """Each starts a page: a table a week, or a table a physician."""
    if options.view is View.CHANGES:
        yield change_list(report, options.physicians)
    elif options.view is View.FAIRNESS:
        yield fairness(report)
    elif options.view is View.PERSONAL:
        yield from (personal(report, index) for index in options.chosen(report.roster))
    else:
        yield from (
            GRID_VIEWS[options.view](report, range(week, week + 1)) for week in all_weeks(report, None)
        )


def text_rows(report: Report, options: PageOptions) -> Iterator[list[str]]:
    """A view as one plain table with no marks, as CSV needs."""
    if options.view is View.PERSONAL:
        yield ["Physician", "Day", *(shift.name for shift in report.roster.timetable.shifts)]
        for table in tables(report, options):
            yield from (
                [table.title, line.label, *(cell.text for cell in line.cells)] for line in table.lines
            )
        return
    if options.view in GRID_VIEWS:
        table = GRID_VIEWS[options.view](report, None)
        timetable = report.roster.timetable
        days = {timetable.day_label(day): day.key for day in timetable.days if day.date}
        yield [table.corner, *(days.get(each.group, each.group) or each.label for each in table.columns)]
        yield ["", *(each.label if each.group else "" for each in table.columns)]
    else:
        table = next(tables(report, options))
        yield [table.corner, *(each.label for each in table.columns)]
    yield from ([line.label, *(cell.text for cell in line.cells)] for line in table.lines)
