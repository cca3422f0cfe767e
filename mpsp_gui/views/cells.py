"""The cells, totals and notes that several views share."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from mpsp_gui.roster.model import Hours, Physician, Roster
from mpsp_gui.roster.timetable import MONTHS, WEEKDAYS, Shift, Timetable
from mpsp_gui.roster.words import counted, listed
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.findings import Breach, Status, Toll, Totals
from mpsp_gui.rules.statuses import Counts
from mpsp_gui.views.table import Entry, Notes, some_notes

NO_SCHEDULE = "No schedule yet"
BLANK = Entry()
TROUBLES = {
    Toll.BROKEN: "Broken rules",
    Toll.UNCOVERED: "Short of cover",
    Toll.SHOULD: "Rules that should have been kept",
    Toll.WISH: "Wishes not met",
}

_WHEN_EMPTY = {Status.OFF: "off", Status.LEAVE: "leave", Status.HOLIDAY: "holiday"}


class Footnotes:
    """Numbers what is said of a table's cells. The same words about one physician share a number."""

    def __init__(self, timetable: Timetable, dated: bool = False) -> None:
        self._label = timetable.slot_label if dated else partial(short_label, timetable)
        self._said: dict[tuple[str, str], tuple[int, list[int]]] = {}

    def add(self, entry: Entry, name: str, slot: int, words: str) -> Entry:
        if not words:
            return entry
        number, slots = self._said.setdefault((name, words), (len(self._said) + 1, []))
        slots.append(slot)
        return replace(entry, footnote=number)

    def notes(self) -> tuple[Notes, ...]:
        lines = (
            f"{number}. {name}, {', '.join(map(self._label, slots))}: {words}"
            for (name, words), (number, slots) in self._said.items()
        )
        return some_notes(("Notes", lines))


def sections(roster: Roster) -> dict[str, list[int]]:
    """The physicians under their first group, and last those with none. With no groups, no heading."""
    found: dict[str, list[int]] = {}
    for index, physician in sorted(enumerate(roster.physicians), key=lambda pair: not pair[1].groups):
        found.setdefault(next(iter(physician.groups), "Others" if roster.groups else ""), []).append(index)
    return found


def remark(physician: Physician, slot: int, with_note: bool = True) -> str:
    """Whom they cover for, and the cell's note."""
    colleague, note = physician.covering_for(slot), physician.notes.get(slot) if with_note else None
    return "; ".join(
        filter(None, [colleague and f"covering for {colleague}", note and " ".join(note.split())])
    )


def duty_entry(report: Report, index: int, slot: int) -> Entry:
    """A cell of a physician's schedule, with all that is to be said of it."""
    row, timetable = report.physicians[index], report.roster.timetable
    physician, status = row.physician, row.statuses[slot]
    code, pin = physician.schedule[slot], physician.pins[slot]
    notes, flags = [], []
    if slot in row.moved_from:
        notes.append(f"wished {short_label(timetable, row.moved_from[slot])}")
    if pin:
        flags.append("pinned")
        notes += [f"pinned {pin}"] * (pin != code)
    if (baseline := physician.baseline) and baseline[slot] != code:
        flags.append("changed")
        notes.append(f"was {baseline[slot] or 'free'}")
    if status is Status.LEAVE and (kind := report.roster.on_leave(physician)[slot].kind):
        notes.append(kind)
    if report.breach_count and report.is_broken(index, slot):
        flags.append("broken")
    if status is Status.EMPTY and not flags:
        return BLANK
    text = code or _WHEN_EMPTY.get(status, "")
    return Entry(text, "\n".join(notes), "" if status is Status.EMPTY else status.value, tuple(flags))


def short_label(timetable: Timetable, slot: int) -> str:
    """'Tue AM': within a week, that is enough."""
    day = WEEKDAYS[timetable.day_of(slot).weekday]
    return f"{day} {timetable.shift_of(slot).name}" if len(timetable.shifts) > 1 else day


def date_text(date: dt.date) -> str:
    return f"{date.day} {MONTHS[date.month - 1]} {date.year}"


def hours_text(times: Shift | Hours) -> str:
    return f"{times.start:%H:%M}–{times.end:%H:%M}" if times.start and times.end else ""


def own_hours(roster: Roster) -> Iterator[str]:
    """'Fri PM 13:00–15:00', for each duty or weekday whose hours are not its shift's."""
    for each in roster.hours:
        weekday = None if each.weekday is None else WEEKDAYS[each.weekday]
        yield " ".join(filter(None, [each.duty, weekday, each.shift, hours_text(each)]))


def joined(*parts: str) -> str:
    return "  ·  ".join(filter(None, parts))


def all_weeks(report: Report, weeks: range | None) -> range:
    return range(len(report.roster.timetable.weeks)) if weeks is None else weeks


def slots_in(timetable: Timetable, weeks: range) -> range:
    return range(timetable.weeks[weeks[0]].start, timetable.weeks[weeks[-1]].stop)


def summary(report: Report, weeks: range) -> str:
    if not report.roster.has_schedule:
        return NO_SCHEDULE
    slots = slots_in(report.roster.timetable, weeks)
    counts = [row.weeks[week].counts for row in report.physicians for week in weeks]
    short = sum(each.wanted - each.staffed for each in report.shortfalls if each.slot in slots)
    total = Counts(*map(sum, zip(*counts, strict=True)))
    return str(Totals(**total._asdict(), uncovered=short))


def unfinished(report: Report) -> list[str]:
    """What someone should know before they send this schedule out."""
    if not report.roster.has_schedule:
        return ["There is no schedule yet: Solve makes one."]
    numbers = {"broken rule": report.breach_count, "unfilled place": report.totals.uncovered}
    faults = [counted(number, noun) for noun, number in numbers.items() if number]
    return [f"The schedule has {listed(faults)}."] if faults else []


def use_entry(report: Report, resource: str, slot: int) -> Entry:
    used, capacity = report.used[resource][slot], report.roster.capacity[resource][slot]
    if not used and not capacity:
        return BLANK
    return Entry(f"{used} of {capacity}", flags=("broken",) if used > capacity else ())


def cover_entry(report: Report, code: str, slot: int) -> Entry:
    staffed, wanted = report.staffed[code][slot], report.roster.wanted[code][slot]
    return Entry(f"{staffed} (min {wanted})", look="short" if staffed < wanted else "") if wanted else BLANK


def trouble_notes(report: Report, weeks: range) -> tuple[Notes, ...]:
    if not report.roster.has_schedule:
        return ()
    found = list(_breaches_in(report, weeks))
    return some_notes(
        *((heading, [b.message for b in found if b.toll is toll]) for toll, heading in TROUBLES.items())
    )


def _breaches_in(report: Report, weeks: range) -> Iterator[Breach]:
    """One that spans weeks belongs to each; one that has no cell to blame, to every week."""
    slots = slots_in(report.roster.timetable, weeks)
    for breach in report.iter_breaches(TROUBLES):
        if not breach.cells or any(slot in slots for _, slot in breach.cells):
            yield breach


def duty_key(report: Report, codes: set[str | None] | None = None) -> Iterator[str]:
    """The full names of the duties that have one, on one line."""
    named = (duty for duty in report.roster.duties if duty.name and (codes is None or duty.code in codes))
    if line := joined(*(f"{duty.code}: {duty.name}" for duty in named)):
        yield line
