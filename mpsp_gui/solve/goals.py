"""The goals in strict order: each is minimised, and then held at its best while the next one is."""

from collections.abc import Sequence

import numpy as np

from mpsp_gui.roster.model import Roster, Row, Schedule
from mpsp_gui.solve.arrays import Ints
from mpsp_gui.solve.coupling import Coupling, coupling_of
from mpsp_gui.solve.menu import Menu
from mpsp_gui.solve.methods import Methods
from mpsp_gui.solve.options import Goal, Options
from mpsp_gui.solve.progress import Progress
from mpsp_gui.solve.stage import Stage, block_totals


def minimise_goals(roster: Roster, options: Options, start: Schedule, progress: Progress) -> None:
    _Search(roster, options, start, progress).run()


class _Part:
    """Weeks that are solved together, with the best plan for them so far."""

    def __init__(self, roster: Roster, options: Options, weeks: Sequence[range], start: Schedule) -> None:
        self.menu = Menu(roster, options, weeks)
        self.coupling = coupling_of(self.menu)
        self.methods = Methods(self.menu, options.engine)
        self.plan = self.menu.plan_of(start)
        self.bounds: dict[Goal, int] = {}

    def losses(self, plan: Ints) -> Ints:
        """By physician."""
        by_block = block_totals(self.menu.cost(Goal.WORST_LOSS), np.arange(len(plan)), plan)
        return by_block.reshape(len(self.menu.weeks), -1).sum(axis=0).astype(np.int64)


class _Search:
    def __init__(self, roster: Roster, options: Options, start: Schedule, progress: Progress) -> None:
        self._roster, self._options, self._start, self._progress = roster, options, start, progress
        self._parts: list[_Part] = []
        self._goals = [goal for goal in options.goals if goal is not Goal.WORST_LOSS]

    def run(self) -> None:
        for weeks in _independent_weeks(self._roster, self._options):
            self._parts.append(_Part(self._roster, self._options, weeks, self._start))
            self._progress.checkpoint()
        for goal in self._goals:
            for part in self._parts:
                self._minimise(part, goal)
        if self._options.fair:
            self._share_loss()

    def _minimise(self, part: _Part, goal: Goal) -> None:
        def record(stage: Stage) -> None:
            if stage.plan is not None:
                part.plan, part.bounds[goal] = stage.plan, stage.bound
                self._publish()

        enough = self._options.allowed_unscheduled if goal is Goal.UNSCHEDULED else 0
        stage = Stage(part.menu, part.coupling, goal, self._progress, record, bound=enough)
        stage.offer(part.plan)
        part.methods.settle(stage)
        if goal is not self._goals[-1]:
            part.coupling = _holding(part.coupling, part.menu, goal, [part])

    def _share_loss(self) -> None:
        """Bisect on the worst loss: under each cap, can every other goal still be at its best?"""
        last = self._goals[-1]
        whole = self._parts[0] if len(self._parts) == 1 else self._merged()
        best, weeks = whole.bounds[last], len(whole.menu.weeks)
        least = whole.methods.least_losses().reshape(weeks, -1).sum(axis=0).max()
        whole.bounds[Goal.WORST_LOSS] = int(least)
        self._publish()
        while (low := whole.bounds[Goal.WORST_LOSS]) < (worst := int(whole.losses(whole.plan).max())):
            cap = (low + worst - 1) // 2
            coupling = whole.coupling if weeks == 1 else _capping(whole.coupling, whole.menu, cap)
            stage = Stage(
                whole.menu, coupling, last, self._progress, lambda _: None, cap if weeks == 1 else None
            )
            stage.value, stage.bound = best + 1, best
            whole.methods.settle(stage, near=whole.plan)
            if stage.plan is None:
                whole.bounds[Goal.WORST_LOSS] = cap + 1
            else:
                whole.plan = stage.plan
            self._publish()

    def _merged(self) -> _Part:
        """A physician's loss runs over all the weeks, so from here on they are one part."""
        whole = _Part(self._roster, self._options, self._roster.timetable.weeks, self._schedule())
        for goal in self._goals:
            whole.coupling = _holding(whole.coupling, whole.menu, goal, self._parts)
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
            part.menu.write(part.plan, rows)
        return tuple(rows)


def _independent_weeks(roster: Roster, options: Options) -> list[list[range]]:
    runs: list[list[range]] = []
    for week in roster.timetable.weeks:
        touches = roster.model.rest_rule and roster.timetable.follows[week.start]
        if runs and (touches or options.allowed_unscheduled):
            runs[-1].append(week)
        else:
            runs.append([week])
    return runs


def _holding(coupling: Coupling, menu: Menu, goal: Goal, parts: list[_Part]) -> Coupling:
    """With a goal held at its bound in each of these parts."""
    limits = np.array([float(part.bounds[goal]) for part in parts])
    starts = [part.menu.weeks[0].start for part in parts]
    part_of_slot = np.searchsorted(starts, np.arange(menu.weeks[-1].stop), side="right") - 1
    if goal is Goal.UNCOVERED:
        return coupling.limiting_shortfalls(part_of_slot, limits)
    return coupling.plus(part_of_slot[menu.slot][:, :, None], menu.cost(goal), limits)


def _capping(coupling: Coupling, menu: Menu, cap: int) -> Coupling:
    people = len(menu.roster.physicians)
    physician = np.arange(menu.block_count)[:, None, None] % people
    return coupling.plus(physician, menu.cost(Goal.WORST_LOSS), np.full(people, float(cap)))
