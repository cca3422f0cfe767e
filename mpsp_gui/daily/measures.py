"""What a shift worked, or a day of leave, counts as in the tallies."""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping

from mpsp_gui.roster.hours import span
from mpsp_gui.roster.model import DUTY_TALLY, OFF, Physician, Roster
from mpsp_gui.roster.words import folded

NIGHTS, WEEKENDS, HOLIDAYS, HOURS = "Nights", "Weekends", "Holidays", "Hours"
LEAVE_TALLY = "Leave"
"""A kind of leave follows it, after a colon."""

_DEAD_OF_NIGHT = (dt.timedelta(hours=3), dt.timedelta(hours=27))


class Measures:
    def __init__(self, roster: Roster) -> None:
        self._roster = roster
        self._known: dict[tuple[int, str], Mapping[str, float]] = {}
        self._spellings = {folded(name): name for each in roster.physicians for name in each.earlier}

    def of(self, slot: int, code: str) -> Mapping[str, float]:
        """What this duty in this slot adds to each tally."""
        if (slot, code) not in self._known:
            timetable, times = self._roster.timetable, span(self._roster, slot, code)
            day = timetable.day_of(slot)
            amounts = {
                DUTY_TALLY + code: 1,
                NIGHTS: self._is_night(slot, code),
                WEEKENDS: day.weekday in timetable.weekend,
                HOLIDAYS: day in timetable.holidays,
                HOURS: times.hours if times else 0,
            }
            self._known[slot, code] = {name: float(amount) for name, amount in amounts.items() if amount}
        return self._known[slot, code]

    def _is_night(self, slot: int, code: str) -> bool:
        """It runs through three in the morning; or, with no times, it is on call or is named a night."""
        if times := span(self._roster, slot, code):
            return any(times.start <= moment < times.end for moment in _DEAD_OF_NIGHT)
        shift = self._roster.timetable.shift_of(slot)
        return shift.on_call or "night" in folded(f"{shift.name} {code} {self._roster.duty[code].name}")

    def leave_days(self, physician: Physician) -> Mapping[str, float]:
        """By kind. Regular time off, holidays and weekend shifts with no wish are no working time."""
        timetable, days = self._roster.timetable, defaultdict[str, float](float)
        ordinary = sum(not shift.on_call for shift in timetable.shifts)
        for slot, leave in self._roster.on_leave(physician).items():
            wish, weekday = physician.ideal[slot], timetable.day_of(slot).weekday not in timetable.weekend
            counts = not ordinary or not timetable.shift_of(slot).on_call
            if counts and wish != OFF and slot not in timetable.closed and (wish or weekday):
                name = f"{LEAVE_TALLY}: {leave.kind}" if leave.kind else LEAVE_TALLY
                name = self._spellings.setdefault(folded(name), name)
                days[name] += 1 / (ordinary or len(timetable.shifts))
        return days
