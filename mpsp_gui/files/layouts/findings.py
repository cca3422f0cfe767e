"""What a layout's reader hands on: who does what and when, and what became of each cell."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from itertools import groupby
from typing import NamedTuple

from mpsp_gui.files.layouts.choices import Layout
from mpsp_gui.files.layouts.vocabulary import is_leave
from mpsp_gui.files.sheet import address
from mpsp_gui.roster.timetable import Day

UNNAMED_DUTY = "On duty"
UNNAMED_LEAVE = "Leave"
_MOST_SINGLE_ADDRESSES = 500


class Place(NamedTuple):
    sheet: str
    row: int
    column: int


class Role(Enum):
    NAME = "Names"
    DAY = "Days"
    DUTY = "Duties"
    HEADING = "Headings"
    UNUSED = "Not used"


class Named(NamedTuple):
    """One name in a cell."""

    name: str
    """'' for a remark."""
    half: str | None = None
    duty: str = ""
    """The 'Call' of 'Call: Abara'."""
    aside: str = ""
    """What stood with the name, or in its place, and is not used."""


class Entry(NamedTuple):
    person: str
    day: Day
    shift: str | None
    """None for the whole day."""
    code: str
    place: Place


class Topic(Enum):
    """What a question is about."""

    LAYOUT = "layout"
    DATE_ORDER = "date order"


@dataclass(frozen=True)
class Note:
    text: str
    places: tuple[Place, ...] = ()

    def __str__(self) -> str:
        sheets = groupby(sorted(set(self.places)), key=lambda place: place.sheet)
        where = "; ".join(f"sheet “{name}”, {_addresses(list(places))}" for name, places in sheets)
        return f"{self.text.removesuffix('.')}: {where}." if where else self.text


@dataclass
class Findings:
    """One rota, which may be spread over several blocks and sheets."""

    layout: Layout
    sheets: list[str]
    entries: list[Entry] = field(default_factory=list)
    people: list[str] = field(default_factory=list)
    """Those who have a row of their own, even an empty one."""
    days: set[Day] = field(default_factory=set)
    shifts: list[str] = field(default_factory=list)
    roles: dict[Place, Role] = field(default_factory=dict)
    reasons: dict[Place, str] = field(default_factory=dict)
    """Why each cell that was left out was."""
    remarks: defaultdict[str, list[Place]] = field(default_factory=lambda: defaultdict(list))
    questions: dict[Topic, Note] = field(default_factory=dict)

    def mark(self, role: Role, places: Iterable[Place]) -> None:
        self.roles.update(dict.fromkeys(places, role))

    def note(self, text: str, places: Iterable[Place] = ()) -> None:
        self.remarks[text].extend(places)

    def leave_out(self, reason: str, places: Iterable[Place]) -> None:
        """A cell that is used for something else, as one that is merged over two rows may be, stays used."""
        for place in places:
            if self.roles.setdefault(place, Role.UNUSED) is Role.UNUSED:
                self.reasons.setdefault(place, reason)

    def notes(self) -> list[Note]:
        unused: dict[str, list[Place]] = {}
        for place, reason in self.reasons.items():
            if self.roles[place] is Role.UNUSED:
                unused.setdefault(f"Not used ({reason})", []).append(place)
        return [Note(text, tuple(places)) for text, places in (self.remarks | unused).items()]

    def add_names(
        self, names: Sequence[Named], code: str, when: tuple[Sequence[Day], str | None], place: Place
    ) -> None:
        """The people that one cell names, for this duty on these days and in this shift."""
        days, shift = when
        for named in names:
            if named.name:
                self.roles[place] = Role.NAME
                away = is_leave(named.duty) and not is_leave(code)
                duty = named.duty if named.duty and (away or code == UNNAMED_DUTY) else code
                if away and code != UNNAMED_DUTY:
                    self.note("Leave stands beside a name, and was read in place of the duty", [place])
                self.entries += [Entry(named.name, day, named.half or shift, duty, place) for day in days]
                if named.aside or named.duty not in ("", duty):
                    self.note("What stands beside a name was not used", [place])
            elif any(each.name for each in names):
                self.note("What stands beside a name was not used", [place])
            else:
                self.leave_out("a remark where a name belongs", [place])


def _addresses(places: list[Place]) -> str:
    """Each cell by itself or, where there are very many, each unbroken stretch of a row."""
    if len(places) <= _MOST_SINGLE_ADDRESSES:
        return ", ".join(address(place.row, place.column) for place in places)
    runs = groupby(enumerate(places), key=lambda pair: (pair[1].row, pair[1].column - pair[0]))
    stretches = ([address(place.row, place.column) for _, place in run] for _, run in runs)
    return ", ".join(":".join(dict.fromkeys((cells[0], cells[-1]))) for cells in stretches)


@dataclass(frozen=True)
class Candidate:
    """Something that may be the rota."""

    findings: Findings
    weight: float
    """How much of a rota it holds; 0 if it is none."""
    objection: Note | None = None
