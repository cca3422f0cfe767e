"""What is asked of a solve and what it answers. Nothing here loads a solver."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum

from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Model, Schedule
from mpsp_gui.roster.timetable import Day
from mpsp_gui.rules.findings import Breach, Totals


class Goal(StrEnum):
    UNCOVERED = "uncovered"
    UNSCHEDULED = "unscheduled"
    CHANGES = "changes"
    NON_IDEAL = "non_ideal"
    WORST_LOSS = "worst_loss"


class Engine(StrEnum):
    AUTO = "auto"
    PAPER = "paper"
    COMPACT = "compact"
    """The model that AUTO hands over to, by itself: for tests and benchmarks."""


class Ending(StrEnum):
    FINISHED = "finished"
    STOPPED = "stopped"
    TIME_LIMIT = "time_limit"
    CRASHED = "crashed"


@dataclass(frozen=True)
class Options:
    model: Model = Model.FULL
    fair: bool = False
    keep: bool = False
    engine: Engine = Engine.AUTO
    time_limit: float | None = None
    allowed_unscheduled: int = 0
    """So many unscheduled duties count as none, which lets the later goals gain by them."""
    mend: bool = False
    """The least disturbance: few changes come before all but cover. It overrides `keep`."""
    start: Day | None = None
    """The days before this one stay as the roster's schedule has them, whatever they break."""

    @property
    def goals(self) -> tuple[Goal, ...]:
        """What is minimised, in strict order."""
        wanted = (True, True, self.keep, self.model.preferences, self.fair)
        return tuple(goal for goal, on in zip(Goal, wanted, strict=True) if on)


@dataclass(frozen=True)
class Gap:
    """The first goal that is not proven: what the schedule has, and what no schedule can beat."""

    goal: Goal
    value: int
    bound: int

    def __str__(self) -> str:
        what = {
            Goal.UNCOVERED: "the shortfall in cover",
            Goal.UNSCHEDULED: "the number of unscheduled duties",
            Goal.CHANGES: "the number of changes",
            Goal.NON_IDEAL: "the number of non-ideal duties",
            Goal.WORST_LOSS: "the worst-off physician's loss",
        }[self.goal]
        return f"{what} is {self.value:,} and might go as low as {self.bound:,}"


@dataclass(frozen=True)
class Solution:
    """A schedule that the checker has passed."""

    schedule: Schedule
    totals: Totals
    changes: int
    """Cells that differ from the schedule that the roster held."""
    gap: Gap | None
    seconds: float
    ending: Ending = Ending.FINISHED
    replanned: bool = False
    """Whether few changes came before preferences, so that a fresh solve may please more."""

    @property
    def proven(self) -> bool:
        return self.gap is None

    @property
    def verdict(self) -> str:
        """A sentence on whether it is the best possible, and if not, why not and how far off."""
        if self.proven:
            what = "Best possible re-plan" if self.replanned else "Best possible"
            return f"{what}, proven in {max(self.seconds, 0.01):.2f} s."
        cause = {
            Ending.FINISHED: "Not proven best",
            Ending.STOPPED: "Stopped, so not proven best",
            Ending.TIME_LIMIT: "Time ran out, so not proven best",
            Ending.CRASHED: "The solver failed part-way, so not proven best",
        }[self.ending]
        return f"{cause}: {self.gap}."


OnProgress = Callable[[Solution], None]
"""Called with the best schedule so far, whenever it or its gap improves."""


class PinsBreakRules(UserError):
    """No schedule can keep these pins."""

    def __init__(self, breaches: tuple[Breach, ...], *problems: str) -> None:
        super().__init__(*problems)
        self.breaches = breaches


class Stopped(Exception):
    """The user stopped work that has no part-result to give."""
