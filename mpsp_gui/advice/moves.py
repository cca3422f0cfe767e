"""Help with hand edits: small changes that break no must, best first. The checker judges each one."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from mpsp_gui.advice.causes import working_slots
from mpsp_gui.advice.compare import effect, goals
from mpsp_gui.advice.ideas import Idea, Kind, own_ideas, standing_in, trades
from mpsp_gui.roster.edit_cells import set_cells
from mpsp_gui.roster.model import Cell, Roster, Timing
from mpsp_gui.roster.words import counted
from mpsp_gui.rules.check import MUSTS, Report
from mpsp_gui.rules.findings import Totals, Unscheduled

__all__ = ["Kind", "Move", "cover_for", "moves_of", "places_for"]


@dataclass(frozen=True)
class Move(Idea):
    totals: Totals
    effect: str
    mended: int
    """How many broken rules it ends."""

    def apply(self, roster: Roster) -> Roster:
        return set_cells(roster, "schedule", self.cells)

    @property
    def rank(self) -> tuple[int, ...]:
        return -self.mended, *goals(self.totals), len(self.cells)


def moves_of(report: Report, cell: Cell) -> list[Move]:
    """Where a scheduled duty can go: to another shift of its week, or to a stand-in, as the duty allows."""
    (index, source), roster = cell, report.roster
    if (duty := roster.physicians[index].schedule[source]) is None:
        return []
    ideas: list[Idea] = []
    for slot in _targets(report, index, duty, roster.timetable.week_of[source]):
        ideas += _ideas(report, (index, slot), duty, source)
    if roster.duty[duty].open_to_all:
        for other in range(len(roster.physicians)):
            ideas += standing_in(report, (other, source), duty, instead_of=index)
    return _ranked(report, ideas)


def places_for(report: Report, index: int, lost: Unscheduled) -> list[Move]:
    """Where an unscheduled duty can go in its week, at the cost of one other duty at most."""
    targets = _targets(report, index, lost.duty, lost.week)
    return _ranked(
        report, (idea for slot in targets for idea in _ideas(report, (index, slot), lost.duty, None))
    )


def cover_for(report: Report, duty: str, slot: int) -> list[Move]:
    """Who could take a duty in a slot, each by their best move."""
    roster = report.roster
    week, kind = roster.timetable.week_of[slot], roster.duty[duty]
    ideas: list[Idea] = []
    for index, row in enumerate(report.physicians):
        sources: list[int | None] = []
        if kind.timing is Timing.MOVABLE:
            sources += (at for at in roster.timetable.weeks[week] if row.physician.schedule[at] == duty)
        if kind.open_to_all or any(lost.duty == duty for lost in row.weeks[week].unscheduled):
            sources.append(None)
        for source in sources:
            ideas += own_ideas(report, (index, slot), duty, source)
        if kind.open_to_all:
            ideas += standing_in(report, (index, slot), duty)
    best: dict[int, Move] = {}
    for move in _ranked(report, ideas):
        best.setdefault(move.index, move)
    return list(best.values())


def _targets(report: Report, index: int, duty: str, week: int) -> list[int]:
    """Where the duty is wished that week, and for a movable one every working shift too."""
    roster = report.roster
    ideal = roster.physicians[index].ideal
    working = working_slots(roster, week) if roster.duty[duty].timing is Timing.MOVABLE else ()
    return [slot for slot in roster.timetable.weeks[week] if ideal[slot] == duty or slot in working]


def _ideas(report: Report, cell: Cell, duty: str, source: int | None) -> Iterator[Idea]:
    own = list(own_ideas(report, cell, duty, source))
    yield from own
    for idea in own:
        after = report.trying(idea.cells)
        # No colleague can help where the physician's own week forbids it.
        if set(after.breaches_of(idea.index)) <= set(report.breaches_of(idea.index)):
            yield from trades(report, idea, after, source)
            return


def _ranked(report: Report, ideas: Iterable[Idea]) -> list[Move]:
    moves = []
    for idea in ideas:
        after = report.trying(idea.cells)
        # Rules that were broken elsewhere may stay so.
        if any(after.is_broken(*cell) for cell in idea.cells) or after.worse_than(report, MUSTS):
            continue
        mended = max(0, report.breach_count - after.breach_count)
        words = [f"mends {counted(mended, 'broken rule')}"] if mended else []
        words.append(effect(report.totals, after.totals) or "same totals")
        moves.append(Move(**vars(idea), totals=after.totals, effect="; ".join(words), mended=mended))
    return sorted(moves, key=lambda move: move.rank)
