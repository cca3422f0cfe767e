"""The tables that make up each view."""

from collections.abc import Iterator

from mpsp_gui.rules.check import Report
from mpsp_gui.views.changes import change_list
from mpsp_gui.views.fairness import fairness
from mpsp_gui.views.month import month
from mpsp_gui.views.notice import notice
from mpsp_gui.views.on_call import on_call
from mpsp_gui.views.options import PageOptions, View
from mpsp_gui.views.personal import personal
from mpsp_gui.views.schedule import by_physician
from mpsp_gui.views.staffing import by_duty, by_room
from mpsp_gui.views.table import Table
from mpsp_gui.views.tallies import tallies
from mpsp_gui.views.wall import Wall, months, slots_of_days

GRID_VIEWS = {View.PHYSICIAN: by_physician, View.DUTY: by_duty, View.ROOM: by_room}


def tables(report: Report, options: PageOptions, only_week: int | None = None) -> Iterator[Table]:
    """Each starts a page: a table a week, a month or a physician. `only_week` leaves out those without it."""
    view, timetable = options.view, report.roster.timetable
    weeks = range(len(timetable.weeks)) if only_week is None else [only_week]
    if view in GRID_VIEWS:
        yield from (GRID_VIEWS[view](report, range(week, week + 1), options.notes) for week in weeks)
    elif view is View.NOTICE:
        wall = Wall(report.roster, options.notes)
        yield from (notice(wall, week) for week in weeks)
    elif view.for_wall:
        wall, page = Wall(report.roster, options.notes), month if view is View.MONTH else on_call
        for days in months(timetable):
            if any(timetable.week_of[slot] in weeks for slot in slots_of_days(timetable, days)):
                yield page(wall, days)
    elif view is View.PERSONAL:
        yield from (personal(report, index, options.notes) for index in options.chosen(report.roster))
    elif view is View.CHANGES:
        yield change_list(report, options.physicians)
    else:
        yield tallies(report) if view is View.TALLIES else fairness(report)
