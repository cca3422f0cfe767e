"""Day work straight before or after a night, which is allowed until a rule says otherwise."""

from mpsp_gui.daily.measures import NIGHTS, Measures
from mpsp_gui.roster.model import Physician, Roster
from mpsp_gui.roster.timetable import Timetable


def on_call_around(timetable: Timetable, physician: Physician, slot: int) -> list[tuple[int, str]]:
    """Their on-call duties on the eve and on the day of an ordinary shift."""
    if timetable.shift_of(slot).on_call:
        return []
    today, shifts = timetable.day_of(slot).ordinal, len(timetable.shifts)
    return [
        (at, code)
        for at in range(max(0, slot - 2 * shifts), min(slot + shifts, timetable.slot_count))
        if (code := physician.schedule[at])
        and timetable.shift_of(at).on_call
        and today - timetable.day_of(at).ordinal in (0, 1)
    ]


def nights_without_rest(roster: Roster) -> tuple[str, ...]:
    """All the night duties, if day work follows one of them though nobody wished for both.

    None once the department has any rule of rest, even one that is switched off: it has then decided.
    """
    if any(rule.kind == "not after" and not rule.other.duties for rule in roster.rules):
        return ()
    timetable, measures = roster.timetable, Measures(roster)
    tired = any(
        timetable.day_of(night) < timetable.day_of(slot)
        and NIGHTS in measures.of(night, code)
        and (physician.ideal[night], physician.ideal[slot]) != (code, work)
        for physician in roster.physicians
        for slot in timetable.ordinary
        if (work := physician.schedule[slot])
        for night, code in on_call_around(timetable, physician, slot)
    )
    if not tired:
        return ()
    held = {cell for physician in roster.physicians for cell in enumerate(physician.schedule)}
    nights = {code for slot, code in held if code and NIGHTS in measures.of(slot, code)}
    return tuple(code for code in roster.duty if code in nights)
