"""What each column of a list is for: the names, the days, the shift or the duty."""

from dataclasses import dataclass, field

from mpsp_gui.files.layouts import vocabulary as v
from mpsp_gui.files.layouts.choices import Structure
from mpsp_gui.files.layouts.list_table import Column, ListTable
from mpsp_gui.files.layouts.shifts import is_half, is_shift
from mpsp_gui.files.layouts.titles import WEEK

_NOT_THE_DAY = v.terms(
    "requested submitted created approved updated modified entered applied timestamp birth dob hired"
)
REASON = v.terms("type reason kind category art grund motif motivo tipo")


@dataclass
class ListColumns:
    heading_row: int | None
    rows: range
    day: Column
    people: list[Column] = field(default_factory=list)
    split_name: bool = False
    """The two columns of `people` are a given name and a family name."""
    end: Column | None = None
    weekday: Column | None = None
    week: Column | None = None
    month: Column | None = None
    year: Column | None = None
    shift: Column | None = None
    time: Column | None = None
    duty: Column | None = None
    others: list[Column] = field(default_factory=list)
    headed: bool = False
    """A heading says which column has the names."""

    @property
    def timing(self) -> list[Column]:
        every = (self.day, self.end, self.weekday, self.week, self.month, self.year, self.shift)
        return [column for column in every if column]


def list_columns(table: ListTable, structure: Structure) -> ListColumns | None:
    """None if it has no days or no names."""
    heading_row, start, columns = table.heading_row, table.start, table.columns
    given = {
        name: next((c for c in columns if area and c.index == area.left), None)
        for name, area in (("names", structure.names), ("days", structure.days), ("duties", structure.duties))
    }
    dated = sorted((c for c in columns if c.is_dated), key=lambda c: v.mentions(c.heading, _NOT_THE_DAY))
    weekday = next((column for column in columns if column.is_weekdays), None)
    day = given["days"] or next(iter(dated), weekday)
    if day is None:
        return None
    stop = min([table.height, *(area.bottom + 1 for area in (structure.names, structure.days) if area)])
    found = ListColumns(heading_row, range(start, stop), day, weekday=weekday if weekday is not day else None)
    found.end = next((c for c in dated if c.index > day.index and _is_end(c, day)), None)
    found.week = next((c for c in columns if v.consists_of(c.heading, WEEK)), None)
    found.month, found.year = (
        next((c for c in columns if v.consists_of(c.heading, terms)), None)
        for terms in (v.MONTH_HEADING, v.YEAR_HEADING)
    )
    found.time = next((column for column in columns if column.is_timed), None)
    worded = [c for c in columns if c.is_worded and c not in (found.week, found.month)]
    numbered = [
        c
        for c in columns
        if v.mentions(c.heading, v.DETAIL_HEADING)
        and all(map(v.is_number, c.values))
        and _person_heading(c) > 1
        and not any(map(_heads_people, worded))
    ]
    _find_people(found, [*worded, *numbered], given["names"])
    if not found.people:
        return None
    _find_work(found, [c for c in worded if c not in found.people], given["duties"])
    used = (*found.timing, found.duty, *found.people)
    found.others = [column for column in columns if column not in used]
    return found


def _is_end(column: Column, start: Column) -> bool:
    if v.mentions(column.heading, _NOT_THE_DAY) or len(column.values) > 1.2 * len(start.values):
        return False
    return v.mentions(column.heading, v.END_HEADING) or (
        not column.heading and column.index == start.index + 1
    )


def _person_heading(column: Column) -> float:
    heading = column.heading
    if v.mentions(
        heading,
        v.NOT_STAFF
        | v.DUTY_HEADING
        | v.SHIFT_HEADING
        | REASON
        | _NOT_THE_DAY
        | (v.PLACE_HEADING - {"subject"}),
    ):
        return -2
    if v.is_person_heading(heading):
        return 3
    if (
        v.name_likeness(heading) >= 0.6
        and v.mentions(heading, v.PERSON)
        and not v.mentions(heading, v.terms("name id"))
    ):
        return 0.8 * (column.likeness > 0.2)  # 'Doctor 1' may head names, or be one
    if v.mentions(heading, v.PERSON):
        return 1.2 if v.mentions(heading, v.DETAIL_HEADING) else 2
    return 0.8 if v.mentions(heading, v.GRADE - v.DETAIL_HEADING) else 0


def _heads_people(column: Column) -> bool:
    return _person_heading(column) > 0 or column.likeness > 0.5


def _find_people(found: ListColumns, worded: list[Column], given: Column | None) -> None:
    options = [c for c in worded if c.share(map(is_shift, c.values)) < 0.5 and not v.is_aside(c.heading)]
    best = given or max(
        options, key=lambda c: _person_heading(c) + c.likeness + min(len(c.distinct), 8) / 40, default=None
    )
    if best is None or (not given and _person_heading(best) + best.likeness < -0.1):
        return
    found.people, found.headed = [best], _person_heading(best) > 1
    for other in () if given else options:
        pair = (best.heading, other.heading)
        if other is best or _person_heading(other) < 0.8:
            continue
        if all(map(v.is_person_heading, pair)) and any(
            v.mentions(h, v.GIVEN_NAME | v.FAMILY_NAME) for h in pair
        ):
            found.people, found.split_name = sorted((best, other), key=lambda c: c.index), True
            return
        if other.likeness > 0.2 and not other.goes_with(best):
            found.people.append(other)


def _duty_fitness(column: Column, people: Column) -> float:
    heading = column.heading
    if (
        v.is_aside(heading)
        or column.share("@" in each for each in column.values) > 0.5
        or (
            v.mentions(heading, v.DETAIL_HEADING - {"team"})
            and not v.mentions(heading, v.SHIFT_HEADING | v.DUTY_HEADING)
        )
    ):
        return 0
    said = ((v.DUTY_HEADING, 3), (v.SHIFT_HEADING, 2.2), (REASON, 2), (v.PLACE_HEADING, 1.5))
    fitness = max(weight * v.mentions(heading, terms) for terms, weight in said)
    fitness += 0.5 * (len(column.distinct) <= 0.7 * len(column.values)) - column.likeness
    fitness -= 1.2 * column.goes_with(people) + 1.5 * v.mentions(heading, v.terms("id status"))
    return fitness - (len(column.values) < len(people.values) / 2) + min(len(column.distinct), 6) / 20


def _find_work(found: ListColumns, worded: list[Column], given: Column | None) -> None:
    parts = [c for c in worded if c is not given and c.share(map(is_shift, c.values)) >= 0.7]
    found.shift = max(parts, key=lambda c: c.share(map(is_half, c.values)), default=None)
    fitness = {c: _duty_fitness(c, found.people[0]) for c in worded if c is not found.shift}
    least = 1.2 if found.shift and not any(map(is_half, found.shift.values)) else 0.3
    found.duty = given or max(
        (c for c in fitness if fitness[c] > least), key=fitness.__getitem__, default=None
    )
    if found.shift is None and found.duty and v.mentions(found.duty.heading, v.DUTY_HEADING):
        named = (c for c in fitness if v.consists_of(c.heading, v.SHIFT_HEADING) and len(c.distinct) <= 4)
        found.shift = next((c for c in named if c is not found.duty), None)
