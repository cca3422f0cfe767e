"""The lists of duties, workloads, shifts, hours and holidays."""

import re
from collections.abc import Iterable, Sequence

from mpsp_gui.files.workbook.entries import ROW_NAME, Entry, entries, table_entries
from mpsp_gui.files.workbook.source import Known, Source, key_of
from mpsp_gui.files.workbook.typed_days import TypedDays
from mpsp_gui.roster.model import OFF, Duty, Hours, Roster, Timing
from mpsp_gui.roster.timetable import Day, Shift
from mpsp_gui.roster.validate import MOST_TIMES_A_WEEK, MOST_UNITS, no_workload
from mpsp_gui.roster.words import listed


def known_physicians(listing: Iterable[str]) -> Known:
    return Known(listing, "a physician on the Ideal sheet", "Add them there, or rename or delete this row.")


def known_duties(roster: Roster) -> Known:
    return Known(roster.duty, "a duty on the Duties sheet")


def known_shifts(roster: Roster) -> Known:
    return Known((shift.name for shift in roster.timetable.shifts), "a shift on the Ideal sheet")


def read_duties(source: Source, resources: Known | None, has_capacity: bool) -> tuple[Duty, ...] | None:
    """`resources` is None if the Capacity sheet could not be read, which has been reported."""
    if source.header is None:
        return None
    timings = Known(Timing, listed(Timing, joiner="or"), aliases={"moveable": Timing.MOVABLE})
    needed = ("Heavy", "Resource", "Units") if has_capacity else ("Heavy",)
    duties = []
    for entry in entries(source, needed, unique=True):
        if key_of(code := entry.text("Duty")) == key_of(OFF):
            entry.problem("Duty", f"“{code}” means time off, so it cannot be a duty.")
            continue
        duty = Duty(
            code,
            entry.yes("Heavy"),
            entry.choice("Resource", resources) if resources else None,
            entry.number("Units", MOST_UNITS, empty=1),
            entry.free_text("Name"),
            Timing(entry.choice("Timing", timings) or Timing.MOVABLE),
            entry.yes("Stand-in"),
            _colour(entry),
        )
        duties.append(duty)
    return tuple(duties)


def _colour(entry: Entry) -> str:
    text = entry.text("Colour")
    if re.fullmatch("#?[0-9A-Fa-f]{6}", text):
        return "#" + text.lstrip("#")
    if text:
        entry.warn("Colour", f"“{text}” is not a colour such as #FFD966, so it was not read.")
    return ""


def read_workloads(source: Source | None, people: Known, roster: Roster) -> dict[str, dict[str, int]]:
    codes, rows = table_entries(source, known_duties(roster))
    workloads = {}
    for entry in rows:
        name = entry.choice(ROW_NAME, people)
        counts = {code: count for code in codes if (count := entry.number(code, MOST_TIMES_A_WEEK))}
        for code in counts:
            if refusal := no_workload(roster.duty[code]):
                entry.problem(code, refusal)
        if name:
            workloads[name] = counts
    return workloads


def read_holidays(source: Source | None, days: TypedDays) -> frozenset[Day]:
    spans = filter(None, (entry.dated("Date", days, days.span) for entry in entries(source)))
    return frozenset(Day(day) for first, last in spans for day in range(first.ordinal, last.ordinal + 1))


def read_hours(source: Source | None, roster: Roster) -> tuple[Hours, ...]:
    duties, shifts = known_duties(roster), known_shifts(roster)
    hours: list[Hours] = []
    for entry in entries(source, needed=["End"]):
        start, end = entry.time("Start"), entry.time("End")
        shift, duty = entry.choice("Shift", shifts), entry.choice("Duty", duties)
        for heading in filter(entry.is_blank, ("Start", "End")):
            entry.problem(heading, f"“{heading}” must be filled in.")
        if start and end:
            weekdays: Sequence[int | None] = entry.weekdays("Days")
            hours += (Hours(start, end, shift, duty, weekday) for weekday in weekdays or [None])
    return tuple(hours)


def read_shifts(source: Source | None) -> list[Shift]:
    return [
        Shift(entry.text("Shift"), entry.time("Start"), entry.time("End"), entry.yes("On call"))
        for entry in entries(source, unique=True)
    ]
