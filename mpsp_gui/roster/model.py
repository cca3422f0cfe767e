"""A roster as immutable values.

An edit makes a new roster that shares all that it did not touch, so undo is a list of rosters and
the checker can tell by identity what needs checking again.
"""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property

from mpsp_gui.roster.timetable import Timetable

OFF = "OFF"

Row = tuple[str | None, ...]
"""A duty code, or nothing, for each slot."""

Schedule = tuple[Row, ...]
"""A row for each physician, in the roster's order."""

Cell = tuple[int, int]
"""A physician's index and a slot."""


class Model(StrEnum):
    """The paper's models, and `full`, which joins IIa and IIb."""

    BASIC = "I"
    PREFERENCES = "IIa"
    REST = "IIb"
    FULL = "full"

    @property
    def rest_rule(self) -> bool:
        return self in (Model.REST, Model.FULL)

    @property
    def preferences(self) -> bool:
        return self in (Model.PREFERENCES, Model.FULL)

    @property
    def label(self) -> str:
        return {
            Model.FULL: "Preferences + rest rule (full)",
            Model.PREFERENCES: "Preferences only (IIa)",
            Model.REST: "Rest rule only (IIb)",
            Model.BASIC: "Fit duties in only (I)",
        }[self]


@dataclass(frozen=True)
class Duty:
    code: str
    heavy: bool = False
    resource: str | None = None
    units: int = 1
    name: str = ""


@dataclass(frozen=True)
class Physician:
    name: str
    ideal: Row
    """May hold OFF; no other row does."""
    schedule: Row
    pins: Row
    workload: Mapping[str, int] = field(default_factory=dict)
    """Duty code to times a week, where stated."""
    previous: Row | None = None
    """The schedule before the last re-plan, kept so that its changes can be shown and sent out."""

    @classmethod
    def wishing(cls, name: str, ideal: Row) -> "Physician":
        """A physician with an ideal schedule and nothing else yet."""
        empty = (None,) * len(ideal)
        return cls(name, ideal, empty, empty)

    def with_rows(self, convert: Callable[[Row], Row]) -> "Physician":
        """The same physician with every row of slots converted."""
        return replace(
            self,
            ideal=convert(self.ideal),
            schedule=convert(self.schedule),
            pins=convert(self.pins),
            previous=None if self.previous is None else convert(self.previous),
        )

    def wished(self, week: range) -> Counter[str]:
        return Counter(code for code in self.ideal[week.start : week.stop] if code and code != OFF)

    def owed(self, week: range) -> Counter[str]:
        """How often each duty is owed in a week: as wished, or the workload where that is larger."""
        wished = self.wished(week)
        return wished | Counter(self.workload) if self.workload else wished


@dataclass(frozen=True)
class Roster:
    timetable: Timetable = field(default_factory=Timetable)
    duties: tuple[Duty, ...] = ()
    physicians: tuple[Physician, ...] = ()
    capacity: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    """Each resource, in display order, with its units in each slot."""
    cover: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    """Duty code to the fewest physicians wanted in each slot, for the duties that have a minimum."""
    title: str = ""
    """The department's name, printed on each page."""
    model: Model = Model.FULL
    """The model that the schedule is checked against, and that the editor solves."""
    fair: bool = True
    """Whether the editor solves with fairness."""
    time_zone: str = ""
    """An IANA name for calendar files; empty means this computer's."""

    @cached_property
    def duty(self) -> Mapping[str, Duty]:
        """The duties by code."""
        return {duty.code: duty for duty in self.duties}

    @property
    def schedule(self) -> Schedule:
        return tuple(physician.schedule for physician in self.physicians)

    @property
    def has_schedule(self) -> bool:
        return any(any(physician.schedule) for physician in self.physicians)
