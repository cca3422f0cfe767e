"""Rooms that duties of different sizes share, where a linear program fills an odd unit with half a duty."""

import numpy as np

from mpsp_gui.solve.arrays import Floats
from mpsp_gui.solve.weeks.coupling import Coupling
from mpsp_gui.solve.weeks.slot_rows import SlotRows

_LEAST_BREACH = 0.05


class SharedRooms:
    """Each such room in each slot, once for each size of duty above the smallest."""

    def __init__(self, coupling: Coupling) -> None:
        self._rows = np.concatenate([undivided for _, undivided, _ in coupling.roundings])
        self._size = np.concatenate([np.full(len(rows), size) for rows, _, size in coupling.roundings])
        # Capacity in units is the first layer, and a row of it lies in one slot.
        slot_of_row = np.zeros(len(coupling.limit), np.int64)
        slot_of_row[coupling.row[0]] = np.arange(coupling.row.shape[2])[:, None]
        self._slot, self._capacity = slot_of_row[self._rows], coupling.limit[self._rows]
        own = coupling.row[0].swapaxes(0, 1)[self._slot] == self._rows[:, None, None]
        self._units = coupling.weight[0].swapaxes(0, 1)[self._slot] * own
        self.large = SlotRows(
            self._slot, self._units // self._size[:, None, None], self._capacity // self._size
        )
        """How many large duties each holds."""
        self._small = self._units % self._size[:, None, None] > 0

    def large_counts(self, shares: Floats) -> Floats:
        """`shares` run by block, slot and option."""
        counts: Floats = (self.large.weight * shares.swapaxes(0, 1)[self._slot]).sum(axis=(1, 2))
        return counts

    def cuts(self, shares: Floats) -> SlotRows:
        """Rows that every schedule keeps and these shares break.

        Take some physicians, and round their duties up to whole large ones and everyone else's down. That
        adds less than one large duty for each of them, so the capacity with those additions, rounded down,
        is a limit. It bites most when they are those who are surest to do a small duty there.
        """
        small = (self._small * shares.swapaxes(0, 1)[self._slot]).sum(axis=2)
        surest = np.argsort(-small, axis=1, kind="stable")
        size, taken = self._size[:, None], np.arange(1, small.shape[1] + 1)
        limits = (self._capacity[:, None] + (size - 1) * taken) // size
        counts = self.large_counts(shares)[:, None] + np.take_along_axis(small, surest, axis=1).cumsum(axis=1)
        last = (counts - limits).round(6).argmax(axis=1)
        room = np.flatnonzero((counts - limits).max(axis=1) > _LEAST_BREACH)
        rounded_up = np.argsort(surest[room], axis=1) <= last[room, None]
        weight = self.large.weight[room] + self._small[room] * rounded_up[:, :, None]
        return SlotRows(self._slot[room], weight, limits[room, last[room]])
