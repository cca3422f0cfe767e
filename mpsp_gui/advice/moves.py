"""Help with hand edits: small changes that break no rule, best first. The checker judges each one."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from heapq import nsmallest

from mpsp_gui.advice.causes import no_room
from mpsp_gui.advice.compare import effect
from mpsp_gui.roster.edit_cells import set_cells
from mpsp_gui.roster.model import OFF, Cell, Roster
from mpsp_gui.roster.words import counted, listed
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.findings import Status, Totals, Unscheduled

_MOST_COLLEAGUES = 12
"""Tried in each slot, those who did not wish to be there first, so that a large roster answers at once."""


class Kind(StrEnum):
    MOVE = "move"
    SWAP = "swap"
    TRADE = "trade"
    """A colleague's duty changes too."""


@dataclass(frozen=True)
class Move:
    kind: Kind
    index: int
    slot: int
    """Where that physician gets the duty."""
    text: str
    cells: Mapping[Cell, str | None]
    totals: Totals
    effect: str
    mended: int
    """How many broken rules it ends."""

    def apply(self, roster: Roster) -> Roster:
        return set_cells(roster, "schedule", self.cells)

    @property
    def rank(self) -> tuple[int, ...]:
        totals = self.totals
        return -self.mended, totals.uncovered, totals.unscheduled, totals.non_ideal, len(self.cells)


@dataclass(frozen=True)
class _Idea:
    """A move that the checker has not seen yet."""

    kind: Kind
    index: int
    slot: int
    text: str
    cells: Mapping[Cell, str | None]


def moves_of(report: Report, cell: Cell) -> list[Move]:
    """Where a scheduled duty can go in its week: to a free shift, by a swap, or by a trade."""
    index, source = cell
    duty, timetable = report.roster.physicians[index].schedule[source], report.roster.timetable
    if duty is None:
        return []
    targets = (slot for slot in timetable.weeks[timetable.week_of[source]] if slot != source)
    return _ranked(report, (idea for slot in targets for idea in _ideas(report, index, duty, source, slot)))


def places_for(report: Report, index: int, lost: Unscheduled) -> list[Move]:
    """Where an unscheduled duty can go in its week, at the cost of one other duty at most."""
    targets = report.roster.timetable.weeks[lost.week]
    ideas = (idea for slot in targets for idea in _ideas(report, index, lost.duty, None, slot))
    return _ranked(report, ideas)


def cover_for(report: Report, duty: str, slot: int) -> list[Move]:
    """Who could take a duty in a slot, each by their best move."""
    roster = report.roster
    week = roster.timetable.week_of[slot]
    ideas: list[_Idea] = []
    for index, row in enumerate(report.physicians):
        sources: list[int | None] = [
            source for source in roster.timetable.weeks[week] if row.physician.schedule[source] == duty
        ]
        if any(lost.duty == duty for lost in row.weeks[week].unscheduled):
            sources.append(None)
        for source in sources:
            ideas += _own_ideas(roster, index, duty, source, slot)
    best: dict[int, Move] = {}
    for move in _ranked(report, ideas):
        best.setdefault(move.index, move)
    return list(best.values())


def why_no_cover(report: Report, duty: str, slot: int) -> str:
    """What to tell someone for whom `cover_for` found nobody."""
    if full := no_room(report, slot, duty):
        return f"{full}."
    roster = report.roster
    present = [each for each in roster.physicians if each.ideal[slot] != OFF and each.schedule[slot] != duty]
    if any(roster.owed(each)[roster.timetable.week_of[slot]][duty] for each in present):
        return f"Those who owe {duty} that week are held by a pin, a full room or the rest rule."
    free = listed(each.name for each in present if each.schedule[slot] is None)
    advice = f"Add it to someone's ideal schedule or workload{f'; free then: {free}' if free else ''}."
    return f"No one else who works then owes {duty} that week. {advice}"


def _ideas(report: Report, index: int, duty: str, source: int | None, slot: int) -> Iterator[_Idea]:
    own = list(_own_ideas(report.roster, index, duty, source, slot))
    yield from own
    # No colleague can help where the physician's own week forbids it.
    sound = (idea for idea in own if _offences(_after(report, idea), index) <= _offences(report, index))
    if likeliest := next(sound, None):
        yield from _trades(report, likeliest, duty, source)


def _own_ideas(roster: Roster, index: int, duty: str, source: int | None, slot: int) -> Iterator[_Idea]:
    """Ways to put a duty in a slot that touch no one else, the likeliest first.

    `source` is None for an unscheduled duty.
    """
    physician, label = roster.physicians[index], roster.timetable.slot_label
    there = physician.schedule[slot]
    if there == duty or physician.ideal[slot] == OFF:
        return
    cells: dict[Cell, str | None] = {(index, slot): duty}
    if source is not None:
        cells[index, source] = there
        if there is None:
            yield _Idea(Kind.MOVE, index, slot, f"Move {duty} from {label(source)} to {label(slot)}", cells)
        else:
            text = f"Swap {duty} on {label(source)} with {there} on {label(slot)}"
            yield _Idea(Kind.SWAP, index, slot, text, cells)
        return
    put = f"Put {duty} on {label(slot)}"
    if there is None:
        yield _Idea(Kind.MOVE, index, slot, put, cells)
        return
    for free in _free_slots(roster, (index, slot)):
        text = f"{put} and move {there} to {label(free)}"
        yield _Idea(Kind.SWAP, index, slot, text, {**cells, (index, free): there})
    yield _Idea(Kind.SWAP, index, slot, f"{put} instead of {there}", cells)


def _trades(report: Report, idea: _Idea, duty: str, source: int | None) -> Iterator[_Idea]:
    """Where a room is full or cover would suffer, a colleague in the target slot can go the other way."""
    roster, slot, label = report.roster, idea.slot, report.roster.timetable.slot_label
    resource = roster.duty[duty].resource
    if resource is not None and no_room(report, slot, duty, idea.index):
        colleagues = report.users(resource, slot)
    elif (
        source is not None
        and duty in roster.cover
        and report.staffed[duty][source] <= roster.cover[duty][source]
    ):
        colleagues = [at for at, each in enumerate(roster.physicians) if each.schedule[slot] == duty]
    else:
        return
    others = (at for at in colleagues if at != idea.index)
    for other in nsmallest(_MOST_COLLEAGUES, others, key=lambda at: report.status(at, slot) is Status.IDEAL):
        name, row = roster.physicians[other].name, roster.physicians[other].schedule
        drops_own = len(idea.cells) == 1 and roster.physicians[idea.index].schedule[slot]
        if source is None and not drops_own:
            text = f"{idea.text}; {name} gives up {row[slot]} there"
            yield _Idea(Kind.TRADE, idea.index, slot, text, {**idea.cells, (other, slot): None})
        for to in _free_slots(roster, (other, slot)) if source is None else [source]:
            theirs = f"swaps {row[slot]} with {row[to]}" if row[to] else f"moves {row[slot]} to {label(to)}"
            cells = {**idea.cells, (other, slot): row[to], (other, to): row[slot]}
            yield _Idea(Kind.TRADE, idea.index, slot, f"{idea.text}; {name} {theirs}", cells)


def _free_slots(roster: Roster, cell: Cell) -> list[int]:
    """The empty working shifts in a cell's week, first any in which its duty is wished."""
    index, near = cell
    physician, timetable = roster.physicians[index], roster.timetable
    week = timetable.weeks[timetable.week_of[near]]
    free = (slot for slot in week if physician.schedule[slot] is None and physician.ideal[slot] != OFF)
    return sorted(free, key=lambda slot: physician.ideal[slot] != physician.schedule[near])


def _after(report: Report, idea: _Idea) -> Report:
    return Report(set_cells(report.roster, "schedule", idea.cells), report)


def _ranked(report: Report, ideas: Iterable[_Idea]) -> list[Move]:
    moves = []
    for idea in ideas:
        after = _after(report, idea)
        if _is_legal(report, after, idea.cells):
            mended = max(0, report.breach_count - after.breach_count)
            words = [f"mends {counted(mended, 'broken rule')}"] if mended else []
            words.append(effect(report.totals, after.totals) or "same totals")
            outcome = (after.totals, "; ".join(words), mended)
            moves.append(Move(idea.kind, idea.index, idea.slot, idea.text, idea.cells, *outcome))
    return sorted(moves, key=lambda move: move.rank)


def _is_legal(before: Report, after: Report, cells: Iterable[Cell]) -> bool:
    """Rules that were broken elsewhere may stay so."""
    if any(after.is_broken(*cell) for cell in cells):
        return False
    return all(_offences(after, index) <= _offences(before, index) for index in {index for index, _ in cells})


def _offences(report: Report, index: int) -> set[tuple[str, Cell]]:
    return {(breach.kind, cell) for breach in report.breaches_of(index) for cell in breach.cells}
