"""What the copy, as read back, lacks or has wrong: by cause, in words for the user."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from mpsp_gui.files.sheet import address
from mpsp_gui.filling.matching import Box, Fact, Match
from mpsp_gui.filling.placing import Placing
from mpsp_gui.importer.outcome import Place
from mpsp_gui.roster.model import OFF

_MOST_LISTED = 12
_SEVERAL_DAYS = "These cells stand for several days, which now differ"


class Leftovers:
    def __init__(self, original: Match, placing: Placing, copy: Match) -> None:
        self._match, self._placing = original, placing
        self._days = original.days(slot for box in original.boxes for slot in box.slots)
        self._lined = {box.physician for box in original.boxes}
        self._headed = {box.code for box in original.boxes if box.cell.holds_names}
        shown = {(e.physician, slot, e.code) for box in copy.boxes for e in box.entries for slot in e.slots}
        self._missing = [f for f in original.facts if f not in shown and copy.said.get(f[:2]) != f[2]]
        self._untrue = [
            (box, entry)
            for box in copy.boxes
            for entry in box.entries
            if not all(copy.holds(entry, slot) for slot in entry.slots)
        ]

    @property
    def misread(self) -> int:
        """How many duties and absences that were put in do not read back, or appear from nowhere."""
        before = {(box.cell.place, entry.code) for box in self._match.boxes for entry in box.entries}
        invented = (
            len(each.slots) for box, each in self._untrue if (box.cell.place, each.code) not in before
        )
        return sum(self._placing.placed(*fact) for fact in self._missing) + sum(invented)

    def sentences(self) -> list[str]:
        found: dict[str, dict[str, None]] = defaultdict(dict)
        for cause, item in self._findings():
            found[cause][item] = None
        return [f"{cause}: {_some(items)}." for cause, items in found.items()]

    def _findings(self) -> Iterator[tuple[str, str]]:
        match = self._match
        for physician, slot, code in sorted(self._missing, key=lambda fact: fact[1]):
            if code != OFF or slot in match.leave[physician]:
                yield self._explained((physician, slot, code))
        for box, entry in self._untrue:
            if self._spans_days(box):
                yield _SEVERAL_DAYS, self._where(box.cell.place)
            else:
                said = f"{self._where(box.cell.place)} ({entry.item.name_typed}, {entry.item.code_typed})"
                yield "These cells still say what the roster does not", said
        coloured = {place for colour in match.outcome.colours.values() for place in colour.places}
        for box, change in self._placing.changes.items():
            if change.removed and box.cell.place in coloured:
                yield (
                    "Change the colour of these cells, which stands for what was there",
                    self._where(box.cell.place),
                )
        for cell in match.outcome.cells:
            if cell.physician and match.people.get(cell.physician) is None:
                yield "Not in the roster, so their cells were left as they are", cell.physician

    def _explained(self, fact: Fact) -> tuple[str, str]:
        physician, slot, code = fact
        timetable, name = self._match.roster.timetable, self._match.roster.physicians[physician].name
        duty = "leave" if code == OFF else code
        what = f"{name}, {duty} on {timetable.slot_label(slot)}"
        if self._placing.placed(*fact):
            return "Check these, which read back differently", what
        if not self._match.days([slot]) <= self._days:
            return "The sheet has no place for these days", timetable.day_label(timetable.day_of(slot))
        if boxes := self._match.boxes_for(*fact):
            return self._obstacle(boxes[0], what)
        if self._lined != {None} and physician not in self._lined:
            return "The sheet has no place for these physicians", name
        if self._lined == {None} and self._headed.isdisjoint({None, code}):
            return "The sheet has no place for", duty
        return "The sheet has no cell for", what

    def _obstacle(self, box: Box, what: str) -> tuple[str, str]:
        where = self._where(box.cell.place)
        if box in self._placing.formulas:
            return "These cells hold a formula, and were left as they are", f"{where} ({what})"
        return (_SEVERAL_DAYS, where) if self._spans_days(box) else ("No line was free for", what)

    def _spans_days(self, box: Box) -> bool:
        return box.overhangs or len(self._match.days(box.slots)) > 1

    def _where(self, place: Place) -> str:
        several = len(self._match.outcome.sheets) > 1
        return f"{place.sheet}!" * several + address(place.row, place.column)


def _some(items: Collection[str]) -> str:
    more = len(items) - _MOST_LISTED
    return "; ".join([*items][:_MOST_LISTED]) + f"; and {more:,} more" * (more > 0)
