"""Tables with no names at their side: one person's own plan, and the lines of a rotating template."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from mpsp_gui.files.dates import month_and_year
from mpsp_gui.importer.outcome import Place, Role
from mpsp_gui.importer.readings.reading import Context, Reading
from mpsp_gui.importer.readings.staff import Person
from mpsp_gui.importer.tables.table import Table
from mpsp_gui.importer.tables.titles import WEEK, week_number
from mpsp_gui.importer.words.shifts import is_shift
from mpsp_gui.importer.words.vocabulary import (
    DATE_HEADING,
    DUTY_HEADING,
    GRADE,
    PERSON,
    ROTA,
    SHIFT_HEADING,
    WORK_HEADING,
    consists_of,
    is_on_call,
    is_time,
    mentions,
    name_likeness,
    terms,
)
from mpsp_gui.roster.timetable import Day
from mpsp_gui.roster.words import folded

_TITLED = re.compile(r"\b(?:Dr|Mr|Mrs|Ms|Prof)\.? [A-Z][\w'’-]*\.?(?: [A-Z][\w'’-]+)?")
_LABELLED = re.compile(r"(?i:name|doctor|consultant|physician)\s*:\s*(\S.*)")
_OF_DUTIES = DUTY_HEADING | SHIFT_HEADING
_NO_NAME = (
    DATE_HEADING
    | WORK_HEADING
    | ROTA
    | WEEK
    | PERSON
    | GRADE
    | terms("sheet tabelle foglio hoja feuil page plan job template")
)

Rows = list[tuple[Table, list[Person]]]


def owned_rows(tables: Sequence[Table], context: Context, reading: Reading) -> Rows:
    """Each table's rows, as those of whomever its title, its sheet or a list of starting lines names."""
    found: Rows = []
    starters = _starters(tables, reading) if all(table.week for table in tables) else {}
    owner = None
    for table in tables:
        labels = [" ".join(filter(None, (table.label(row, s) for s in table.sides))) for row in table.rows]
        if not table.rows or not all(_is_a_part(label) for label in labels):
            continue
        rows = [
            (row, "" if consists_of(label, _OF_DUTIES) else label)
            for row, label in zip(table.rows, labels, strict=True)
        ]
        owner = _owner(table, context) or (owner if table.week else None)
        if starters:
            names = starters.get(table.week or 0, [""])
        elif owner:
            names = [owner[0]]
            reading.mark(Role.NAME, owner[1])
            reading.note("A table with no names was given to the person whom its title or its sheet names")
        elif table.week:
            names = [f"Week {table.week}"]
            reading.doubt("The lines of this rota name nobody", table.places(table.rows[0])[:1])
        else:
            continue
        found.append((table, [Person(name, table.rows[0], rows) for name in names]))
        reading.mark(Role.HEADING, table.grid.filled(table.rows, (side.at for side in table.sides)))
    return found


def _is_a_part(label: str) -> bool:
    return (
        not label or is_shift(label) or is_time(label) or is_on_call(label) or consists_of(label, _OF_DUTIES)
    )


def _owner(table: Table, context: Context) -> tuple[str, list[Place]] | None:
    labelled = {place.row for place, text in table.titles if text.endswith(":") and mentions(text, PERSON)}
    for place, text in table.titles:
        named = _LABELLED.fullmatch(text)
        titled = _TITLED.search(text)
        if named or titled:
            return named[1] if named else titled[0] if titled else text, [place]
        told = context.is_name_cell(place) or folded(text) in context.known
        if told or (_may_be_a_name(text) and (place.row in labelled or len(table.titles) == 1)):
            return text, [place]
    name = table.grid.sheet.name
    return (name, []) if _may_be_a_name(name) or _TITLED.fullmatch(name) else None


def _may_be_a_name(text: str) -> bool:
    return name_likeness(text) >= 0.4 and not mentions(text, _NO_NAME) and not month_and_year(text)[0]


def _starters(tables: Sequence[Table], reading: Reading) -> dict[int, list[str]]:
    """From a list on the sheet that has each name beside the number of the line on which they start."""
    starters = defaultdict[int, list[str]](list)
    lines = {table.week for table in tables}
    places = {place for table in tables for row in table.rows for place in table.places(row)}
    for name, number, name_place, number_place in _neighbours(tables[0]):
        line = int(number) if number.isdecimal() and len(number) < 3 else week_number(number)
        if line and line in lines and name_place not in places and name_likeness(name) >= 0.4:
            starters[line].append(name)
            reading.mark(Role.NAME, [name_place])
            reading.mark(Role.HEADING, [number_place])
    return starters if len(starters) > 1 else {}


def _neighbours(table: Table) -> Iterator[tuple[str, str, Place, Place]]:
    sheet = table.grid.sheet
    for row, values in enumerate(sheet.rows[:500]):
        for column in (at for at, value in enumerate(values) if isinstance(value, str)):
            for beside in (column + 1, column - 1):
                places = Place(sheet.name, row, column), Place(sheet.name, row, beside)
                if sheet.text(row, beside):
                    yield sheet.text(row, column), sheet.text(row, beside), *places


def stepping_through(people: Rows, reading: Reading) -> None:
    """Where each numbered line has people of its own, everyone goes on to the next line each week."""
    lines = [table for table, _ in people if table.week]
    names = [person.name for _, each in people for person in each if person.name]
    if len(lines) < max(2, len(people)) or len(set(names)) < len(names) or len(lines[0].marks) > 21:
        return
    start = min(reading.days).ordinal
    nameless = names[0] == f"Week {lines[0].week}"
    length = 7 if nameless else 7 * len(lines)
    first_weeks = {
        person.name: (table.columns[0].days[0].ordinal - start) // 7
        for table, each in people
        for person in each
        if table.columns[0].days
    }
    # Everyone on a line has the same entries, so one of them stands for it.
    speakers = {week: name for name, week in first_weeks.items()}
    template = [entry for entry in reading.entries if entry.person in speakers.values()]
    reading.people = [name for name in reading.people if name]
    reading.entries = [
        entry._replace(
            person=name, days=tuple(Day(start + (d.ordinal - start - 7 * week) % length) for d in entry.days)
        )
        for name, week in first_weeks.items()
        for entry in template
        if name and (not nameless or entry.person == name)
    ]
    reading.days = {day for day in reading.days if day.ordinal < start + length}
    reading.strips = []
    if not nameless:
        reading.note(
            f"Each person was taken to start on their own line, and to step through all {len(lines)}"
        )
