"""Whether a roster from outside hangs together. Edits keep it so by construction."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import OFF, Duty, Physician, Roster, Timing
from mpsp_gui.roster.words import folded

MOST_UNITS = 1_000_000
"""The largest capacity, cover or units: the solvers' arithmetic is exact well beyond it."""

MOST_TIMES_A_WEEK = 200
MOST_SHARE = 1_000


def validate(roster: Roster) -> None:
    """Raise a UserError that lists every inconsistency."""
    problems = [*_names(roster), *_duties(roster), *_numbers(roster), *_calendar(roster)]
    for physician in roster.physicians:
        problems += [*_rows(roster, physician), *_particulars(roster, physician)]
    if problems:
        raise UserError(*problems)


def no_workload(duty: Duty) -> str | None:
    """Why this duty can have no workload, if it cannot."""
    if duty.timing is Timing.MOVABLE:
        return None
    return (
        f"{duty.code} is a {duty.timing} duty, so it can have no workload. "
        "To ask for it so many times a week, use the rule “at least”."
    )


def _names(roster: Roster) -> Iterator[str]:
    yield from _distinct("physician", (physician.name for physician in roster.physicians))
    yield from _distinct("duty", (duty.code for duty in roster.duties))
    yield from _distinct("resource", roster.capacity)


def _distinct(kind: str, names: Iterable[str]) -> Iterator[str]:
    for name, count in Counter(map(folded, names)).items():
        if not name:
            yield f"A {kind} has no name."
        elif count > 1:
            yield f"The {kind} “{name}” is listed {count} times."


def _duties(roster: Roster) -> Iterator[str]:
    for duty in roster.duties:
        if folded(duty.code) == folded(OFF):
            yield f"“{duty.code}” means time off, so it cannot be a duty."
        if duty.resource is not None and duty.resource not in roster.capacity:
            yield f"The duty “{duty.code}” needs “{duty.resource}”, which has no capacities."
        if not re.fullmatch("(#[0-9A-Fa-f]{6})?", duty.colour):
            yield f"The colour of “{duty.code}” must be empty, or look like #A8D0F0."
        if not 0 <= duty.units <= MOST_UNITS:
            yield f"The units of “{duty.code}” must be from 0 to {MOST_UNITS:,}."
    for code in roster.cover.keys() - roster.duty.keys():
        yield f"Cover is asked for “{code}”, which is not a duty."


def _numbers(roster: Roster) -> Iterator[str]:
    slots = roster.timetable.slot_count
    for kind, table in (("capacity", roster.capacity), ("cover", roster.cover)):
        for name, row in table.items():
            if len(row) != slots or not all(0 <= value <= MOST_UNITS for value in row):
                yield f"The {kind} of “{name}” needs a number from 0 to {MOST_UNITS:,} for each shift."


def _rows(roster: Roster, physician: Physician) -> Iterator[str]:
    slots = roster.timetable.slot_count
    rows = {
        "ideal schedule": physician.ideal,
        "schedule": physician.schedule,
        "pins": physician.pins,
        "previous schedule": physician.previous,
        **{f"schedule of issue {number}": row for number, row in enumerate(physician.issued, 1)},
    }
    for kind, row in rows.items():
        if row is None:
            continue
        if len(row) != slots:
            yield f"{physician.name}: the {kind} has {len(row)} shifts, not {slots}."
        for code in sorted({code for code in row if code is not None} - roster.duty.keys()):
            if code != OFF or kind != "ideal schedule":
                yield f"{physician.name}: “{code}” in the {kind} is not a duty."
    for code, count in physician.workload.items():
        if code not in roster.duty:
            yield f"{physician.name}: “{code}” in the workload is not a duty."
        elif count and (refusal := no_workload(roster.duty[code])):
            yield f"{physician.name}: {refusal}"
        if not 0 <= count <= MOST_TIMES_A_WEEK:
            yield f"{physician.name}: the workload of “{code}” must be from 0 to {MOST_TIMES_A_WEEK}."


def _calendar(roster: Roster) -> Iterator[str]:
    timetable = roster.timetable
    if not {timetable.week_start, *timetable.weekend} <= set(range(7)):
        yield "The week’s start and the weekend must be days of the week."
    if roster.pattern_weeks is not None and roster.pattern_weeks < 1:
        yield "The pattern must be at least one week long."
    shifts = {None, *(shift.name for shift in timetable.shifts)}
    for hours in roster.hours:
        if (
            hours.shift not in shifts
            or hours.duty not in {None, *roster.duty}
            or hours.weekday not in (None, *range(7))
        ):
            yield f"The hours from {hours.start:%H:%M} are for an unknown shift, duty or weekday."


def _particulars(roster: Roster, physician: Physician) -> Iterator[str]:
    name, shifts = physician.name, {shift.name for shift in roster.timetable.shifts}
    if not 0 <= physician.share <= MOST_SHARE:
        yield f"{name}: the share must be from 0 to {MOST_SHARE}."
    if not all(map(math.isfinite, physician.earlier.values())):
        yield f"{name}: a tally of earlier periods is not a number."
    if len(physician.issued) != len(roster.issue_dates):
        yield f"{name}: {len(physician.issued)} issued schedules for {len(roster.issue_dates)} issues."
    if any(leave.last < leave.first for leave in physician.leave):
        yield f"{name}: some leave ends before it starts."
    named = {shift for leave in physician.leave for shift in leave.shifts}
    for shift in sorted(named.union(worked.shift for worked in physician.recent) - shifts):
        yield f"{name}: “{shift}” is not a shift."
    codes = {each.duty for each in physician.recent}.union(each.duty for each in physician.covering.values())
    for code in sorted(codes - roster.duty.keys()):
        yield f"{name}: “{code}” is not a duty."
    if not all(0 <= slot < roster.timetable.slot_count for slot in (*physician.notes, *physician.covering)):
        yield f"{name}: a note lies outside the roster’s days."
