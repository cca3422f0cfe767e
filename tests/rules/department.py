"""A tiny department for working rules out by hand: one shift a day from Monday 1 March 2027, unless said."""

import datetime as dt
from dataclasses import replace

from mpsp_gui.roster.model import Duty, Physician, Roster, Timing
from mpsp_gui.roster.rule import Importance
from mpsp_gui.roster.timetable import Day, Shift, Timetable
from mpsp_gui.rules.check import Report
from tests.rosters import row, rule

DUTIES = (
    Duty("OT", True, stand_in=True),
    Duty("SCOPE", True, stand_in=True),
    Duty("WARD", stand_in=True),
    Duty("ADMIN"),
    Duty("MDT", timing=Timing.FIXED),
    Duty("NIGHT", timing=Timing.ROTA),
)


def march(day):
    return Day(dt.date(2027, 3, 1).toordinal() + day - 1)


def department(schedule, *rules, shifts=("Day",), ideal=None, people=None, **fields):
    """Rows by name, as text. A name's first letter is its group. `people` has further fields by name."""
    slots = len(row(next(iter(schedule.values()))))
    days = tuple(march(day + 1) for day in range(slots // len(shifts)))
    timetable = Timetable(days, tuple(Shift(name, on_call=name == "Call") for name in shifts))
    physicians = tuple(
        replace(
            Physician.wishing(name, row((ideal or {}).get(name, "- " * slots))),
            schedule=row(text),
            groups=(name[0],),
            **(people or {}).get(name, {}),
        )
        for name, text in schedule.items()
    )
    return Roster(timetable, DUTIES, physicians, rules=rules, **fields)


def should(*arguments, **fields):
    return rule(*arguments, **{"importance": Importance.SHOULD, **fields})


def breaches(*arguments, **fields):
    return Report(department(*arguments, **fields)).totals.should
