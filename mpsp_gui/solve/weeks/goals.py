"""The goals in strict order: each is minimised, and then held at its best while the next one is."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from mpsp_gui.roster.model import Roster, Row, Schedule
from mpsp_gui.solve.arrays import Ints
from mpsp_gui.solve.options import Goal, Options
from mpsp_gui.solve.progress import Progress
from mpsp_gui.solve.weeks.coupling import Coupling, coupling_of
from mpsp_gui.solve.weeks.goal_problem import GoalProblem, block_totals
from mpsp_gui.solve.weeks.methods import Methods
from mpsp_gui.solve.weeks.possible_weeks import PossibleWeeks

_GOALS = (Goal.UNCOVERED, Goal.UNSCHEDULED, Goal.CHANGES, Goal.NON_IDEAL)
"""Beside the worst loss. The others are 0 in every roster that this engine takes."""


def minimise_goals(roster: Roster, options: Options, start: Schedule, progress: Progress) -> None:
    _Search(roster, options, start, progress).run()


class _Part:
    """Weeks that are solved together, with the best plan for them so far."""

    def __init__(self, roster: Roster, options: Options, weeks: Sequence[range], start: Schedule) -> None:
        self.possible = PossibleWeeks(roster, options, weeks)
        self.coupling = coupling_of(self.possible)
        self.methods = Methods(self.possible)
        self.plan = self.possible.plan_of(start)
        self.values: dict[Goal, int] = {}
        self.bounds: dict[Goal, int] = {}

    def losses(self, plan: Ints) -> Ints:
        """By physician."""
        by_block = block_totals(self.possible.cost(Goal.WORST_LOSS), np.arange(len(plan)), plan)
        losses: Ints = by_block.reshape(len(self.possible.weeks), -1).sum(axis=0).astype(np.int64)
        return losses


class _Search:
    def __init__(self, roster: Roster, options: Options, start: Schedule, progress: Progress) -> None:
        self._roster, self._options, self._start, self._progress = roster, options, start, progress
        self._parts: list[_Part] = []
        self._goals = [goal for goal in options.goals if goal in _GOALS]

    def run(self) -> None:
        for weeks in _independent_weeks(self._roster, self._options):
            self._parts.append(_Part(self._roster, self._options, weeks, self._start))
            self._progress.checkpoint()
        for position, goal in enumerate(self._goals):
            later = self._goals[position + 1 :]
            unsettled = [turns for part in self._parts if _take(turns := self._turns(part, goal))]
            if unsettled:
                self._look_ahead(goal, later)
            while unsettled:
                unsettled = [turns for turns in unsettled if _take(turns)]
            for part in self._parts if later else ():
                part.coupling = _holding(part.coupling, part.possible, goal, {part: part.bounds[goal]})
        if self._options.fair:
            self._share_loss()

    def _turns(self, part: _Part, goal: Goal) -> Iterator[None]:
        def record(problem: GoalProblem) -> None:
            if problem.plan is not None and problem.value < part.values.get(goal, math.inf):
                part.plan, part.values[goal] = problem.plan, problem.value
            part.bounds[goal] = problem.bound
            self._publish()

        problem = GoalProblem(
            part.possible, part.coupling, goal, self._progress, record, bound=self._enough(goal)
        )
        problem.offer(part.plan)
        return part.methods.turns(problem, part.plan)

    def _look_ahead(self, goal: Goal, later: Sequence[Goal]) -> None:
        """Before a long proof, give the later goals the quick methods, in case the user stops it."""
        for part in self._parts:
            coupling, held, value = part.coupling, goal, max(part.values[goal], part.bounds[goal])
            for next_goal in later:
                coupling = _holding(coupling, part.possible, held, {part: value})
                problem = GoalProblem(
                    part.possible, coupling, next_goal, self._progress, partial(self._adopt, part)
                )
                problem.offer(part.plan)
                _take(part.methods.turns(problem, part.plan))
                held, value = next_goal, max(problem.value, self._enough(next_goal))

    def _adopt(self, part: _Part, problem: GoalProblem) -> None:
        if problem.plan is not None:
            part.plan = problem.plan
            self._publish()

    def _enough(self, goal: Goal) -> int:
        return self._options.allowed_unscheduled if goal is Goal.UNSCHEDULED else 0

    def _share_loss(self) -> None:
        """Bisect on the worst loss: under each cap, can every other goal still be at its best?"""
        whole = self._parts[0] if len(self._parts) == 1 else self._merged()
        least = whole.methods.least_losses().reshape(len(whole.possible.weeks), -1).sum(axis=0).max()
        whole.bounds[Goal.WORST_LOSS] = untried = int(least)
        self._publish()
        begun: dict[int, Iterator[None]] = {}
        while whole.bounds[Goal.WORST_LOSS] < (worst := int(whole.losses(whole.plan).max())):
            # A cap that the quick methods leave open waits until it is the only one that matters.
            cap = min((untried + worst - 1) // 2, worst - 1)
            _take(begun.get(cap) or begun.setdefault(cap, self._capped_turns(whole, cap)))
            untried = max(untried, cap + 1) if whole.losses(whole.plan).max() > cap else untried

    def _capped_turns(self, whole: _Part, cap: int) -> Iterator[None]:
        def record(problem: GoalProblem) -> None:
            if problem.plan is not None:
                whole.plan = problem.plan
            elif problem.settled:
                whole.bounds[Goal.WORST_LOSS] = cap + 1
            self._publish()

        last, by_block = self._goals[-1], len(whole.possible.weeks) == 1 and whole.methods.can_cap(cap)
        coupling = whole.coupling if by_block else _capping(whole.coupling, whole.possible, cap)
        problem = GoalProblem(
            whole.possible, coupling, last, self._progress, record, cap if by_block else None
        )
        problem.value, problem.bound = whole.bounds[last] + 1, whole.bounds[last]
        return whole.methods.turns(problem, whole.plan)

    def _merged(self) -> _Part:
        """A physician's loss runs over all the weeks, so from here on they are one part."""
        whole = _Part(self._roster, self._options, self._roster.timetable.weeks, self._schedule())
        for goal in self._goals:
            limits = {part: part.bounds[goal] for part in self._parts}
            whole.coupling = _holding(whole.coupling, whole.possible, goal, limits)
        whole.bounds = self._bounds()
        self._parts = [whole]
        return whole

    def _publish(self) -> None:
        self._progress.update(self._schedule, self._bounds())

    def _bounds(self) -> dict[Goal, int]:
        return {goal: sum(part.bounds.get(goal, 0) for part in self._parts) for goal in self._options.goals}

    def _schedule(self) -> Schedule:
        rows: list[Row] = list(self._start)
        for part in self._parts:
            part.possible.write(part.plan, rows)
        return tuple(rows)


def _take(turns: Iterator[None]) -> bool:
    """Take a turn, and tell whether another is needed."""
    return next(turns, False) is None


def _independent_weeks(roster: Roster, options: Options) -> list[list[range]]:
    runs: list[list[range]] = []
    for week in roster.timetable.weeks:
        touches = roster.model.rest_rule and roster.timetable.follows[week.start]
        if runs and (touches or options.allowed_unscheduled):
            runs[-1].append(week)
        else:
            runs.append([week])
    return runs


def _holding(coupling: Coupling, possible: PossibleWeeks, goal: Goal, parts: dict[_Part, int]) -> Coupling:
    """With a goal held to a value in each of these parts."""
    limits = np.array(list(parts.values()), float)
    starts = [part.possible.weeks[0].start for part in parts]
    part_of_slot = np.searchsorted(starts, np.arange(possible.weeks[-1].stop), side="right") - 1
    if goal is Goal.UNCOVERED:
        return coupling.limiting_shortfalls(part_of_slot, limits)
    return coupling.plus(part_of_slot[possible.slot][:, :, None], possible.cost(goal), limits)


def _capping(coupling: Coupling, possible: PossibleWeeks, cap: int) -> Coupling:
    people = len(possible.roster.physicians)
    physician = np.arange(possible.block_count)[:, None, None] % people
    return coupling.plus(physician, possible.cost(Goal.WORST_LOSS), np.full(people, float(cap)))
