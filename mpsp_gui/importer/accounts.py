"""Accounting for every filled cell of the rota's sheets: each is used, or listed with the reason."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from mpsp_gui.files.sheet import Area, Sheet
from mpsp_gui.importer.choices import Structure
from mpsp_gui.importer.outcome import Note, Place, Region, Role, Topic
from mpsp_gui.importer.readings.reading import SPARE, TALLIES, Reading
from mpsp_gui.importer.tables.grid import cell_text
from mpsp_gui.importer.words.vocabulary import is_number
from mpsp_gui.roster.words import folded

_UNCALCULATED = (
    "Formulas were saved with no result, so they read as empty. Open the file in Excel and save it again"
)
_OUTSIDE = "outside the rota"
_FEWEST_LEFT_OVER = 10
_MOST_LEFT_OVER = 0.25
"""Of the cells that were read, in cells like them that were not."""


def is_hidden(sheet: Sheet, place: Place) -> bool:
    return place.row in sheet.hidden_rows or place.column in sheet.hidden_columns


def account_for_the_rest(reading: Reading, sheets: Sequence[Sheet], structure: Structure) -> None:
    used = reading.used()
    reading.reasons = {place: reason for place, reason in reading.reasons.items() if place not in used}
    named = {sheet.name: sheet for sheet in sheets if sheet.name in reading.sheets}
    for sheet in named.values():
        for place in _filled_but_unused(sheet, used):
            skipped = structure.skip_hidden and is_hidden(sheet, place)
            reading.leave_out("hidden" if skipped else _OUTSIDE, [place])
        for text in sheet.notes:
            reading.note(text)
        concerns = {
            _UNCALCULATED: [Place(sheet.name, *cell) for cell in sheet.uncalculated],
            "Cells that are struck through were read like the others": [
                place for cell in sheet.struck if (place := Place(sheet.name, *cell)) in used
            ],
        }
        if (sheet.hidden_rows or sheet.hidden_columns) and not structure.skip_hidden:
            hidden = [place for place in used if place.sheet == sheet.name and is_hidden(sheet, place)]
            concerns["Hidden rows and columns were read like the others"] = hidden
        for text, places in concerns.items():
            if places:
                reading.note(text, places)
    if structure.name_cell:  # it says which of several tables is meant
        reading.questions.pop(Topic.TABLE, None)
    if structure.table or structure.layout:
        reading.questions.pop(Topic.TABLE, None)
    elif left_over := _left_over(reading, named, _MOST_LEFT_OVER * (3 if structure.name_cell else 1)):
        reading.questions.setdefault(
            Topic.TABLE, Note("Much that looks like part of the rota was not read", left_over)
        )


def _filled_but_unused(sheet: Sheet, used: set[Place]) -> Iterator[Place]:
    name = sheet.name
    for row, values in enumerate(sheet.rows):
        for column, value in enumerate(values):
            if value is not None and (name, row, column) not in used and cell_text(value):
                yield Place(name, row, column)


def _left_over(reading: Reading, sheets: dict[str, Sheet], most: float) -> tuple[Place, ...]:
    """The unread cells that hold what the read ones hold, or stand among them, if they are many."""
    read = {entry.place for entry in reading.entries}
    unread = [
        place
        for place, reason in reading.reasons.items()
        if reason not in ("hidden", "beside the names", SPARE)
    ]
    most = max(most * len(read), _FEWEST_LEFT_OVER)
    if len(unread) < most:
        return ()

    def text(place: Place) -> str:
        return folded(sheets[place.sheet].text(place.row, place.column))

    said = set(map(text, read))
    like = [
        place
        for place in unread
        if not is_number(text(place))
        and (text(place) in said or reading.reasons[place] not in (_OUTSIDE, TALLIES, "turned down"))
    ]
    return tuple(like[:40]) if len(like) >= most else ()


def notes_of(reading: Reading) -> list[Note]:
    unused = defaultdict[str, list[Place]](list)
    for place, reason in reading.reasons.items():
        if reason:
            unused[f"Not used ({reason})"].append(place)
    return [Note(text, tuple(dict.fromkeys(places))) for text, places in (reading.remarks | unused).items()]


def regions_of(reading: Reading) -> tuple[Region, ...]:
    """Each unbroken stretch of a row that was taken for one thing."""
    roles = dict.fromkeys(reading.reasons, Role.UNUSED)
    for entry in reading.entries:
        roles[entry.place] = Role.DUTY if reading.people and not entry.rota else Role.NAME
    roles |= reading.roles
    stretches = groupby(
        enumerate(sorted(roles)),
        lambda pair: (pair[1].sheet, pair[1].row, pair[1].column - pair[0], roles[pair[1]]),
    )
    regions = []
    for (sheet, row, _, role), run in stretches:
        columns = [place.column for _, place in run]
        regions.append(Region(sheet, Area(row, columns[0], row, columns[-1]), role))
    return tuple(regions)
