"""A table for people, free of any toolkit."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from mpsp_gui.palette import style
from mpsp_gui.roster.timetable import Day, Shift, Timetable
from mpsp_gui.views.colours import style_of

LEGEND = (
    *("ideal", "non_ideal", "unscheduled", "no_preference", "assigned", "extra", "off", "leave", "holiday"),
    *("pinned", "changed", "short", "broken"),
)
_NUMBER = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?")


@dataclass(frozen=True, slots=True)
class Entry:
    text: str = ""
    note: str = ""
    """Smaller print below the text, such as where a duty was wished."""
    look: str = ""
    """A key of the palette, which gives the colours and the first mark; or a duty's colour."""
    flags: tuple[str, ...] = ()
    """More keys of the palette, which add their marks."""
    footnote: int = 0
    """The number of the line in the table's notes that is about this cell."""

    @property
    def is_coloured(self) -> bool:
        """Whether it has a duty's own colour."""
        return self.look.startswith("#")

    @property
    def marked(self) -> str:
        """The text with its marks after each line."""
        marks = "".join(style_of(key).mark for key in (self.look, *self.flags) if key)
        return "\n".join(f"{line} {marks}".strip() for line in self.text.split("\n")) if marks else self.text


@dataclass(frozen=True)
class Column:
    group: str
    """The upper heading, which neighbours may share; empty if there is none."""
    label: str
    week: int = 0
    prose: bool = False
    """Holds sentences or lists, so it is wide and set from the left."""
    counts: bool = False
    """Holds numbers, such as 3, -1.5 or +2, which a spreadsheet should be able to add up."""
    shaded: bool = False
    """A weekend or a public holiday."""
    on_call: bool = False
    day: Day | None = None

    def value(self, entry: Entry) -> str | int | float:
        """What a spreadsheet's cell holds: the plain text with no marks, or the number."""
        if not self.counts or not _NUMBER.fullmatch(entry.text):
            return entry.text
        return float(entry.text) if "." in entry.text else int(entry.text)


@dataclass(frozen=True)
class Line:
    label: str
    cells: tuple[Entry, ...]
    continued: bool = False
    """Goes on from the line above, whose label it has."""
    section: str = ""
    """The heading that it stands under with its neighbours, such as a group of physicians."""
    shaded: bool = False
    """A weekend or a public holiday."""
    day: Day | None = None
    shift: Shift | None = None
    """Where a physician has a line for each."""


@dataclass(frozen=True)
class Notes:
    heading: str
    lines: tuple[str, ...]


@dataclass(frozen=True)
class Bars:
    """A panel of a chart: a bar for each of the table's lines."""

    title: str
    values: tuple[float, ...]
    parts: tuple[float | None, ...] = ()
    """Where each bar should end, drawn as a stroke across it."""


@dataclass(frozen=True)
class Table:
    title: str
    corner: str
    columns: tuple[Column, ...]
    lines: tuple[Line, ...]
    footer: tuple[Line, ...] = ()
    notes: tuple[Notes, ...] = ()
    period: str = ""
    summary: str = ""
    """The totals in words, or the date of issue."""
    chart: tuple[Bars, ...] = ()
    """Panels that stand side by side."""
    key: tuple[Entry, ...] = ()
    """Sample cells, each with its meaning as its note."""
    for_wall: bool = False
    """Is read by everyone, so it has no marks among its words."""

    @cached_property
    def groups(self) -> list[range]:
        """The columns under each upper heading; a column with none stands alone."""
        keys = [(each.group, each.week) if each.group else index for index, each in enumerate(self.columns)]
        runs = (list(run) for _, run in groupby(range(len(keys)), keys.__getitem__))
        return [range(run[0], run[-1] + 1) for run in runs]

    def runs(self, line: Line) -> Iterator[range]:
        """The line's cells by column. On the wall, a day's neighbours that say the same are one cell."""
        for group in self.groups:
            keys = (line.cells[at] if self.for_wall and line.cells[at].text else at for at in group)
            start = group.start
            for _, run in groupby(keys):
                yield range(start, start := start + len(list(run)))


def is_shaded(timetable: Timetable, day: Day) -> bool:
    return day.weekday in timetable.weekend or day in timetable.holidays


def slot_column(timetable: Timetable, slot: int) -> Column:
    day, shift = timetable.day_of(slot), timetable.shift_of(slot)
    return Column(
        timetable.day_label(day),
        shift.name,
        timetable.week_of[slot],
        shaded=is_shaded(timetable, day),
        on_call=shift.on_call,
        day=day,
    )


def slot_columns(timetable: Timetable, week: int) -> list[Column]:
    return [slot_column(timetable, slot) for slot in timetable.weeks[week]]


def some_notes(*sections: tuple[str, Iterable[str]]) -> tuple[Notes, ...]:
    """The sections that have anything to say."""
    return tuple(Notes(heading, said) for heading, lines in sections if (said := tuple(lines)))


def legend(tables: Iterable[Table]) -> list[str]:
    """The keys of the palette to explain: those in use, and the three statuses if any of them is."""
    used: set[str] = set()
    for table in tables:
        for line in (*table.lines, *table.footer):
            for cell in line.cells:
                used.add(cell.look)
                used.update(cell.flags)
    if used.intersection(LEGEND[:3]):
        used.update(LEGEND[:3])
    return [key for key in LEGEND if key in used]


def key_of(table: Table) -> tuple[Entry, ...]:
    """The sample cells that explain a table."""
    if table.for_wall:
        return table.key
    framed = ("changed", "broken")
    return tuple(
        Entry(legend_text(key), flags=(key,)) if key in framed else Entry(legend_text(key), look=key)
        for key in legend([table])
    )


def legend_text(key: str) -> str:
    return f"{style(key).mark} {style(key).label}".strip()
