"""The words in which the checker answers."""

from dataclasses import dataclass
from enum import StrEnum

from mpsp_gui.roster.model import Cell


class Status(StrEnum):
    """What a cell of the schedule holds. All but EMPTY are keys of the palette too."""

    IDEAL = "ideal"
    NON_IDEAL = "non_ideal"
    NO_PREFERENCE = "no_preference"
    EXTRA = "extra"
    """Beyond what is owed: a broken rule, and in no total."""
    OFF = "off"
    EMPTY = "empty"


class Rule(StrEnum):
    TIME_OFF = "time_off"
    OWED = "owed"
    CAPACITY = "capacity"
    PIN = "pin"
    REST = "rest"


@dataclass(frozen=True)
class Breach:
    rule: Rule
    message: str
    cells: tuple[Cell, ...]


@dataclass(frozen=True)
class Unscheduled:
    """One duty owed and not scheduled."""

    duty: str
    week: int
    """An index into `Timetable.weeks`."""
    wished_slot: int | None
    """None if it is owed by workload alone."""


@dataclass(frozen=True)
class Shortfall:
    duty: str
    slot: int
    staffed: int
    wanted: int


@dataclass(frozen=True)
class Change:
    """A cell that differs from the schedule before the last re-plan."""

    slot: int
    before: str | None
    after: str | None


@dataclass(frozen=True)
class Totals:
    ideal: int = 0
    non_ideal: int = 0
    no_preference: int = 0
    unscheduled: int = 0
    uncovered: int = 0
    worst_loss: int = 0

    def __str__(self) -> str:
        parts = [f"{self.ideal} ideal", f"{self.non_ideal} non-ideal", f"{self.unscheduled} unscheduled"]
        if self.no_preference:
            parts.insert(2, f"{self.no_preference} with no preference")
        if self.uncovered:
            parts.append(f"{self.uncovered} short of cover")
        return ", ".join(parts)
