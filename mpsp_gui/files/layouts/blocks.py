"""Blocks: the cells under one header, with the columns at their side that label them."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from statistics import mode

from mpsp_gui.files.dates import DayText
from mpsp_gui.files.layouts.findings import Place
from mpsp_gui.files.layouts.grid import Grid
from mpsp_gui.files.layouts.headers import Header
from mpsp_gui.files.layouts.runs import Kind, same_day
from mpsp_gui.files.layouts.shifts import is_shift, part_of_day
from mpsp_gui.files.layouts.vocabulary import (
    DATE_HEADING,
    SHIFT_HEADING,
    consists_of,
    is_aside,
    is_number,
    is_person_heading,
    is_time,
)
from mpsp_gui.roster.words import folded

LEADING_DAY = re.compile(r"^(\d\d?)(?:[\s.:)-]+|$)")

_MOST_LABEL_COLUMNS = 12


@dataclass(frozen=True)
class DayColumns:
    text: DayText
    columns: tuple[int, ...]


@dataclass(eq=False)
class Block:
    grid: Grid
    kind: Kind
    header_rows: list[int]
    days: list[DayColumns]
    sides: list[int]
    """The columns that may label the rows."""
    rows: list[int]
    captions: dict[int, str] = field(default_factory=dict)
    """What the header calls a column within its day, such as 'AM'."""
    period: tuple[Place, str] | None = None
    """The cell that names its week or month, where several share one header."""
    dated_cells: bool = False
    """Each cell starts with its day's number, as on a wall calendar."""
    label_column: int | None = None
    """As the user gave it."""
    slips: tuple[tuple[int, int], ...] = ()
    """The cells of its header whose mistyped days were told from their neighbours."""

    @cached_property
    def columns(self) -> list[int]:
        return [column for day in self.days for column in day.columns]

    def cells(self, row: int) -> list[str]:
        """The row's texts under the days, but for a heading that is merged over them from the side."""
        texts, first = self.grid.texts[row], self.columns[0]
        heading = self.grid.span(row, first)
        start = heading.right + 1 if heading.left < first else 0
        cells = [texts[column] if column >= start else "" for column in self.columns]
        if self.dated_cells and row == self.rows[0]:
            return [LEADING_DAY.sub("", cell) for cell in cells]
        return cells

    def holds(self, place: Place) -> bool:
        """Whether this cell of the sheet is in its header, or in a row of it that holds anything."""
        row, column = (place.column, place.row) if self.grid.turned else (place.row, place.column)
        return column in (*self.columns, *self.sides[-2:]) and (
            row in self.header_rows or (row in self.filled_rows and len(set(self.cells(row)) - {""}) > 1)
        )

    @property
    def first_place(self) -> Place:
        return self.grid.place(self.header_rows[0], self.columns[0])

    @cached_property
    def filled_rows(self) -> list[int]:
        return [row for row in self.rows if any(self.cells(row))]


def blocks_under(grid: Grid, headers: list[Header]) -> Iterator[Block]:
    for header in headers:
        span = header.columns
        below = [
            min(other.rows)
            for other in headers
            if other.row > header.row and other.columns.start < span.stop and span.start < other.columns.stop
        ]
        beside = [other.columns for other in headers if other is not header and other.rows & header.rows]
        left = max((other.stop for other in beside if other.stop <= span.start), default=0)
        right = min((other.start for other in beside if other.start >= span.stop), default=grid.width)
        rows = list(range(max(header.rows) + 1, min(below, default=grid.height)))
        if grid.turned and len(headers) == 1 and not grid.filled(rows, span):
            rows = list(range(min(header.rows)))  # the dates are the last column
        sides = list(range(max(left, span.start - _MOST_LABEL_COLUMNS), span.start))
        sides = _below_any_gap(grid, sides, rows) if grid.turned else sides
        whole = Block(grid, header.kind, sorted(header.rows), _grouped(grid, header), sides, rows)
        unread = (column for column in header.days if not grid.day(header.row, column))
        whole.slips = tuple((header.row, each) for each in unread if is_number(grid.text(header.row, each)))
        for block in _split(whole, header, right):
            if block.days and not (grid.turned or beside or grid.filled(rows, sides)):
                after = block.columns[-1] + 1  # labels at the right, as in Hebrew or Arabic
                block.sides = list(range(after, min(right, after + 4)))
            yield block


def _below_any_gap(grid: Grid, sides: list[int], rows: list[int]) -> list[int]:
    """What stands above an empty line, over the headings, is a title or another table."""
    filled = [len(set(grid.filled(rows[:200], [side]))) for side in sides]
    gaps = [at for at, count in enumerate(filled) if not count and max(filled[at:]) > 1]
    return sides[gaps[-1] + 1 :] if gaps else sides


def _grouped(grid: Grid, header: Header) -> list[DayColumns]:
    """Neighbouring cells that name one day are one day."""
    days: list[DayColumns] = []
    for column, text in header.days.items():
        merged = min((grid.span(row, column) for row in header.rows), key=lambda area: area.right)
        own = grid.span(header.row, column).right if grid.day(header.row, column) else merged.right
        stop = (
            min(own + 1, next((each for each in header.days if each > column), own + 1))
            if own > column
            else column + 1
        )
        columns = tuple(range(column, stop))
        if days and same_day(days[-1].text, text) and days[-1].columns[-1] + 2 >= column:
            days[-1] = replace(days[-1], columns=days[-1].columns + columns)
        else:
            days.append(DayColumns(text, columns))
    return days


def _split(whole: Block, header: Header, right: int) -> Iterator[Block]:
    """Give each day the unheaded columns after it, and start a new block where the labels come again."""
    grid, starts = whole.grid, [day.columns[0] for day in whole.days]
    gaps = [b - a for a, b in pairwise(starts)] or [len(whole.days[0].columns)]
    usual = min(mode(gaps), mode(reversed(gaps)))
    ragged = gaps.count(usual) < 0.7 * len(gaps)
    labels = {folded(grid.text(row, side)) for row in whole.rows for side in whole.sides} - {""}
    corners = {grid.text(header.row, side) for side in whole.sides} - {""}
    blocks = [replace(whole, days=[])]
    for day, stop in zip(whole.days, [*starts[1:], right], strict=True):
        spare = list(range(day.columns[-1] + 1, stop))
        again = [
            column
            for column in spare
            if stop != right and (grid.text(header.row, column) in corners or _repeats(whole, column, labels))
        ]
        open_ended = len(day.columns) == 1 and (stop != right or ragged)
        columns = list(day.columns)
        while spare and spare[0] not in again and _belongs(whole, spare[0], columns, usual, open_ended):
            columns.append(spare.pop(0))
        blocks[-1].days.append(replace(day, columns=tuple(columns)))
        if again:
            blocks.append(
                replace(whole, days=[], sides=[c for c in spare if c > again[0] - len(whole.sides)])
            )
    for block in blocks:
        yield _without_spacers(_captioned(block, header))


def _repeats(block: Block, column: int, labels: set[str]) -> bool:
    texts = {folded(block.grid.text(row, column)) for row in block.rows} - {""}
    return len(texts & labels) > len(texts) / 2 and len(texts & labels) >= min(2, len(labels))


def _belongs(block: Block, column: int, own: list[int], usual: int, open_ended: bool) -> bool:
    grid = block.grid
    headings = [grid.text(row, column) for row in block.header_rows]
    fresh = [
        text
        for row, text in zip(block.header_rows, headings, strict=True)
        if text and grid.span(row, column).left == column and not grid.day(row, column)
    ]
    under = grid.text(block.header_rows[-1] + 1, column)
    if any(not part_of_day(text) for text in fresh) or is_aside(under):
        return False
    if len(own) < usual or part_of_day(under):
        return True
    texts = [text for row in block.rows if (text := grid.text(row, column))]
    return open_ended and usual > 1 - grid.turned and not all(map(is_number, texts))


def _captioned(block: Block, header: Header) -> Block:
    """Take the rows that name the parts of each day out of the body."""
    grid = block.grid
    parts = {column: [header.days[column].rest] if column in header.days else [] for column in block.columns}
    if not _tells_apart(block, {column: " ".join(texts) for column, texts in parts.items()}, True):
        parts = {column: [] for column in block.columns}
    top, bottom = block.header_rows[0], block.header_rows[-1]
    rows = [row for row in range(max(0, top - 1), bottom) if row not in block.header_rows]
    rows += [row for row in block.rows[:4] if any(block.cells(row))][:2]
    for row in rows:
        texts = {column: grid.text(row, column) for column in block.columns}
        sides = [grid.text(row, side) for side in block.sides if grid.span(row, side).top == row]
        unlabelled = all(not text or _heads_captions(text) for text in sides)
        if row >= top - 1 and _tells_apart(block, texts, unlabelled and row > top):
            block.header_rows = sorted([*block.header_rows, row])
            for column, text in texts.items():
                parts[column].append(text)
        elif row > bottom:
            break
    captions = {column: " ".join(filter(None, texts)) for column, texts in parts.items()}
    rows = [row for row in block.rows if not top <= row <= block.header_rows[-1]]
    return replace(block, rows=rows, captions={column: text for column, text in captions.items() if text})


def _heads_captions(text: str) -> bool:
    return consists_of(text, SHIFT_HEADING | DATE_HEADING) or is_person_heading(text)


def _tells_apart(block: Block, texts: dict[int, str], any_words: bool) -> bool:
    """Whether these texts name the columns within each day: as parts of the day, or alike on every day."""
    days = [tuple(filter(None, (texts[column] for column in day.columns))) for day in block.days]
    several = [day for day in days if len(set(day)) > 1]
    if not several or 3 * len(several) < sum(len(day.columns) > 1 for day in block.days):
        return False
    given = [text for day in days for text in day]
    if sum(map(is_shift, given)) >= 0.6 * len(given):
        return True
    alike = Counter(several).most_common(1)[0][1] >= max(2, 0.6 * len(days))
    return alike and (
        any_words or (all(map(is_time, given)) and not block.grid.filled(block.rows[:1], block.sides))
    )


def _without_spacers(block: Block) -> Block:
    """Drop the columns that only space the days out, or count hours beside each duty."""
    widest = max(len(day.columns) for day in block.days)
    idle, worded = set[int](), False
    for position in range(widest if widest > 1 else 0):
        columns = [day.columns[position] for day in block.days if position < len(day.columns)]
        spans = ((block.grid.text(row, c), block.grid.span(row, c), c) for c in columns for row in block.rows)
        texts = [text for text, area, column in spans if text and area.left == column]
        named = any(part_of_day(block.captions.get(column, "")) for column in columns)
        merged = all(block.grid.span(block.header_rows[0], c).left < c for c in columns) and widest == 2
        if named or sum(map(is_number, texts)) < 0.8 * len(texts) or (merged and not texts):
            worded = True
        else:
            idle.update(columns)
    if not worded:
        return block
    days = [replace(day, columns=tuple(c for c in day.columns if c not in idle)) for day in block.days]
    return replace(block, days=[day for day in days if day.columns])
