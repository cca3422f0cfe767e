"""A fictional week with grades, an on-call shift and nights."""

import datetime as dt
from dataclasses import replace

from mpsp_gui.roster.model import Duty, Physician, Roster, Timing
from mpsp_gui.roster.timetable import Day, Shift, Timetable
from tests.rosters import row

MONDAY = Day.on(dt.date(2027, 3, 1))


def department(weeks=1):
    """Three slots a day from Monday 1 March 2027. Each has their first day's wishes, and no night yet."""
    days = tuple(Day(MONDAY.ordinal + at) for at in range(7 * weeks))
    timetable = Timetable(days, (Shift("AM"), Shift("PM"), Shift("Call", on_call=True)))
    people = {
        "Ann": ("Consultants", "OT ADMIN"),
        "Ben": ("Registrars", "OT CLINIC"),
        "Cy": ("Consultants", "CLINIC -"),
        "Di": ("Registrars", "ADMIN -"),
    }
    physicians = []
    for name, (group, monday) in people.items():
        wishes = row(monday + " -" * 19) * weeks
        physicians.append(replace(Physician.wishing(name, wishes), schedule=wishes, groups=(group,)))
    duties = (Duty("OT", True, "Theatre"), Duty("CLINIC"), Duty("ADMIN"), Duty("NIGHT", timing=Timing.ROTA))
    capacity, cover = {"Theatre": (2,) * timetable.slot_count}, {"NIGHT": (0, 0, 1) * len(days)}
    return Roster(timetable, duties, tuple(physicians), capacity, cover)
