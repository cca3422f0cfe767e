"""Whether a sheet is a list, one row a duty or an absence, and what each of its columns holds."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from statistics import fmean

from mpsp_gui.files.dates import DayText, parse_day
from mpsp_gui.files.day_names import weekday_of
from mpsp_gui.files.layouts import vocabulary as v
from mpsp_gui.files.layouts.choices import Structure
from mpsp_gui.files.layouts.grid import Grid
from mpsp_gui.files.layouts.shifts import is_half, is_shift
from mpsp_gui.files.layouts.titles import WEEK
from mpsp_gui.roster.words import folded

_SAMPLE = 400
_NOT_THE_DAY = v.terms(
    "requested submitted created approved updated modified entered applied timestamp birth dob hired"
)
_MONTH, _YEAR = v.terms("month monat mois mes mese maand 月"), v.terms("year jahr année año anno jaar 年")
REASON = v.terms("type reason kind category art grund motif motivo tipo")


@dataclass(eq=False)
class Column:
    index: int
    heading: str
    cells: list[str]
    """One for each row of the sample."""
    days: list[DayText | None]

    @cached_property
    def values(self) -> list[str]:
        return [cell for cell in self.cells if cell and cell != self.heading]

    @cached_property
    def distinct(self) -> set[str]:
        return set(map(folded, self.values))

    @cached_property
    def likeness(self) -> float:
        return fmean(map(v.name_likeness, self.values))

    def share(self, passed: Iterable[object]) -> float:
        return sum(map(bool, passed)) / len(self.values)

    @cached_property
    def is_dated(self) -> bool:
        dates = self.share(day and day.month and len(v.words(day.rest)) < 5 for day in self.days)
        numbers = self.share(day and day.day and not day.rest for day in self.days)
        return dates >= 0.6 or (numbers >= 0.9 and v.consists_of(self.heading, v.DATE_HEADING))

    @cached_property
    def is_weekdays(self) -> bool:
        named = [
            day
            for day in self.days
            if day
            and day.weekday is not None
            and not (day.rest and len(day.word) == 1)
            and all(is_shift(w) or weekday_of(w) is not None for w in day.rest.split())
        ]
        return self.share(named) >= 0.9 and not self.is_dated and len(self.distinct) > 1

    @cached_property
    def is_timed(self) -> bool:
        packed = v.mentions(self.heading, v.START_HEADING | v.END_HEADING | {"time"})
        return self.share(v.is_time(v.with_colon(each) if packed else each) for each in self.values) >= 0.7

    @cached_property
    def is_worded(self) -> bool:
        return (
            not (self.is_dated or self.is_weekdays or self.is_timed)
            and self.share(map(v.is_number, self.values)) < 0.5
        )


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


def list_columns(grid: Grid, structure: Structure) -> ListColumns | None:
    forced = structure.layout is not None
    start = _first_row(grid, structure)
    if start is None:
        return None
    above = (
        row
        for row in range(start - 1, max(-1, start - 4), -1)
        if len(set(grid.filled([row], range(grid.width)))) > 1
    )
    heading_row = next(above, None)
    sample = range(start, min(grid.height, start + _SAMPLE))
    columns = [
        column
        for index in range(min(grid.width, 60))
        if (column := _column(grid, index, heading_row, sample)).values
    ]
    given = {
        name: next((c for c in columns if area and c.index == area.left), None)
        for name, area in (("names", structure.names), ("days", structure.days), ("duties", structure.duties))
    }
    dated = sorted((c for c in columns if c.is_dated), key=lambda c: v.mentions(c.heading, _NOT_THE_DAY))
    weekday = next((column for column in columns if column.is_weekdays), None)
    day = given["days"] or next(iter(dated), weekday)
    if day is None:
        return None
    stop = min([grid.height, *(area.bottom + 1 for area in (structure.names, structure.days) if area)])
    found = ListColumns(heading_row, range(start, stop), day, weekday=weekday if weekday is not day else None)
    found.end = next((c for c in dated if c.index > day.index and _is_end(c, day)), None)
    found.week = next((c for c in columns if v.consists_of(c.heading, WEEK)), None)
    found.month, found.year = (
        next((c for c in columns if v.consists_of(c.heading, terms)), None) for terms in (_MONTH, _YEAR)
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
    return found if forced or _is_a_list(found, columns) else None


def _first_row(grid: Grid, structure: Structure) -> int | None:
    """The first with a day and something else, that is no title or header of days."""
    top = max((area.top for area in (structure.names, structure.days) if area), default=0)
    for row in range(top, min(grid.height, top + 60)):
        days = [(column, day) for column, day in grid.days_in(row) if len(v.words(day.rest)) <= 1]
        filled = len(set(grid.filled([row], range(grid.width))))
        if sum(bool(day.month) or (len(day.word) > 1 and not day.rest) for _, day in days) < min(
            filled, 6
        ) and any(_starts_days(grid, row, *each) for each in days):
            return row
    return None


def _starts_days(grid: Grid, row: int, column: int, day: DayText) -> bool:
    heading = grid.text(row - 1, column)
    if not (day.month or len(day.word) > 1 or v.consists_of(heading, v.DATE_HEADING)):
        return False
    below = [grid.day(each, column) for each in range(row + 1, row + 40) if grid.text(each, column)]
    alike = [each is not None and bool(each.day) == bool(day.day) for each in below]
    return 2 * sum(alike) >= len(alike) and all(alike[:1]) and bool(below or heading)


def _column(grid: Grid, index: int, heading_row: int | None, rows: range) -> Column:
    heading = "" if heading_row is None else grid.text(heading_row, index)
    cells = [text if (text := grid.text(row, index)) != heading else "" for row in rows]
    days = [
        grid.day(row, index) or parse_day(re.split("[;,]", cell)[0]) if cell else None
        for row, cell in zip(rows, cells, strict=True)
    ]
    return Column(index, re.sub(r"(?<=[a-z])(?=[A-Z][a-zD])", " ", heading), cells, days)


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
        if other.likeness > 0.2 and not _goes_with(other, best):
            found.people.append(other)


def _goes_with(column: Column, people: Column) -> bool:
    """Whether each person has the same value in all their rows, as with a grade."""
    pairs = {(a, b) for a, b in zip(people.cells, column.cells, strict=True) if a and b}
    return len(pairs) <= len(people.distinct) < len(people.values) / 2


def _duty_fitness(column: Column, people: Column) -> float:
    heading = column.heading
    if v.is_aside(heading) or (
        v.mentions(heading, v.DETAIL_HEADING - {"team"})
        and not v.mentions(heading, v.SHIFT_HEADING | v.DUTY_HEADING)
    ):
        return 0
    said = ((v.DUTY_HEADING, 3), (v.SHIFT_HEADING, 2.2), (REASON, 2), (v.PLACE_HEADING, 1.5))
    fitness = max(weight * v.mentions(heading, terms) for terms, weight in said)
    fitness += 0.5 * (len(column.distinct) <= 0.7 * len(column.values)) - column.likeness
    fitness -= 1.2 * _goes_with(column, people) + 1.5 * v.mentions(heading, v.terms("id status"))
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


def _is_a_list(found: ListColumns, columns: list[Column]) -> bool:
    """As opposed to a grid with a row a day, whose columns share their names or their codes."""
    people, duty = found.people[0], found.duty
    if any(v.mentions(c.heading, v.NOT_STAFF) for c in columns) and not (
        duty and duty.likeness < -0.3 and found.headed
    ):
        return False
    worded = [c for c in columns if c.is_worded and c is not found.shift and not v.is_aside(c.heading)]
    said = bool(
        duty
        and v.mentions(duty.heading, v.DUTY_HEADING | REASON | v.SHIFT_HEADING | v.PLACE_HEADING)
        and duty.likeness < people.likeness + 0.3
    )
    shares = [
        c for c in worded if c is not people and len(c.distinct & people.distinct) > len(c.distinct) / 3
    ]
    if any(c not in found.people for c in shares) or (
        len(found.people) > 1 and not found.split_name and not said
    ):
        return False
    shifts = found.shift.cells if found.shift else [""] * len(people.cells)
    slots = Counter((day, shift) for day, shift in zip(found.day.cells, shifts, strict=True) if day)
    repeats = len(slots) < 0.8 * slots.total()
    if found.headed:
        rivals = [
            c
            for c in worded
            if c not in found.people
            and c.likeness > max(0.2, people.likeness - 0.3)
            and v.mentions(c.heading, v.DUTY | v.GRADE)
            and not _goes_with(c, people)
        ]
        return repeats or (said and duty not in rivals) or not rivals
    if len(worded) > 6 or any(
        len(a.distinct & b.distinct) > len(a.distinct) / 2 for a, b in combinations(worded, 2)
    ):
        return False
    if found.end and len(worded) <= 2 and (not duty or duty.likeness < 0):
        return True
    distinct = duty is not None and people.likeness > max(0.1, duty.likeness + 0.3)
    return distinct and (repeats or (len(worded) == 2 and (said or found.heading_row is None)))
