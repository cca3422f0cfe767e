"""Naming the pins that no schedule can keep."""

from dataclasses import replace
from typing import NoReturn

from mpsp_gui.roster.edit_cells import with_schedule
from mpsp_gui.roster.model import Roster, Schedule
from mpsp_gui.rules.check import MUSTS, Report
from mpsp_gui.rules.findings import Breach
from mpsp_gui.solve.options import Options, PinsBreakRules
from mpsp_gui.solve.past import first_open_slot, past_alone


def pin_breaches(roster: Roster, options: Options) -> list[Breach]:
    """What the pins break by themselves. Further duties may mend some, as in an all-day list."""
    first = first_open_slot(roster, options)
    if not any(any(physician.pins[first:]) for physician in roster.physicians):
        return []
    pinned = tuple(each.schedule[:first] + each.pins[first:] for each in roster.physicians)
    return _new_breaches(roster, options, pinned)


def _new_breaches(roster: Roster, options: Options, schedule: Schedule) -> list[Breach]:
    past = past_alone(roster, first_open_slot(roster, options))
    return Report(with_schedule(roster, schedule)).worse_than(Report(past), MUSTS)


def refuse_pins(roster: Roster, options: Options, nearest: Schedule | None = None) -> NoReturn:
    """`nearest` keeps as many pins as any schedule can. Without it, every breach of the pins is named."""
    breaches = pin_breaches(roster, options)
    if nearest is not None:
        dropped = {cell: each for each in _new_breaches(roster, options, nearest) for cell in each.cells}
        breaches = [breach for breach in breaches if not dropped.keys().isdisjoint(breach.cells)]
        for (index, slot), breach in dropped.items():
            if not any((index, slot) in each.cells for each in breaches):
                physician, when = roster.physicians[index], roster.timetable.slot_label(slot)
                pin = f"{physician.name}’s pin to {physician.pins[slot]} on {when}"
                why = "stands in the way of a duty that a rule joins to another pin"
                breaches.append(replace(breach, message=f"{pin} {why}."))
    problems = (f"Pinned duties break a rule. {breach.message}" for breach in breaches)
    raise PinsBreakRules(tuple(breaches), *problems, "Unpin one of the duties named, then solve again.")
