"""When a duty really starts and ends."""

import datetime as dt
from typing import NamedTuple

from mpsp_gui.roster.model import Hours, Roster, Row
from mpsp_gui.roster.timetable import Timetable

_DAY = dt.timedelta(days=1)
_NIGHT_ENDS, _NOON = dt.time(5), dt.time(12)


class Span(NamedTuple):
    """Counted from the midnight at which the slot's day begins, so either end may lie in the next day."""

    start: dt.timedelta
    end: dt.timedelta

    @property
    def hours(self) -> float:
        return (self.end - self.start) / dt.timedelta(hours=1)


def span(roster: Roster, slot: int, code: str | None = None) -> Span | None:
    """Of this duty in this slot, or of the slot itself; None where no times are given."""
    timetable = roster.timetable
    index = slot % len(timetable.shifts)
    shift, usual = timetable.shifts[index], _shift_span(timetable, index)
    own = _own_hours(roster, slot, code)
    if own is None:
        return usual
    if usual and usual.start >= _DAY:
        next_day = own.start < _NOON
    else:
        next_day = own.start < _NIGHT_ENDS and (
            _after_midnight(timetable, index, own.start) or bool(usual and usual.end > _DAY)
        )
    stated = _between(own.start, own.end, next_day)
    shares_the_day = any(not other.on_call and other is not shift for other in timetable.shifts)
    if usual and shares_the_day and own.shift is None and own.duty is None:
        # A whole weekday's hours cut its shifts short; they do not each last that long.
        start, end = max(usual.start, stated.start), min(usual.end, stated.end)
        return Span(start, end) if start < end else usual
    return stated


def hours_worked(roster: Roster, row: Row) -> float:
    """Time that two duties share, such as a day's work and a 24-hour call, counts once."""
    spans = []
    for slot, code in enumerate(row):
        if code and (times := span(roster, slot, code)):
            midnight = roster.timetable.day_of(slot).ordinal * _DAY
            spans.append(Span(midnight + times.start, midnight + times.end))
    total, reached = 0.0, dt.timedelta.min
    for start, end in sorted(spans):
        if end > reached:
            total, reached = total + Span(max(start, reached), end).hours, end
    return total


def _own_hours(roster: Roster, slot: int, code: str | None) -> Hours | None:
    """The most particular that apply: a duty's before a weekday's, and a later entry before an earlier."""
    shift, weekday = roster.timetable.shift_of(slot), roster.timetable.day_of(slot).weekday
    fitting = (
        each
        for each in reversed(roster.hours)
        if each.shift in (None, shift.name) and each.duty in (None, code) and each.weekday in (None, weekday)
        if each.shift or each.duty or not shift.on_call
    )
    return max(fitting, key=lambda h: (bool(h.duty), h.weekday is not None, bool(h.shift)), default=None)


def _shift_span(timetable: Timetable, index: int) -> Span | None:
    shift = timetable.shifts[index]
    if shift.start is None or shift.end is None:
        return None
    return _between(shift.start, shift.end, _after_midnight(timetable, index, shift.start))


def _after_midnight(timetable: Timetable, index: int, start: dt.time) -> bool:
    """A start in the small hours that follows the day's other shifts belongs to the night after them."""
    in_the_night = False
    for at, shift in enumerate(timetable.shifts[:index]):
        in_the_night = shift.start is not None and _follows_the_day(timetable, at, shift.start, in_the_night)
    return _follows_the_day(timetable, index, start, in_the_night)


def _follows_the_day(timetable: Timetable, index: int, start: dt.time, in_the_night: bool) -> bool:
    opening = timetable.shifts[0].start or dt.time(8)
    return index > 0 and start < opening and (in_the_night or start < _NIGHT_ENDS)


def _between(start: dt.time, end: dt.time, next_day: bool) -> Span:
    first, last = (dt.datetime.combine(dt.date.min, time) - dt.datetime.min for time in (start, end))
    return Span(first + next_day * _DAY, last + (next_day + (last <= first)) * _DAY)
