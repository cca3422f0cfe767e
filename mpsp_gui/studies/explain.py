"""What would bring lost duties back: more capacity, ranked, and the causes that no capacity would cure."""

from collections.abc import Iterator
from dataclasses import dataclass

from mpsp_gui.advice.causes import overload
from mpsp_gui.roster.edit_cells import with_schedule
from mpsp_gui.roster.model import OFF, Roster
from mpsp_gui.roster.words import counted, listed
from mpsp_gui.rules.check import Report
from mpsp_gui.solve.options import Stopped
from mpsp_gui.studies.remedies import Addition, Remedy, Stretch, combined_remedy, single_remedies, stretches
from mpsp_gui.studies.trials import Loss, Trials
from mpsp_gui.studies.unmet import Unmet, unmet_table, unmet_wishes
from mpsp_gui.studies.writeup import Rows, Table, Writeup, caveats, proof, subtitle


@dataclass(frozen=True)
class OtherCause:
    physician: str
    duties: int
    cause: str


@dataclass(frozen=True)
class Explanation:
    roster: Roster
    today: Loss
    """Of a new solve, whatever schedule the roster holds."""
    unavoidable: Loss
    remedies: tuple[Remedy, ...]
    """Best first."""
    other_causes: tuple[OtherCause, ...]
    unmet: tuple[Unmet, ...]
    """In the schedule that the roster holds, or else in a new solve's."""
    proven: bool
    complete: bool


def explain(roster: Roster, trials: Trials) -> Explanation:
    unproven = trials.unproven
    parts = list(stretches(roster, trials))
    today = sum((part.today.loss for part in parts), Loss())
    remedies: list[Remedy] = []
    shown = roster if roster.has_schedule else None
    complete = True
    try:
        for part in parts:
            found, elsewhere = len(remedies), today - part.today.loss
            for remedy in single_remedies(roster, part, elsewhere, trials):
                remedies.append(remedy)
            if len(remedies) == found and (together := combined_remedy(part, elsewhere, trials)):
                remedies.append(together)
        if shown is None:
            trials.progress("Solving, to see which wishes are not met")
            shown = trials.best(roster).roster
    except Stopped:
        complete = False
    wished = Report(with_schedule(roster, tuple(_wishes(roster)))).used

    def rank(remedy: Remedy) -> tuple[int, ...]:
        # Of equals, prefer the slot in which most wishes are turned away.
        wanted = sum(
            wished[a.resource][a.slot] - roster.capacity[a.resource][a.slot] for a in remedy.additions
        )
        units = sum(each.units for each in remedy.additions)
        return len(remedy.additions), remedy.after.unscheduled, units, remedy.after.uncovered, -wanted

    return Explanation(
        roster,
        today,
        sum((part.roomy.loss for part in parts), Loss()),
        tuple(sorted(remedies, key=rank)),
        tuple(cause for part in parts for cause in _other_causes(roster, part)),
        unmet_wishes(Report(shown)) if shown else (),
        trials.unproven == unproven,
        complete,
    )


def _wishes(roster: Roster) -> Iterator[tuple[str | None, ...]]:
    for physician in roster.physicians:
        yield tuple(None if code == OFF else code for code in physician.ideal)


def _other_causes(roster: Roster, part: Stretch) -> Iterator[OtherCause]:
    """With no limit on capacity, only too few shifts or the rest rule can cost a duty."""
    timetable = roster.timetable
    for index, row in enumerate(Report(part.roomy.roster).physicians):
        physician = roster.physicians[index]
        for week, checked in enumerate(row.weeks, timetable.week_of[part.start]):
            if not checked.unscheduled:
                continue
            slots = timetable.weeks[week]
            owed = roster.owed(physician)[week]
            surplus = owed.total() - sum(physician.ideal[slot] != OFF for slot in slots)
            if crowded := overload(roster, index, week):
                yield OtherCause(physician.name, surplus, crowded)
            if (rested := len(checked.unscheduled) - max(0, surplus)) > 0 and part.roomy.proven:
                yield OtherCause(physician.name, rested, _rest_cause(roster, index, week))


def _rest_cause(roster: Roster, index: int, week: int) -> str:
    physician, timetable = roster.physicians[index], roster.timetable
    slots = timetable.weeks[week]
    heavy = [code for code in roster.owed(physician)[week] if roster.duty[code].heavy]
    when = timetable.week_label(week) if len(timetable.weeks) > 1 else "the week"
    limits = {
        "pins": any(physician.pins[slots.start : slots.stop]),
        "minimum cover": any(code in roster.cover for code in roster.owed(physician)[week]),
        "the weeks next to it": any(
            timetable.follows[at] for at in (slots.start, slots.stop % timetable.slot_count)
        ),
    }
    given = listed(name for name, applies in limits.items() if applies)
    return (
        f"The rest rule needs a break between different heavy duties, and {when} has too few "
        f"for {listed(heavy)}{f', given {given}' if given else ''}."
    )


def addition_text(roster: Roster, addition: Addition) -> str:
    """'2 more units of Theatre on Tue AM (room for 1 more OT)'."""
    when = roster.timetable.slot_label(addition.slot)
    text = f"{counted(addition.units, 'more unit')} of {addition.resource} on {when}"
    first, *others = (duty for duty in roster.duties if duty.resource == addition.resource and duty.units)
    if others or first.units == 1:
        return text
    today = roster.capacity[addition.resource][addition.slot]
    more = (today + addition.units) // first.units - today // first.units
    return f"{text} (room for {more} more {first.code})"


def remedy_text(roster: Roster, remedy: Remedy) -> str:
    return listed((addition_text(roster, each) for each in remedy.additions), most=len(remedy.additions))


def explanation_writeup(explanation: Explanation) -> Writeup:
    roster, lost = explanation.roster, explanation.today.unscheduled
    tables = []
    if explanation.remedies:
        cover = ("Short of cover",) if roster.cover else ()
        rows: Rows = tuple(
            (
                remedy_text(roster, remedy),
                lost - remedy.after.unscheduled,
                remedy.after.unscheduled,
                *(remedy.after.uncovered for _ in cover),
                proof(remedy.proven),
            )
            for remedy in explanation.remedies
        )
        header = ("Add", "Duties brought back", "Unscheduled then", *cover, "Proven")
        tables.append(Table("Additions, best first", header, rows))
    if explanation.other_causes:
        causes = tuple((each.physician, each.duties, each.cause) for each in explanation.other_causes)
        tables.append(Table("Lost at any capacity", ("Physician", "Duties", "Cause"), causes))
    if explanation.unmet:
        title = "Wishes not met now" if roster.has_schedule else "Wishes not met in a new solve"
        tables.append(unmet_table(title, roster.timetable, explanation.unmet))
    method = "Each addition is tried alone, in a solve of its own, so the gains of two may not add up."
    return Writeup(
        "What would bring duties back",
        subtitle(roster),
        (*caveats(proven=explanation.proven, complete=explanation.complete), *_findings(explanation)),
        tuple(tables),
        method=method if explanation.remedies else "",
    )


def _findings(explanation: Explanation) -> Iterator[str]:
    roster, lost = explanation.roster, explanation.today.unscheduled
    anyway = explanation.unavoidable.unscheduled
    if not lost:
        yield "Every duty fits today's capacity."
    elif anyway >= lost:
        yield f"A new solve leaves {counted(lost, 'duty')} unscheduled, and capacity is not the cause."
    else:
        share = f"{lost - anyway} of them" if anyway else "all of them" if lost > 1 else "it"
        yield f"A new solve leaves {counted(lost, 'duty')} unscheduled; more capacity brings back {share}."
    held = Report(roster).totals.unscheduled
    if roster.has_schedule and held > lost:
        yield f"The current schedule leaves {held}, so solving again brings back {held - lost} by itself."
    if explanation.remedies:
        best = explanation.remedies[0]
        opening = "No single addition helps. Together," if len(best.additions) > 1 else "First choice:"
        gain = counted(lost - best.after.unscheduled, "duty")
        yield f"{opening} {remedy_text(roster, best)} would bring back {gain}."
        if equals := sum(_kind(each) == _kind(best) for each in explanation.remedies) - 1:
            yield f"The same addition would do as much in {counted(equals, 'other shift')}."


def _kind(remedy: Remedy) -> tuple[object, ...]:
    return remedy.after, [(each.resource, each.units) for each in remedy.additions]
