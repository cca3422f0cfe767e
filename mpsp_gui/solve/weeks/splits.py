"""What to branch on: whether a block takes an option in a slot, or how many large duties a shared room takes.

The splits are numbered: first the options, by block, slot and option, and then the rooms.
"""

import numpy as np

from mpsp_gui.solve.arrays import Floats
from mpsp_gui.solve.weeks.possible_weeks import PossibleWeeks
from mpsp_gui.solve.weeks.shared_rooms import SharedRooms

_WHOLE = 1e-4

# Merits, beside a value's distance from a whole number. They were tuned by trial, and bear on speed alone.
_IDLE, _HEAVY, _WISHED, _ROOM = -1, 0.2, 0.2, 1
_OWN_FAILURES, _WEEKS_FAILURES = 0.5, 5


class Splits:
    """It favours those that have failed most, and their weeks, lest one week's proof be made many times."""

    def __init__(self, possible: PossibleWeeks, rooms: SharedRooms | None) -> None:
        self._rooms = rooms
        merit = _HEAVY * (possible.kind > 0) + _WISHED * possible.is_wish
        merit[:, :, 0] = _IDLE
        self._merit, block = merit.ravel(), np.arange(len(merit)).repeat(merit[0].size)
        if rooms:
            self._merit = np.append(self._merit, np.full(len(rooms.large), _ROOM))
            block = np.append(block, rooms.large.weight.any(axis=2).argmax(axis=1))
        self._week = block // len(possible.roster.physicians)
        self._failures = np.zeros(len(block))

    def failed(self, split: int) -> None:
        self._failures[split] += 1

    def choose(self, shares: Floats) -> tuple[int, float] | None:
        """A split whose value is not whole, and that value."""
        values = np.append(shares, self._rooms.large_counts(shares) if self._rooms else [])
        distance = np.abs(values - values.round())
        open_ = np.flatnonzero(distance > _WHOLE)
        if not len(open_):
            return None
        by_week = np.bincount(self._week, self._failures)
        merit = distance[open_] + self._merit[open_] + _OWN_FAILURES * np.sqrt(self._failures[open_])
        merit += _WEEKS_FAILURES * by_week[self._week[open_]] / (1 + by_week.max())
        split = int(open_[merit.round(6).argmax()])
        return split, float(values[split])
