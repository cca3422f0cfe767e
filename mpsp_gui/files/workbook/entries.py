"""A sheet that is a list under one header row, read a row at a time and by its headings."""

import datetime as dt
import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import TypeVar

from mpsp_gui.files.sheet import Value, address
from mpsp_gui.files.workbook import name_lists
from mpsp_gui.files.workbook.headings import FREE_TEXT, HEADINGS
from mpsp_gui.files.workbook.source import Known, Source
from mpsp_gui.files.workbook.typed_days import TypedDays, weekdays
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.timetable import Day

_T = TypeVar("_T")

ROW_NAME = ""
"""The heading of the first column in `table_entries`, which no duty's code can be."""


@dataclass(frozen=True)
class Entry:
    """One row. A heading that the sheet lacks reads as an empty cell."""

    source: Source
    row: int
    columns: Mapping[str, int]

    def problem(self, heading: str, message: str) -> None:
        if heading not in self.columns:
            message += f" The header has no column “{heading}”."
        self.source.problem(message, self.row, self.columns.get(heading, min(self.columns.values())))

    def warn(self, heading: str, message: str) -> None:
        self.source.warn(message, self.row, self.columns[heading])

    def value(self, heading: str) -> Value:
        return self.source.sheet.value(self.row, self.columns[heading]) if self.text(heading) else None

    def text(self, heading: str) -> str:
        return self.source.text(self.row, self.columns.get(heading)) or ""

    def free_text(self, heading: str) -> str:
        """With its own spaces and line ends."""
        value = self.value(heading)
        return value.strip() if isinstance(value, str) else self.text(heading)

    def needs(self, *headings: str) -> bool:
        """Whether all these cells are filled, as they must be."""
        empty = [each for each in headings if self.source.text(self.row, self.columns.get(each)) == ""]
        for heading in empty:
            self.problem(heading, f"“{heading}” must be filled in.")
        return all(map(self.text, headings))

    def yes(self, heading: str, empty: bool = False) -> bool:
        return self.source.yes(self.row, self.columns.get(heading), empty)

    def number(self, heading: str, most: int, empty: int = 0) -> int:
        return self.source.number(self.row, self.columns.get(heading), most, empty)

    def amount(self, heading: str) -> float | None:
        """A number that may have a sign and decimals."""
        text = self.text(heading).lstrip("'").replace("−", "-").removesuffix("%")
        try:
            amount = float(text if re.search(r"[1-9]\d*,\d{3}$", text) else text.replace(",", "."))
        except ValueError:
            amount = math.nan
        if not math.isfinite(amount) and self.text(heading):
            self.problem(heading, f"“{self.text(heading)}” is not a number.")
        return amount if math.isfinite(amount) else None

    def choice(self, heading: str, known: Known) -> str | None:
        return self.source.choice(self.row, self.columns[heading], known) if heading in self.columns else None

    def choices(self, heading: str, known: Known) -> tuple[str, ...]:
        """A list of known names, however it is parted."""
        typed: list[str] = []
        for text, quoted in name_lists.split(self.free_text(heading)):
            parts = [text] if quoted or known.get(text) else name_lists.at_commas(text, known.get)
            typed += parts if any(map(known.get, parts)) else [text]
        if not all(map(known.get, typed)) and known.get(self.text(heading)):
            typed = [self.text(heading)]
        if not typed and self.text(heading):
            self.problem(heading, f"“{self.text(heading)}” names nothing. To mean all, leave the cell empty.")
        for text in typed:
            if not known.get(text):
                self.problem(heading, known.complaint(text))
        return tuple(dict.fromkeys(filter(None, map(known.get, typed))))

    def weekdays(self, heading: str) -> list[int]:
        found: list[int] = []
        for item in name_lists.split(self.free_text(heading)):
            for text in name_lists.at_commas(item.text, weekdays):
                if not weekdays(text):
                    self.problem(heading, f"“{text}” is not a day of the week, such as Mon.")
                found += weekdays(text) or []
        return list(dict.fromkeys(found))

    def time(self, heading: str) -> dt.time | None:
        value, text = self.value(heading), self.text(heading)
        if value is None or isinstance(value, dt.time):
            return value
        if isinstance(value, dt.datetime):
            return value.time()
        parts = re.fullmatch(r"([01]?\d|2[0-4])(?:[:.h]?([0-5]\d))?(?::([0-5]\d))? ?([ap]m)?", text.lower())
        if parts is None or isinstance(value, float):
            self.problem(heading, f"“{text}” is not a time of day such as 08:30.")
            return None
        hour = int(parts[1]) % 12 + 12 * (parts[4] == "pm") if parts[4] else int(parts[1]) % 24
        return dt.time(hour, int(parts[2] or 0), int(parts[3] or 0))

    def day(self, heading: str, days: TypedDays) -> Day | None:
        return self.dated(heading, days, days.day) if self.text(heading) else None

    def dated(self, heading: str, days: TypedDays, read: Callable[[Value], _T]) -> _T | None:
        """What `read` makes of the cell, with its refusal or its assumptions reported there."""
        try:
            return read(self.value(heading))
        except UserError as error:
            self.problem(heading, str(error))
            return None
        finally:
            while days.assumed:
                self.warn(heading, days.assumed.pop(0))


def entries(source: Source | None, needed: Iterable[str] = (), unique: bool = False) -> Iterator[Entry]:
    """Each row that has its first column filled. If `unique`, no two may have the same there."""
    if source is None or source.header is None:
        return
    header, columns = source.header
    missing = [heading for heading in needed if heading not in columns]
    for heading in missing:
        source.problem(f"the header has no column “{heading}”.", header, source.sheet.width)
    if not missing:
        _refuse_misspelt(source, header, columns)
    source.warn_of_unread(header, columns.values())
    first = columns[next(iter(HEADINGS[source.name]))]
    for row in source.named_rows(header, header + 1, first, columns.values(), unique):
        yield Entry(source, row, columns)


def table_entries(source: Source | None, known: Known) -> tuple[list[str], list[Entry]]:
    """For a sheet with a row a physician and a column for each of some known names: those, and the rows."""
    if source is None or source.header is None:
        return [], []
    header, first = source.header[0], source.header[1]["Physician"]
    headed = [at for at in range(source.sheet.width) if at != first and source.text(header, at)]
    columns: dict[str, int] = {}
    for column in headed:
        if (name := source.choice(header, column, known)) and columns.setdefault(name, column) != column:
            source.problem(f"“{name}” is already in {address(header, columns[name])}.", header, column)
    source.warn_of_unread(header, [first, *headed])
    rows = source.named_rows(header, header + 1, first, headed)
    return list(columns), [Entry(source, row, {ROW_NAME: first, **columns}) for row in rows]


def _refuse_misspelt(source: Source, header: int, columns: Mapping[str, int]) -> None:
    """To pass over a column such as “Dayz” would silently widen every rule."""
    matters = [heading for heading in HEADINGS[source.name] if heading not in FREE_TEXT]
    absent = [heading for heading in matters if heading not in columns]
    for column in sorted(set(range(source.sheet.width)).difference(columns.values())):
        text = source.sheet.text(header, column).capitalize()
        if all(row[column] is None for row in source.sheet.rows[header + 1 :]):
            continue
        if text in matters and text in columns:
            source.problem(f"“{text}” is already in {address(header, columns[text])}.", header, column)
        elif near := get_close_matches(text, absent, 1, 0.75):
            source.problem(f"“{text}” is not a heading here. Did you mean “{near[0]}”?", header, column)
