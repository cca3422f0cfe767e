"""The cells, totals and notes that several views share."""

from collections.abc import Iterator

from mpsp_gui.roster.timetable import WEEKDAYS, Timetable
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.describe import shortfall_text
from mpsp_gui.rules.findings import Status, Totals
from mpsp_gui.rules.statuses import Counts
from mpsp_gui.views.table import Entry, Notes, some_notes

OFF_TEXT = "off"
NO_SCHEDULE = "No schedule yet"
BLANK = Entry()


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
    if physician.previous and physician.previous[slot] != code:
        flags.append("changed")
        notes.append(f"was {physician.previous[slot] or 'free'}")
    if report.breach_count and report.is_broken(index, slot):
        flags.append("broken")
    if status is Status.EMPTY and not flags:
        return BLANK
    text = code or (OFF_TEXT if status is Status.OFF else "")
    return Entry(text, "\n".join(notes), "" if status is Status.EMPTY else status.value, tuple(flags))


def short_label(timetable: Timetable, slot: int) -> str:
    """'Tue AM': within a week, that is enough."""
    day = WEEKDAYS[timetable.day_of(slot).weekday]
    return f"{day} {timetable.shift_of(slot).name}" if len(timetable.shifts) > 1 else day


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


def use_entry(report: Report, resource: str, slot: int) -> Entry:
    used, capacity = report.used[resource][slot], report.roster.capacity[resource][slot]
    return Entry(f"{used}/{capacity}", flags=("broken",) if used > capacity else ())


def cover_entry(report: Report, code: str, slot: int) -> Entry:
    staffed, wanted = report.staffed[code][slot], report.roster.cover[code][slot]
    return Entry(f"{staffed} (min {wanted})", look="short" if staffed < wanted else "") if wanted else BLANK


def trouble_notes(report: Report, weeks: range) -> tuple[Notes, ...]:
    timetable = report.roster.timetable
    slots = slots_in(timetable, weeks)
    broken = (each.message for each in report.breaches if any(slot in slots for _, slot in each.cells))
    short = (shortfall_text(timetable, each) for each in report.shortfalls if each.slot in slots)
    if not report.roster.has_schedule:
        return ()
    return some_notes(("Broken rules", broken), ("Short of cover", short))


def duty_key(report: Report, codes: set[str | None] | None = None) -> Iterator[str]:
    """The full names of the duties that have one, on one line."""
    named = (duty for duty in report.roster.duties if duty.name and (codes is None or duty.code in codes))
    if line := "  ·  ".join(f"{duty.code}: {duty.name}" for duty in named):
        yield line
