"""Which day and shift each column of a block is."""

from collections.abc import Iterator
from typing import NamedTuple

from mpsp_gui.files.layouts.blocks import Block
from mpsp_gui.files.layouts.findings import Findings, Role
from mpsp_gui.files.layouts.lanes import Lane
from mpsp_gui.files.layouts.periods import Period
from mpsp_gui.files.layouts.shifts import is_shift, unlabelled
from mpsp_gui.files.layouts.titles import lone_titles
from mpsp_gui.files.layouts.vocabulary import is_time
from mpsp_gui.roster.timetable import Day


class Column(NamedTuple):
    at: int
    """Its index in the grid."""
    days: tuple[Day, ...]
    caption: str
    """'' for a day's only column, unless the header names it."""
    guessed: bool
    """The caption comes from the column's position alone."""


def columns_of(period: Period) -> Iterator[Column]:
    block = period.block
    widths = [len(day.columns) for day in block.days]
    usual = max(widths, key=lambda width: (width > 1, widths.count(width)))
    for day, days in zip(block.days, period.days, strict=True):
        caption = ""
        for position, column in enumerate(day.columns):
            if block.captions:
                caption = block.captions.get(column, caption)
                yield Column(column, days, caption, False)
            elif len(day.columns) > 1 and _is_divided(block):
                yield Column(column, days, unlabelled(position, max(usual, len(day.columns))), True)
            else:
                yield Column(column, days, day.text.rest if is_shift(day.text.rest) else "", False)


def _is_divided(block: Block) -> bool:
    """Whether days have several columns as a rule, and not by a slip."""
    return 3 * sum(len(day.columns) > 1 for day in block.days) > len(block.days)


def mark_header(period: Period, findings: Findings) -> None:
    block, grid = period.block, period.block.grid
    findings.mark(Role.HEADING, lone_titles(grid.sheet, period.titles))
    findings.mark(Role.HEADING, grid.filled(block.header_rows, block.sides))
    findings.mark(Role.DAY, grid.filled(block.header_rows, block.columns))
    findings.mark(Role.DAY, [block.period[0]] if block.period else [])
    findings.mark(Role.DAY, grid.filled(block.rows[:1], block.columns) if block.dated_cells else [])
    findings.days |= period.day_set
    if not block.captions and not _is_divided(block):
        again = [column for day in block.days for column in day.columns[1:]]
        if places := grid.filled(block.header_rows, again):
            findings.note("A day stands twice, so both were read as that day", places)
    unread = [
        day.columns[0] for day in block.days if day.text.rest[:1].isdigit() and not is_time(day.text.rest)
    ]
    if unread and not block.captions:
        findings.note("Numbers beside a date were not understood", grid.filled(block.header_rows, unread))
    if slips := [grid.place(row, column) for row, column in block.slips]:
        findings.note("A number that is no day was read as the day between its neighbours", slips)
    for note in period.notes:
        findings.note(note)


def leave_out(period: Period, lanes: list[Lane], reason: str, findings: Findings) -> None:
    block = period.block
    places = [place for lane in lanes for place in lane.label_places]
    places += block.grid.filled((lane.row for lane in lanes), block.columns)
    findings.leave_out(reason, places)
