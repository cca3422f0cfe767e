"""All that a user can say about an import. Whatever is left unsaid is worked out from the sheet."""

import datetime as dt
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from mpsp_gui.files.sheet import Area
from mpsp_gui.roster.errors import UserError

EDGE = 2_000_000
"""Beyond any sheet's last row or column."""


class Layout(StrEnum):
    PEOPLE_IN_ROWS = "people-in-rows"
    PEOPLE_IN_COLUMNS = "people-in-columns"
    DUTIES_IN_ROWS = "duties-in-rows"
    DUTIES_IN_COLUMNS = "duties-in-columns"
    LIST = "list"
    LEAVE_LIST = "leave-list"

    @classmethod
    def grid(cls, names_in_cells: bool, days_down: bool) -> "Layout":
        return list(cls)[2 * names_in_cells + days_down]

    @property
    def is_list(self) -> bool:
        return self in (Layout.LIST, Layout.LEAVE_LIST)

    @property
    def names_in_cells(self) -> bool:
        return self in (Layout.DUTIES_IN_ROWS, Layout.DUTIES_IN_COLUMNS)

    @property
    def days_down(self) -> bool:
        return self not in (Layout.PEOPLE_IN_ROWS, Layout.DUTIES_IN_ROWS)

    @property
    def label(self) -> str:
        return {
            Layout.PEOPLE_IN_ROWS: "People in rows, duties in the cells",
            Layout.PEOPLE_IN_COLUMNS: "People in columns, duties in the cells",
            Layout.DUTIES_IN_ROWS: "Duties in rows, names in the cells",
            Layout.DUTIES_IN_COLUMNS: "Duties in columns, names in the cells",
            Layout.LIST: "One row per duty done",
            Layout.LEAVE_LIST: "A list of leave",
        }[self]


class Meaning(StrEnum):
    DUTY = "duty"
    OFF = "time off"
    """Leave of the kind that the code names; OFF itself and its like are regular time off."""
    NOTHING = "nothing"


class Target(StrEnum):
    IDEAL = "ideal"
    SCHEDULE = "schedule"
    LEAVE = "leave"

    @property
    def label(self) -> str:
        labels = {Target.IDEAL: "Ideal schedules", Target.SCHEDULE: "Current schedule"}
        return labels.get(self, "Leave")


@dataclass(frozen=True)
class CodeChoice:
    meaning: Meaning = Meaning.DUTY
    heavy: bool = False
    room: str = ""
    same_as: str = ""
    """Another code, of which this one is a spelling."""


@dataclass(frozen=True)
class Structure:
    """Where the rota is, and how it is laid out. Cells are a row and a column of the sheet being read."""

    sheets: tuple[str, ...] = ()
    layout: Layout | None = None
    name_cell: tuple[int, int] | None = None
    """It holds a physician's name."""
    duty_cell: tuple[int, int] | None = None
    """It holds a duty: for a list, in which several columns might."""
    table: Area | None = None
    """The rota with its names and days. Outside it only titles are read."""
    day_first: bool | None = None
    first_day: dt.date | None = None
    year: int | None = None
    """Of the first day, where the sheet gives none."""
    skip_hidden: bool = False
    blank: bool = False
    """The table may be empty, as a template that is to be filled in is."""


@dataclass(frozen=True)
class Choices:
    structure: Structure = Structure()
    spellings: Mapping[str, str] = field(default_factory=dict)
    """A folded name as it stands in the sheet, to the physician that it means; '' if it is nobody."""
    codes: Mapping[str, CodeChoice] = field(default_factory=dict)
    """By folded code."""
    capacities: Mapping[str, int] = field(default_factory=dict)
    """By room, where the busiest slot is not to be the measure."""
    target: Target = Target.IDEAL
    merge: bool = False
    colours: Mapping[str, str] = field(default_factory=dict)
    """'#RRGGBB' to the code that an empty cell of that colour stands for; '' if it means nothing."""


def parse_area(text: str) -> Area:
    """'B3:K20', 'B3', whole columns as 'B' or 'B:C', or whole rows as '3' or '3:4'."""
    ends = [re.fullmatch(r"([A-Z]{0,3})([1-9]\d{0,6})?", end.strip()) for end in _ends(text)]
    first, last = ends[0], ends[-1]
    if len(ends) > 2 or not first or not last or not first[0] or not last[0]:
        raise UserError(f"“{text}” is not a range of cells. Write it as in Excel: B3:K20, B:B or 3:3.")
    top, bottom = sorted((int(first[2] or 1) - 1, int(last[2]) - 1 if last[2] else EDGE))
    left, right = sorted((_column(first[1] or "A"), _column(last[1]) if last[1] else EDGE))
    return Area(top, left, bottom, right)


def _ends(text: str) -> list[str]:
    return text.upper().replace("$", "").split(":")


def _column(letters: str) -> int:
    return sum(26**power * (ord(letter) - ord("A") + 1) for power, letter in enumerate(letters[::-1])) - 1
