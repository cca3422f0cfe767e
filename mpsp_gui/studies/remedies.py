"""The smallest additions of capacity that bring duties back, each found by solving with it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from math import gcd

from mpsp_gui.roster.edit_cells import set_capacities
from mpsp_gui.roster.model import Roster
from mpsp_gui.rules.check import Report
from mpsp_gui.studies import supply
from mpsp_gui.studies.periods import independent_periods
from mpsp_gui.studies.trials import Loss, Trial, Trials


@dataclass(frozen=True)
class Addition:
    resource: str
    slot: int
    units: int


@dataclass(frozen=True)
class Remedy:
    additions: tuple[Addition, ...]
    """Several only where no one addition helps."""
    after: Loss
    proven: bool

    def apply(self, roster: Roster) -> Roster:
        return _with_additions(roster, self.additions)


@dataclass(frozen=True)
class Stretch:
    """An independent period, solved as it is and with ample rooms."""

    start: int
    """Its first slot in the whole roster."""
    roster: Roster
    today: Trial
    roomy: Trial
    """With no limit on any resource."""


def stretches(roster: Roster, trials: Trials) -> Iterator[Stretch]:
    for slots, part in independent_periods(roster):
        trials.progress(f"Solving {roster.timetable.period_label(slots)} as it is")
        today = trials.fewest_lost(part)
        roomy = trials.fewest_lost(supply.unlimited(part)) if today.loss.unscheduled else today
        yield Stretch(slots.start, part, today, roomy)


def single_remedies(roster: Roster, stretch: Stretch, elsewhere: Loss, trials: Trials) -> Iterator[Remedy]:
    """For each resource and slot, the fewest units that bring a duty back, if any do."""
    if stretch.roomy.loss >= stretch.today.loss:
        return
    part, timetable = stretch.roster, roster.timetable
    resources, slots = list(supply.required(roster)), part.timetable.slot_count
    total = len(resources) * timetable.slot_count
    for resource in supply.required(part):
        tried = stretch.start * len(resources) + resources.index(resource) * slots
        if trials.fewest_lost(supply.unlimited(part, [resource])).loss >= stretch.today.loss:
            continue
        for slot in range(slots):
            where = f"{resource} on {timetable.slot_label(stretch.start + slot)}"
            trials.progress(f"Addition {tried + slot + 1} of {total}: {where}", (tried + slot) / total)
            unproven = trials.unproven
            if found := _fewest_units(stretch, resource, slot, trials):
                addition = Addition(resource, stretch.start + slot, found[0])
                yield Remedy((addition,), elsewhere + found[1], trials.unproven == unproven)


def _fewest_units(stretch: Stretch, resource: str, slot: int, trials: Trials) -> tuple[int, Loss] | None:
    part = stretch.roster
    capacity, step = part.capacity[resource][slot], gcd(*supply.sizes(part, resource))
    top = supply.ample(part, resource) // step

    @cache
    def loss(steps: int) -> Loss:
        return trials.fewest_lost(set_capacities(part, {(resource, slot): steps * step})).loss

    low, now = capacity // step, stretch.today.loss
    # A gain in cover alone brings no duty back, so the search goes on above it.
    while now.unscheduled >= stretch.today.loss.unscheduled:
        if low >= top or (loss(low + 1) >= now and loss(top) >= now):
            return None
        high = low + 1 if loss(low + 1) < now else top
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (low, middle) if loss(middle) < now else (middle, high)
        low, now = high, loss(high)
    return low * step - capacity, now


def combined_remedy(stretch: Stretch, elsewhere: Loss, trials: Trials) -> Remedy | None:
    """Additions that help only together: those of a schedule with no limits, less all that can be spared."""
    part, best, before = stretch.roster, stretch.roomy, stretch.today.loss.unscheduled
    if best.loss.unscheduled >= before:
        return None
    unproven = trials.unproven
    needed: set[tuple[str, int]] = set()
    additions = _excess(part, best)
    while untried := [each for each in additions if (each.resource, each.slot) not in needed]:
        trials.progress(f"Trying additions together: {len(untried)} left to check")
        first = untried[0]
        fewer = Addition(first.resource, first.slot, first.units - gcd(*supply.sizes(part, first.resource)))
        rest = tuple(fewer if each is first else each for each in additions)
        trial = trials.fewest_lost(_with_additions(part, rest))
        if trial.loss.unscheduled < before:
            best, additions = trial, _excess(part, trial)
        else:
            needed.add((first.resource, first.slot))
    placed = tuple(Addition(each.resource, stretch.start + each.slot, each.units) for each in additions)
    return Remedy(placed, elsewhere + best.loss, trials.unproven == unproven) if placed else None


def _excess(roster: Roster, trial: Trial) -> tuple[Addition, ...]:
    return tuple(
        Addition(resource, slot, units - roster.capacity[resource][slot])
        for resource, row in Report(trial.roster).used.items()
        for slot, units in enumerate(row)
        if units > roster.capacity[resource][slot]
    )


def _with_additions(roster: Roster, additions: tuple[Addition, ...]) -> Roster:
    units = {
        (each.resource, each.slot): roster.capacity[each.resource][each.slot] + max(0, each.units)
        for each in additions
    }
    return set_capacities(roster, units)
