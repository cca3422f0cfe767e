"""The rules and statuses that concern one physician's week."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from mpsp_gui.roster.findings import Breach, Rule, Status, Unscheduled
from mpsp_gui.roster.model import OFF, Physician, Roster
from mpsp_gui.roster.words import times


@dataclass(frozen=True)
class WeekReport:
    statuses: tuple[Status, ...]
    """From the week's first slot."""
    moved_from: Mapping[int, int]
    """The slot of each non-ideal duty, to the slot in which it was wished."""
    unscheduled: tuple[Unscheduled, ...]
    breaches: tuple[Breach, ...]
    counts: tuple[int, int, int, int]
    """Ideal, non-ideal, no preference, unscheduled."""


def check_week(roster: Roster, index: int, week_index: int) -> WeekReport:
    """Judge a week of the physician at `index`."""
    physician, week = roster.physicians[index], roster.timetable.weeks[week_index]
    statuses = dict.fromkeys(week, Status.EMPTY)
    missed: dict[str, list[int]] = {}
    elsewhere: dict[str, list[int]] = {}
    for slot in week:
        wish, duty = physician.ideal[slot], physician.schedule[slot]
        if duty and duty == wish:
            statuses[slot] = Status.IDEAL
            continue
        if duty:
            elsewhere.setdefault(duty, []).append(slot)
        if wish == OFF:
            statuses[slot] = Status.OFF
        elif wish:
            missed.setdefault(wish, []).append(slot)

    breaches = list(_cell_breaches(roster, index, week))
    moved_from: dict[int, int] = {}
    unscheduled: list[Unscheduled] = []
    wished = physician.ideal[week.start : week.stop]
    for code in dict.fromkeys([*missed, *elsewhere, *physician.workload]):
        spare = max(0, physician.workload.get(code, 0) - wished.count(code))
        slots, wishes = elsewhere.get(code, []), missed.get(code, [])
        owed = spare + len(wishes)
        if len(slots) > owed:
            slots.sort(key=lambda slot: _blame(physician, slot))
            statuses |= dict.fromkeys(slots[owed:], Status.EXTRA)
            breaches.append(_too_often(roster, index, week_index, code, slots[owed:]))
        moved = slots[spare:owed]
        statuses |= dict.fromkeys(slots[:spare], Status.NO_PREFERENCE)
        statuses |= dict.fromkeys(moved, Status.NON_IDEAL)
        for slot in moved:
            moved_from[slot] = _take_nearest(wishes, slot)
        lost = [*wishes, *[None] * (spare - len(slots))]
        unscheduled += (Unscheduled(code, week_index, slot) for slot in lost)

    row = tuple(statuses.values())
    counts = (row.count(Status.IDEAL), len(moved_from), row.count(Status.NO_PREFERENCE), len(unscheduled))
    return WeekReport(row, moved_from, tuple(unscheduled), tuple(breaches), counts)


def _blame(physician: Physician, slot: int) -> tuple[bool, bool]:
    """Of duties too many, blame first those in time off and last those pinned."""
    return physician.ideal[slot] == OFF, physician.pins[slot] is None


def _take_nearest(wishes: list[int], slot: int) -> int:
    nearest = min(wishes, key=lambda wish: abs(wish - slot))
    wishes.remove(nearest)
    return nearest


def _too_often(roster: Roster, index: int, week_index: int, code: str, slots: list[int]) -> Breach:
    physician, timetable = roster.physicians[index], roster.timetable
    owed = physician.owed(timetable.weeks[week_index])[code]
    when = f" in {timetable.week_label(week_index)}" if len(timetable.weeks) > 1 else ""
    limit = f"owes it only {times(owed)}" if owed else "does not owe it"
    message = f"{physician.name} has {code} {times(owed + len(slots))}{when}, but {limit}."
    return Breach(Rule.OWED, message, tuple((index, slot) for slot in slots))


def _cell_breaches(roster: Roster, index: int, week: range) -> Iterator[Breach]:
    physician, label = roster.physicians[index], roster.timetable.slot_label
    name, row = physician.name, physician.schedule
    rest_rule = roster.model.rest_rule
    for slot in week:
        duty, pin = row[slot], physician.pins[slot]
        if duty and physician.ideal[slot] == OFF:
            yield Breach(Rule.TIME_OFF, f"{name} is off on {label(slot)} but has {duty}.", ((index, slot),))
        if pin and duty != pin:
            message = f"{name} is pinned to {pin} on {label(slot)} but has {duty or 'nothing'}."
            yield Breach(Rule.PIN, message, ((index, slot),))
        if rest_rule and roster.timetable.follows[slot] and heavy_clash(roster, row[slot - 1], duty):
            message = (
                f"{name} has {row[slot - 1]} on {label(slot - 1)} and then {duty} on {label(slot)}: "
                "the rest rule forbids two different heavy duties in a row."
            )
            yield Breach(Rule.REST, message, ((index, slot - 1), (index, slot)))


def heavy_clash(roster: Roster, first: str | None, second: str | None) -> bool:
    """Whether the rest rule forbids these two duties in neighbouring slots."""
    if first is None or second is None or first == second:
        return False
    return roster.duty[first].heavy and roster.duty[second].heavy
