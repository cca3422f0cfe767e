"""A short cut for the commonest addition of capacity: the smallest one, which brings back one duty.

In a plain roster, take the best schedule with the addition and drop one duty from that shift: it then fits
without. So the addition brings back one duty at most, provided that neither cover nor a pin holds all those
there. Any legal schedule that brings back one is therefore proven best, and needs no solve.
"""

from collections.abc import Iterator
from dataclasses import replace

from mpsp_gui.advice.ideas import Idea, own_ideas
from mpsp_gui.roster.model import Roster
from mpsp_gui.rules.check import Report
from mpsp_gui.studies.separate_weeks import is_plain
from mpsp_gui.studies.trials import Loss, Trial

_MOST_KEPT = 8


class OneMore:
    """Looks for such a schedule a move away from today's best, or from those found for other shifts."""

    def __init__(self, today: Trial, resource: str) -> None:
        roster = today.roster
        self._sound = today.proven and is_plain(roster)
        self._today, self._resource = Report(roster), resource
        self._duties = [duty for duty in roster.duties if duty.resource == resource and duty.units]
        self._target = today.loss - Loss(unscheduled=1)
        self._found: list[tuple[int, Report]] = []

    def loss(self, added: Roster, slot: int) -> Loss | None:
        """Of the best schedule for a roster with the smallest addition in this slot; None if not found."""
        if not self._sound or self._held(slot) > self._today.roster.capacity[self._resource][slot]:
            return None
        for source, known in [(None, self._today), *self._found[-_MOST_KEPT:]]:
            report = Report(replace(known.roster, capacity=added.capacity), known)
            for idea in self._ideas(report, source, slot):
                after = report.trying(idea.cells)
                if not after.breach_count and Loss.of(after.totals) == self._target:
                    self._found.append((slot, after))
                    return self._target
        return None

    def learn(self, trial: Trial, slot: int) -> None:
        if self._sound and trial.loss == self._target:
            self._found.append((slot, Report(trial.roster)))

    def _held(self, slot: int) -> int:
        """The units that cover and pins may hold in a slot."""
        roster, units = self._today.roster, 0
        for duty in self._duties:
            wanted = roster.cover[duty.code][slot] if duty.code in roster.cover else 0
            units += duty.units * max(wanted, sum(each.pins[slot] == duty.code for each in roster.physicians))
        return units

    def _ideas(self, report: Report, source: int | None, slot: int) -> Iterator[Idea]:
        codes, week_of = {duty.code for duty in self._duties}, report.roster.timetable.week_of
        for index, row in enumerate(report.physicians):
            if source is None:
                duties = {lost.duty: None for lost in row.weeks[week_of[slot]].unscheduled}
            else:
                duties = {row.physician.schedule[source] or "": None}
            for duty in filter(codes.__contains__, duties):
                yield from own_ideas(report, (index, slot), duty, source)
