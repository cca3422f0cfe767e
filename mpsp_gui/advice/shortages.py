"""Why cover is short or a rule asks in vain, from the schedule as it stands."""

from mpsp_gui.advice.obstacles import why_not
from mpsp_gui.roster.words import listed
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.findings import Toll


def why_no_cover(report: Report, duty: str, slot: int) -> str:
    """What keeps each physician from a duty in a slot, a line for each reason."""
    barred: dict[str, list[str]] = {}
    common: list[str] | None = None
    for index, physician in enumerate(report.roster.physicians):
        if physician.schedule[slot] != duty:
            musts = [each for each in why_not(report, (index, slot), duty) if each.toll is Toll.BROKEN]
            sentences = [each.sentence for each in musts]
            common = sentences if common is None else [each for each in common if each in sentences]
            if musts:
                barred.setdefault(musts[0].label, []).append(physician.name)
    if common:
        return " ".join(common)
    return "\n".join(f"Ruled out by {label}: {listed(names)}." for label, names in barred.items())
