"""A hospital's table in a roster's own terms: its physicians, its slots and its duty codes."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from mpsp_gui.importer.merge import day_sources, shift_sources
from mpsp_gui.importer.outcome import Item, Outcome, Place, TableCell
from mpsp_gui.importer.words.shifts import is_half
from mpsp_gui.roster.model import OFF, Leave, Physician, Roster, Row
from mpsp_gui.roster.words import folded

Fact = tuple[int, int, str]
"""A physician, a slot, and a duty or OFF."""


@dataclass(frozen=True)
class Entry:
    """A duty or an absence that stands in a cell."""

    item: Item
    physician: int | None
    """None if the roster has nobody of that name."""
    code: str
    slots: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Box:
    """A cell of the table that stands for some of the roster's slots."""

    cell: TableCell
    physician: int | None
    code: str | None
    slots: tuple[int, ...]
    entries: tuple[Entry, ...]
    overhangs: bool
    """Whether it also stands for days that the roster does not have."""


class Match:
    def __init__(self, roster: Roster, outcome: Outcome, pencilled: Collection[Place] = ()) -> None:
        """What was read in the `pencilled` cells shows the sheet's ways, but is not in it."""
        self.roster, self.outcome, self._pencilled = roster, outcome, pencilled
        people = list(enumerate(roster.physicians))
        exact = {folded(each.name): at for at, each in people}
        loose = {_words(each.name): at for at, each in people}
        names = [each.name for each in outcome.sheet_roster.physicians]
        self.people = {name: exact.get(folded(name), loose.get(_words(name))) for name in names}
        """For each of the sheet's physicians, the roster's."""
        self._codes = {folded(duty.name): duty.code for duty in roster.duties if duty.name}
        self._codes |= {folded(code): code for code in (*roster.duty, OFF)}

    @cached_property
    def slots(self) -> list[tuple[int, ...]]:
        """For each of the sheet's slots, the roster's."""
        ours, theirs = self.roster.timetable, self.outcome.sheet_roster.timetable
        days, shifts = day_sources(theirs, ours), shift_sources(ours, theirs)
        first = {day: ours.slots_of(at).start for at, day in enumerate(ours.days)}
        return [
            tuple(first[days[day]] + at for at in shift) if day in days else ()
            for day in theirs.days
            for shift in shifts
        ]

    @cached_property
    def wanted(self) -> list[Row]:
        """For each physician and slot a duty, OFF or nothing. With no schedule, that is the ideal one."""
        return [self._wanted(physician) for physician in self.roster.physicians]

    @cached_property
    def said(self) -> dict[tuple[int, int], str]:
        """By physician and slot, what an import of the sheet would give."""
        sheet = self.outcome.sheet_roster
        if self._pencilled:
            return {}
        return {
            (index, slot): self.code(code)
            for physician in sheet.physicians
            if (index := self.people[physician.name]) is not None
            for code, slots in zip(sheet.wishes(physician), self.slots, strict=True)
            if code
            for slot in slots
        }

    @cached_property
    def leave(self) -> list[Mapping[int, Leave]]:
        return [self.roster.on_leave(physician) for physician in self.roster.physicians]

    @cached_property
    def boxes(self) -> list[Box]:
        """Without the lines of physicians and duties that the roster does not have."""
        boxes = []
        day_of = self.outcome.sheet_roster.timetable.day_of
        for cell in self.outcome.cells:
            physician, code = self.people.get(cell.physician or ""), cell.code and self.code(cell.code)
            foreign = (cell.physician and physician is None) or (code and folded(code) not in self._codes)
            if not foreign and (slots := self._ours(cell.slots)):
                items = () if cell.place in self._pencilled else cell.items
                entries = tuple(self._entry(item, slots) for item in items)
                overhangs = {*map(day_of, cell.slots)} != {day_of(at) for at in cell.slots if self.slots[at]}
                boxes.append(Box(cell, physician, code, slots, entries, overhangs))
        return boxes

    @cached_property
    def facts(self) -> list[Fact]:
        """All that the sheet should say. Those on call come last, to go in the cells that are left."""
        facts = [
            (physician, slot, code)
            for physician, row in enumerate(self.wanted)
            for slot, code in enumerate(row)
            if code and (code != OFF or self._worth_saying(physician, slot))
        ]
        return sorted(facts, key=lambda fact: self.on_call(fact[1]))

    @cached_property
    def room(self) -> float:
        """The share of the roster's duties that have a cell; of its absences, if it has no duties."""
        facts = [fact for fact in self.facts if fact[2] != OFF] or self.facts
        return sum(bool(self.boxes_for(*fact)) for fact in facts) / max(len(facts), 1)

    @property
    def is_plausible(self) -> bool:
        """Whether it has room for most of the roster, and most of what it holds is the roster's too."""
        items = [item for cell in self.outcome.cells for item in cell.items]
        known = sum(self.people.get(i.physician) is not None and folded(i.code) in self._codes for i in items)
        return self.room >= 0.5 and 2 * known >= len(items)

    def boxes_for(self, physician: int, slot: int, code: str) -> list[Box]:
        """Where this could stand. A duty on call with no cell of its own goes in with the day's others."""

        def within(slots: Iterable[int]) -> list[Box]:
            lines = ((physician, None), (None, code), (None, None))
            return [
                box for at in slots for who, what in lines for box in self._index.get((at, who, what), ())
            ]

        found = within([slot])
        return found if found or code == OFF or not self.on_call(slot) else within(self.same_day(slot)[::-1])

    @cached_property
    def _index(self) -> dict[tuple[int, int | None, str | None], list[Box]]:
        index = defaultdict(list)
        for box in self.boxes:
            for slot in box.slots:
                index[slot, box.physician, box.code].append(box)
        return index

    def code(self, theirs: str) -> str:
        return self._codes.get(folded(theirs), theirs)

    def holds(self, entry: Entry, slot: int) -> bool:
        """Whether the entry may stay for this slot: it is right, or the sheet is right in spite of it."""
        if entry.physician is None:
            return False
        wanted = self.wanted[entry.physician][slot]
        return wanted == entry.code or (
            wanted is not None and wanted == self.said.get((entry.physician, slot))
        )

    def days(self, slots: Iterable[int]) -> set[int]:
        return {slot // len(self.roster.timetable.shifts) for slot in slots}

    def halves(self, box: Box) -> list[int]:
        """Its morning and its afternoon, if it stands for both of one day."""
        shift_of = self.roster.timetable.shift_of
        halves = [slot for slot in box.slots if is_half(shift_of(slot).name)]
        return halves if len(halves) == 2 and len(self.days(box.slots)) == 1 else []

    def on_call(self, slot: int) -> bool:
        return self.roster.timetable.shift_of(slot).on_call

    def same_day(self, slot: int) -> range:
        return self.roster.timetable.slots_of(slot // len(self.roster.timetable.shifts))

    def _entry(self, item: Item, cell_slots: tuple[int, ...]) -> Entry:
        """Which of two duties in a day is given an on-call shift is the reader's choice, not the sheet's."""
        physician, code, slots = self.people.get(item.physician), self.code(item.code), self._ours(item.slots)
        shift_of = self.outcome.sheet_roster.timetable.shift_of
        aside = bool(item.slots) and all(shift_of(slot).on_call for slot in item.slots)
        slots = slots or (cell_slots if aside else ())
        if code == OFF:
            slots = tuple(slot for slot in slots if not self.on_call(slot)) or slots
        elif physician is not None:
            row = self.wanted[physician]
            if all(row[slot] != code for slot in slots):
                near = {at for slot in slots for at in self.same_day(slot) if row[at] == code}
                found = (at for at in near if self.on_call(at) or (aside and at in cell_slots))
                slots = tuple(sorted(found)) or slots
        return Entry(item, physician, code, slots)

    def _worth_saying(self, physician: int, slot: int) -> bool:
        """Of an absence. One in the daytime speaks for that day's call too."""
        row = self.wanted[physician]
        if self.on_call(slot) and any(row[at] == OFF and not self.on_call(at) for at in self.same_day(slot)):
            return False
        return self._marks_time_off or slot in self.leave[physician]

    @cached_property
    def _marks_time_off(self) -> bool:
        """A filled-in sheet that never shows regular time off is not made to start."""
        people = self.outcome.sheet_roster.physicians
        return any(OFF in each.ideal for each in people) or not any(cell.items for cell in self.outcome.cells)

    def _ours(self, theirs: Iterable[int]) -> tuple[int, ...]:
        return tuple(sorted({slot for each in theirs for slot in self.slots[each]}))

    def _wanted(self, physician: Physician) -> Row:
        wishes = self.roster.wishes(physician)
        if not self._scheduled:
            return wishes
        return tuple(
            duty or (OFF if wish == OFF else None)
            for duty, wish in zip(physician.schedule, wishes, strict=True)
        )

    @cached_property
    def _scheduled(self) -> bool:
        return self.roster.has_schedule


def _words(name: str) -> tuple[str, ...]:
    """Equal for 'ASH, Ann' and 'Dr Ann Ash'."""
    return tuple(sorted(word for word in re.findall(r"\w+", folded(name)) if word != "dr"))
