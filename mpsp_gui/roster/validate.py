"""Whether a roster from outside hangs together. Edits keep it so by construction."""

from collections import Counter
from collections.abc import Iterable, Iterator

from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import OFF, Physician, Roster
from mpsp_gui.roster.words import folded

MOST_UNITS = 1_000_000
"""The largest capacity, cover or units: the solvers' arithmetic is exact well beyond it."""

MOST_TIMES_A_WEEK = 200


def validate(roster: Roster) -> None:
    """Raise a UserError that lists every inconsistency."""
    problems = [*_names(roster), *_duties(roster), *_numbers(roster)]
    for physician in roster.physicians:
        problems += _rows(roster, physician)
    if problems:
        raise UserError(*problems)


def _names(roster: Roster) -> Iterator[str]:
    yield from _distinct("physician", (physician.name for physician in roster.physicians))
    yield from _distinct("duty", (duty.code for duty in roster.duties))
    yield from _distinct("resource", roster.capacity)


def _distinct(kind: str, names: Iterable[str]) -> Iterator[str]:
    for name, count in Counter(map(folded, names)).items():
        if not name:
            yield f"A {kind} has no name."
        elif count > 1:
            yield f"The {kind} “{name}” is listed {count} times."


def _duties(roster: Roster) -> Iterator[str]:
    for duty in roster.duties:
        if folded(duty.code) == folded(OFF):
            yield f"“{duty.code}” means time off, so it cannot be a duty."
        if duty.resource is not None and duty.resource not in roster.capacity:
            yield f"The duty “{duty.code}” needs “{duty.resource}”, which has no capacities."
        if not 0 <= duty.units <= MOST_UNITS:
            yield f"The units of “{duty.code}” must be from 0 to {MOST_UNITS:,}."
    for code in roster.cover.keys() - roster.duty.keys():
        yield f"Cover is asked for “{code}”, which is not a duty."


def _numbers(roster: Roster) -> Iterator[str]:
    slots = roster.timetable.slot_count
    for kind, table in (("capacity", roster.capacity), ("cover", roster.cover)):
        for name, row in table.items():
            if len(row) != slots or not all(0 <= value <= MOST_UNITS for value in row):
                yield f"The {kind} of “{name}” needs a number from 0 to {MOST_UNITS:,} for each shift."


def _rows(roster: Roster, physician: Physician) -> Iterator[str]:
    slots = roster.timetable.slot_count
    rows = {
        "ideal schedule": physician.ideal,
        "schedule": physician.schedule,
        "pins": physician.pins,
        "previous schedule": physician.previous,
    }
    for kind, row in rows.items():
        if row is None:
            continue
        if len(row) != slots:
            yield f"{physician.name}: the {kind} has {len(row)} shifts, not {slots}."
        for code in sorted({code for code in row if code is not None} - roster.duty.keys()):
            if code != OFF or kind != "ideal schedule":
                yield f"{physician.name}: “{code}” in the {kind} is not a duty."
    for code, count in physician.workload.items():
        if code not in roster.duty:
            yield f"{physician.name}: “{code}” in the workload is not a duty."
        if not 0 <= count <= MOST_TIMES_A_WEEK:
            yield f"{physician.name}: the workload of “{code}” must be from 0 to {MOST_TIMES_A_WEEK}."
