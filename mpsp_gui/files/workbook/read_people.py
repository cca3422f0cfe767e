"""The lists that say more about the physicians of the Ideal sheet."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from mpsp_gui.files.workbook import name_lists
from mpsp_gui.files.workbook.entries import Entry, entries
from mpsp_gui.files.workbook.read_header import PEOPLE
from mpsp_gui.files.workbook.source import Known, Source, key_of
from mpsp_gui.files.workbook.typed_days import TypedDays
from mpsp_gui.roster.model import Leave, Physician, Roster
from mpsp_gui.roster.validate import MOST_SHARE
from mpsp_gui.roster.words import listed

_PHYSICIANS = {
    "Physician": PEOPLE,
    "Groups": ("group", "grade", "team"),
    "Share": ("share %", "share (%)", "fte"),
}
_LEAVE = {
    "Physician": PEOPLE,
    "From": ("start", "first day", "date"),
    "To": ("end", "until", "last day"),
    "Shifts": ("shift",),
    "Kind": ("type", "reason"),
}


_LARGEST_FRACTION = 1.5


class People:
    """Gathers what each sheet adds."""

    def __init__(self, roster: Roster, days: TypedDays) -> None:
        self._days = days
        self._by_name = {physician.name: physician for physician in roster.physicians}
        self._known = known_physicians(self._by_name)
        self._shifts = Known((shift.name for shift in roster.timetable.shifts), "a shift on the Ideal sheet")

    @property
    def physicians(self) -> tuple[Physician, ...]:
        return tuple(self._by_name.values())

    def _rows(self, rows: Iterable[Entry]) -> Iterator[tuple[Entry, Physician]]:
        for entry in rows:
            if name := entry.choice("Physician", self._known):
                yield entry, self._by_name[name]

    def _put(self, physician: Physician) -> None:
        self._by_name[physician.name] = physician

    def read_groups_and_shares(self, source: Source | None) -> None:
        rows = list(entries(source, _PHYSICIANS, unique=True))
        typed = [item.text for entry in rows for item in name_lists.split(entry.free_text("Groups"))]
        spellings = {key_of(text): text for text in reversed(typed)}
        # Excel keeps 80% as 0.8.
        numbers = [share for entry in rows if isinstance(share := entry.value("Share"), int | float)]
        fractions = 0 < max(numbers, default=0) <= _LARGEST_FRACTION
        for entry, physician in self._rows(rows):
            self._put(replace(physician, groups=_groups(entry, spellings), share=_share(entry, fractions)))

    def read_leave(self, source: Source | None) -> None:
        for entry, physician in self._rows(entries(source, _LEAVE, needed=["From"])):
            span = entry.dated("From", self._days, self._days.span) if entry.needs("From") else None
            last, shifts = entry.day("To", self._days), entry.choices("Shifts", self._shifts)
            if span is None:
                continue
            if last and last < span[0]:
                entry.problem("To", "this leave ends before it starts.")
            elif not entry.text("To") and span[0] == span[1]:
                entry.warn("From", "it has no last day, so it was read as leave for that day alone.")
            leave = Leave(span[0], last or span[1], shifts, entry.free_text("Kind"))
            self._put(replace(physician, leave=(*physician.leave, leave)))


def known_physicians(names: Iterable[str]) -> Known:
    return Known(names, "a physician on the Ideal sheet", "Add them there, or rename or delete this row.")


def _groups(entry: Entry, spellings: dict[str, str]) -> tuple[str, ...]:
    """A comma parts two groups only if one of them stands by itself elsewhere."""
    groups: list[str] = []
    for text, quoted in name_lists.split(entry.free_text("Groups")):
        parts = [part.strip() for part in text.split(",") if part.strip()]
        if quoted or "," not in text or not any(key_of(part) in spellings for part in parts):
            groups.append(text)
        else:
            groups += parts
            entry.warn("Groups", f"“{text}” was read as the groups {listed(parts)}.")
    return tuple(dict.fromkeys(spellings.setdefault(key_of(group), group) for group in groups))


def _share(entry: Entry, fractions: bool) -> float:
    share = entry.amount("Share")
    if share is None:
        return 100
    if fractions and not isinstance(entry.value("Share"), str):
        share = round(100 * share, 6)
    if not 0 <= share <= MOST_SHARE:
        entry.problem("Share", f"a share is a percentage of full time, from 0 to {MOST_SHARE:,}.")
    return share
