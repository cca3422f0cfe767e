"""The lists that say more about the physicians of the Ideal sheet."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from difflib import get_close_matches

from mpsp_gui.files.workbook import name_lists
from mpsp_gui.files.workbook.entries import Entry, entries
from mpsp_gui.files.workbook.read_lists import known_duties, known_physicians, known_shifts
from mpsp_gui.files.workbook.source import DASHES, Source, key_of
from mpsp_gui.files.workbook.typed_days import TypedDays
from mpsp_gui.roster.model import Covering, Leave, Physician, Roster, Worked
from mpsp_gui.roster.timetable import Day
from mpsp_gui.roster.validate import MOST_SHARE
from mpsp_gui.roster.words import listed

LARGEST_FRACTION = 1.5
_MOST_GROUPS_COMPARED = 20


class People:
    """Gathers what each sheet adds."""

    def __init__(self, roster: Roster, days: TypedDays) -> None:
        self._days, self._timetable = days, roster.timetable
        self._by_name = {physician.name: physician for physician in roster.physicians}
        self._known = known_physicians(self._by_name)
        self._shifts, self._duties = known_shifts(roster), known_duties(roster)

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
        rows = list(entries(source, unique=True))
        typed = [item.text for entry in rows for item in name_lists.split(entry.free_text("Groups"))]
        spellings = {key_of(text): text for text, _ in reversed(Counter(typed).most_common())}
        shares = (entry.amount("Share") for entry in rows if "%" not in entry.text("Share"))
        fractions = max(filter(None, shares), default=0) <= LARGEST_FRACTION
        for entry, physician in self._rows(rows):
            self._put(replace(physician, groups=_groups(entry, spellings), share=_share(entry, fractions)))
        self._warn_of_slips(rows)

    def _warn_of_slips(self, rows: list[Entry]) -> None:
        """A misspelt group is a new one, whose only member would escape the rules of the right one."""
        members = Counter(group for physician in self._by_name.values() for group in physician.groups)
        common = [group for group, _ in members.most_common(_MOST_GROUPS_COMPARED)]
        for entry, physician in self._rows(rows):
            for group in (each for each in physician.groups if members[each] == 1):
                if usual := next(
                    (each for each in common if members[each] > 1 and _alike(group, each)), None
                ):
                    entry.warn("Groups", f"nobody else is in “{group}”. Did you mean “{usual}”?")

    def read_leave(self, source: Source | None) -> None:
        for entry, physician in self._rows(entries(source, needed=["From"])):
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

    def read_notes(self, source: Source | None) -> None:
        timetable = self._timetable
        slots = {(timetable.day_of(s), timetable.shift_of(s).name): s for s in range(timetable.slot_count)}
        for entry, physician in self._rows(entries(source)):
            if (when := self._when(entry)) is None:
                continue
            if (slot := slots.get(when)) is None:
                entry.problem("Day", f"{timetable.day_label(when[0])} is not a day on the Ideal sheet.")
                continue
            if note := entry.free_text("Note"):
                note = "\n".join(filter(None, [physician.notes.get(slot), note]))
                physician = replace(physician, notes={**physician.notes, slot: note})
            duty, colleague = entry.choice("Duty", self._duties), entry.text("Covering for")
            if colleague and entry.needs("Duty") and duty:
                covering = Covering(duty, self._known.get(colleague) or colleague)
                physician = replace(physician, covering={**physician.covering, slot: covering})
            self._put(physician)

    def read_recent_days(self, source: Source | None) -> None:
        for entry, physician in self._rows(entries(source)):
            when, duty = self._when(entry), entry.choice("Duty", self._duties)
            if when and when[0] >= self._timetable.days[0]:
                entry.problem("Day", "this sheet is for the days before the roster’s first.")
            elif entry.needs("Duty") and when and duty:
                self._put(replace(physician, recent=(*physician.recent, Worked(*when, duty))))

    def read_earlier_tallies(self, source: Source | None) -> None:
        for entry, physician in self._rows(entries(source)):
            tally, amount = entry.text("Tally"), entry.amount("So far")
            if tally in physician.earlier:
                entry.problem("Tally", f"“{tally}” is already listed for {physician.name}.")
            elif entry.needs("Tally") and amount is not None:
                self._put(replace(physician, earlier={**physician.earlier, tally: amount}))

    def _when(self, entry: Entry) -> tuple[Day, str] | None:
        day, shift = entry.day("Day", self._days), entry.choice("Shift", self._shifts)
        return (day, shift) if entry.needs("Day", "Shift") and day and shift else None


def _alike(one: str, other: str) -> bool:
    """“Registrar” is like “Registrars”, but “Team A” is not like “Team B”."""
    marks = [re.findall(r"\d+|\b\w{1,3}\b", key_of(text)) for text in (one, other)]
    return marks[0] == marks[1] and bool(get_close_matches(key_of(one), [key_of(other)], 1, 0.85))


def _groups(entry: Entry, spellings: dict[str, str]) -> tuple[str, ...]:
    """A comma parts two groups only if one of them stands by itself elsewhere."""
    groups: list[str] = []
    for text, quoted in name_lists.split(entry.free_text("Groups")):
        parts = [part.strip() for part in text.split(",") if part.strip()]
        if not quoted and "," in text and any(key_of(part) in spellings for part in parts):
            groups += parts
            entry.warn("Groups", f"“{text}” was read as the groups {listed(parts)}.")
        elif quoted or text not in DASHES:
            groups.append(text)
            if not quoted and _joins_groups(text, spellings):
                entry.warn("Groups", f"“{text}” was read as one group. To give several, part them with “;”.")
    return tuple(dict.fromkeys(spellings.setdefault(key_of(group), group) for group in groups))


def _joins_groups(text: str, spellings: dict[str, str]) -> bool:
    """Such as “Consultants/Team A”, whose member would escape the rules of Consultants."""
    parts, words = name_lists.at_commas(key_of(text), lambda _: False), key_of(text).split()
    if len(parts) > 1:
        return any(part in spellings for part in parts)
    return len(words) > 1 and all(word in spellings for word in words)


def _share(entry: Entry, fractions: bool) -> float:
    """Excel keeps 80% as 0.8. `fractions`: every number in the column is of that kind."""
    share = entry.amount("Share")
    if share is None:
        return 100
    if 0 < share <= LARGEST_FRACTION and "%" not in entry.text("Share"):
        if share >= 1 and not fractions:
            entry.problem(
                "Share", f"“{share:g}” could be {share:g}% or {100 * share:g}%. Type {100 * share:g}."
            )
        share = round(100 * share, 6)
    if not 0 <= share <= MOST_SHARE:
        entry.problem("Share", f"a share is a percentage of full time, from 0 to {MOST_SHARE:,}.")
    return share
