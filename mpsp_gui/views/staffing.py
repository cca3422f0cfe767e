"""Who is where: a block of lines a duty or a room, with one name in each cell."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import zip_longest

from mpsp_gui.rules.check import Report
from mpsp_gui.rules.describe import unscheduled_text
from mpsp_gui.views import cells
from mpsp_gui.views.table import Entry, Line, Table, slot_columns, some_notes

NO_ROOM = "No room needed"


def by_duty(report: Report, weeks: range | None = None, with_notes: bool = True) -> Table:
    roster, span = report.roster, cells.all_weeks(report, weeks)
    slots = cells.slots_in(roster.timetable, span)
    people = _people(report, slots, {code: code for code in roster.duty}, with_notes)
    lines: list[Line] = []
    for duty in roster.duties:
        cover = partial(cells.cover_entry, report, duty.code) if duty.code in roster.cover else None
        if cover or any(people[duty.code]):
            label = f"{duty.code}: {duty.name}" if duty.name else duty.code
            lines += _block(label, people[duty.code], slots, cover)
    return _table(report, span, "Schedule by duty", "Duty", lines)


def by_room(report: Report, weeks: range | None = None, with_notes: bool = True) -> Table:
    roster, span = report.roster, cells.all_weeks(report, weeks)
    slots = cells.slots_in(roster.timetable, span)
    people = _people(report, slots, {duty.code: duty.resource or "" for duty in roster.duties}, with_notes)
    lines: list[Line] = []
    for room in roster.capacity:
        codes = [duty.code for duty in roster.duties if duty.resource == room]
        label = f"{room} ({codes[0]})" if len(codes) == 1 else room
        lines += _block(label, people.get(room, ()), slots, partial(cells.use_entry, report, room))
    if any(people.get("", ())):
        lines += _block(NO_ROOM, people[""], slots, None)
    return _table(report, span, "Schedule by room", "Room", lines)


def _people(
    report: Report, slots: range, place_of: Mapping[str, str], with_notes: bool
) -> dict[str, list[list[Entry]]]:
    """For each place, the physicians in each slot, with their duty if the place has several."""
    sharing = Counter(place_of.values())
    people: dict[str, list[list[Entry]]] = {place: [[] for _ in slots] for place in place_of.values()}
    for index, physician in enumerate(report.roster.physicians):
        for slot in slots:
            if code := physician.schedule[slot]:
                duty = code if sharing[place_of[code]] > 1 or not place_of[code] else ""
                note = "\n".join(filter(None, [duty, cells.remark(physician, slot, with_notes)]))
                entry = replace(cells.duty_entry(report, index, slot), text=physician.name, note=note)
                people[place_of[code]][slot - slots.start].append(entry)
    return people


def _block(
    label: str, people: Sequence[Sequence[Entry]], slots: range, count: Callable[[int], Entry] | None
) -> Iterator[Line]:
    rows = list(zip_longest(*people, fillvalue=cells.BLANK))
    if count:
        rows.append(tuple(map(count, slots)))
    return (Line(label, row, continued=at > 0) for at, row in enumerate(rows))


def _lost(report: Report, weeks: range) -> Iterator[str]:
    timetable = report.roster.timetable
    lost = (
        f"{row.physician.name}, {unscheduled_text(timetable, each)}"
        for row in report.physicians
        for week in weeks
        for each in row.weeks[week].unscheduled
    )
    if report.roster.has_schedule and (line := "  ·  ".join(lost)):
        yield line


def _table(report: Report, weeks: range, title: str, corner: str, lines: list[Line]) -> Table:
    timetable = report.roster.timetable
    return Table(
        title,
        corner,
        tuple(column for week in weeks for column in slot_columns(timetable, week)),
        tuple(lines),
        notes=(*cells.trouble_notes(report, weeks), *some_notes(("Unscheduled", _lost(report, weeks)))),
        period=timetable.period_label(cells.slots_in(timetable, weeks)),
        summary=cells.summary(report, weeks),
    )
