"""What can be said at once, with no solver, of a selected duty or of a slot short of cover."""

from dataclasses import dataclass

from mpsp_gui.advice.causes import cause, cause_of_loss
from mpsp_gui.advice.moves import Move, cover_for, moves_of, places_for
from mpsp_gui.advice.shortages import why_no_cover
from mpsp_gui.roster.model import OFF, Cell
from mpsp_gui.rules.check import Report
from mpsp_gui.rules.findings import Status, Unscheduled


@dataclass(frozen=True)
class Advice:
    why: str = ""
    wish: Cell | None = None
    """The wish that was not met, whose cost can be asked for."""
    heading: str = ""
    moves: tuple[Move, ...] = ()
    """Best first."""
    no_moves: str = ""
    """What to say if there are none."""
    names: bool = False
    """Whether the moves are of different physicians, who must then be named."""

    def move_text(self, report: Report, move: Move) -> str:
        return f"{report.roster.physicians[move.index].name}: {move.text}" if self.names else move.text


def advise_on_cell(report: Report, cell: Cell) -> Advice:
    index, slot = cell
    row = report.physicians[index]
    duty, wished = row.physician.schedule[slot], row.physician.ideal[slot]
    if duty is None:
        lost = next((each for each in row.unscheduled if each.wished_slot == slot), None)
        if lost:
            return advise_on_lost(report, index, lost)
        return (
            Advice() if wished is None or wished == OFF else Advice(cause(report, index, slot, wished), cell)
        )
    wish = row.moved_from.get(slot)
    if row.physician.pins[slot] == duty:
        no_moves = f"{duty} is pinned here. Unpin it to move it."
    elif report.status(index, slot) is Status.EXTRA:
        no_moves = f"{duty} is not owed, so it breaks a rule in any shift."
    else:
        no_moves = "Every move or swap would break a rule."
    return Advice(
        "" if wish is None else cause(report, index, wish, duty),
        None if wish is None else (index, wish),
        f"Where {duty} can go",
        tuple(moves_of(report, cell)),
        no_moves,
    )


def advise_on_lost(report: Report, index: int, lost: Unscheduled) -> Advice:
    return Advice(
        cause_of_loss(report, index, lost),
        None if lost.wished_slot is None else (index, lost.wished_slot),
        f"Where {lost.duty} can go",
        tuple(places_for(report, index, lost)),
        "No shift that week can take it without breaking a rule.",
    )


def advise_on_cover(report: Report, duty: str, slot: int) -> Advice:
    moves = tuple(cover_for(report, duty, slot))
    heading = f"Who could take {duty} on {report.roster.timetable.slot_label(slot)}"
    return Advice("", None, heading, moves, "" if moves else why_no_cover(report, duty, slot), names=True)
