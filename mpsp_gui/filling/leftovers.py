"""What the copy, as read back, lacks or has wrong: by cause, in words for the user."""

from collections import defaultdict
from collections.abc import Iterator

from mpsp_gui.files.sheet import address
from mpsp_gui.filling.matching import Box, Match
from mpsp_gui.filling.placing import Placing
from mpsp_gui.importer.outcome import Place
from mpsp_gui.roster.model import OFF
from mpsp_gui.roster.words import listed

_MOST_LISTED = 12

_Fact = tuple[int, int, str]
"""A physician, a slot and a code."""


class Leftovers:
    def __init__(self, original: Match, placing: Placing, copy: Match) -> None:
        self._match, self._placing, self._roster = original, placing, original.roster
        self._days = original.days(slot for box in original.boxes for slot in box.slots)
        self._lined = {box.physician for box in original.boxes}
        self._headed = {box.code for box in original.boxes if box.cell.holds_names}
        self._found: dict[str, dict[str, None]] = defaultdict(dict)
        self.misread = 0
        """How many of the duties and absences that were put in do not read back."""
        for fact in _missing(copy):
            self._explain(fact)
        for place, entry in _untrue(copy):
            self._found["These cells still say what the roster does not"][
                f"{self._where(place)} ({entry})"
            ] = None

    def sentences(self) -> list[str]:
        found = [f"{cause}: {listed(items, _MOST_LISTED)}." for cause, items in self._found.items()]
        if strangers := sorted(
            {
                c.physician
                for c in self._match.outcome.cells
                if c.physician and self._match.people.get(c.physician) is None
            }
        ):
            found.append(
                f"Not in the roster, so their cells were left as they are: {listed(strangers, _MOST_LISTED)}."
            )
        return found

    def _explain(self, fact: _Fact) -> None:
        physician, slot, code = fact
        timetable, name = self._roster.timetable, self._roster.physicians[physician].name
        what = f"{name}, {'leave' if code == OFF else code} on {timetable.slot_label(slot)}"
        boxes = self._match.boxes_for(*fact)
        if self._placing.placed(*fact):
            self.misread += 1
            cause, item = "Check these, which read back differently", what
        elif code == OFF and (slot not in self._match.leave[physician] or self._match.on_call(slot)):
            return
        elif not self._match.days([slot]) <= self._days:
            cause, item = "The sheet has no place for these days", timetable.day_label(timetable.day_of(slot))
        elif None not in self._lined and physician not in self._lined:
            cause, item = "The sheet has no place for these physicians", name
        elif (
            not boxes
            and None not in self._headed
            and code not in self._headed
            and physician not in self._lined
        ):
            cause, item = "The sheet has no place for", "leave" if code == OFF else code
        elif not boxes:
            cause, item = "The sheet has no cell for", what
        else:
            cause, item = self._obstacle(boxes[0]), f"{self._where(boxes[0].cell.place)} ({what})"
        self._found[cause][item] = None

    def _obstacle(self, box: Box) -> str:
        if box in self._placing.formulas:
            return "These cells hold a formula, and were left as they are"
        if box.overhangs or len(self._match.days(box.slots)) > 1:
            return "These cells stand for several days, which now differ"
        return "No line was free for"

    def _where(self, place: Place) -> str:
        several = len(self._match.outcome.sheets) > 1
        return f"{place.sheet}!" * several + address(place.row, place.column)


def _missing(copy: Match) -> Iterator[_Fact]:
    shown = {(e.physician, slot, e.code) for box in copy.boxes for e in box.entries for slot in e.slots}
    for physician, row in enumerate(copy.wanted):
        for slot, code in enumerate(row):
            if code and (physician, slot, code) not in shown and copy.said.get((physician, slot)) != code:
                yield physician, slot, code


def _untrue(copy: Match) -> Iterator[tuple[Place, str]]:
    """Entries that are wrong for the whole of some day."""
    for box in copy.boxes:
        for entry in box.entries:
            right = copy.days(slot for slot in entry.slots if copy.holds(entry, slot))
            if right != copy.days(entry.slots):
                yield box.cell.place, f"{entry.item.name_typed}, {entry.item.code_typed}"
