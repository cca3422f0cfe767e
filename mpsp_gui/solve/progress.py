"""The best schedule so far, its bounds and the clock. Whatever leaves here has passed the checker."""

import math
import operator
import time
from collections.abc import Callable

from mpsp_gui.roster.edit_cells import with_schedule
from mpsp_gui.roster.model import Roster, Schedule
from mpsp_gui.rules.check import Report
from mpsp_gui.solve.options import Ending, Gap, Goal, OnProgress, Options, Solution

_QUIET_SECONDS = 0.05
_QUIET_FACTOR = 10
"""Reporting takes at most about a tenth of the time, however large the roster."""


class TimeUp(Exception):
    """The time limit has passed."""


class Progress:
    def __init__(self, roster: Roster, options: Options, on_progress: OnProgress | None) -> None:
        self._roster, self._options, self._on_progress = roster, options, on_progress
        self._started = time.perf_counter()
        self._next_report = 0.0
        self._news = False
        self._schedule: Callable[[], Schedule] = tuple
        self._bounds: dict[Goal, int] = {}

    @property
    def seconds_left(self) -> float:
        limit = self._options.time_limit
        return math.inf if limit is None else limit - (time.perf_counter() - self._started)

    def update(self, schedule: Callable[[], Schedule], bounds: dict[Goal, int]) -> None:
        """The schedule is made only if it comes to be reported."""
        self._schedule, self._bounds, self._news = schedule, bounds, True

    def checkpoint(self, long_wait_ahead: bool = False) -> None:
        """Report any news that is due, and raise TimeUp if it is."""
        began = time.perf_counter()
        if self._on_progress and self._news and (long_wait_ahead or began >= self._next_report):
            self._news = False
            self._on_progress(self.solution(Ending.FINISHED))
            self._next_report = began + max(_QUIET_SECONDS, _QUIET_FACTOR * (time.perf_counter() - began))
        if self.seconds_left <= 0:
            raise TimeUp

    def solution(self, ending: Ending) -> Solution:
        schedule = self._schedule()
        report = Report(with_schedule(self._roster, schedule))
        if report.breach_count:
            raise RuntimeError(f"The solver broke a rule: {report.breaches[0].message}")
        rows = zip(self._roster.schedule, schedule, strict=True)
        changes = sum(sum(map(operator.ne, held, row)) for held, row in rows)
        gap = self._gap({**vars(report.totals), Goal.CHANGES: changes})
        seconds = time.perf_counter() - self._started
        ending = ending if gap else Ending.FINISHED
        return Solution(schedule, report.totals, changes, gap, seconds, ending, self._options.keep)

    def _gap(self, values: dict[str, int]) -> Gap | None:
        for goal in self._options.goals:
            value, bound = values[goal], self._bounds.get(goal, 0)
            if goal is Goal.UNSCHEDULED and value <= self._options.allowed_unscheduled:
                continue
            if value < bound:
                raise RuntimeError(f"The solver's bound of {bound} on {goal} is above its result, {value}.")
            if value > bound:
                return Gap(goal, value, bound)
        return None
