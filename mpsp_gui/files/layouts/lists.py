"""Reading a list: one row for each duty done, or for each absence."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from mpsp_gui.files.calendar_days import resolve_days
from mpsp_gui.files.dates import DayText, in_one_language, parse_day
from mpsp_gui.files.layouts import vocabulary as v
from mpsp_gui.files.layouts.choices import Layout, Structure
from mpsp_gui.files.layouts.findings import (
    UNNAMED_DUTY,
    UNNAMED_LEAVE,
    Candidate,
    Findings,
    Named,
    Note,
    Place,
    Role,
    Topic,
)
from mpsp_gui.files.layouts.grid import Grid
from mpsp_gui.files.layouts.list_columns import REASON, ListColumns, list_columns
from mpsp_gui.files.layouts.list_evidence import is_a_list
from mpsp_gui.files.layouts.list_table import Column, list_table
from mpsp_gui.files.layouts.names import NameReader
from mpsp_gui.files.layouts.shifts import HALVES, is_shift, named_shift, part_at, split_half
from mpsp_gui.files.layouts.titles import hints_in, lone_titles, titles_above
from mpsp_gui.files.limits import MOST_WEEKS
from mpsp_gui.files.sheet import Sheet
from mpsp_gui.roster.timetable import Day

_TURNED_DOWN = v.terms(
    "rejected declined denied refused cancelled canceled withdrawn abgelehnt storniert refusé"
)


@dataclass(frozen=True)
class _Row:
    row: int
    names: list[Named]
    spans: list[tuple[DayText, DayText]]
    """The first and the last day of each stretch."""


def list_rotas(sheets: Sequence[Sheet], file_name: str, structure: Structure) -> Iterator[Candidate]:
    """Sheets with the same headings are one list."""
    lists: dict[tuple[object, ...], list[_List]] = {}
    for grid in map(Grid, sheets):
        table = list_table(grid, structure)
        columns = table and list_columns(table, structure)
        if table and columns and (structure.layout or is_a_list(columns, table.columns)):
            found = _List(grid, columns, file_name, structure)
            used = (columns.day, columns.duty, *columns.people)
            lists.setdefault((found.layout, *(each and each.heading for each in used)), []).append(found)
    for parts in lists.values():
        findings = Findings(parts[0].layout, [part.grid.sheet.name for part in parts])
        count = sum(part.read(findings) for part in parts)
        if parts[0].is_plausible:
            yield Candidate(findings, count * (0.05 if findings.layout is Layout.LEAVE_LIST else 1))


class _List:
    def __init__(self, grid: Grid, columns: ListColumns, file_name: str, structure: Structure) -> None:
        self.grid, self._columns, self._structure = grid, columns, structure
        top = columns.rows.start if columns.heading_row is None else columns.heading_row
        self._titles = titles_above(grid.sheet, Place(grid.sheet.name, top, 0))
        self._around = [*(text for _, text in self._titles), grid.sheet.name, file_name]
        self._said_leave = self._speaks_of_leave()
        unsaid = columns.end and not columns.duty and not self._speaks_of(v.ROTA)
        self.layout = structure.layout or (Layout.LEAVE_LIST if self._said_leave or unsaid else Layout.LIST)

    @property
    def is_plausible(self) -> bool:
        """Any record has names and dates: something must speak of work or of leave."""
        columns = self._columns
        if self._structure.layout or self._said_leave or self._speaks_of(v.ROTA) or columns.shift:
            return True
        if columns.duty:
            worded = v.mentions(columns.duty.heading, v.DUTY_HEADING | v.SHIFT_HEADING)
            return worded or columns.duty.likeness < -0.15 or self._speaks_of(v.MEDICAL)
        repeats = len(columns.people[0].distinct) <= 0.7 * len(columns.people[0].values)
        plain = all(other.is_timed or v.is_aside(other.heading) for other in columns.others)
        return plain and bool(repeats or columns.end or self._speaks_of(v.MEDICAL))

    def _headings(self) -> list[str]:
        columns = self._columns
        return [
            each.heading for each in (columns.day, columns.duty, *columns.people, *columns.others) if each
        ]

    def _speaks_of(self, terms: frozenset[str]) -> bool:
        return any(v.mentions(text, terms) for text in [*self._around, *self._headings()])

    def _speaks_of_leave(self) -> bool:
        duty = self._columns.duty
        leave = duty.share(map(_is_a_kind_of_leave, duty.values)) if duty else 0
        if duty and v.mentions(duty.heading, v.DUTY_HEADING | v.SHIFT_HEADING):
            return leave == 1
        reasons = (
            duty
            and v.mentions(duty.heading, REASON)
            and (self._columns.end or "type" not in v.words(duty.heading))
        )
        said = any(map(v.mentions_leave, [*self._around, *self._headings()[:2]]))
        return said or leave >= (0.3 if reasons else 0.6)

    def read(self, findings: Findings) -> int:
        """Returns the number of rows used."""
        columns, grid = self._columns, self.grid
        findings.mark(Role.HEADING, lone_titles(grid.sheet, self._titles))
        if columns.heading_row is not None:
            findings.mark(Role.HEADING, grid.filled([columns.heading_row], range(grid.width)))
        if self.layout is Layout.LEAVE_LIST and not (self._said_leave or self._structure.layout):
            findings.note("The list names no duties, so it was read as leave.")
        rows = list(self._rows(findings))
        days = self._days([text for row in rows for span in row.spans for text in span], findings)
        by_time = self._needs_times(rows)
        for row in rows:
            self._read_row(row, days, by_time, findings)
        for other in columns.others:
            if not (by_time and other is columns.time):
                findings.leave_out("a further column", grid.filled((row.row for row in rows), [other.index]))
        return len(rows)

    def _text(self, row: int, column: Column | None) -> str:
        return self.grid.text(row, column.index) if column else ""

    def _rows(self, findings: Findings) -> Iterator[_Row]:
        columns, grid = self._columns, self.grid
        last_dated = max((row for row in columns.rows if grid.day(row, columns.day.index)), default=0)
        rows = range(columns.rows.start, last_dated + 1)  # a footer says nothing of how names are written
        reader = NameReader(grid.texts[row][each.index] for row in rows for each in columns.people)
        name_runs_on, day_runs_on = (
            len(a.values) < 0.75 * len(b.values)
            for a, b in ((columns.people[0], columns.day), (columns.day, columns.people[0]))
        )
        last = _Row(-1, [], [])
        for row in columns.rows:
            filled = grid.filled([row], range(grid.width))
            if columns.heading_row is not None and grid.texts[row] == grid.texts[columns.heading_row]:
                findings.mark(Role.HEADING, filled)
                continue
            names = self._names(row, reader) or (last.names if name_runs_on and filled else [])
            spans = (
                self._spans(row)
                if self._text(row, columns.day) or not day_runs_on or not filled
                else last.spans
            )
            last = _Row(row, names, spans)
            if any(v.consists_of(self._text(row, other), _TURNED_DOWN) for other in columns.others):
                findings.leave_out("turned down or cancelled", filled)
            elif not any(named.name for named in names):
                findings.leave_out("no name in its row", filled)
            elif not spans:
                findings.leave_out("no date in its row can be read", filled)
            else:
                yield last

    def _names(self, row: int, reader: NameReader) -> list[Named]:
        texts = [self.grid.texts[row][column.index] for column in self._columns.people]
        if self._columns.split_name or not self._columns.people[0].is_worded:
            return [Named(" ".join(" ".join(texts).split()))] if any(texts) else []
        return [named for text in texts if text for named in reader.read(text)]

    def _spans(self, row: int) -> list[tuple[DayText, DayText]]:
        columns = self._columns
        parts = [parse_day(part) for part in re.split(r"[;,\n]", self.grid.texts[row][columns.day.index])]
        found = _several(parts) or [day for day in [self.grid.day(row, columns.day.index)] if day]
        if any(
            len(v.words(day.rest)) > 2
            or (columns.day.is_dated and not day.day)
            or (day.rest and day.rest[0].isdigit() and ":" not in day.rest)
            for day in found
        ):
            return []
        if len(found) == 1 and self._text(row, columns.end) and columns.end:
            end = self.grid.day(row, columns.end.index)
            return [(self._in_full(row, found[0]), end)] if end and end.day else []
        return [
            (self._in_full(row, replace(day, until=None)), day.until or self._in_full(row, day))
            for day in found
        ]

    def _in_full(self, row: int, day: DayText) -> DayText:
        """With what other columns give of the day."""
        weekday = self._columns.weekday and self.grid.day(row, self._columns.weekday.index)
        week = re.search(r"\d+", self._text(row, self._columns.week))
        if weekday and day.weekday is None:
            day = replace(day, weekday=weekday.weekday)
        if day.day and not day.month and (month := self._text(row, self._columns.month)):
            day = parse_day(f"{day.day}.{month}" if month.isdecimal() else f"{day.day} {month}") or day
        if day.day and not day.year and re.fullmatch(r"20\d\d", year := self._text(row, self._columns.year)):
            day = replace(day, year=int(year))
        return replace(day, week=int(week[0])) if week and not day.day else day

    def _days(self, texts: list[DayText], findings: Findings) -> dict[DayText, Day | None]:
        distinct = list(dict.fromkeys(texts))
        meant = in_one_language(distinct)
        if not any(text.day for text in distinct):
            first = min((text.week or 1 for text in distinct), default=1)
            days = (Day.undated(text.weekday or 0, (text.week or first) - first) for text in meant)
            return dict(zip(distinct, days, strict=True))
        day_first = self._structure.day_first
        resolved = resolve_days(meant, hints_in(self._around, day_first), day_first, in_order=False)
        for note in resolved.notes:
            findings.note(note)
        if resolved.doubt:
            place = self.grid.place(self._columns.rows.start, self._columns.day.index)
            findings.questions[Topic.DATE_ORDER] = Note(resolved.doubt, (place,))
        return dict(zip(distinct, resolved.days, strict=True))

    def _time(self, row: _Row) -> str:
        return v.with_colon(self._text(row.row, self._columns.time)) or row.spans[0][0].rest

    def _starts_late(self, row: _Row) -> bool:
        """A night that ends on the next morning belongs to the day on which it starts."""
        ends_early = part_at(row.spans[0][1].rest) == HALVES[0]
        return self.layout is Layout.LIST and (
            ends_early or part_at(self._time(row)) not in (None, HALVES[0])
        )

    def _needs_times(self, rows: list[_Row]) -> bool:
        """Start times make shifts only if someone has two in a day."""
        starts: dict[tuple[object, ...], set[str | None]] = {}
        for row in () if self._columns.shift else rows:
            key = (tuple(row.names), replace(row.spans[0][0], rest=""))
            starts.setdefault(key, set()).add(part_at(self._time(row)))
        return any(len(parts - {None}) > 1 for parts in starts.values())

    def _read_row(
        self, row: _Row, days: dict[DayText, Day | None], by_time: bool, findings: Findings
    ) -> None:
        columns, grid = self._columns, self.grid
        code, shift = self._work(row, by_time)
        stretches = [_stretch(days[first], days[last], self._starts_late(row)) for first, last in row.spans]
        if not all(stretches) or not code:
            reason = "its dates do not exist, or end before they start" if code else "no duty in its row"
            findings.leave_out(reason, grid.filled([row.row], range(grid.width)))
            return
        timing = (*columns.timing, columns.time if by_time else None)
        findings.mark(Role.DAY, grid.filled([row.row], (each.index for each in timing if each)))
        findings.mark(Role.DUTY, grid.filled([row.row], [columns.duty.index] if columns.duty else []))
        findings.mark(Role.NAME, grid.filled([row.row], (each.index for each in columns.people)))
        findings.shifts += [shift] if shift and shift not in findings.shifts else []
        for stretch in stretches:
            findings.days.update(stretch)
            findings.add_names(
                row.names, code, (stretch, shift), grid.place(row.row, columns.people[0].index)
            )

    def _work(self, row: _Row, by_time: bool) -> tuple[str, str | None]:
        """The row's code, '' if it has none, and its shift."""
        columns = self._columns
        code, half = split_half(self._text(row.row, columns.duty))
        beside_date = row.spans[0][0].rest
        shift = self._text(row.row, columns.shift) or half or (beside_date if is_shift(beside_date) else "")
        shift = shift or (part_at(self._time(row)) or "" if by_time else "")
        if self.layout is Layout.LEAVE_LIST:
            return code or UNNAMED_LEAVE, named_shift(shift) if is_shift(
                shift
            ) and shift.lower() != "day" else None
        if columns.duty:
            return "" if v.is_placeholder(code) else code, None if v.is_leave(shift) else named_shift(shift)
        if columns.shift:
            return shift, None
        return self._text(row.row, columns.time) or UNNAMED_DUTY, named_shift(shift)


def _is_a_kind_of_leave(text: str) -> bool:
    return v.mentions_leave(text) or v.is_leave(text) or v.words(text) == ("annual",)


def _several(parts: list[DayText | None]) -> list[DayText]:
    """The days of '1, 2, 8 March' or 'Mon, Thu'; none for 'Monday, 1 March'."""
    days = [part for part in parts if part and not part.rest]
    month = next((day for day in days if day.month), None)
    if (
        len(days) < max(2, len(parts))
        or len({bool(day.day) for day in days}) > 1
        or (days[0].day and not month)
    ):
        return []
    return [
        day if day.month or not month else replace(month, day=day.day, until=None, swappable=False)
        for day in days
    ]


def _stretch(first: Day | None, last: Day | None, late: bool) -> list[Day]:
    if first is None or last is None or last.ordinal - first.ordinal > 7 * MOST_WEEKS:
        return []
    overnight = last.ordinal == first.ordinal + 1 and late
    return [Day(ordinal) for ordinal in range(first.ordinal, last.ordinal + 1 - overnight)]
