"""The capacity study: solve at each step of a ladder of capacities, from roomy to too tight."""

from contextlib import suppress
from dataclasses import dataclass, replace
from string import ascii_lowercase

from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.words import counted
from mpsp_gui.rules.check import Report
from mpsp_gui.solve.options import Stopped
from mpsp_gui.studies import supply
from mpsp_gui.studies.least import LeastCapacity, least_capacity
from mpsp_gui.studies.trials import Trial, Trials
from mpsp_gui.studies.writeup import (
    Chart,
    Panel,
    Rows,
    Series,
    Table,
    Writeup,
    caveats,
    percent,
    proof,
    subtitle,
)

_MOST_FIRST_STEPS = 100
"""Beyond this the most-required resource comes down by several units a step."""


@dataclass(frozen=True)
class Rung:
    name: str
    levels: supply.Levels
    gap_percent: float
    trial: Trial


@dataclass(frozen=True)
class CapacityStudy:
    roster: Roster
    today: Trial
    rungs: tuple[Rung, ...]
    least: LeastCapacity | None
    """None if the study was stopped."""

    @property
    def first_loss(self) -> int | None:
        """The first rung at which capacity costs a duty."""
        floor = self.least.unavoidable if self.least else self.rungs[0].trial.loss
        lost = (at for at, rung in enumerate(self.rungs) if rung.trial.loss.unscheduled > floor.unscheduled)
        return next(lost, None)


def ladder(roster: Roster) -> list[dict[str, int]]:
    """The capacities of the paper's section 5.1, for the resources that some duty needs."""
    needed, slots = supply.required(roster), roster.timetable.slot_count
    if not needed:
        raise UserError("No duty in this roster needs a room or other resource, so capacity costs nothing.")
    even = {name: supply.divided_up(units, slots) for name, units in needed.items()}
    most, *others = sorted(needed, key=needed.__getitem__, reverse=True)
    top = supply.divided_up(2 * needed[most], slots)
    stride = max(1, supply.divided_up(top - even[most], _MOST_FIRST_STEPS))
    roomy = {name: units + 1 for name, units in even.items()}
    steps = [{**roomy, most: units} for units in (*range(top, even[most], -stride), even[most])]
    for name in others:
        steps.append({**steps[-1], name: even[name]})
    return [*steps, {name: units - 1 for name, units in even.items()}]


def rung_name(position: int) -> str:
    """a to z as in the paper, then aa."""
    prefix, last = divmod(position, len(ascii_lowercase))
    return (rung_name(prefix - 1) if prefix else "") + ascii_lowercase[last]


def study_capacity(roster: Roster, trials: Trials) -> CapacityStudy:
    steps = ladder(roster)
    trials.progress("Solving at today's capacity")
    today = trials.best(roster)
    rungs: list[Rung] = []
    least = None
    with suppress(Stopped):
        for position, levels in enumerate(steps):
            trials.progress(f"Capacity step {position + 1} of {len(steps)}; the tightest take longest")
            edited = supply.with_levels(roster, levels)
            trial = (rungs and _still_best(rungs[-1].trial, edited)) or trials.best(edited)
            rungs.append(Rung(rung_name(position), levels, supply.gap_percent(edited), trial))
        trials.progress("Finding the least capacity that loses no duty")
        least = least_capacity(roster, trials)
    if not rungs:
        raise Stopped
    return CapacityStudy(roster, today, tuple(rungs), least)


def _still_best(above: Trial, tighter: Roster) -> Trial | None:
    """Less capacity only rules schedules out, so a proven best that still fits is still the best."""
    carried = replace(above.roster, capacity=tighter.capacity)
    return replace(above, roster=carried) if above.proven and not Report(carried).overfull else None


def capacity_writeup(study: CapacityStudy) -> Writeup:
    roster, rungs = study.roster, study.rungs
    duties = supply.owed(roster).total()
    kinds = {"ideal": "Ideal", "non_ideal": "Non-ideal", "unscheduled": "Unscheduled"}
    shares = {
        key: Series(label, tuple(percent(getattr(rung.trial.totals, key), duties) for rung in rungs), key)
        for key, label in kinds.items()
    }
    counts = dict(kinds)
    if any(rung.trial.totals.no_preference for rung in rungs):
        counts["no_preference"] = "No preference"
    if roster.cover:
        counts["uncovered"] = "Short of cover"
    header = (
        "Step",
        *rungs[0].levels,
        "Gap %",
        *counts.values(),
        *(f"{k} %" for k in kinds.values()),
        "Proven",
    )
    rows: Rows = tuple(
        (
            rung.name,
            *rung.levels.values(),
            round(rung.gap_percent, 1),
            *(getattr(rung.trial.totals, key) for key in counts),
            *(series.values[at] for series in shares.values()),
            proof(rung.trial.proven),
        )
        for at, rung in enumerate(rungs)
    )
    chart = Chart(
        "Step and resource gap",
        tuple(f"{rung.name}\n{round(rung.gap_percent)}%" for rung in rungs),
        (
            Panel("% of duties", (shares["ideal"],), from_zero=False),
            Panel("% of duties", (shares["non_ideal"], shares["unscheduled"])),
        ),
        mark=None if study.first_loss is None else (study.first_loss, "Duties start to be lost"),
        unproven=tuple(at for at, rung in enumerate(rungs) if not rung.trial.proven),
    )
    table = Table("Steps, in units a shift", header, rows)
    return Writeup("Capacity study", subtitle(roster), _findings(study), (table,), chart, _method(study))


def _findings(study: CapacityStudy) -> tuple[str, ...]:
    least, rungs = study.least, study.rungs
    proven = all(each.proven for each in (study.today, *(rung.trial for rung in rungs), least) if each)
    found = caveats(proven=proven, complete=least is not None)
    found.append(f"Today's resource gap is {round(supply.gap_percent(study.roster))}%: {study.today.totals}.")
    if study.first_loss is not None:
        rung = rungs[study.first_loss]
        when = f"start to be lost at step {rung.name}" if study.first_loss else "are lost from the first step"
        found.append(
            f"Duties {when}: {supply.levels_text(rung.levels)}, a gap of {round(rung.gap_percent)}%."
        )
    if least:
        anyway = least.unavoidable.unscheduled
        gap = round(supply.gap_percent(supply.with_levels(study.roster, least.levels)))
        found.append(
            f"The least capacity that loses no duty{' to a full room' if anyway else ''} is "
            f"{supply.levels_text(least.levels)} in each shift, a gap of {gap}%."
        )
        if anyway:
            found.append(f"{counted(anyway, 'duty')} would be lost at any capacity.")
    return tuple(found)


def _method(study: CapacityStudy) -> str:
    roster = study.roster
    method = (
        f"The duties require, in units over {counted(roster.timetable.slot_count, 'shift')}: "
        f"{supply.levels_text(supply.required(roster))}. "
        "The gap is the capacity beyond that, as a share of it. "
        "Each step gives a resource the same units in every shift, even one in which it is closed today."
    )
    if any(any(units) for units in supply.pins_alone(roster).used.values()):
        method += " A shift keeps more where pinned duties need it."
    if not roster.model.preferences:
        method += " This model takes no account of wishes, so the ideal and non-ideal counts are by chance."
    return method
