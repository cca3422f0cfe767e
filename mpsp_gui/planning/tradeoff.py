"""The frontier between unscheduled and non-ideal duties: every pair that no other schedule beats."""

from dataclasses import dataclass, replace

from mpsp_gui.planning import supply
from mpsp_gui.planning.trials import Trial, Trials
from mpsp_gui.planning.writeup import Chart, Panel, Series, Table, Writeup, caveats, proof, subtitle
from mpsp_gui.roster.model import Model, Roster
from mpsp_gui.roster.words import counted
from mpsp_gui.solve.options import Stopped


@dataclass(frozen=True)
class Frontier:
    roster: Roster
    points: tuple[Trial, ...]
    """Fewest unscheduled first. All give as much cover as any schedule can."""
    proven: bool
    complete: bool


def study_tradeoff(roster: Roster, trials: Trials, fair: bool = False) -> Frontier:
    """Allow one more unscheduled duty at a time, until no more non-ideal duties can be saved."""
    wishing = replace(roster, model=Model.FULL if roster.model.rest_rule else Model.PREFERENCES)
    unproven = trials.unproven
    trials.progress("Finding the two ends of the trade-off")
    points = [trials.best(wishing, fair=fair)]
    complete = True
    try:
        far_end = trials.best(wishing, allowed_unscheduled=supply.owed(roster).total())
        allowed = points[0].totals.unscheduled
        while (left := points[-1].totals.non_ideal - far_end.totals.non_ideal) > 0:
            allowed += 1
            if allowed > far_end.totals.unscheduled:
                points.append(far_end)
                break
            trials.progress(
                f"Allowing {allowed} unscheduled: {counted(left, 'non-ideal duty')} still to trade"
            )
            trial = trials.best(wishing, fair=fair, allowed_unscheduled=allowed)
            if trial.totals.non_ideal < points[-1].totals.non_ideal:
                points.append(trial)
    except Stopped:
        complete = False
    kept = (replace(point, roster=replace(point.roster, model=roster.model)) for point in _unbeaten(points))
    return Frontier(roster, tuple(kept), trials.unproven == unproven, complete)


def _unbeaten(points: list[Trial]) -> list[Trial]:
    """Only a solve that was cut short can have given a point that another beats."""
    kept: list[Trial] = []
    for point in sorted(points, key=lambda point: (point.loss, point.totals.non_ideal)):
        if not kept or (
            point.totals.uncovered == kept[0].totals.uncovered
            and point.totals.non_ideal < kept[-1].totals.non_ideal
        ):
            kept.append(point)
    return kept


def tradeoff_writeup(frontier: Frontier) -> Writeup:
    points = frontier.points
    first, last = points[0].totals, points[-1].totals
    found = caveats(proven=frontier.proven, complete=frontier.complete)
    found.append(
        f"With the fewest unscheduled duties, {first.unscheduled}, there are {first.non_ideal} non-ideal."
    )
    if len(points) > 1:
        second = points[1].totals
        found.append(
            f"Giving up {counted(second.unscheduled - first.unscheduled, 'more duty')} saves "
            f"{first.non_ideal - second.non_ideal} non-ideal. "
            f"At the far end there are {last.unscheduled} unscheduled and {last.non_ideal} non-ideal."
        )
    elif frontier.complete:
        found.append("There is nothing to trade: giving up duties would save no non-ideal one.")
    if first.uncovered:
        found.append(f"Each of these schedules is {first.uncovered} short of cover.")
    rows = tuple(
        (
            each.totals.unscheduled,
            each.totals.non_ideal,
            each.totals.ideal,
            each.totals.worst_loss,
            proof(each.proven),
        )
        for each in points
    )
    header = ("Unscheduled", "Non-ideal", "Ideal", "Most for one physician", "Proven")
    chart = Chart(
        "Unscheduled duties",
        tuple(str(each.totals.unscheduled) for each in points),
        (Panel("Non-ideal duties", (Series("Non-ideal", tuple(row[1] for row in rows), "non_ideal"),)),),
        unproven=tuple(at for at, each in enumerate(points) if not each.proven),
        positions=tuple(each.totals.unscheduled for each in points),
    )
    method = "Each point has the fewest non-ideal duties for so many unscheduled. Cover comes first."
    table = Table("Schedules on the frontier", header, rows)
    title = "Unscheduled against non-ideal duties"
    return Writeup(title, subtitle(frontier.roster), tuple(found), (table,), chart, method)
