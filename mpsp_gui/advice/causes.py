"""Why a wish was not met, read from the schedule as it stands. No solver is needed."""

from collections import Counter
from itertools import islice

from mpsp_gui.roster.model import OFF, Roster, Row
from mpsp_gui.roster.words import counted, listed
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.findings import Status, Unscheduled

_MOST_NAMES = 5
_NOTHING = "Nothing now stands in the way"


def cause(report: Report, index: int, wished_slot: int | None, duty: str, week: int | None = None) -> str:
    """A sentence on why a physician's duty is not in the slot where it was wished.

    A duty owed by workload alone has no such slot; `week` then defaults to the first that lost it.
    """
    if wished_slot is not None:
        clause = _obstacle(report, index, wished_slot, duty) or _ripple(report, index, wished_slot, duty)
        # Naming the room alone would promise that more of it is enough.
        rest = _rest(report, index, wished_slot, duty)
        if rest and clause == no_room(report, wished_slot, duty, index):
            clause += f", and {_mid_sentence(rest)}"
    else:
        lost = report.physicians[index].unscheduled
        weeks = (each.week for each in lost if (each.duty, each.wished_slot) == (duty, None))
        clause = _no_place(report, index, next(weeks, 0) if week is None else week, duty)
    return f"{clause}."


def cause_of_loss(report: Report, index: int, lost: Unscheduled) -> str:
    """As `cause`, and then why an unscheduled duty has no other place in its week."""
    why = cause(report, index, lost.wished_slot, lost.duty, lost.week)
    others = [slot for slot in report.roster.timetable.weeks[lost.week] if slot != lost.wished_slot]
    if lost.wished_slot is None or not others or why.startswith(_NOTHING):
        return why
    barred: Counter[str] = Counter()
    for slot in others:
        if (bar := _bar(report, index, slot, lost.duty)) is None:
            return f"{why} It could go on {report.roster.timetable.slot_label(slot)}."
        barred[bar] += 1
    if len(barred) == 1:
        return f"{why} Every other shift that week is ruled out by {next(iter(barred))}."
    reasons = listed(f"{bar} ({counted(count, 'shift')})" for bar, count in barred.most_common())
    return f"{why} The other shifts that week are ruled out by {reasons}."


def _bar(report: Report, index: int, slot: int, duty: str) -> str | None:
    """In a few words, the hardest thing that keeps a duty from a slot."""
    physician = report.roster.physicians[index]
    if physician.ideal[slot] == OFF:
        return "time off"
    if physician.schedule[slot] == duty:
        return f"another {duty}"
    if physician.pins[slot] not in (None, duty):
        return "a pin"
    if no_room(report, slot, duty, index):
        return "lack of room"
    if _rest(report, index, slot, duty):
        return "the rest rule"
    return "other duties" if physician.schedule[slot] else None


def overload(roster: Roster, index: int, week: int) -> str | None:
    """Says so if a physician owes more duties in a week than they have shifts."""
    physician, slots = roster.physicians[index], roster.timetable.weeks[week]
    owed = roster.owed(physician)[week].total()
    off = physician.ideal[slots.start : slots.stop].count(OFF)
    if owed <= len(slots) - off:
        return None
    when = f" in {roster.timetable.week_label(week)}" if len(roster.timetable.weeks) > 1 else ""
    limit = "time off leaves" if off else "the week has"
    return (
        f"{physician.name} owes {counted(owed, 'duty')}{when}, "
        f"but {limit} only {counted(len(slots) - off, 'shift')}"
    )


def no_room(report: Report, slot: int, duty: str, index: int | None = None) -> str | None:
    """Says why a slot has no room for one more of a duty. The physician at `index` gives up their place."""
    roster = report.roster
    resource, units = roster.duty[duty].resource, roster.duty[duty].units
    if resource is None or not units:
        return None
    sharing = {each.code for each in roster.duties if each.resource == resource and each.units}
    capacity, used = roster.capacity[resource][slot], report.used[resource][slot]
    heads = sum(report.staffed[code][slot] for code in sharing)
    if index is not None and (own := roster.physicians[index].schedule[slot]) and own in sharing:
        used, heads = used - roster.duty[own].units, heads - 1
    when = roster.timetable.slot_label(slot)
    if used + units <= capacity:
        return None
    if not capacity:
        return f"{resource} is closed on {when}"
    if units > capacity:
        return f"{resource} has only {counted(capacity, 'unit')} on {when}, and {duty} needs {units}"
    users = (
        each.name
        for at, each in enumerate(roster.physicians)
        if each.schedule[slot] in sharing and at != index
    )
    names = list(islice(users, heads if heads <= _MOST_NAMES else _MOST_NAMES - 1))
    if heads > len(names):
        names.append(f"{heads - len(names)} more")
    spare = f" ({used} of {capacity} units in use, and {duty} needs {units})" if used < capacity else ""
    return f"{resource} is full on {when} with {listed(names)}{spare}"


def _obstacle(report: Report, index: int, slot: int, duty: str) -> str | None:
    """What would keep the duty from this slot even if the physician's other duty there made way."""
    return (
        _pin(report, index, slot, duty)
        or no_room(report, slot, duty, index)
        or _rest(report, index, slot, duty)
        or _cover(report, index, slot, duty)
    )


def _went_to(report: Report, index: int, wished_slot: int) -> int | None:
    moves = report.physicians[index].moved_from
    return next((slot for slot, wish in moves.items() if wish == wished_slot), None)


def _pin(report: Report, index: int, slot: int, duty: str) -> str | None:
    pins, label = report.roster.physicians[index].pins, report.roster.timetable.slot_label
    if pins[slot] not in (None, duty):
        return f"{pins[slot]} is pinned on {label(slot)}"
    now = _went_to(report, index, slot)
    if now is not None and pins[now] == duty:
        return f"{duty} is pinned on {label(now)} instead"
    return None


def _rest(report: Report, index: int, slot: int, duty: str) -> str | None:
    roster = report.roster
    physician = roster.physicians[index]
    neighbour = _clashing_neighbour(roster, physician.schedule, slot, duty)
    if neighbour is None:
        return None
    pinned, wish = physician.pins[neighbour], report.physicians[index].moved_from.get(neighbour)
    clause = _rest_clause(roster, slot, duty, neighbour, physician.schedule, bool(pinned))
    return clause if pinned or wish is None else f"{clause} (moved from {roster.timetable.slot_label(wish)})"


def _clashing_neighbour(roster: Roster, row: Row, slot: int, duty: str) -> int | None:
    if roster.model.rest_rule:
        for other in (slot - 1, slot + 1):
            beside = 0 <= other < len(row) and roster.timetable.follows[max(slot, other)]
            if beside and row[other] != OFF and heavy_clash(roster, duty, row[other]):
                return other
    return None


def _rest_clause(roster: Roster, slot: int, duty: str, neighbour: int, row: Row, pinned: bool = False) -> str:
    label = roster.timetable.slot_label
    side = "after" if neighbour < slot else "before"
    other = f"{row[neighbour]}{', pinned' if pinned else ''} on {label(neighbour)}"
    return f"The rest rule forbids {duty} on {label(slot)} straight {side} {other}"


def _cover(report: Report, index: int, slot: int, duty: str) -> str | None:
    roster = report.roster
    for at in (slot, _went_to(report, index, slot)):
        code = None if at is None else roster.physicians[index].schedule[at]
        if at is None or code is None or code not in roster.cover:
            continue
        if report.staffed[code][at] <= roster.cover[code][at]:
            return f"{code} on {roster.timetable.slot_label(at)} would otherwise be short of cover"
    return None


def _ripple(report: Report, index: int, slot: int, duty: str) -> str:
    """The slot itself would do, so follow the duties that took each other's places back to the first."""
    roster, row = report.roster, report.physicians[index]
    physician, label = row.physician, roster.timetable.slot_label
    taken_by = physician.schedule[slot]
    if not roster.model.preferences:
        return f"The model “{roster.model.label}” takes no account of wishes"
    if taken_by is None:
        return f"{_NOTHING}: {duty} could go on {label(slot)}"
    if slot not in row.moved_from:
        owed = report.status(index, slot) is Status.NO_PREFERENCE
        lost = _went_to(report, index, slot) is None
        crowded = lost and overload(roster, index, roster.timetable.week_of[slot])
        return crowded or f"{label(slot)} went to {taken_by}" + (", which is owed by workload" * owed)
    opening = f"{label(slot)} went to {taken_by}, which moved from {label(row.moved_from[slot])}"
    chain = [slot]
    while chain[-1] in row.moved_from and row.moved_from[chain[-1]] not in chain:
        wish, code = row.moved_from[chain[-1]], physician.schedule[chain[-1]]
        if code and (root := _obstacle(report, index, wish, code)):
            link = "" if len(chain) == 1 else f" in a ripple that began with {code}"
            return f"{opening}{link} because {_mid_sentence(root)}"
        chain.append(wish)
    for wish in chain:
        code = physician.ideal[wish]
        if code and (neighbour := _clashing_neighbour(roster, physician.ideal, wish, code)) is not None:
            clash = _rest_clause(roster, wish, code, neighbour, physician.ideal)
            return f"{opening}; as wished, {_mid_sentence(clash)}"
    return opening


def _mid_sentence(clause: str) -> str:
    # Every other clause opens with a name of the user's, whose capitals are theirs.
    return clause.replace("The rest rule forbids", "the rest rule forbids", 1)


def _no_place(report: Report, index: int, week: int, duty: str) -> str:
    roster = report.roster
    physician, slots = roster.physicians[index], roster.timetable.weeks[week]
    if crowded := overload(roster, index, week):
        return crowded
    free = [slot for slot in slots if physician.schedule[slot] is None and physician.ideal[slot] != OFF]
    if not free:
        return f"Every shift that {physician.name} works that week has another duty"
    obstacles = [_obstacle(report, index, slot, duty) for slot in free]
    for slot, obstacle in zip(free, obstacles, strict=True):
        if obstacle is None:
            return f"{_NOTHING}: {duty} could go on {roster.timetable.slot_label(slot)}"
    which = "the only free shift" if len(free) == 1 else f"the first of {len(free)} free shifts, all blocked"
    return f"{obstacles[0]}; that is {which}"


def heavy_clash(roster: Roster, first: str | None, second: str | None) -> bool:
    if first is None or second is None or first == second:
        return False
    return roster.duty[first].heavy and roster.duty[second].heavy
