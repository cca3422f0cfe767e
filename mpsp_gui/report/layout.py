"""Fitting a table to the paper: the size of its type, and its page breaks."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from mpsp_gui.report.bars import BAR_ROW
from mpsp_gui.report.grid import Block, Grid, NoteRow, Row
from mpsp_gui.report.typeset import GAP, Typesetter, height_of
from mpsp_gui.views.table import Table

_SIZES = (130, 120, 110, 100, 95, 90, 85, 80, 75, 70, 65, 60)
_SMALLEST_TO_SAVE_A_PAGE = 70
_SIZE_OVER_PAGES = 90
_MOST_CRAMPED = 0.02
_MOST_PANELS = 3
_PANEL_COST = 12
"""How much larger the type must get for another panel to be worth it."""


@dataclass
class Page:
    grid: Grid
    panels: list[list[Block]] = field(default_factory=list)
    """Runs of the table's lines that stand side by side, each under the header."""
    bars: range = range(0)
    """The lines whose bars of the chart stand here."""
    notes: list[NoteRow] = field(default_factory=list)

    @property
    def table_height(self) -> float:
        header = sum(self.grid.header_heights)
        return max((header + sum(block.height for block in panel) for panel in self.panels), default=0)

    @property
    def chart_height(self) -> float:
        return (len(self.bars) + 3) * BAR_ROW * self.grid.size if self.bars else 0

    @property
    def height(self) -> float:
        return self.table_height + self.chart_height + sum(map(row_height, self.notes))


def row_height(row: NoteRow) -> float:
    return max(map(height_of, row))


def paginate(table: Table, setter: Typesetter, width: float, height: float) -> list[Page]:
    """In the largest type that keeps it on one page; failing that, in a comfortable size."""
    if halves := _too_wide(table, setter, width):
        return [page for half in halves for page in paginate(half, setter, width, height)]
    without_notes = None
    for pages in _attempts(table, setter, width, height):
        if len(pages) == 1:
            return _stretched(pages, height)
        if not pages[1].panels:
            without_notes = without_notes or pages
    if without_notes:
        return without_notes
    grids = (Grid(table, setter, size, width) for size in _SIZES if size <= _SIZE_OVER_PAGES)
    grid = next(each for each in grids if each.roomy or each.size == _SIZES[-1])
    return _stretched(_pages(grid, width, height), height)


def is_cramped(table: Table, setter: Typesetter, width: float) -> bool:
    """Whether even the smallest type would not do for more than the odd cell."""
    return Grid(table, setter, _SIZES[-2], width).cramped_share > _MOST_CRAMPED


def _too_wide(table: Table, setter: Typesetter, width: float) -> list[Table]:
    """A table of counts that cannot be read at the paper's width, as two. A week is never cut."""
    groups = table.groups
    if len(groups) < 2 or not table.columns[-1].counts:
        return []
    if Grid(table, setter, _SMALLEST_TO_SAVE_A_PAGE + 10, width).roomy:
        return []

    def half(part: slice) -> Table:
        lines, footer = (
            tuple(replace(line, cells=line.cells[part]) for line in each)
            for each in (table.lines, table.footer)
        )
        return replace(table, columns=table.columns[part], lines=lines, footer=footer)

    middle = groups[len(groups) // 2].start
    return [half(slice(middle)), replace(half(slice(middle, None)), chart=(), notes=())]


def _attempts(table: Table, setter: Typesetter, width: float, height: float) -> Iterator[list[Page]]:
    """Largest type first. On the wall, a long and narrow table may stand in panels."""
    largest = 110 if max(width, height) < 9000 and not table.for_wall else 130
    smallest = _SIZES[-2] if table.for_wall else _SMALLEST_TO_SAVE_A_PAGE
    lines = len(table.lines) + len(table.footer)
    most = _MOST_PANELS if table.for_wall and width > height else 1
    ways = product(range(1, most + 1), (size for size in _SIZES if smallest <= size <= largest))
    for panels, size in sorted(ways, key=lambda way: way[0] * _PANEL_COST - way[1]):
        if lines * size * 1.3 < height * panels and (panels == 1 or lines > 30):
            grid = Grid(table, setter, size, (width + 2 * GAP) / panels - 2 * GAP)
            if grid.roomy or (size == smallest and panels == 1 and table.for_wall):
                yield _pages(grid, width, height, panels)


def _pages(grid: Grid, width: float, height: float, panels: int = 1) -> list[Page]:
    room = height - sum(grid.header_heights)
    runs = _broken_up(grid, room)
    while 1 < len(runs) <= panels and len(shorter := _broken_up(grid, room := room * 0.97)) <= panels:
        runs = shorter  # Panels are as even as they can be.
    pages = [Page(grid, runs[at : at + panels]) for at in range(0, len(runs), panels)] or [Page(grid)]
    waiting, step = range(len(grid.table.lines) if grid.table.chart else 0), BAR_ROW * grid.size
    while waiting:
        if (len(waiting) + 3) * step > height - pages[-1].height:
            pages.append(Page(grid))
        pages[-1].bars = waiting[: max(1, int(height / step) - 3)]
        waiting = waiting[len(pages[-1].bars) :]
    left = height - pages[-1].height
    for run in grid.notes(width):
        if sum(map(row_height, run)) > left:
            pages.append(Page(grid))
            left = height
        pages[-1].notes += run
        left -= sum(map(row_height, run))
    return pages


def _broken_up(grid: Grid, room: float) -> list[list[Block]]:
    runs: list[list[Block]] = [[]]
    left = room
    for block in grid.blocks():
        headed = replace(block, heading=grid.section_heading(block.section))
        rows = [piece for row in block.rows for piece in _within(row, room - headed.lead)]
        least = min(height_of(block.label) + grid.padding, room)
        # A short block moves to the next page whole; a long one is split.
        wanted = max(least, sum(row.height for row in (rows if block.height < room / 3 else rows[:1])))
        while rows:
            part = block if runs[-1] and runs[-1][-1].section == block.section else headed
            if part.lead + wanted > left and runs[-1]:
                runs.append([])
                part, left = headed, room
            part = replace(part, rows=_take(rows, left - part.lead))
            if (short := least - part.height + part.lead) > 0:
                part.rows = [replace(row, height=row.height + short / len(part.rows)) for row in part.rows]
            runs[-1].append(part)
            left, wanted, rows = left - part.height, 2 * room, rows[len(part.rows) :]
    return runs if grid.table.columns else []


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
        tuple(replace(box, lines=box.lines[start : start + count]) for box in row.boxes)
        for start in range(0, max(len(box.lines) for box in row.boxes), count)
    )
    return [Row(boxes, max(height_of(box.lines) for box in boxes) + step, row.shaded) for boxes in pieces]


def _stretched(pages: list[Page], height: float) -> list[Page]:
    """A table on one page spreads into the room that is left, with its rows as even as they can be."""
    page = pages[0]
    if len(pages) > 1:
        return pages
    bodies = [[block for block in panel if not block.footer] for panel in page.panels]
    even, spare = page.grid.size * 3.0, max(height - page.height, 0)
    for body in bodies:
        while sum(max(0, even - row.height) for block in body for row in block.rows) > spare:
            even -= 2
    for block in (block for body in bodies for block in body):
        block.rows = [replace(row, height=max(row.height, even)) for row in block.rows]
    return pages
