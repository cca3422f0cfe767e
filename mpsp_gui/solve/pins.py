"""Pins that no schedule can keep, named before any solver runs."""

from mpsp_gui.roster.edit_cells import with_schedule
from mpsp_gui.roster.model import Roster
from mpsp_gui.rules.check import Report
from mpsp_gui.solve.options import PinsBreakRules


def check_pins(roster: Roster) -> None:
    """Leaving a duty out breaks no rule, so a schedule exists exactly when the pins alone are legal."""
    pins = tuple(physician.pins for physician in roster.physicians)
    if any(map(any, pins)) and (breaches := Report(with_schedule(roster, pins)).breaches):
        problems = (f"Pinned duties break a rule. {breach.message}" for breach in breaches)
        raise PinsBreakRules(breaches, *problems, "Unpin one of the duties named, then solve again.")
