"""A table set in one size of type: the widths of its columns, and its rows with their text wrapped."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import accumulate

from mpsp_gui.report.typeset import GAP, SMALLEST, Text, Typesetter, height_of
from mpsp_gui.views.table import Column, Entry, Line, Table

_STRESSED = ("non_ideal", "unscheduled", "short", "extra")

NoteRow = tuple[tuple[Text, ...], ...]
"""Pieces of text that stand side by side, in equal columns."""


@dataclass(frozen=True)
class Box:
    entry: Entry
    lines: tuple[Text, ...]
    columns: range


@dataclass(frozen=True)
class Row:
    boxes: tuple[Box, ...]
    height: float
    shaded: bool = False


@dataclass
class Block:
    """The lines that share a label."""

    label: tuple[Text, ...]
    rows: list[Row]
    section: str = ""
    footer: bool = False
    gap: float = 0
    heading: tuple[Text, ...] = ()
    """Its section's, if it is the first of that on its page."""

    @property
    def lead(self) -> float:
        """The room above its rows."""
        return self.gap + height_of(self.heading) * 1.15

    @property
    def height(self) -> float:
        return self.lead + sum(row.height for row in self.rows)


def _is_bold(entry: Entry, column: Column) -> bool:
    """So that it stands out without colour."""
    return entry.look in _STRESSED or "broken" in entry.flags or (column.on_call and entry.is_coloured)


class Grid:
    def __init__(self, table: Table, setter: Typesetter, size: int, width: float) -> None:
        self.table, self.size, self.width, self.padding = table, size, width, size * 0.3
        self._setter, self._sides = setter, 2 * self.padding + 2
        self._boxes: dict[tuple[Entry, range, bool], Box] = {}
        label, needs = self._label_width(), self._needs()
        prose = {at: min(needs[at], width * 0.15) for at, column in enumerate(table.columns) if column.prose}
        wanted = sum(need for at, need in enumerate(needs) if at not in prose)
        stretch = (width - label - sum(prose.values())) / wanted if wanted else 1
        self.edges = list(accumulate([0, label, *(prose.get(at, n * stretch) for at, n in enumerate(needs))]))
        """Of the label, and then of each column."""
        self.roomy = stretch >= 1
        """Whether the cells' usual words fit their columns."""
        self.groups = [self._heading(group, table.columns[group.start].group) for group in table.groups]
        self.labels = [
            self._heading(range(at, at + 1), column.label, bool(column.group))
            for at, column in enumerate(table.columns)
        ]
        self.header_heights = [
            tallest + 1.6 * self.padding if (tallest := max(map(height_of, row), default=0)) else 0
            for row in (self.groups, self.labels)
        ]

    @property
    def cramped_share(self) -> float:
        """The share of the filled cells that break a word, or need over two lines, in the smallest type."""
        setter, cramped = self._setter, []
        for line in self.table.lines:
            for run in self.table.runs(line):
                if text := line.cells[run.start].text:
                    need = max(setter.longest_word(text, SMALLEST), setter.width(text, SMALLEST) / 2)
                    cramped.append(need > self.span(run)[1] - 2 * self.padding)
        return sum(cramped) / max(len(cramped), 1)

    def span(self, columns: range) -> tuple[float, float]:
        """The left edge and the width of these columns."""
        left = self.edges[columns.start + 1]
        return left, self.edges[columns.stop + 1] - left

    def _label_width(self) -> float:
        setter, table = self._setter, self.table
        widths = [setter.width(x, self.size, True) for x in (table.corner, *(x.label for x in table.lines))]
        widths += (setter.width(line.label, self._size(True)) for line in table.footer)
        natural = max(widths) + self._sides
        if len(table.columns) > 6:
            return min(natural, max(self.width * 0.17, 900))
        return min(max(natural, self.width * 0.2), self.width * 0.4)  # A list has width to spare.

    def _needs(self) -> list[float]:
        """Columns of one kind are equally wide, and those with nothing in them are narrow."""
        lines, columns = (*self.table.lines, *self.table.footer), self.table.columns
        entries = [{line.cells[at] for line in lines if line.cells[at].text} for at in range(len(columns))]
        kinds = [
            at if column.prose else (column.on_call, column.counts, bool(entries[at]) or not column.shaded)
            for at, column in enumerate(columns)
        ]
        most: dict[object, float] = {}
        for kind, column, own in zip(kinds, columns, entries, strict=True):
            most[kind] = max(most.get(kind, 0), self._need(column, own) + self._sides)
        return [most[kind] for kind in kinds]

    def _need(self, column: Column, entries: set[Entry]) -> float:
        """One long name should not shrink the whole page, so the longest few are left to wrap."""
        setter, size, for_wall = self._setter, self.size, self.table.for_wall
        widths = sorted(setter.width(self._words(each), size, _is_bold(each, column)) for each in entries)
        if column.prose:
            return max([setter.width(column.label, size, True), *widths])
        usual = widths[len(widths) * 4 // 5] if widths else 0
        longest = size * (7 if len(self.table.columns) > 6 else 12)
        heading = setter.width("\n".join(column.label.split()), size * 0.85, True)
        return max(min(usual, longest) * (1 if for_wall else 0.9), min(heading, longest))

    def _words(self, entry: Entry) -> str:
        return entry.text if self.table.for_wall else entry.marked

    def _heading(self, columns: range, text: str, small: bool = False) -> tuple[Text, ...]:
        size, room = self._size(small), self.span(columns)[1] - self.padding
        if len(text.split()) == 1 and 0 < room < self._setter.width(text, SMALLEST, True) < 1.5 * room:
            return (self._setter.fitted(text, size, room, True),)
        return self._titled(text, size, room)

    def _titled(self, text: str, size: int, width: float) -> tuple[Text, ...]:
        """The first line in bold, and any others smaller."""
        first, _, rest = text.partition("\n")
        return self._setter.wrap(first, size, width, True) + self._setter.wrap(rest, self._size(True), width)

    def label(self, text: str, footer: bool = False) -> tuple[Text, ...]:
        room = self.edges[1] - 2 * self.padding
        return (
            self._setter.wrap(text, self._size(True), room) if footer else self._titled(text, self.size, room)
        )

    def section_heading(self, text: str) -> tuple[Text, ...]:
        return self._setter.wrap(text, max(SMALLEST, int(self.size * 0.9)), self.width - self._sides, True)

    def _size(self, small: bool) -> int:
        return max(SMALLEST, int(self.size * 0.8)) if small else self.size

    def _box(self, entry: Entry, columns: range, footer: bool) -> Box:
        if (entry, columns, footer) not in self._boxes:
            bold = _is_bold(entry, self.table.columns[columns.start])
            room = self.span(columns)[1] - 2 * self.padding
            lines = self._setter.wrap(self._words(entry), self._size(footer), room, bold)
            lines += self._setter.wrap(entry.note, self._size(True), room)
            self._boxes[entry, columns, footer] = Box(entry, lines, columns)
        return self._boxes[entry, columns, footer]

    def blocks(self) -> Iterator[Block]:
        for lines, footer in ((self.table.lines, False), (self.table.footer, True)):
            starts = [at for at, line in enumerate(lines) if not line.continued]
            for start, stop in zip(starts, [*starts[1:], len(lines)], strict=False):
                first, rows = lines[start], [self._row(line, footer) for line in lines[start:stop]]
                gap = GAP / 2 * (footer and not start)
                yield Block(self.label(first.label, footer), rows, first.section, footer, gap)

    def _row(self, line: Line, footer: bool) -> Row:
        boxes = tuple(self._box(line.cells[run.start], run, footer) for run in self.table.runs(line))
        tallest = max([self._size(footer), *(height_of(box.lines) for box in boxes)])
        return Row(boxes, tallest + self.padding * (1 if footer or self.table.for_wall else 1.5), line.shaded)

    def notes(self, width: float) -> Iterator[list[NoteRow]]:
        """Runs of rows that stay together: a heading is never last on its page."""
        size = max(65, min(95, int(self.size * 0.85)))
        for section in self.table.notes:
            run: list[NoteRow] = [((Text("", size // 2), Text(section.heading, size, True)),)]
            longest = max(self._setter.width(line, size) for line in section.lines)
            short = len(section.lines) > 2 and longest < 2 * width
            across = max(1, int(width / min(longest + 2 * size, 45 * size))) if short else 1
            pieces = [self._hanging(line, size, width / across - 2 * size) for line in section.lines]
            rows: list[NoteRow] = [((line,),) for piece in pieces for line in piece]
            if across > 1:
                pieces += [()] * (-len(pieces) % across)
                rows = [tuple(pieces[at : at + across]) for at in range(0, len(pieces), across)]
            for row in rows:
                yield [*run, row]
                run = []

    def _hanging(self, line: str, size: int, width: float) -> tuple[Text, ...]:
        parts = self._setter.wrap(line, size, width)
        return (*parts[:1], *(replace(part, words=f"\N{EM SPACE}{part.words}") for part in parts[1:]))
