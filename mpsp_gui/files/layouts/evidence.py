"""Whether a table is a rota at all, and whether its names stand at the side or in the cells."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import takewhile
from statistics import fmean

from mpsp_gui.files.dates import parse_day
from mpsp_gui.files.layouts.lanes import Lane, Sides
from mpsp_gui.files.layouts.names import NameReader
from mpsp_gui.files.layouts.shifts import is_shift
from mpsp_gui.files.layouts.vocabulary import (
    DUTY,
    DUTY_HEADING,
    GRADE,
    HONORIFIC,
    NOT_STAFF,
    PERSON,
    PLACE_HEADING,
    ROTA,
    SHIFT_HEADING,
    consists_of,
    is_leave,
    is_number,
    is_person_heading,
    is_time,
    mentions,
    mentions_leave,
    name_likeness,
    terms,
)
from mpsp_gui.files.sheet import Sheet
from mpsp_gui.roster.words import folded

CLEAR = 0.3
"""The least lean, either way, at which nobody is asked."""

_OF_WORK = DUTY | GRADE | HONORIFIC | ROTA | (PERSON - {"name", "names"})
_FIELDS = terms(
    "name id start end time open close description subject title topic status type category from to"
)
_MOST_LANES = 400


@dataclass(frozen=True)
class Verdict:
    lean: float
    """Above 0 for names in the cells, below for names at the side."""
    objection: str = ""
    """Why it is no rota."""
    familiar: bool = True
    """Whether anything in or around it speaks of people at work."""


def judge(tables: Sequence[Sides], titles: Sequence[str], known: Collection[str]) -> Verdict:
    """`known` are the folded names of people whom the open roster, or the file itself, lists."""
    filled = [lane for table in tables for lane in table.main_lanes]
    lanes = [lane for lane in filled if not lane.is_numeric]
    of_work = any(mentions(text, _OF_WORK) for text in [*titles, *(table.heading for table in tables)])
    of_work = of_work or any(map(mentions_leave, titles))
    if _is_coded_in_digits(filled, titles) or any(table.owner for table in tables):
        return Verdict(-1)
    if not lanes or (3 * len(lanes) < len(filled) and not mentions(lanes[0].label, DUTY | GRADE)):
        return Verdict(-1, "holds only numbers" if filled else "is empty")
    lanes = lanes[:: len(lanes) // _MOST_LANES + 1]
    cells = [cell for lane in lanes for cell in lane.values]
    reader = NameReader(cells)
    parts = Counter(named.name or named.aside for cell in cells for named in reader.read(cell))
    labels = list(dict.fromkeys(lane.label for lane in lanes if lane.label))
    if (
        not parts
        or 2 * sum(map(_is_a_day, labels)) > len(labels)
        or 2 * sum(_is_a_day(cell) and len(cell) > 3 for cell in cells) > len(cells)
    ):
        return Verdict(-1, "holds no names")
    if _are_fields(labels):
        return Verdict(-1, "is a record of something else")
    if _are_own_duties(labels, parts):
        return Verdict(-1)
    lean = _by_words(labels, parts) + _by_headings(tables) + _by_shape(tables, reader)
    lean += 0.3 * (len(set(map(folded, parts))) >= max(10, 2 * len(labels)))  # codes are few
    lean -= 0 < _share(parts, set(map(folded, labels))) < 0.4 and _has_a_row_of_labels(lanes, labels)
    lean += 2 * (_share(parts, known) - _share(Counter(labels), known))
    texts = [*labels, *parts, *{named.duty for cell in cells for named in reader.read(cell)} - {""}]
    worded = sum(mentions(text, _OF_WORK) or is_leave(text) or is_shift(text) for text in texts)
    coded = lean < 0 and fmean(len(part) <= 4 or is_time(part) for part in parts.elements()) > 0.7
    familiar = (
        of_work
        or any(map(is_leave, labels))
        or coded
        or _take_turns(lanes, parts)
        or worded > len(texts) / 12
        or _share(Counter(texts), known) > 0
    )
    return Verdict(lean, _objection(lean, labels, parts, familiar), familiar)


def _objection(lean: float, labels: list[str], parts: Counter[str], familiar: bool) -> str:
    repeats = len(set(map(folded, parts))) <= 0.75 * parts.total()
    if not repeats and not familiar:
        return "repeats no names or duties"
    headings = DUTY_HEADING | SHIFT_HEADING
    no_side_names = all(is_shift(label) or is_time(label) or consists_of(label, headings) for label in labels)
    likeness = fmean(map(name_likeness, parts.elements()))
    if (no_side_names and likeness < -0.45) or (lean > 0 and 2 * sum(map(_is_prose, parts)) > len(parts)):
        return "holds no names"
    return ""


def _are_own_duties(labels: list[str], parts: Counter[str]) -> bool:
    """One column, 'Call', that holds 'Long', 'Short' and 'Golden'. A single Dr Ward is not enough."""
    work = sum(name_likeness(part) == -1 and not is_time(part) for part in parts)
    people = sum(name_likeness(part) > 0.5 for part in parts)
    return len(labels) == 1 and not is_shift(labels[0]) and work >= max(2, len(parts) / 2, 2 * people)


def _are_fields(labels: list[str]) -> bool:
    """'Patient', 'Topic' and 'End time' head the columns of a record."""
    foreign = any(consists_of(label, NOT_STAFF | _FIELDS) and mentions(label, NOT_STAFF) for label in labels)
    return foreign or 0 < len(labels) <= 2 * sum(consists_of(label, _FIELDS) for label in labels)


def staff_lists(sheets: Iterable[Sheet]) -> Iterator[str]:
    """The folded names that stand once each under a heading such as 'Doctor', as beside totals."""
    for sheet in sheets:
        for row, values in enumerate(sheet.rows[:60]):
            for column, value in enumerate(values[:60]):
                if isinstance(value, str) and mentions(value, PERSON) and is_person_heading(value):
                    below = (folded(sheet.text(each, column)) for each in range(row + 1, row + 300))
                    names = list(takewhile(bool, below))
                    if len(set(names)) == len(names) > 2 and not any(map(is_leave, names)):
                        yield from names


def _has_a_row_of_labels(lanes: list[Lane], labels: list[str]) -> bool:
    """An on-call row names the people who have rows of their own."""
    known = set(labels)
    return any(len(known.intersection(lane.values)) > max(1, len(set(lane.values)) / 2) for lane in lanes)


def _take_turns(lanes: list[Lane], parts: Counter[str]) -> bool:
    """Whether a few texts come round again in several rows. Lessons do too, but beside times of day."""
    if len(parts) < 3 or len(parts) > parts.total() / 2.5 or any(is_time(lane.label) for lane in lanes):
        return False
    rows = Counter(value for lane in lanes for value in set(lane.values))
    return 2 * sum(count > 1 for count in rows.values()) > len(rows) or not any(lane.label for lane in lanes)


def _is_prose(text: str) -> bool:
    return len(text.split()) > 4 or (
        " " in text and text[0].isupper() and text.split()[-1].isalpha() and text.split()[-1].islower()
    )


def _is_a_day(text: str) -> bool:
    day = None if is_time(text) else parse_day(text)
    return bool(day and not day.rest and (day.month or len(day.word) > 2 - bool(day.day)))


def _is_coded_in_digits(lanes: list[Lane], titles: Sequence[str]) -> bool:
    """Shifts called 1, 2 and 3."""
    values = {value for lane in lanes for value in lane.values}
    digits = {value for value in values if is_number(value)}
    if not 0 < len(digits) <= 8 or 2 * sum(lane.is_numeric for lane in lanes) < len(lanes):
        return False
    said = values == {"1"} or any(map(is_leave, values)) or any(mentions(title, ROTA) for title in titles)
    return said and fmean(name_likeness(lane.label) for lane in lanes) > 0.2


def _share(texts: Counter[str], known: Collection[str]) -> float:
    return sum(count for text, count in texts.items() if folded(text) in known) / (texts.total() or 1)


def _by_words(labels: list[str], parts: Counter[str]) -> float:
    if not labels or all(is_shift(label) or is_time(label) for label in labels):
        return 2
    side = fmean(-0.5 if consists_of(label, GRADE) else name_likeness(label) for label in labels)
    lean = fmean(map(name_likeness, parts.elements())) - side
    leave = sum(count for part, count in parts.items() if is_leave(part)) / parts.total()
    return lean + 0.5 * any(map(is_leave, labels)) - min(0.6, 6 * leave)


def _by_headings(tables: Sequence[Sides]) -> float:
    if any(is_person_heading(table.heading) for table in tables):
        return -1
    return 0.6 * any(consists_of(t.heading, DUTY_HEADING | PLACE_HEADING | SHIFT_HEADING) for t in tables)


def _by_shape(tables: Sequence[Sides], reader: NameReader) -> float:
    """A duty is often done by two at once, but a person is seldom in two places; and names come in lists."""
    pairs = twice = listed = cells = 0
    totals = Counter[str]()
    for table in tables[:12]:
        slots: dict[tuple[int, str], Counter[str]] = {}
        for lane in table.lanes[:_MOST_LANES]:
            for position, cell in enumerate(
                () if lane.is_numeric or (lane.continues and not lane.shift) else lane.cells
            ):
                names = [folded(named.name) for named in reader.read(cell) if named.name] if cell else []
                slots.setdefault((position, lane.shift), Counter()).update(names)
                cells += bool(names)
                listed += len(names) > 1 and not any(named.half for named in reader.read(cell))
        for slot in slots.values():
            totals += slot
            pairs += slot.total() * (slot.total() - 1)
            twice += sum(count * (count - 1) for count in slot.values())
    if not cells:
        return 0
    by_chance = pairs * sum(count**2 for count in totals.values()) / totals.total() ** 2
    doubling = 0 if by_chance < 5 else max(-0.6, 0.5 - 1.3 * twice / by_chance)
    return doubling + min(0.6, 3 * listed / cells)
