"""Duties at the side and names in the cells."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

from mpsp_gui.importer.choices import Layout
from mpsp_gui.importer.outcome import Role
from mpsp_gui.importer.readings.lanes import Lane, lanes_of
from mpsp_gui.importer.readings.parts import share
from mpsp_gui.importer.readings.reading import (
    TALLIES,
    UNNAMED_DUTY,
    UNNAMED_LEAVE,
    Context,
    Entry,
    Reading,
    Spot,
    Strip,
)
from mpsp_gui.importer.tables.day_lines import is_a_day
from mpsp_gui.importer.tables.table import SAMPLE, Table
from mpsp_gui.importer.words.names import NameReader
from mpsp_gui.importer.words.shifts import clock_times, is_shift, named_shift, shift_in_title, unlabelled
from mpsp_gui.importer.words.vocabulary import (
    DUTY,
    DUTY_HEADING,
    GRADE,
    WORK_HEADING,
    consists_of,
    is_about_notes,
    is_aside,
    is_contact,
    is_leave,
    is_number,
    is_person_heading,
    mentions,
    mentions_leave,
    name_likeness,
    terms,
    words,
)
from mpsp_gui.roster.timetable import Day

_PLACES_IN_A_QUEUE = terms("slot slots place no s person doctor name")


def read_duties(tables: Sequence[Table], context: Context) -> Reading | None:
    reading = Reading(Layout.grid(True, tables[0].grid.turned), [tables[0].grid.sheet.name])
    lanes = [lanes_of(table) for table in tables]
    if any(lane.duty for each in lanes for lane in each):  # what has no labels at all is then a side table
        lanes = [each if any(lane.duty or lane.shift for lane in each) else [] for each in lanes]
    reader = NameReader(text for each in lanes for lane in each if not _is_aside(lane) for text in lane.texts)
    for table, each in zip(tables, lanes, strict=True):
        if each or not table.rows:
            reading.take_header(table)
    of_leave = _is_a_leave_book([lane for each in lanes for lane in each], [*reading.titles, *context.names])
    if of_leave:
        reading.note("No duties are named, so the names under each day were read as leave")
    for table, each in zip(tables, lanes, strict=True):
        _Cells(table, reader, reading, of_leave, context).read(each)
    headings = [side.heading for table in tables for side in table.sides]
    reading.clue = -1 if any(map(is_person_heading, headings)) else 0
    reading.clue += 0.6 * any(consists_of(heading, WORK_HEADING) for heading in headings)
    labels = {lane.duty for each in lanes for lane in each if lane.texts}
    reading.clue -= any(map(is_person_heading, labels)) and any(
        consists_of(text, DUTY_HEADING) for text in labels
    )
    reading.clue += 0.5 * any(is_leave(lane.duty) for each in lanes for lane in each)
    return reading


def _is_aside(lane: Lane) -> bool:
    counts = share(lane.texts, lambda text: is_number(text) or is_contact(text)) >= 0.6
    return counts or is_aside(lane.duty) or (is_about_notes(lane.duty) and not is_leave(lane.duty))


def _is_a_leave_book(lanes: list[Lane], titles: list[str]) -> bool:
    """Its rows are only numbered places, under a title that speaks of leave or beside a row for the sick."""
    labels = {lane.duty for lane in lanes if lane.texts}
    places = [text for text in labels if not words(text) or consists_of(text, _PLACES_IN_A_QUEUE)]
    if len(places) < len(labels) / 2 or not places or any(mentions(text, DUTY) for text in labels):
        return False
    return any(map(mentions_leave, titles)) or (len(places) > 2 and any(map(is_leave, labels)))


@dataclass
class _Cells:
    table: Table
    reader: NameReader
    reading: Reading
    of_leave: bool
    context: Context

    def read(self, lanes: list[Lane]) -> None:
        table, reading, start = self.table, self.reading, len(self.reading.entries)
        spots, roles = self._spots()
        tallies = {a.row for a, b in pairwise(lanes) if self._is_a_tally(a, b)}
        notes: list[Lane] = []
        for lane in lanes:
            told = (
                any(map(self.context.is_name_cell, table.places(lane.row)))
                if self.context.structure.name_cell
                else False
            )
            if not told and (lane.stray or lane.row in tallies or _is_aside(lane) or self._is_prose(lane)):
                reading.leave_out(TALLIES, table.places(lane.row))
                notes += (
                    [lane]
                    if is_about_notes(lane.duty) or not (lane.stray or _is_aside(lane) or lane.row in tallies)
                    else []
                )
            else:
                self._read_lane(lane, spots, roles)
        for lane in notes:
            self._read_notes(lane, spots, start)
        grade = next(
            (text for _, text in table.titles[:3] if mentions(text, GRADE) and len(words(text)) < 5), ""
        )
        for name in {entry.person for entry in reading.entries[start:]} if self.of_leave and grade else ():
            reading.groups[name].append(grade)

    def _spots(self) -> tuple[list[Spot], dict[int, str]]:
        """Also, by column, the part that is played there, as in 'Anaesthetist'."""
        table, spots, roles = self.table, [], {}
        width = table.width
        named = [self._share_of_names(table.at_position(position)) for position in range(min(width, SAMPLE))]
        kept = [
            position
            for position, part in enumerate(named)
            if part >= max(named) / 2 or not table.at_position(position)
        ]
        halved = len(kept) == 2 and sum(c.position == 1 for c in table.columns) == len(table.marks) > 1
        halved = (
            halved
            and not table.grid.turned
            and bool(table.sides)
            and not any(c.caption for c in table.columns)
        )
        for column in (
            each
            for each in table.columns
            if each.days and each.position in kept and not is_aside(each.caption)
        ):
            shift = unlabelled(kept.index(column.position), 2) if halved else None
            if is_shift(column.caption) or clock_times(column.caption):
                shift = named_shift(column.caption)
            elif (
                column.caption
                and (column.position or len(table.marks) == 1)
                and not is_person_heading(column.caption)
            ):
                roles[column.at] = column.caption
            spots.append(Spot(column.at, column.days, shift))
        self.reading.shifts += dict.fromkeys(spot.shift for spot in spots if spot.shift)
        return spots, roles

    def _share_of_names(self, texts: list[str]) -> float:
        return share(texts[:SAMPLE], lambda text: any(named.name for named in self.reader.read(text)))

    def _is_prose(self, lane: Lane) -> bool:
        """Or anything else but names."""
        names = [named.name for text in lane.texts[:SAMPLE] for named in self.reader.read(text) if named.name]
        if not lane.texts or (len(lane.texts) < 3 and not lane.continues):
            return False
        if share(lane.texts, is_a_day) > 0.5:
            return True
        return self._share_of_names(lane.texts) < (0.5 if lane.continues else 0.25) or (
            len(set(names)) > 1 and fmean(map(name_likeness, names)) < -0.9
        )

    @staticmethod
    def _is_a_tally(lane: Lane, following: Lane) -> bool:
        """Each name once, with its count beside it."""
        once = len(set(lane.texts)) == len(lane.texts) == len(following.texts) > 1
        return (
            once
            and share(following.texts, is_number) > 0.8
            and (is_person_heading(lane.duty) or lane.continues or not lane.duty)
        )

    def _read_lane(self, lane: Lane, spots: list[Spot], roles: dict[int, str]) -> None:
        table, reading, grid = self.table, self.reading, self.table.grid
        title_shift = next(filter(None, (shift_in_title(text) for _, text in table.titles[:2])), None)
        duty, shift = lane.duty or UNNAMED_DUTY, lane.shift or title_shift
        if self.of_leave and not is_leave(duty):
            duty = UNNAMED_LEAVE
        reading.mark(Role.DUTY, lane.places)
        if not lane.texts and (lane.heads or not lane.places):
            return
        reading.shifts += [shift] if shift else []
        reading.strips.append(Strip(grid, lane.row, spots, duty=duty, shift=shift))
        for spot in spots:
            text = grid.cells[lane.row][spot.at]
            if text and lane.texts:
                role = roles.get(spot.at, "")
                code = duty if not role else role if duty == UNNAMED_DUTY else f"{duty} {role}"
                entry = Entry(
                    "", spot.days, spot.shift or shift, code, grid.place(lane.row, spot.at), hours=lane.hours
                )
                start = len(reading.entries)
                reading.add_names(self.reader.read(text), entry)
                for added in reading.entries[start:] if consists_of(duty, GRADE) else ():
                    reading.groups[added.person].append(duty)

    def _read_notes(self, lane: Lane, spots: list[Spot], start: int) -> None:
        """A day's remark goes to whoever it names, or else to the first who works that day."""
        reading, grid = self.reading, self.table.grid
        of_day = defaultdict[tuple[Day, ...], list[int]](list)
        for index in range(start, len(reading.entries)):
            of_day[reading.entries[index].days].append(index)
        for spot in spots:
            text = grid.line(lane.row, spot.at)
            if of_day[spot.days] and words(text) and (is_about_notes(lane.duty) or " " in text):
                index = max(of_day[spot.days], key=lambda each: reading.entries[each].person in text)
                entry = reading.entries[index]
                reading.entries[index] = entry._replace(note=f"{entry.note} {text}".strip())
                reading.mark(Role.NOTE, [grid.place(lane.row, spot.at)])
