"""The checker: the one place that says what a cell's status is and which rule it breaks."""

import operator
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, compress, count

from mpsp_gui.roster.check_week import WeekReport, check_week
from mpsp_gui.roster.findings import Breach, Change, Rule, Shortfall, Status, Totals, Unscheduled
from mpsp_gui.roster.model import Physician, Roster
from mpsp_gui.roster.words import counted, listed


@dataclass(frozen=True)
class PhysicianReport:
    physician: Physician
    weeks: tuple[WeekReport, ...]
    counts: tuple[int, ...]
    """Ideal, non-ideal, no preference, unscheduled."""

    @property
    def loss(self) -> int:
        return self.counts[1] + self.counts[3]

    @property
    def totals(self) -> Totals:
        ideal, non_ideal, no_preference, unscheduled = self.counts
        return Totals(ideal, non_ideal, no_preference, unscheduled, worst_loss=self.loss)

    @cached_property
    def statuses(self) -> tuple[Status, ...]:
        return tuple(chain.from_iterable(week.statuses for week in self.weeks))

    @cached_property
    def moved_from(self) -> Mapping[int, int]:
        """The slot of each non-ideal duty, to the slot in which it was wished."""
        return {slot: wish for week in self.weeks for slot, wish in week.moved_from.items()}

    @cached_property
    def unscheduled(self) -> tuple[Unscheduled, ...]:
        return tuple(chain.from_iterable(week.unscheduled for week in self.weeks))

    @cached_property
    def breaches(self) -> tuple[Breach, ...]:
        """Of every rule but capacity, which is no one physician's."""
        return tuple(chain.from_iterable(week.breaches for week in self.weeks))

    @cached_property
    def changes(self) -> tuple[Change, ...]:
        """What differs from the schedule before the last re-plan."""
        pairs = enumerate(zip(self.physician.previous or (), self.physician.schedule, strict=False))
        return tuple(Change(slot, before, after) for slot, (before, after) in pairs if before != after)


class Report:
    """Everything that the checker says of a roster's schedule, under the roster's model.

    Given the report of the roster before an edit, it checks again only the weeks that changed.
    """

    def __init__(self, roster: Roster, before: "Report | None" = None) -> None:
        self.roster = roster
        self.physicians: list[PhysicianReport]
        self.staffed: dict[str, list[int]]
        """Duty code to the number of physicians on it in each slot."""
        self.changed_rows: list[int] | None
        """The physicians that differ from `before`; None if anything may."""
        self._counts: tuple[int, ...]
        self._losses: list[int]
        self._offenders: set[int]
        if before is None or not _same_frame(before.roster, roster):
            self._check_all()
        else:
            self._check_changes(before)

    def _check_all(self) -> None:
        roster = self.roster
        self.changed_rows = None
        self.physicians = [_check_physician(roster, index, None) for index in range(len(roster.physicians))]
        self.staffed = {duty.code: [0] * roster.timetable.slot_count for duty in roster.duties}
        for physician in roster.physicians:
            for slot, code in enumerate(physician.schedule):
                if code:
                    self.staffed[code][slot] += 1
        self._counts = _column_sums([row.counts for row in self.physicians])
        self._losses = [row.loss for row in self.physicians]
        self._offenders = {index for index, row in enumerate(self.physicians) if row.breaches}

    def _check_changes(self, before: "Report") -> None:
        # Rows added at the end count as changes to rows that held nothing.
        added = len(self.roster.physicians) - len(before.physicians)
        blank = Physician.wishing("", (None,) * self.roster.timetable.slot_count)
        touched = map(operator.is_not, before.roster.physicians + (blank,) * added, self.roster.physicians)
        self.changed_rows = list(compress(count(), touched))
        self.physicians = before.physicians + [PhysicianReport(blank, (), (0, 0, 0, 0))] * added
        self.staffed = {code: row.copy() for code, row in before.staffed.items()}
        self._counts = before._counts
        self._losses = before._losses + [0] * added
        self._offenders = before._offenders.copy()
        for index in self.changed_rows:
            old = self.physicians[index]
            new = self.physicians[index] = _check_physician(self.roster, index, old)
            self._restaff(old.physician, new.physician)
            self._counts = tuple(map(operator.add, self._counts, map(operator.sub, new.counts, old.counts)))
            self._losses[index] = new.loss
            self._offenders.discard(index)
            if new.breaches:
                self._offenders.add(index)
        if added:
            self.changed_rows = None

    def _restaff(self, old: Physician, new: Physician) -> None:
        for slot in compress(count(), map(operator.ne, old.schedule, new.schedule)):
            for code, step in ((old.schedule[slot], -1), (new.schedule[slot], 1)):
                if code:
                    self.staffed[code][slot] += step

    @cached_property
    def totals(self) -> Totals:
        ideal, non_ideal, no_preference, unscheduled = self._counts
        short = (map(operator.sub, row, self.staffed[code]) for code, row in self.roster.cover.items())
        uncovered = sum(gap for gap in chain.from_iterable(short) if gap > 0)
        return Totals(ideal, non_ideal, no_preference, unscheduled, uncovered, max(self._losses, default=0))

    @cached_property
    def used(self) -> Mapping[str, list[int]]:
        """Each resource's units in use in each slot."""
        used = {resource: [0] * len(row) for resource, row in self.roster.capacity.items()}
        for duty in self.roster.duties:
            if duty.resource is not None:
                units = map(duty.units.__mul__, self.staffed[duty.code])
                used[duty.resource] = list(map(operator.add, used[duty.resource], units))
        return used

    @cached_property
    def overfull(self) -> tuple[tuple[str, int], ...]:
        """Each resource and slot whose capacity is exceeded."""
        return tuple(
            (resource, slot)
            for resource, capacity in self.roster.capacity.items()
            for slot in compress(count(), map(operator.gt, self.used[resource], capacity))
        )

    @cached_property
    def shortfalls(self) -> tuple[Shortfall, ...]:
        return tuple(
            Shortfall(code, slot, self.staffed[code][slot], wanted[slot])
            for code, wanted in self.roster.cover.items()
            for slot in compress(count(), map(operator.lt, self.staffed[code], wanted))
        )

    @cached_property
    def breaches(self) -> tuple[Breach, ...]:
        """Every broken rule. `iter_breaches` is cheaper where only the first few are shown."""
        return tuple(self.iter_breaches())

    def iter_breaches(self) -> Iterator[Breach]:
        for index in sorted(self._offenders):
            yield from self.physicians[index].breaches
        for resource, slot in self.overfull:
            yield self.capacity_breach(resource, slot)

    @cached_property
    def breach_count(self) -> int:
        return len(self.overfull) + sum(len(self.physicians[index].breaches) for index in self._offenders)

    def users(self, resource: str, slot: int) -> list[int]:
        """The physicians whose duty in this slot takes some of the resource."""
        codes = {duty.code for duty in self.roster.duties if duty.resource == resource and duty.units}
        return [index for index, each in enumerate(self.roster.physicians) if each.schedule[slot] in codes]

    def capacity_breach(self, resource: str, slot: int) -> Breach:
        roster, users = self.roster, self.users(resource, slot)
        message = (
            f"{resource} is over capacity on {roster.timetable.slot_label(slot)}: "
            f"{counted(self.used[resource][slot], 'unit')} in use, {roster.capacity[resource][slot]} "
            f"available ({listed(roster.physicians[index].name for index in users)})."
        )
        return Breach(Rule.CAPACITY, message, tuple((index, slot) for index in users))

    def status(self, index: int, slot: int) -> Status:
        return self.physicians[index].statuses[slot]

    def is_broken(self, index: int, slot: int) -> bool:
        """Whether the cell takes part in a broken rule; quick enough to ask while painting."""
        own = self.physicians[index].breaches
        return any((index, slot) in breach.cells for breach in own) or bool(self._overfilled(index, slot))

    def breaches_at(self, index: int, slot: int) -> list[Breach]:
        found = [breach for breach in self.physicians[index].breaches if (index, slot) in breach.cells]
        if resource := self._overfilled(index, slot):
            found.append(self.capacity_breach(resource, slot))
        return found

    def _overfilled(self, index: int, slot: int) -> str | None:
        code = self.roster.physicians[index].schedule[slot]
        duty = self.roster.duty[code] if code else None
        if duty is None or duty.resource is None or not duty.units:
            return None
        over = self.used[duty.resource][slot] > self.roster.capacity[duty.resource][slot]
        return duty.resource if over else None


def _same_frame(old: Roster, new: Roster) -> bool:
    return (
        old.timetable is new.timetable
        and old.duties is new.duties
        and old.model is new.model
        and len(old.physicians) <= len(new.physicians)
    )


def _check_physician(roster: Roster, index: int, old: PhysicianReport | None) -> PhysicianReport:
    physician = roster.physicians[index]
    week_count = len(roster.timetable.weeks)
    if old is None or not old.weeks:
        weeks = [check_week(roster, index, week) for week in range(week_count)]
    else:
        weeks = list(old.weeks)
        for week in _stale_weeks(roster, old.physician, physician):
            weeks[week] = check_week(roster, index, week)
    return PhysicianReport(physician, tuple(weeks), _column_sums([week.counts for week in weeks]))


def _stale_weeks(roster: Roster, old: Physician, new: Physician) -> set[int]:
    timetable = roster.timetable
    if old.name != new.name or old.workload != new.workload:
        return set(range(len(timetable.weeks)))
    stale: set[int] = set()
    for before, after in ((old.ideal, new.ideal), (old.schedule, new.schedule), (old.pins, new.pins)):
        if before is not after:
            for slot in compress(count(), map(operator.ne, before, after)):
                # The rest rule reaches into the next slot, which may be next week's.
                stale.update(timetable.week_of[slot : slot + 2])
    return stale


def _column_sums(rows: list[tuple[int, ...]]) -> tuple[int, ...]:
    return tuple(map(sum, zip((0, 0, 0, 0), *rows, strict=True)))
