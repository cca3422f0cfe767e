"""Solve and Re-plan: the schedule appears at once, improves, and never overwrites an edit."""

import operator
import time
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from mpsp_gui.editor.background import Job
from mpsp_gui.editor.context import Context
from mpsp_gui.editor.grids.duty_tables import has_schedule
from mpsp_gui.editor.settings import stored_number
from mpsp_gui.roster.edit_cells import with_schedule
from mpsp_gui.roster.model import Roster, Schedule
from mpsp_gui.roster.words import counted
from mpsp_gui.solve.options import Ending, Options, PinsBreakRules, Solution, Stopped

TIME_LIMITS = {10: "10 seconds", 60: "1 minute", 300: "5 minutes", 0: "No limit"}


def time_limit() -> int:
    """In seconds; 0 for none."""
    return stored_number("time_limit", 60)


@dataclass
class _Run:
    start: Roster
    options: Options
    over_own_work: bool
    """Whether it starts afresh over a schedule that no solve in this window made."""
    has_step: bool = False
    """Whether it has made its undo step."""
    latest: Solution | None = None


class Solving(QObject):
    finished = Signal()
    changes_wanted = Signal()
    remedies_wanted = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._context, self._document = context, context.document
        self._run: _Run | None = None
        self._showing = False
        self._verdicts: list[tuple[Roster, str]] = []
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._show_latest)
        context.document.changed.connect(self._stop_if_edited)

    def forget(self) -> None:
        self._verdicts.clear()
        self._context.say("")
        self.finished.emit()

    def verdict(self) -> str:
        """What is known of the schedule on show. A proof holds only for the very roster that was solved."""
        roster = self._document.roster
        if proof := next((text for solved, text in reversed(self._verdicts) if solved is roster), None):
            return proof
        if has_schedule(self._document.report):
            return (
                "Edited since the last solve, so not proven best."
                if self._verdicts
                else "Not proven best until solved."
            )
        sizes = f"{counted(len(roster.physicians), 'physician')}, {counted(len(roster.duties), 'duty')}"
        return " · ".join(
            filter(None, [roster.title, roster.timetable.period_label(), sizes, "Not solved yet"])
        )

    def solve(self, keep: bool = False) -> bool:
        """Whether it started."""
        roster = self._document.roster
        if not self._document.report.totals.unscheduled and not roster.has_schedule:
            self._context.warn("There is nothing to schedule yet. Enter some duties under Ideal schedules.")
            return False
        options = Options(
            roster.model, roster.fair, keep and roster.has_schedule, time_limit=time_limit() or None
        )
        schedule = roster.schedule
        own_work = roster.has_schedule and all(solved.schedule != schedule for solved, _ in self._verdicts)
        run = _Run(roster, options, own_work and not keep)

        def work(job: Job) -> Solution:
            return job.solver.solve(roster, options, lambda best: job.post(partial(self._improve, run, best)))

        title = "Re-planning" if options.keep else "Solving"
        if self._context.background.run(title, work, partial(self._finish, run), partial(self._fail, run)):
            self._run = run
            self._context.say("")
        return self._run is run

    def _stop_if_edited(self) -> None:
        run = self._run
        if run and not self._showing:
            self._run = None
            self._context.background.abandon()
            again = partial(self.solve, run.options.keep)
            self._context.offer(
                "Solving stopped because you changed the roster. Your change is kept.", "Solve again", again
            )

    def _improve(self, run: _Run, best: Solution) -> None:
        run.latest = best
        if not self._pause.isActive():
            self._show_latest()

    def _show_latest(self) -> None:
        run = self._run
        if run is None or run.latest is None:
            return
        started, best, run.latest = time.monotonic(), run.latest, None
        self._show(run, best, "Not proven best: the solve did not finish.")
        self._context.background.progressed.emit(
            f"Still improving: {best.gap}." if best.gap else "Finishing…"
        )
        # Leave most of the time to the user, however large the roster.
        self._pause.start(round(max(150, 4000 * (time.monotonic() - started))))

    def _show(self, run: _Run, solution: Solution, verdict: str) -> None:
        """All that one solve shows is one undo step."""
        keep = run.options.keep
        take = self._document.amend if run.has_step else self._document.apply
        if run.has_step:
            self._verdicts.pop()
        self._showing = True
        try:
            # A re-plan that changes nothing leaves the last one's list of changes standing.
            same = keep and not solution.changes
            take(
                "Re-plan" if keep else "Solve",
                run.start if same else with_schedule(run.start, solution.schedule, replanned=keep),
            )
        finally:
            self._showing = False
        run.has_step |= self._document.roster is not run.start
        self._verdicts.append((self._document.roster, verdict))

    def _finish(self, run: _Run, solution: Solution) -> None:
        self._run = None
        self._show(run, solution, solution.verdict)
        self.finished.emit()
        self._context.say("")
        if solution.ending is Ending.CRASHED:
            text = "The solver failed part-way. Nothing is lost: this is the best schedule that it had found."
            self._context.warn(text, "Try again", partial(self.solve, run.options.keep))
        elif run.options.keep and solution.changes:
            text = f"Re-planned with {counted(solution.changes, 'change')}, outlined in blue."
            if any(each.previous not in (None, each.schedule) for each in run.start.physicians):
                text += " The list no longer has those of the re-plan before; Undo brings it back."
            self._context.offer(text, "List the changes", self.changes_wanted.emit)
        elif run.options.keep:
            self._context.say("Nothing needed to change.")
        elif run.over_own_work and (changed := _differences(run.start.schedule, solution.schedule)):
            self._context.offer_undo(
                f"Solve starts afresh, and changed {counted(changed, 'shift')} of the schedule that you had. "
                "To keep more of it, undo, then pin duties or use Re-plan."
            )
        elif solution.ending is Ending.TIME_LIMIT and not solution.proven:
            self._context.say(
                "This is the best schedule found in the time. Solve › Time limit allows longer."
            )
        elif solution.proven and solution.totals.unscheduled:
            text = (
                f"{counted(solution.totals.unscheduled, 'duty')} cannot be fitted in. Click one to see why."
            )
            self._context.offer(text, "What would bring them back?", self.remedies_wanted.emit)

    def _fail(self, run: _Run, error: Exception) -> None:
        self._run = None
        if isinstance(error, PinsBreakRules):
            cell = next((cell for breach in error.breaches for cell in breach.cells), None)
            if cell:
                self._context.reveal(cell)
        if isinstance(error, Stopped):
            self._context.say("Stopped before there was a schedule.")
        else:
            self._context.warn(str(error))


def _differences(one: Schedule, other: Schedule) -> int:
    return sum(sum(map(operator.ne, *rows)) for rows in zip(one, other, strict=True))
