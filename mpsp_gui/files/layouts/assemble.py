"""From what was found in a sheet, and what the user chose, to a roster."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from mpsp_gui.files.layouts.choices import Choices, CodeChoice, Layout, Meaning
from mpsp_gui.files.layouts.findings import Entry, Findings, Note, Place
from mpsp_gui.files.layouts.shifts import HALVES, in_order, is_half, part_of_day, shift_key
from mpsp_gui.files.layouts.spellings import Spelling, spellings_in, usual_forms
from mpsp_gui.files.layouts.vocabulary import is_leave, is_time
from mpsp_gui.files.limits import check_size
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import OFF, Duty, Physician, Roster
from mpsp_gui.roster.timetable import Shift, Timetable
from mpsp_gui.roster.words import folded

WHOLE_DAY = "Day"
"""The shift of a rota that does not divide its days."""
_HALF_A_DAY = re.compile(r"\b(?:half|1/2|0[.,]5)\b|½", re.I)


@dataclass(frozen=True)
class Code:
    text: str
    count: int
    choice: CodeChoice


@dataclass(frozen=True)
class Assembled:
    roster: Roster
    """What the sheet says, as ideal schedules."""
    spellings: Mapping[str, Spelling]
    codes: Mapping[str, Code]
    busiest: Mapping[str, int]
    """The most units of each room that one slot takes."""
    notes: tuple[Note, ...]


def assemble(findings: Findings, choices: Choices, current: Roster, file_name: str) -> Assembled:
    """The open roster lends its spellings, and what it knows of each duty."""
    spellings = spellings_in(findings, choices.spellings, [each.name for each in current.physicians])
    codes = _codes(findings, choices, current)
    entries = _with_shifts_from_codes(findings)
    shifts = in_order([*dict.fromkeys(findings.shifts), *dict.fromkeys(e.shift for e in entries if e.shift)])
    if len(shifts) == 1 and is_half(shifts[0]):
        shifts = list(HALVES)
    if len({day.date is None for day in findings.days}) > 1:
        raise UserError(f"{file_name}: some days have dates and some have none. Choose one sheet.")
    timetable = Timetable(tuple(sorted(findings.days)), tuple(map(Shift, shifts or [WHOLE_DAY])))
    people = usual_forms(each.person for each in spellings.values() if each.person)
    check_size(file_name, len(people), len(timetable.weeks))
    filling = _Filling(timetable, people, spellings, codes)
    filling.fill(entries)
    physicians = tuple(Physician.wishing(name, tuple(filling.rows[key])) for key, name in people.items())
    roster = Roster(timetable, _duties(codes, current), physicians)
    busiest = _busiest(roster)
    capacity = {
        room: (choices.capacities.get(room, most),) * timetable.slot_count for room, most in busiest.items()
    }
    notes = (
        *_spelling_notes(findings, spellings, choices),
        *(Note(t, tuple(p)) for t, p in filling.notes.items()),
    )
    if shifts and not findings.shifts and not all(entry.shift for entry in entries):
        notes = (Note("Some cells name a part of the day, so the others were read as the whole day."), *notes)
    return Assembled(replace(roster, capacity=capacity), spellings, codes, busiest, notes)


def _codes(findings: Findings, choices: Choices, current: Roster) -> dict[str, Code]:
    texts = [entry.code for entry in findings.entries]
    counts = Counter(map(folded, texts))
    known = {folded(duty.code): duty for duty in current.duties}
    codes = {}
    for key, text in usual_forms(texts).items():
        choice = CodeChoice()
        if findings.layout is Layout.LEAVE_LIST or (is_leave(text) and key not in known):
            choice = CodeChoice(Meaning.OFF)
        elif duty := known.get(key):
            text, choice = duty.code, CodeChoice(Meaning.DUTY, duty.heavy, duty.resource or "")
        choice = choices.codes.get(key, choice)
        if key == folded(OFF) and choice.meaning is Meaning.DUTY:
            choice = CodeChoice(Meaning.OFF)
        codes[key] = Code(text, counts[key], choice)
    return codes


def _with_shifts_from_codes(findings: Findings) -> list[Entry]:
    """Duties called 'Morning' and 'Night' are shifts too, if they are halves or someone does two in a day."""
    entries = findings.entries
    work = [entry for entry in entries if not is_leave(entry.code)]
    if findings.people or any(
        entry.shift or not (part_of_day(entry.code) or is_time(entry.code)) for entry in work
    ):
        return entries
    twice = len({(e.person, e.day) for e in work}) < len({(e.person, e.day, e.code) for e in work})
    if twice or all(is_half(entry.code) for entry in work):
        return [entry if is_leave(entry.code) else entry._replace(shift=entry.code) for entry in entries]
    return entries


def _meant(code: Code, codes: Mapping[str, Code]) -> Code:
    """The code of which this one is a spelling, or itself."""
    other = code.choice.same_as
    if not other or folded(other) == folded(code.text):
        return code
    fresh = replace(code.choice, meaning=Meaning.OFF) if folded(other) == folded(OFF) else code.choice
    return codes.get(folded(other), Code(other, 0, fresh))


def _duties(codes: Mapping[str, Code], current: Roster) -> tuple[Duty, ...]:
    meant = {folded(each.text): each for each in (_meant(code, codes) for code in codes.values())}
    rooms = usual_forms(filter(None, (code.choice.room for code in meant.values())))
    rooms |= {folded(room): room for room in current.capacity}
    return tuple(
        replace(
            current.duty.get(code.text, Duty(code.text)),
            heavy=code.choice.heavy,
            resource=rooms.get(folded(code.choice.room)),
        )
        for code in meant.values()
        if code.choice.meaning is Meaning.DUTY
    )


class _Filling:
    """Puts each entry in its slots. One for a single shift goes before one for the whole day."""

    def __init__(
        self,
        timetable: Timetable,
        people: Mapping[str, str],
        spellings: Mapping[str, Spelling],
        codes: Mapping[str, Code],
    ) -> None:
        self._timetable, self._spellings = timetable, spellings
        self._codes = {key: _meant(code, codes) for key, code in codes.items()}
        self.rows: dict[str, list[str | None]] = {key: [None] * timetable.slot_count for key in people}
        self.notes: dict[str, list[Place]] = {}

    def fill(self, entries: list[Entry]) -> None:
        slots = {day: self._timetable.slots_of(index) for index, day in enumerate(self._timetable.days)}
        shifts = {shift_key(shift.name): at for at, shift in enumerate(self._timetable.shifts)}
        halves = [shifts[key] for key in ("am", "pm") if key in shifts]
        for entry in sorted(entries, key=lambda each: each.shift is None):
            person, code = self._spellings[folded(entry.person)].person, self._codes[folded(entry.code)]
            if not person or code.choice.meaning is Meaning.NOTHING:
                self.notes.setdefault("Not used (as chosen)", []).append(entry.place)
                continue
            value = OFF if code.choice.meaning is Meaning.OFF else code.text
            if value == OFF and entry.shift is None and _HALF_A_DAY.search(entry.code):
                text = f"“{entry.code}” does not say which half of the day, and was read as all of it"
                self.notes.setdefault(text, []).append(entry.place)
            whole = halves if len(halves) == 2 and value != OFF else shifts.values()
            for at in whole if entry.shift is None else [shifts[shift_key(entry.shift)]]:
                self._put(person, slots[entry.day][at], value, entry.place)

    def _put(self, person: str, slot: int, value: str, place: Place) -> None:
        row = self.rows[folded(person)]
        if row[slot] is None:
            row[slot] = value
        elif row[slot] != value:
            text = f"{person} has several duties in one slot, so “{value}” gave way to “{row[slot]}”"
            self.notes.setdefault(text, []).append(place)


def _busiest(roster: Roster) -> dict[str, int]:
    busiest = {duty.resource: 0 for duty in roster.duties if duty.resource}
    for column in zip(*(physician.ideal for physician in roster.physicians), strict=True) if busiest else ():
        used = Counter[str]()
        for code, count in Counter(column).items():
            if (duty := roster.duty.get(code)) and duty.resource:
                used[duty.resource] += count * duty.units
        busiest = {room: max(most, used[room]) for room, most in busiest.items()}
    return busiest


def _spelling_notes(findings: Findings, spellings: Mapping[str, Spelling], choices: Choices) -> list[Note]:
    first = {folded(entry.person): (entry.place,) for entry in reversed(findings.entries)}
    counts = sorted(each.count for each in spellings.values())
    notes = []
    for key, each in spellings.items():
        if key in choices.spellings:
            continue
        if folded(each.person) != key:
            notes.append(
                Note(f"“{each.text}” was taken as a spelling of “{each.person}”", first.get(key, ()))
            )
        elif each.perhaps:
            notes.append(
                Note(
                    f"“{each.text}” may be a spelling of “{each.perhaps}”, but was kept apart",
                    first.get(key, ()),
                )
            )
        elif each.count == 1 and counts[len(counts) // 2] >= 5 and not findings.people:
            notes.append(Note(f"“{each.text}” stands only once, and was taken as a name", first[key]))
    return notes
