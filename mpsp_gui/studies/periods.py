"""A roster cut into runs of weeks that no rule ties together, so that each can be solved by itself."""

from collections.abc import Iterator
from itertools import pairwise

from mpsp_gui.roster.edit_period import set_days
from mpsp_gui.roster.model import Roster


def independent_periods(roster: Roster) -> Iterator[tuple[range, Roster]]:
    """Each with its slots in the whole roster. Only the rest rule, from Sunday to Monday, ties two weeks."""
    timetable = roster.timetable
    tied = timetable.follows if roster.model.rest_rule else (False,) * timetable.slot_count
    starts = [week.start for week in timetable.weeks if not tied[week.start]]
    for start, stop in pairwise([*starts, timetable.slot_count]):
        slots = range(start, stop)
        days = map(timetable.day_of, slots)
        yield slots, set_days(roster, {day: day for day in days}) if len(starts) > 1 else roster
