"""A roster's rules as limits on each line of the grid."""

from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property, reduce
from operator import or_

from mpsp_gui.roster.model import Physician, Roster
from mpsp_gui.rules.kind import Along, Kind, Written
from mpsp_gui.rules.limits import AWAY, ON_LEAVE, Limit, Line, places
from mpsp_gui.rules.registry import in_force
from mpsp_gui.rules.selection import earlier_place


class LimitSet:
    """One rule's limits on a line. Lines that are alike share one."""

    def __init__(self, number: int, kind: Kind, limits: Iterable[Limit]) -> None:
        self.number = number
        """The rule's key in `Rulebook.rules`."""
        self.name, self.toll, self.weight = kind.name, kind.toll, kind.weight
        self.skips_away = isinstance(kind, Written)
        self.limits = list(limits)
        self.reaches = [reduce(or_, (term.places for term in limit.terms)) for limit in self.limits]
        """The places that each limit looks at: the index by which an edit finds its limits."""


class Rulebook:
    """Given the rulebook of the roster before an edit, it shares the limits that still hold."""

    def __init__(self, roster: Roster, before: "Rulebook | None" = None) -> None:
        self.roster = roster
        self._known: dict[tuple[int, Hashable], LimitSet] = {}
        if before and same_frame(before.roster, roster):
            self._known = before._known

    @cached_property
    def rules(self) -> dict[int, Kind]:
        return in_force(self.roster)

    def limits(self, along: Along, line: int) -> list[LimitSet]:
        """All the limits on one physician's row, or on one slot's column."""
        found = []
        for number, kind in self.rules.items():
            if kind.along is along and (facts := kind.facts(line)) is not None:
                if (known := self._known.get((number, facts))) is None:
                    known = self._known[number, facts] = LimitSet(number, kind, kind.limits(facts))
                if known.limits:
                    found.append(known)
        return found


def same_frame(old: Roster, new: Roster) -> bool:
    """Whether equal facts give equal limits in both."""
    return (
        old.timetable is new.timetable
        and old.duties is new.duties
        and old.rules is new.rules
        and old.model is new.model
        and (old.cover is new.cover or not new.timetable.closed)
    )


def row_line(roster: Roster, physician: Physician) -> Line:
    held: dict[str, int] = {}
    for place, code in (*enumerate(physician.schedule), *_earlier(roster, physician)):
        if code:
            held[code] = held.get(code, 0) | 1 << place
    if away := roster.away(physician):
        held[AWAY], held[ON_LEAVE] = places(away), places(roster.on_leave(physician))
    return Line(held)


def _earlier(roster: Roster, physician: Physician) -> Iterator[tuple[int, str]]:
    timetable = roster.timetable
    for worked in physician.recent:
        if worked.day < timetable.days[0]:
            shift = [each.name for each in timetable.shifts].index(worked.shift)
            yield earlier_place(timetable, worked.day, shift), worked.duty
