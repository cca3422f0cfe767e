"""The least capacity, the same in every slot, that loses no duty to a full room."""

from dataclasses import dataclass
from math import gcd

from mpsp_gui.roster.model import Roster
from mpsp_gui.rules.check import Report
from mpsp_gui.studies import supply
from mpsp_gui.studies.trials import Loss, Trials


@dataclass(frozen=True)
class LeastCapacity:
    levels: supply.Levels
    """No one of them can be lowered without a greater loss."""
    unavoidable: Loss
    """What is lost at any capacity."""
    proven: bool


def least_capacity(roster: Roster, trials: Trials) -> LeastCapacity:
    unproven = trials.unproven
    roomy = trials.fewest_lost(supply.unlimited(roster))
    needed = supply.required(roster)
    steps = {name: gcd(*supply.sizes(roster, name)) for name in needed}
    floors = _floors(roster, steps, roomy.loss.unscheduled)

    def suffices(levels: supply.Levels) -> bool:
        return trials.fewest_lost(supply.with_levels(roster, levels)).loss <= roomy.loss

    levels = floors
    if needed and not suffices(floors):
        used = Report(roomy.roster).used
        levels = {name: max(used[name]) for name in needed}
        for name in sorted(needed, key=needed.__getitem__, reverse=True):
            low, step = floors[name], steps[name]
            while low < levels[name]:
                middle = (low + levels[name]) // (2 * step) * step
                if suffices({**levels, name: middle}):
                    levels[name] = middle
                else:
                    low = middle + step
    return LeastCapacity(levels, roomy.loss, trials.unproven == unproven)


def _floors(roster: Roster, steps: dict[str, int], may_lose: int) -> dict[str, int]:
    """By counting alone: the pins must fit, and each week's duties but for those lost anyway."""
    pinned = supply.pins_alone(roster).used
    floors = {name: max(pinned[name]) for name in steps}
    for week in roster.timetable.weeks:
        for name, units in supply.required(roster, [week]).items():
            kept = units - may_lose * max(supply.sizes(roster, name))
            floors[name] = max(floors[name], supply.divided_up(kept, len(week) * steps[name]) * steps[name])
    return floors
