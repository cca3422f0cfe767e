"""What a wish or some leave would cost, found by re-planning with it. Nothing is applied here."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from mpsp_gui.advice.compare import differences, effect
from mpsp_gui.roster.edit_cells import mark_off, set_cells, with_schedule
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import OFF, Cell, Roster
from mpsp_gui.roster.words import counted, listed
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.findings import Totals
from mpsp_gui.studies import supply
from mpsp_gui.studies.comparison import changes_table
from mpsp_gui.studies.trials import Trial, Trials
from mpsp_gui.studies.writeup import Writeup, caveats, subtitle

_NO_COST = "no more unscheduled or non-ideal duties"


@dataclass(frozen=True)
class Proposal:
    title: str
    asking: frozenset[int]
    """The physicians whose request it is."""
    before: Report
    after: Report
    """Re-planned with the fewest changes."""
    afresh: tuple[Totals, Totals]
    """The best schedules without and with the request, however much has to move."""
    remarks: tuple[str, ...]
    proven: bool

    @property
    def changes(self) -> int:
        return sum(map(len, differences(self.before, self.after).values()))


def cost_of_wish(roster: Roster, cell: Cell, trials: Trials, fair: bool = False) -> Proposal:
    """Pin the duty that is wished in a cell, and re-plan."""
    index, slot = cell
    physician, when = roster.physicians[index], roster.timetable.slot_label(slot)
    duty = physician.ideal[slot]
    if duty is None or duty == OFF:
        raise UserError(f"{physician.name} wishes no duty on {when}.")
    if physician.pins[slot] not in (None, duty):
        raise UserError(f"This wish cannot be granted while {physician.pins[slot]} is pinned on {when}.")
    pinned = set_cells(roster, "pins", {cell: duty})
    _check_pins(roster, pinned, "wish")
    title = f"Granting {duty} on {when} to {physician.name}"
    return _proposal(title, {index}, roster, pinned, (), trials, fair)


def cost_of_leave(roster: Roster, cells: Collection[Cell], trials: Trials, fair: bool = False) -> Proposal:
    """Mark cells as time off, and re-plan."""
    cells = [(index, slot) for index, slot in cells if roster.physicians[index].ideal[slot] != OFF]
    if not cells:
        raise UserError("There is no working shift in that leave: nothing would change.")
    on_leave = mark_off(roster, cells)
    _check_pins(roster, on_leave, "leave")
    asking = {index for index, _ in cells}
    remarks = []
    if dropped := supply.owed(roster) - supply.owed(on_leave):
        which = listed(f"{count} {code}" for code, count in dropped.most_common())
        remarks.append(f"Wished during the leave, so no longer owed and not counted as unscheduled: {which}.")
    if lifted := sum(bool(roster.physicians[index].pins[slot]) for index, slot in cells):
        remarks.append(f"{counted(lifted, 'pin')} in the leave would be lifted.")
    names = listed((roster.physicians[index].name for index in sorted(asking)), most=3)
    slots = sorted(slot for _, slot in cells)
    period = roster.timetable.period_label(range(slots[0], slots[-1] + 1))
    title = f"Leave for {names}, {period} ({counted(len(cells), 'shift')})"
    return _proposal(title, asking, roster, on_leave, tuple(remarks), trials, fair)


def _check_pins(roster: Roster, edited: Roster, request: str) -> None:
    """Pins that were wrong already are the solver's to report."""
    if (breaches := supply.pins_alone(edited).breaches) and not supply.pins_alone(roster).breaches:
        opening = f"No schedule can grant this {request} and keep the pins, for then:"
        raise UserError(opening, *(each.message for each in breaches))


def _proposal(
    title: str,
    asking: set[int],
    roster: Roster,
    edited: Roster,
    remarks: tuple[str, ...],
    trials: Trials,
    fair: bool,
) -> Proposal:
    trials.progress("Solving without the request (1 of 3)")
    without = trials.best(roster, fair=fair and not roster.has_schedule)
    if not roster.has_schedule:
        roster, edited = without.roster, with_schedule(edited, without.roster.schedule)
        remarks += ("There is no schedule yet, so this is measured from a new solve.",)
    trials.progress("Solving with the request (2 of 3)")
    granted = trials.best(edited)
    trials.progress("Re-planning with the fewest changes (3 of 3); Stop takes the best so far")
    replanned = trials.last(edited, fair=fair, keep=True)
    solves: tuple[Trial, ...] = (without, granted, replanned)
    afresh, proven = (without.totals, granted.totals), all(each.proven for each in solves)
    return Proposal(
        title, frozenset(asking), Report(roster), Report(replanned.roster), afresh, remarks, proven
    )


def proposal_writeup(proposal: Proposal) -> Writeup:
    table = changes_table("What would change", proposal.before, proposal.after)
    findings = (*caveats(proven=proposal.proven), *_findings(proposal), *proposal.remarks)
    return Writeup(proposal.title, subtitle(proposal.after.roster), findings, (table,) if table.rows else ())


def _findings(proposal: Proposal) -> Iterator[str]:
    before, after = proposal.before, proposal.after
    overall = effect(before.totals, after.totals) or _NO_COST
    yield f"Re-planning changes {counted(proposal.changes, 'shift')} and gives {overall}."
    others = [index for index in differences(before, after) if index not in proposal.asking]
    costs = []
    for index in others:
        old, new = before.physicians[index].totals, after.physicians[index].totals
        if (new.unscheduled, new.non_ideal) > (old.unscheduled, old.non_ideal):
            costs.append(f"{before.roster.physicians[index].name} ({effect(old, new)})")
    if costs:
        yield f"It costs {listed(costs)}."
    else:
        yield "No one else is worse off." if others else "No one else's schedule changes."
    if before.breach_count:
        yield f"That includes mending {counted(before.breach_count, 'broken rule')} in the current schedule."
    afresh = effect(*proposal.afresh) or _NO_COST
    if afresh != overall:
        yield f"Planned from scratch, with and without it, the request gives {afresh}."
