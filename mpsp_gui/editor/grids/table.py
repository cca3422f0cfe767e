"""What a grid shows and how typed text changes the roster, with no toolkit in it."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from mpsp_gui.editor.grids.row_lists import RowList
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.timetable import Timetable
from mpsp_gui.rules.check import Report

Place = tuple[int, int]
"""A row and a column."""


class Column(NamedTuple):
    group: str
    """The upper level of the header; neighbours with the same one share it."""
    label: str
    width: int = 0
    """In letters; 0 for an equal share of the grid."""
    starts_week: bool = False


class Look(NamedTuple):
    text: str = ""
    style: str = ""
    """A key of the palette."""
    mark: str = ""
    note: str = ""
    """A second, smaller line."""
    faint: bool = False
    brief: str = ""
    """Stands in for a text that does not fit."""
    left: bool = False
    pinned: bool = False
    changed: bool = False
    broken: bool = False


class Table(ABC):
    title = ""
    rows: RowList | None = None
    """What the rows are, where the user may add, rename, move and remove them."""
    editable = True
    grows = False
    """Whether the last row is a spare one, in which typing or pasting adds rows."""
    when_empty = ""
    """What to say in place of no rows."""
    lines = 1
    """Lines of text in a cell."""

    def __init__(self, report: Report) -> None:
        self.report = report
        self._laid_out: tuple[Timetable | None, Sequence[Column]] = (None, ())

    @property
    def roster(self) -> Roster:
        return self.report.roster

    @abstractmethod
    def row_count(self) -> int: ...

    @abstractmethod
    def row_name(self, row: int) -> str: ...

    @abstractmethod
    def text(self, row: int, column: int) -> str:
        """The cell as it is typed and copied."""

    def columns(self) -> Sequence[Column]:
        """A column a slot, unless overridden. Asked for after every edit, so the last answer is kept."""
        timetable = self.roster.timetable
        if self._laid_out[0] is not timetable:
            self._laid_out = (timetable, _slot_columns(timetable))
        return self._laid_out[1]

    @property
    def by_slot(self) -> bool:
        """Whether the columns are the roster's slots."""
        return self.columns() is self._laid_out[1]

    def starts_group(self, row: int) -> bool:
        """Whether a line sets this row apart from those above."""
        return False

    def least_letters(self) -> int:
        """The narrowest that a column gets, when the columns share the grid's width."""
        return 7

    def look(self, row: int, column: int) -> Look:
        return Look(self.text(row, column))

    def describe(self, row: int, column: int) -> str:
        """The cell in sentences, for a tooltip or a screen reader."""
        return self.text(row, column)

    def choices(self, column: int) -> Sequence[str]:
        """What typing completes to."""
        return ()

    def toggled(self, row: int, column: int) -> str | None:
        """The opposite of a yes-or-no cell; None for any other."""
        return None

    def written(self, texts: Mapping[Place, str]) -> Roster:
        """The roster with these cells typed in, or a UserError."""
        raise UserError("These cells are worked out from the roster, so they cannot be typed over.")


def _slot_columns(timetable: Timetable) -> Sequence[Column]:
    starts = {week.start for week in timetable.weeks[1:]}
    return [
        Column(timetable.day_label(day), shift.name, starts_week=slot in starts)
        for index, day in enumerate(timetable.days)
        for slot, shift in zip(timetable.slots_of(index), timetable.shifts, strict=True)
    ]


def whole_number(text: str, most: int) -> int:
    """An empty cell is 0."""
    try:
        number = float(text.strip() or 0)
    except ValueError:
        number = -1
    if not 0 <= number <= most or number != int(number):
        raise UserError(f"“{text.strip()}” does not fit here. Type a whole number from 0 to {most:,}.")
    return int(number)


def sentences(parts: Iterable[str]) -> str:
    return "\n".join(filter(None, parts))
