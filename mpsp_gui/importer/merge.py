"""Laying an imported roster over the open one. Doing so twice changes nothing the second time."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mpsp_gui.files.layouts.shifts import shift_key
from mpsp_gui.importer.choices import Target
from mpsp_gui.roster.edit_cells import mark_off, set_cells
from mpsp_gui.roster.edit_lists import add_physician
from mpsp_gui.roster.edit_period import set_days, set_shifts
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import OFF, Cell, Roster
from mpsp_gui.roster.timetable import Day, Timetable
from mpsp_gui.roster.words import counted, folded, listed


def replaced(current: Roster, imported: Roster, target: Target) -> Roster:
    """The imported roster, with the open one's settings. A schedule is also what each physician owes."""
    physicians = imported.physicians
    if target is Target.SCHEDULE:
        physicians = tuple(
            replace(p, schedule=tuple(None if c == OFF else c for c in p.ideal)) for p in physicians
        )
    return replace(
        imported,
        physicians=physicians,
        title=current.title,
        model=current.model,
        fair=current.fair,
        time_zone=current.time_zone,
    )


def merged(current: Roster, imported: Roster, target: Target) -> tuple[Roster, list[str]]:
    """The roster and what to tell the user. An empty cell of the sheet leaves the roster's as it is."""
    notes: list[str] = []
    known = {folded(physician.name) for physician in current.physicians}
    new = [physician.name for physician in imported.physicians if folded(physician.name) not in known]
    if target is Target.LEAVE:
        notes += _leave_notes(current, imported, new)
    else:
        current = _with_duties(
            _with_shifts(_with_days(current, imported.timetable), imported.timetable), imported
        )
        for name in new:
            current = add_physician(current, name)
    values = dict(_cells(current, imported))
    roster = mark_off(current, [cell for cell, value in values.items() if value == OFF])
    duties = {cell: value for cell, value in values.items() if value != OFF}
    if target is Target.IDEAL:
        roster = set_cells(roster, "ideal", duties)
    elif target is Target.SCHEDULE:
        roster = set_cells(roster, "schedule", {cell: duties.get(cell) for cell in values})
        roster = set_cells(
            roster, "ideal", {cell: duty for cell, duty in duties.items() if cell[0] >= len(known)}
        )
    return roster, notes


def _leave_notes(current: Roster, imported: Roster, strangers: list[str]) -> Iterator[str]:
    ours, theirs = current.timetable, imported.timetable
    if theirs.dated and not ours.dated:
        if len(theirs.weeks) > 1 or len(ours.weeks) > 1:
            raise UserError(
                "The leave has dates but the open roster has none. Give the roster its dates first."
            )
        yield "The open roster has no dates, so the leave was placed by weekday."
    if strangers:
        yield f"Not in the roster, so their leave was not used: {listed(strangers, 40)}."
    placed = set(_sources(ours, theirs).values())
    if outside := [theirs.day_label(day) for day in theirs.days if day not in placed]:
        yield f"Leave on {counted(len(outside), 'day')} outside the roster was not used: {listed(outside)}."
    if any(cell not in (None, OFF) for physician in imported.physicians for cell in physician.ideal):
        yield "Only the time off was taken from the sheet, not its duties."
    for shift, found in zip(theirs.shifts, _shift_sources(ours, theirs), strict=True):
        if not found:
            yield f"The roster has no shift “{shift.name}”, so leave in it was not used."
    if len(ours.shifts) == 1 < len(theirs.shifts):
        yield "The roster has one shift a day, so leave for part of a day takes all of it."


def _sources(ours: Timetable, theirs: Timetable) -> dict[Day, Day]:
    """For each of our days, theirs that it takes after. Weeks with no dates repeat as a pattern."""
    if ours.dated and theirs.dated:
        return {day: day for day in set(ours.days) & set(theirs.days)}
    start, length = theirs.days[0].week, theirs.days[-1].week - theirs.days[0].week + 1
    pattern = {(day.week - start, day.weekday): day for day in theirs.days}
    keys = {day: ((day.week - ours.days[0].week) % length, day.weekday) for day in ours.days}
    return {day: pattern[key] for day, key in keys.items() if key in pattern}


def _with_days(roster: Roster, theirs: Timetable) -> Roster:
    ours = roster.timetable
    if theirs.dated and not ours.dated:
        weeks = range(
            theirs.days[0].week, max(theirs.days[-1].week + 1, theirs.days[0].week + len(ours.weeks))
        )
        weekdays = {day.weekday for day in ours.days}
        dates = replace(ours, days=tuple(Day.undated(d, week) for week in weeks for d in sorted(weekdays)))
        return set_days(roster, dict.fromkeys(theirs.days) | _sources(dates, ours))
    days: Sequence[Day] = theirs.days
    if ours.dated and not theirs.dated:
        missing = {day.weekday for day in theirs.days} - {day.weekday for day in ours.days}
        days = [Day.undated(weekday, week) for week in {day.week for day in ours.days} for weekday in missing]
    return set_days(roster, dict.fromkeys(days) | {day: day for day in ours.days})


def _shift_sources(ours: Timetable, theirs: Timetable) -> list[list[int]]:
    """For each of their shifts, ours that it stands for."""
    keys = [shift_key(shift.name) for shift in ours.shifts]
    wanted = [shift_key(shift.name) for shift in theirs.shifts]
    if set(wanted) <= set(keys) and wanted != ["day"]:
        return [[keys.index(key)] for key in wanted]
    if wanted == ["day"] or len(keys) == 1:
        return [list(range(len(keys)))] * len(wanted)
    if len(keys) == len(wanted) and set(keys).isdisjoint(wanted):
        return [[at] for at in range(len(keys))]
    return [[keys.index(key)] if key in keys else [] for key in wanted]


def _with_shifts(roster: Roster, theirs: Timetable) -> Roster:
    ours = roster.timetable
    if len(ours.shifts) == 1 < len(theirs.shifts):
        return set_shifts(roster, [(shift, 0) for shift in theirs.shifts])
    missing = [
        shift for shift, found in zip(theirs.shifts, _shift_sources(ours, theirs), strict=True) if not found
    ]
    return set_shifts(
        roster, [*zip(ours.shifts, range(len(ours.shifts)), strict=True), *((s, None) for s in missing)]
    )


def _with_duties(roster: Roster, imported: Roster) -> Roster:
    """The sheet's word on each duty holds; a room that the roster has keeps its capacities."""
    duties = {folded(duty.code): duty for duty in roster.duties}
    capacity = dict(roster.capacity)
    for duty in imported.duties:
        room = next((name for name in capacity if folded(name) == folded(duty.resource or "")), duty.resource)
        if room and room not in capacity:
            capacity[room] = (max(imported.capacity[room]),) * roster.timetable.slot_count
        duties[folded(duty.code)] = replace(
            duties.get(folded(duty.code), duty), heavy=duty.heavy, resource=room
        )
    return replace(roster, duties=tuple(duties.values()), capacity=capacity)


def _cells(roster: Roster, imported: Roster) -> Iterator[tuple[Cell, str]]:
    ours, theirs = roster.timetable, imported.timetable
    sources, shifts = _sources(ours, theirs), _shift_sources(ours, theirs)
    their_slots = {day: theirs.slots_of(index) for index, day in enumerate(theirs.days)}
    pairs = [
        (ours.slots_of(index)[at], their_slot)
        for index, day in enumerate(ours.days)
        if day in sources
        for their_slot, targets in zip(their_slots[sources[day]], shifts, strict=True)
        for at in targets
    ]
    rows = {folded(physician.name): physician.ideal for physician in imported.physicians}
    codes = {folded(duty.code): duty.code for duty in roster.duties}
    for index, physician in enumerate(roster.physicians):
        row = rows.get(folded(physician.name))
        for slot, their_slot in pairs if row else ():
            if row and (code := row[their_slot]):
                yield (index, slot), codes.get(folded(code), code)
