"""Edits to the days and shifts. Each returns a new roster with every grid in step."""

import datetime as dt
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from mpsp_gui.roster.edit_cells import mark_off, set_cells, set_cover
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import OFF, Cell, Leave, Physician, Roster, Row
from mpsp_gui.roster.references import shifts_renamed
from mpsp_gui.roster.timetable import Day, Shift, Timetable


def retime(roster: Roster, timetable: Timetable, sources: Sequence[int | None]) -> Roster:
    """Move to another timetable; `sources` has, for each of its slots, the old slot that it takes over.

    A new slot starts empty, with no cover and with each resource's most usual capacity.
    """

    def carry(row: Row) -> Row:
        return tuple(None if source is None else row[source] for source in sources)

    def numbers(row: tuple[int, ...], fresh: int) -> tuple[int, ...]:
        return tuple(fresh if source is None else row[source] for source in sources)

    def moved(physician: Physician) -> Physician:
        notes, covering = physician.notes, physician.covering
        return replace(
            physician.with_rows(carry),
            notes={slot: notes[was] for slot, was in enumerate(sources) if was is not None and was in notes},
            covering={
                s: covering[was] for s, was in enumerate(sources) if was is not None and was in covering
            },
        )

    cover = {code: numbers(row, 0) for code, row in roster.cover.items()}
    return replace(
        roster,
        timetable=timetable,
        physicians=tuple(map(moved, roster.physicians)),
        capacity={name: numbers(row, max(row, key=row.count)) for name, row in roster.capacity.items()},
        cover={code: row for code, row in cover.items() if any(row)},
    )


def set_days(roster: Roster, sources: Mapping[Day, Day | None]) -> Roster:
    """Keep, add, drop or re-date days: each key is a day to have, its value the old day that it was.

    Leave and holidays that have dates keep them; otherwise they go with their days.
    """
    old = roster.timetable
    timetable = replace(old, days=tuple(sorted(sources)))
    if not (old.dated and timetable.dated):
        holidays = frozenset(day for day, was in sources.items() if was in old.holidays)
        timetable = replace(timetable, holidays=holidays)
        roster = replace(roster, physicians=tuple(_redated(each, sources) for each in roster.physicians))
    slots_of: dict[Day | None, Sequence[int | None]] = {d: old.slots_of(i) for i, d in enumerate(old.days)}
    fresh = [None] * len(old.shifts)
    return retime(roster, timetable, [s for day in timetable.days for s in slots_of.get(sources[day], fresh)])


def _redated(physician: Physician, sources: Mapping[Day, Day | None]) -> Physician:
    spells: list[Leave] = []
    for leave in physician.leave:
        if days := sorted(day for day, was in sources.items() if was and leave.first <= was <= leave.last):
            spells.append(replace(leave, first=days[0], last=days[-1]))
    return replace(physician, leave=tuple(spells), recent=())


def set_shifts(roster: Roster, shifts: Sequence[tuple[Shift, int | None]]) -> Roster:
    """Keep, add, drop, rename or reorder shifts: each comes with the index that it had, if any."""
    old = roster.timetable
    timetable = replace(old, shifts=tuple(shift for shift, _ in shifts))
    kept = {was: shift.name for shift, was in shifts}
    roster = shifts_renamed(roster, {shift.name: kept.get(at) for at, shift in enumerate(old.shifts)})
    days = map(old.slots_of, range(len(old.days)))
    return retime(roster, timetable, [None if was is None else day[was] for day in days for _, was in shifts])


def period_days(start: dt.date | None, weeks: int, weekdays: Collection[int]) -> tuple[Day, ...]:
    """These weekdays, from `start` to the end of that many calendar weeks; undated if there is no start."""
    first = Day.on(start) if start else Day.undated(0)
    days = (Day(ordinal) for ordinal in range(first.ordinal, first.ordinal - first.weekday + 7 * weeks))
    return tuple(day for day in days if day.weekday in weekdays)


def new_period(roster: Roster, days: Iterable[Day], pattern_weeks: int, keep_off: bool = True) -> Roster:
    """A period with no schedule or pins that repeats this one's first weeks of wishes, capacity and cover."""
    days = sorted(days)
    if not days:
        raise UserError("The new period has no days.")
    first_week = _pattern_start(roster, pattern_weeks)
    # A roster that starts mid-week has the start of its pattern one turn later.
    pattern = {(d.weekday, (d.week - first_week) % pattern_weeks): d for d in reversed(roster.timetable.days)}
    moved = set_days(
        roster, {d: pattern.get((d.weekday, (d.week - days[0].week) % pattern_weeks)) for d in days}
    )

    def afresh(physician: Physician) -> Physician:
        ideal = tuple(None if code == OFF and not keep_off else code for code in physician.ideal)
        return replace(Physician.wishing(physician.name, ideal), workload=physician.workload)

    return replace(moved, physicians=tuple(map(afresh, moved.physicians)))


def repeat_pattern(roster: Roster, pattern_weeks: int) -> Roster:
    """Copy the first weeks' wishes, capacity and cover over the later weeks, whose time off stays."""
    pattern = new_period(roster, roster.timetable.days, pattern_weeks)

    def repeated(old: Physician, new: Physician) -> Physician:
        pairs = zip(old.ideal, new.ideal, strict=True)
        return replace(old, ideal=tuple(OFF if was == OFF else now for was, now in pairs))

    physicians = map(repeated, roster.physicians, pattern.physicians)
    return replace(roster, physicians=tuple(physicians), capacity=pattern.capacity, cover=pattern.cover)


def close_day(roster: Roster, day_index: int) -> Roster:
    """A public holiday: everyone is off, nothing is scheduled and no cover is wanted."""
    slots = roster.timetable.slots_of(day_index)
    cells = [(index, slot) for index in range(len(roster.physicians)) for slot in slots]
    roster = set_cells(mark_off(roster, cells), "schedule", dict.fromkeys(cells))
    return set_cover(roster, {(code, slot): 0 for code in roster.cover for slot in slots})


def leave_cells(
    roster: Roster, index: int, first: Day, last: Day, shifts: Collection[int] | None = None
) -> list[Cell]:
    """A physician's cells from `first` to `last`, both included, in these shifts or in all."""
    timetable = roster.timetable
    if last < first:
        raise UserError("The leave ends before it starts.")
    cells = [
        (index, slot)
        for day_index, day in enumerate(timetable.days)
        if first <= day <= last
        for shift, slot in enumerate(timetable.slots_of(day_index))
        if shifts is None or shift in shifts
    ]
    if not cells:
        raise UserError(f"None of that leave falls in this roster ({timetable.period_label()}).")
    return cells


def _pattern_start(roster: Roster, pattern_weeks: int) -> int:
    days = roster.timetable.days
    if not 1 <= pattern_weeks <= days[-1].week - days[0].week + 1:
        raise UserError(f"This roster is too short to give a {pattern_weeks}-week pattern.")
    return days[0].week
