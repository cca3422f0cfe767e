"""A legal schedule at once, with no solver: something to show, to improve on and to fall back on."""

from collections.abc import Iterator
from itertools import compress, count

from mpsp_gui.roster.model import OFF, Roster, Row, Schedule
from mpsp_gui.solve.weeks.possible_weeks import open_wishes


def first_schedule(roster: Roster, keep: bool) -> Schedule:
    """Pins, then the held schedule if it is to be kept, then wishes, then cover, then whatever fits."""
    draft = _Draft(roster)
    draft.copy([physician.pins for physician in roster.physicians])
    if keep:
        draft.copy([physician.schedule for physician in roster.physicians])
    draft.copy(draft.wishes)
    draft.staff_cover()
    draft.fill()
    return tuple(map(tuple, draft.rows))


class _Draft:
    def __init__(self, roster: Roster) -> None:
        self._roster, timetable = roster, roster.timetable
        self._heavy = {duty.code for duty in roster.duties if duty.heavy and roster.model.rest_rule}
        self.rows: list[list[str | None]] = [[None] * timetable.slot_count for _ in roster.physicians]
        self.wishes = open_wishes(roster)
        self._owed = [roster.owed(physician) for physician in roster.physicians]
        self._room = {resource: list(units) for resource, units in roster.capacity.items()}

    def copy(self, rows: list[Row]) -> None:
        for index, row in enumerate(rows):
            for slot in compress(count(), row):
                if (code := row[slot]) and code != OFF:
                    self._place(index, slot, code)

    def staff_cover(self) -> None:
        for code, wanted in self._roster.wanted.items():
            for slot in compress(count(), wanted):
                short = wanted[slot] - sum(row[slot] == code for row in self.rows)
                for index in range(len(self.rows)):
                    if short <= 0:
                        break
                    short -= self._place(index, slot, code)

    def fill(self) -> None:
        for index, weeks in enumerate(self._owed):
            for week, owed in zip(self._roster.timetable.weeks, weeks, strict=True):
                for code in list(+owed):
                    for slot in week:
                        self._place(index, slot, code)

    def _place(self, index: int, slot: int, code: str) -> bool:
        roster, row = self._roster, self.rows[index]
        owed = self._owed[index][roster.timetable.week_of[slot]]
        if row[slot] or not owed[code] or self.wishes[index][slot] == OFF:
            return False
        duty = roster.duty[code]
        if duty.resource is not None and self._room[duty.resource][slot] < duty.units:
            return False
        if code in self._heavy and {row[other] for other in self._neighbours(slot)} & (self._heavy - {code}):
            return False
        if duty.resource is not None:
            self._room[duty.resource][slot] -= duty.units
        row[slot] = code
        owed[code] -= 1
        return True

    def _neighbours(self, slot: int) -> Iterator[int]:
        follows = self._roster.timetable.follows
        if follows[slot]:
            yield slot - 1
        if slot + 1 < len(follows) and follows[slot + 1]:
            yield slot + 1
