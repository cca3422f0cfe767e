"""What is to be published, and on what paper."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from mpsp_gui.roster.model import Roster

_MOST_ACROSS_A3 = 30
"""Physicians in a month."""


class View(StrEnum):
    NOTICE = "notice"
    MONTH = "month"
    ON_CALL = "on-call"
    PHYSICIAN = "physician"
    DUTY = "duty"
    ROOM = "room"
    PERSONAL = "personal"
    CHANGES = "changes"
    TALLIES = "tallies"
    FAIRNESS = "fairness"

    @property
    def label(self) -> str:
        return {
            View.NOTICE: "Notice",
            View.MONTH: "Month",
            View.ON_CALL: "On call",
            View.PHYSICIAN: "By physician",
            View.DUTY: "By duty",
            View.ROOM: "By room",
            View.PERSONAL: "A page per physician",
            View.CHANGES: "List of changes",
            View.TALLIES: "Tallies",
            View.FAIRNESS: "Fairness",
        }[self]

    @property
    def for_wall(self) -> bool:
        """Whether it is for everyone to read, rather than the scheduler's working copy."""
        return self in (View.NOTICE, View.MONTH, View.ON_CALL)

    @property
    def has_notes(self) -> bool:
        return self not in (View.MONTH, View.CHANGES, View.TALLIES, View.FAIRNESS)


class Paper(StrEnum):
    A4 = "A4"
    A3 = "A3"
    LETTER = "Letter"

    @property
    def label(self) -> str:
        return self.value

    @property
    def inches(self) -> tuple[float, float]:
        """The short side and the long."""
        return {Paper.A4: (8.27, 11.69), Paper.A3: (11.69, 16.54), Paper.LETTER: (8.5, 11.0)}[self]


@dataclass(frozen=True)
class PageOptions:
    view: View = View.PHYSICIAN
    paper: Paper = Paper.A4
    physicians: tuple[int, ...] | None = None
    """Only these, in the personal pages, the list of changes and calendars."""
    start: dt.date | None = None
    """A date in the first week of a roster that has no dates, for calendars."""
    notes: bool = True
    """Whether the notes on cells are shown."""

    def landscape(self, roster: Roster) -> bool:
        if self.view is View.MONTH and self.paper is Paper.A3:  # Upright, it is two A4 pages in one.
            return len(roster.physicians) <= _MOST_ACROSS_A3
        return self.view not in (View.ON_CALL, View.PERSONAL, View.CHANGES, View.FAIRNESS)

    def chosen(self, roster: Roster) -> Sequence[int]:
        return range(len(roster.physicians)) if self.physicians is None else self.physicians
