"""When each shift starts and ends, for calendars."""

import datetime as dt

from mpsp_gui.roster.timetable import Shift
from mpsp_gui.roster.words import folded

_USUAL_HOURS = {
    name: hours
    for names, hours in (
        (("am", "morning"), (8, 12)),
        (("pm", "afternoon"), (13, 17)),
        (("eve", "evening"), (17, 21)),
        (("night",), (21, 8)),
    )
    for name in names
}


def shift_times(shift: Shift) -> tuple[dt.time, dt.time] | None:
    """As stated, else as is usual for its name; None makes it an all-day entry."""
    if shift.start is not None and shift.end is not None:
        return shift.start, shift.end
    if folded(shift.name) not in _USUAL_HOURS:
        return None
    start, end = map(dt.time, _USUAL_HOURS[folded(shift.name)])
    if shift.start is None and shift.end is None:
        return start, end
    return None


def assumption(shift: Shift) -> str | None:
    """What to tell the user of a shift that lacks its times."""
    if shift.start is not None and shift.end is not None:
        return None
    times = shift_times(shift)
    taken = f"as {times[0]:%H:%M}–{times[1]:%H:%M}" if times else "as all-day entries"
    return f"The shift {shift.name} has no start and end time, so its duties are shown {taken}."
