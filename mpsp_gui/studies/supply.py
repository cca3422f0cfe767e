"""What a roster's duties require of its resources, and the roster with other capacities."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace

from mpsp_gui.roster.edit_cells import with_schedule
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.words import listed
from mpsp_gui.rules.check import Report

Levels = Mapping[str, int]
"""Each resource's units, the same in every slot."""


def owed(roster: Roster, weeks: Iterable[range] | None = None) -> Counter[str]:
    """How often each duty is owed, over all physicians."""
    total: Counter[str] = Counter()
    for week in roster.timetable.weeks if weeks is None else weeks:
        for physician in roster.physicians:
            total.update(roster.owed(physician)[roster.timetable.week_of[week.start]])
    return total


def required(roster: Roster, weeks: Iterable[range] | None = None) -> dict[str, int]:
    """The units that the duties owed would take, for each resource that any of them needs."""
    units = dict.fromkeys(roster.capacity, 0)
    for code, count in owed(roster, weeks).items():
        duty = roster.duty[code]
        if duty.resource is not None:
            units[duty.resource] += count * duty.units
    return {resource: total for resource, total in units.items() if total}


def sizes(roster: Roster, resource: str) -> list[int]:
    """The units of each duty that takes some of a resource."""
    return [duty.units for duty in roster.duties if duty.resource == resource and duty.units]


def ample(roster: Roster, resource: str) -> int:
    """So many units that the resource never turns anyone away."""
    return len(roster.physicians) * max(sizes(roster, resource), default=0)


def pins_alone(roster: Roster) -> Report:
    """The report of a schedule that has the pinned duties and no others."""
    return Report(with_schedule(roster, tuple(each.pins for each in roster.physicians)))


def with_levels(roster: Roster, levels: Levels) -> Roster:
    """A slot keeps more than its level where pinned duties need that."""
    pinned = pins_alone(roster).used
    rows = {name: tuple(max(level, units) for units in pinned[name]) for name, level in levels.items()}
    return replace(roster, capacity={**roster.capacity, **rows})


def unlimited(roster: Roster, resources: Iterable[str] | None = None) -> Roster:
    names = roster.capacity if resources is None else resources
    rows = {name: (ample(roster, name),) * roster.timetable.slot_count for name in names}
    return replace(roster, capacity={**roster.capacity, **rows})


def gap_percent(roster: Roster) -> float:
    """By how much capacity, summed over slots, exceeds the units required."""
    needed = required(roster)
    total = sum(needed.values())
    return 100 * (sum(sum(roster.capacity[name]) for name in needed) - total) / total


def levels_text(levels: Levels) -> str:
    return listed((f"{name} {units}" for name, units in levels.items()), most=len(levels))


def divided_up(number: int, divisor: int) -> int:
    return -(-number // divisor)
