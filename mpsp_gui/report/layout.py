"""Fitting a table to the paper: type size, column widths and page breaks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from mpsp_gui.report.typeset import SMALLEST, Text, Typesetter, height_of
from mpsp_gui.views.table import Entry, Line, Table

GAP = 60
"""Between a table, its footer and its notes."""

_SIZES = (130, 120, 110, 100, 95, 90, 85, 80, 75, 70, 65, 60)
_SMALLEST_TO_SAVE_A_PAGE = 70
_SIZE_OVER_PAGES = 90
_STRESSED = ("non_ideal", "unscheduled", "short", "extra")
"""In bold, to stand out without colour."""


@dataclass(frozen=True)
class Box:
    entry: Entry
    lines: tuple[Text, ...]


@dataclass(frozen=True)
class Row:
    boxes: tuple[Box, ...]
    height: float


@dataclass
class Block:
    """The lines that share a label."""

    label: tuple[Text, ...]
    rows: list[Row]
    footer: bool = False
    gap: float = 0

    @property
    def height(self) -> float:
        return self.gap + sum(row.height for row in self.rows)


@dataclass
class Page:
    grid: "Grid"
    blocks: list[Block] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    with_header: bool = True

    @property
    def height(self) -> float:
        header = sum(self.grid.header_heights) if self.with_header else 0
        return header + sum(block.height for block in self.blocks) + height_of(tuple(self.notes))


class Grid:
    """A table set in one size of type."""

    def __init__(self, table: Table, setter: Typesetter, size: int, width: float) -> None:
        self.table, self.size, self.padding = table, size, size * 0.3
        self._setter, self._width = setter, width
        self._boxes: dict[tuple[Entry, float], Box] = {}
        lines, sides = (*table.lines, *table.footer), 2 * self.padding + 2
        labels = [setter.width(text, size, True) for text in (table.corner, *(x.label for x in table.lines))]
        labels += (setter.width(line.label, self._size(True)) for line in table.footer)
        label = min(max(labels) + sides, width * 0.17)
        needs = [
            self._need({line.cells[at] for line in lines}, at) + sides for at in range(len(table.columns))
        ]
        prose = {at: min(needs[at], width * 0.15) for at, column in enumerate(table.columns) if column.prose}
        if not any(column.group for column in table.columns):  # A list has width to spare for its labels.
            label = min(max(max(labels) + sides, width * 0.2), width * 0.4)
        slot = (width - label - sum(prose.values())) / (len(needs) - len(prose))
        self.widths = [label, *(prose.get(at, slot) for at in range(len(needs)))]
        self.roomy = all(need <= slot for at, need in enumerate(needs) if at not in prose)
        """Whether the cells' usual words fit their columns."""
        self.groups = [self._heading(group, table.columns[group.start].group) for group in table.groups]
        self.labels = [
            self._heading(range(at, at + 1), column.label) for at, column in enumerate(table.columns)
        ]
        self.header_heights = [
            tallest + 2 * self.padding if (tallest := max(map(height_of, row))) else 0
            for row in (self.groups, self.labels)
        ]

    def _need(self, entries: set[Entry], column: int) -> float:
        """One long name should not shrink the whole page, so the longest few are left to wrap."""
        setter, size = self._setter, self.size
        widths = sorted(setter.width(entry.marked, size, entry.look in _STRESSED) for entry in entries)
        if self.table.columns[column].prose:
            return max([setter.width(self.table.columns[column].label, size, True), *widths])
        return min(widths[len(widths) * 4 // 5], size * 7) * 0.9 if widths else 0

    def _heading(self, columns: range, text: str) -> tuple[Text, ...]:
        width = sum(self.widths[columns.start + 1 : columns.stop + 1]) - 2 * self.padding
        return self._setter.wrap(text, self.size, width, True)

    def label(self, text: str, footer: bool = False) -> tuple[Text, ...]:
        return self._setter.wrap(text, self._size(footer), self.widths[0] - 2 * self.padding, not footer)

    def _size(self, small: bool) -> int:
        return max(SMALLEST, int(self.size * 0.8)) if small else self.size

    def _box(self, entry: Entry, width: float, footer: bool) -> Box:
        if (entry, width) not in self._boxes:
            bold, room = entry.look in _STRESSED or "broken" in entry.flags, width - 2 * self.padding
            lines = self._setter.wrap(entry.marked, self._size(footer), room, bold)
            self._boxes[entry, width] = Box(
                entry, lines + self._setter.wrap(entry.note, self._size(True), room)
            )
        return self._boxes[entry, width]

    def blocks(self) -> Iterator[Block]:
        for lines, footer in ((self.table.lines, False), (self.table.footer, True)):
            starts = [at for at, line in enumerate(lines) if not line.continued]
            for start, stop in zip(starts, [*starts[1:], len(lines)], strict=False):
                rows = [self._row(line, footer) for line in lines[start:stop]]
                yield Block(
                    self.label(lines[start].label, footer), rows, footer, GAP / 2 * (footer and not start)
                )

    def _row(self, line: Line, footer: bool) -> Row:
        boxes = tuple(
            self._box(each, width, footer) for each, width in zip(line.cells, self.widths[1:], strict=True)
        )
        tallest = max(self._size(footer), *(height_of(box.lines) for box in boxes))
        return Row(boxes, tallest + self.padding * (1 if footer else 1.5))

    def notes(self) -> Iterator[list[Text]]:
        """Runs of lines that stay together: a heading is never last on its page."""
        size = max(65, min(95, int(self.size * 0.85)))
        for section in self.table.notes:
            run = [Text("", size // 2), Text(section.heading, size, True)]
            for line in section.lines:
                for at, part in enumerate(self._setter.wrap(line, size, self._width - size)):
                    yield [*run, replace(part, words=f"\N{EM SPACE}{part.words}") if at else part]
                    run = []


def paginate(table: Table, setter: Typesetter, width: float, height: float) -> list[Page]:
    """In the largest type that keeps it on one page; failing that, in a comfortable size."""
    largest = 110 if max(width, height) < 9000 else 130
    lines = len(table.lines) + len(table.footer)
    for with_notes in (True, False):
        for size in _SIZES:
            if _SMALLEST_TO_SAVE_A_PAGE <= size <= largest and lines * size * 1.5 < height:
                grid = Grid(table, setter, size, width)
                if grid.roomy and len(pages := _broken_up(grid, height)) == 1:
                    return _stretched(pages, height)
                if grid.roomy and not with_notes and not pages[1].blocks:
                    return pages
    grids = (Grid(table, setter, size, width) for size in _SIZES if size <= _SIZE_OVER_PAGES)
    grid = next(each for each in grids if each.roomy or each.size == _SIZES[-1])
    return _stretched(_broken_up(grid, height), height)


def _broken_up(grid: Grid, height: float) -> list[Page]:
    pages, room = [Page(grid)], height - sum(grid.header_heights)
    left = room
    for block in grid.blocks():
        rows = [piece for row in block.rows for piece in _within(row, room - block.gap)]
        least = min(height_of(block.label) + 1.5 * grid.padding, room)
        # A short block moves to the next page whole; a long one is split.
        wanted = max(least, block.height if block.height < room / 3 else rows[0].height + block.gap)
        while rows:
            if wanted > left and pages[-1].blocks:
                pages.append(Page(grid))
                left = room
            part = replace(block, rows=_take(rows, left - block.gap))
            if (short := least - part.height + part.gap) > 0:
                part.rows = [replace(row, height=row.height + short / len(part.rows)) for row in part.rows]
            pages[-1].blocks.append(part)
            left, wanted, rows = left - part.height, height, rows[len(part.rows) :]
    for run in grid.notes():
        if height_of(tuple(run)) > left:
            pages.append(Page(grid, with_header=False))
            left = height
        pages[-1].notes += run
        left -= height_of(tuple(run))
    return pages


def _take(rows: Sequence[Row], room: float) -> list[Row]:
    """As many as fit, and at least one."""
    taken: list[Row] = []
    for row in rows:
        room -= row.height
        if room < 0 and taken:
            break
        taken.append(row)
    return taken


def _within(row: Row, room: float) -> list[Row]:
    """A row taller than the page, as several."""
    if row.height <= room:
        return [row]
    step = max(line.height for box in row.boxes for line in box.lines)
    count = max(1, int(room / step) - 1)
    pieces = (
        tuple(Box(box.entry, box.lines[start : start + count]) for box in row.boxes)
        for start in range(0, max(len(box.lines) for box in row.boxes), count)
    )
    return [Row(boxes, max(height_of(box.lines) for box in boxes) + step) for boxes in pieces]


def _stretched(pages: list[Page], height: float) -> list[Page]:
    """A table on one page spreads into the room that is left, with its rows as even as they can be."""
    page = pages[0]
    body = [block for block in page.blocks if not block.footer]
    if len(pages) > 1 or not body:
        return pages
    heights, spare = [row.height for block in body for row in block.rows], height - page.height
    even = page.grid.size * 3.0
    while sum(max(0, even - each) for each in heights) > max(spare, 0):
        even -= 4
    for block in body:
        block.rows = [replace(row, height=max(row.height, even)) for row in block.rows]
    return pages
