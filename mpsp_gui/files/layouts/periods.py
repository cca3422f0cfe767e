"""Which days each block stands for, from its header, its titles and the blocks around it."""

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from statistics import fmean

from mpsp_gui.files.calendar_days import Hint, Resolved, resolve_days
from mpsp_gui.files.dates import DayText, month_and_year
from mpsp_gui.files.layouts.blocks import Block
from mpsp_gui.files.layouts.choices import Layout, Structure
from mpsp_gui.files.layouts.findings import Place
from mpsp_gui.files.layouts.runs import Kind
from mpsp_gui.files.layouts.shifts import shift_in_title
from mpsp_gui.files.layouts.titles import WEEK, hints_in, names_a_period, titles_above
from mpsp_gui.files.layouts.vocabulary import is_number, mentions, name_likeness, words
from mpsp_gui.roster.timetable import Day

_LONGEST_RANGE = 400


@dataclass(eq=False)
class Period:
    """A block in its surroundings."""

    block: Block
    titles: list[tuple[Place, str]]
    """Its own, nearest first."""
    wider: list[str]
    """The sheet's title and name, and the file's name."""
    days: list[tuple[Day, ...]] = field(default_factory=list)
    """For each day of the header: none if there is no such date, and several for a range."""
    notes: tuple[str, ...] = ()
    doubt: str = ""
    shift: str = ""
    """Where one table is headed 'Mornings' and another 'Afternoons'."""

    @property
    def own(self) -> list[str]:
        return [text for _, text in self.titles]

    @property
    def texts(self) -> list[DayText]:
        return [day.text for day in self.block.days]

    @property
    def day_set(self) -> set[Day]:
        return {day for days in self.days for day in days}


def split_periods(block: Block, layout: Layout | None) -> Iterator[Block]:
    """Weeks or months that share one header, each named at the side or in a row of its own."""
    if block.kind not in (Kind.WEEKDAYS, Kind.NUMBERS) or block.dated_cells:
        yield block
        return
    every = {column: dict(_period_marks(block, column)) for column in [*block.sides, block.columns[0]]}
    # A date says more than the number of the week beside it.
    for column in sorted(every, key=lambda each: not _are_dates(block, each, every[each])):
        marks = every[column]
        labels = [side for side in block.sides if every[side].keys() != marks.keys()]
        if _label_people(block, column, marks, labels) or _are_lines(block, column, marks, layout):
            continue
        if len(marks) > 1 or (marks and next(iter(marks)) > min(block.filled_rows, default=0)):
            alone = not any(any(block.cells(row)) for row in marks) or column not in block.sides
            sides = block.sides if alone else labels
            starts = sorted({block.rows[0], *marks})
            for start, stop in pairwise([*starts, block.rows[-1] + 1]):
                period = (block.grid.place(start, column), marks[start]) if start in marks else None
                rows = list(range(start + (alone and start in marks), stop))
                if rows:
                    yield replace(block, rows=rows, sides=sides, period=period)
            return
    yield block


def _are_dates(block: Block, column: int, marks: dict[int, str]) -> bool:
    return bool(marks) and all((day := block.grid.day(row, column)) and day.month for row in marks)


def _are_lines(block: Block, column: int, marks: dict[int, str], layout: Layout | None) -> bool:
    """Numbered weeks of duties with no names are the lines of a rolling rota, each worked by someone."""
    rows = block.filled_rows[: len(marks)]
    if len(marks) < 2 or list(marks) != rows or not all(mentions(text, WEEK) for text in marks.values()):
        return False
    if _are_dates(block, column, marks) or any(
        map(words, (block.grid.text(rows[0], side) for side in block.sides if side != column))
    ):
        return False
    cells = [cell for row in rows for cell in block.cells(row) if cell]
    return not layout.names_in_cells if layout else fmean(map(name_likeness, cells)) < -0.45


def _label_people(block: Block, column: int, marks: dict[int, str], others: list[int]) -> bool:
    """May is a surname too, and 'Week 1', 'Week 2' beside one name each are the lines of a rolling rota."""
    labelled = [row for row in block.filled_rows if block.grid.text(row, column)]
    if column in block.sides and 0 < 2 * len(marks.keys() & labelled) <= len(labelled):
        return all(len(text.split()) == 1 and text.isalpha() for text in marks.values())
    names = ([block.grid.text(row, side) for row in marks] for side in others)
    each_once = any(len(set(filter(words, texts))) == len(marks) for texts in names)
    return column == block.label_column or (each_once and list(marks) == block.filled_rows[: len(marks)])


def _period_marks(block: Block, column: int) -> Iterator[tuple[int, str]]:
    grid, last = block.grid, ""
    numbered = any(mentions(grid.text(row, column), WEEK) for row in block.header_rows)
    for row in block.rows:
        text = grid.text(row, column)
        if (
            not text
            or text == last
            or (column not in block.sides and len(set(grid.filled([row], block.columns))) > 1)
        ):
            continue
        day = grid.day(row, column)
        if block.kind is Kind.NUMBERS:
            named = (
                bool(month_and_year(text)[0]) and len(words(text)) == 1 and (len(text) > 3 or text.isalpha())
            )
            named = named and not any(char in text for char in ".,")
        else:
            named = names_a_period(text) or bool(day and day.month) or (numbered and is_number(text))
        if named:
            last = text
            yield row, f"Week {text}" if numbered and text.isdecimal() else text


def in_surroundings(blocks: Sequence[Block], file_name: str) -> list[Period]:
    """The blocks of one sheet, in order."""
    periods: list[Period] = []
    for block in blocks:
        sheet, first = block.grid.sheet, block.first_place
        above = [each.block for each in periods if each.block.first_place.row < first.row]
        titles = titles_above(sheet, first, max(map(_last_sheet_row, above), default=-1) + 1)
        titles = [title for title in titles if not any(each.block.holds(title[0]) for each in periods[-3:])]
        if periods and periods[-1].block.first_place.row == first.row:
            titles = [title for title in titles if title[0].column > periods[-1].block.first_place.column + 1]
        if block.grid.turned:
            labels = {block.grid.place(row, side) for row in block.filled_rows for side in block.sides[-1:]}
            titles = [title for title in titles if title[0] not in labels or names_a_period(title[1])]
        shared = periods and _share_a_header(periods[-1].block, block)
        wider = [*(periods[0].own if periods else []), sheet.name, file_name]
        if shared:
            titles, wider = [], [*periods[-1].own, *periods[-1].wider]
        periods.append(Period(block, [block.period, *titles] if block.period else titles, wider))
    return periods


def _share_a_header(one: Block, other: Block) -> bool:
    return one.header_rows[0] == other.header_rows[0] and not set(one.columns).isdisjoint(other.columns)


def _last_sheet_row(block: Block) -> int:
    if block.grid.turned:
        return block.columns[-1]
    dense = [row for row in block.filled_rows if len(set(block.grid.filled([row], block.columns))) > 1]
    return max(dense, default=block.header_rows[-1])


def name_halves(periods: Sequence[Period]) -> None:
    titles = ([*period.own[:2], period.block.grid.sheet.name] for period in periods)
    halves = [next(filter(None, map(shift_in_title, each)), "") for each in titles]
    if all(halves) and len(set(halves)) > 1:
        for period, half in zip(periods, halves, strict=True):
            period.shift = half


def date_periods(periods: Sequence[Period], structure: Structure) -> None:
    """Fill in each period's days. Those with weekdays alone all start in the first week, as yet."""
    shown = {text.day_first for period in periods for text in period.texts} - {None}
    day_first = structure.day_first if structure.day_first is not None or len(shown) != 1 else shown.pop()
    around = (hints_in([*period.own, *period.wider], day_first) for period in periods)
    year = next((hint.year for hints in around for hint in hints if hint.year), None)
    for chain in _chains(periods):
        first = chain[0]
        hints = [*hints_in([*first.own, *first.wider], day_first, year), Hint(year=year)]
        headers = list(dict.fromkeys(tuple(period.texts) for period in chain))
        texts = [text for header in headers for text in header]
        resolved = resolve_days(texts, hints, day_first)
        if resolved.doubt:
            resolved = _with_the_others(periods, texts, hints) or resolved
        found = iter(resolved.days)
        days = {header: [next(found) for _ in header] for header in headers}
        for period in chain:
            period.notes, period.doubt = resolved.notes, resolved.doubt
            pairs = zip(period.texts, days[tuple(period.texts)], strict=True)
            period.days = [_spanned(day, text) if day else () for text, day in pairs]
            _as_whole_weeks(period)


def _chains(periods: Sequence[Period]) -> Iterator[list[Period]]:
    """Blocks whose days count on from the block before, since nothing of their own gives month and year."""
    chain: list[Period] = []
    for period in periods:
        partial = period.block.kind is not Kind.WEEKDAYS and not any(text.year for text in period.texts)
        titled = any(hint.month for hint in hints_in(period.own, None))
        same = (
            chain and chain[-1].block.grid is period.block.grid and chain[-1].block.kind is not Kind.WEEKDAYS
        )
        if chain and not (same and partial and not titled):
            yield chain
            chain = []
        chain.append(period)
    yield chain


def _with_the_others(periods: Sequence[Period], texts: list[DayText], hints: list[Hint]) -> Resolved | None:
    everything = [text for period in periods for text in period.texts if text.day]
    together = resolve_days(everything, hints, in_order=False)
    if together.doubt:
        return None
    text, day = next((t, d) for t, d in zip(everything, together.days, strict=True) if t.swappable)
    return resolve_days(texts, hints, bool(day and day.date and day.date.day == text.day))


def _spanned(first: Day, text: DayText) -> tuple[Day, ...]:
    """All the days of '1–5 March', given the first."""
    if text.until and text.until.weekday is not None and not text.until.day:
        return tuple(Day(first.ordinal + gap) for gap in range((text.until.weekday - first.weekday) % 7 + 1))
    if not text.until or not first.date:
        return (first,)
    ends = text.until.months_and_days()
    dates = (
        first.date + dt.timedelta(gap) for gap in range(min(_LONGEST_RANGE, (dt.date.max - first.date).days))
    )
    length = next((at for at, date in enumerate(dates) if (date.month, date.day) in ends), 0)
    return tuple(Day(first.ordinal + gap) for gap in range(length + 1))


def _as_whole_weeks(period: Period) -> None:
    """Dates a week apart under the heading 'Week commencing'."""
    block, starts = period.block, [days[0].ordinal for days in period.days if len(days) == 1]
    corner = " ".join(block.grid.text(row, side) for row in block.header_rows for side in block.sides)
    weekly = len(starts) == len(period.days) and all(b - a == 7 for a, b in pairwise(starts))
    if weekly and (mentions(corner, WEEK) or "w/c" in corner.lower()) and "end" not in corner.lower():
        period.days = [tuple(Day(start + gap) for gap in range(7)) for start in starts]
        period.notes += ("Each date was read as the whole week that it starts.",)
