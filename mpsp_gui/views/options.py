"""What is to be published, and on what paper."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from mpsp_gui.roster.model import Roster


class View(StrEnum):
    PHYSICIAN = "physician"
    DUTY = "duty"
    ROOM = "room"
    PERSONAL = "personal"
    CHANGES = "changes"
    FAIRNESS = "fairness"

    @property
    def label(self) -> str:
        return {
            View.PHYSICIAN: "By physician",
            View.DUTY: "By duty",
            View.ROOM: "By room",
            View.PERSONAL: "A page per physician",
            View.CHANGES: "List of changes",
            View.FAIRNESS: "Fairness",
        }[self]

    @property
    def landscape(self) -> bool:
        return self in (View.PHYSICIAN, View.DUTY, View.ROOM)


class Paper(StrEnum):
    A4 = "A4"
    A3 = "A3"
    LETTER = "Letter"

    @property
    def label(self) -> str:
        return self.value


@dataclass(frozen=True)
class PageOptions:
    view: View = View.PHYSICIAN
    paper: Paper = Paper.A4
    physicians: tuple[int, ...] | None = None
    """Only these, in the personal pages, the list of changes and calendars."""
    start: dt.date | None = None
    """A date in the first week of a roster that has no dates, for calendars."""

    def chosen(self, roster: Roster) -> Sequence[int]:
        return range(len(roster.physicians)) if self.physicians is None else self.physicians
