"""One spreadsheet on its way into a roster: the one way in for the editor and the command line."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from mpsp_gui.files.layouts import memory
from mpsp_gui.files.layouts.assemble import Assembled, assemble
from mpsp_gui.files.layouts.choices import Choices, Layout, Structure, Target
from mpsp_gui.files.layouts.detect import find_rota
from mpsp_gui.files.layouts.findings import Findings, Note, Topic
from mpsp_gui.files.layouts.merge import merged, replaced
from mpsp_gui.files.sheet import Sheet
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.words import counted, folded


@dataclass(frozen=True)
class Outcome:
    findings: Findings
    sheet: Assembled
    roster: Roster
    """What the open roster would become."""
    notes: tuple[Note, ...]

    @property
    def questions(self) -> Mapping[Topic, Note]:
        """What must be answered first; until then the roster is only the likelier reading."""
        return self.findings.questions


class Importer:
    def __init__(self, sheets: Sequence[Sheet], file_name: str, current: Roster) -> None:
        self.sheets, self.file_name, self.current = sheets, file_name, current
        self._known = {folded(physician.name) for physician in current.physicians}
        self._found: dict[Structure, Findings | UserError] = {}

    def usual_choices(self, structure: Structure) -> Choices:
        """Leave is laid over the open roster; anything else takes its place."""
        leave = self._layout(structure) is Layout.LEAVE_LIST
        return Choices(structure, target=Target.LEAVE if leave else Target.IDEAL, merge=leave)

    def recall(self) -> Choices | None:
        return memory.recall(self.sheets, self._layout(Structure()))

    def remember(self, choices: Choices) -> None:
        memory.remember(self.sheets, self._layout(Structure()), choices)

    def read(self, choices: Choices) -> Outcome:
        findings, current = self._findings(choices.structure), self.current
        merging = bool(current.physicians) and (choices.merge or choices.target is Target.LEAVE)
        if not merging and self._known.isdisjoint(folded(entry.person) for entry in findings.entries):
            # Another department's roster, such as a sample, has no title or duties to lend.
            current = Roster(model=current.model, fair=current.fair)
        sheet = assemble(findings, choices, current, self.file_name)
        if merging:
            roster, remarks = merged(current, sheet.roster, choices.target)
        else:
            roster, remarks = replaced(current, sheet.roster, choices.target), []
        return Outcome(findings, sheet, roster, (*map(Note, remarks), *sheet.notes, *findings.notes()))

    def _findings(self, structure: Structure) -> Findings:
        """Keeps the unaided reading and the last, since most choices leave the structure alone."""
        if structure not in self._found:
            self._found = {key: found for key, found in self._found.items() if key == Structure()}
            try:
                self._found[structure] = find_rota(self.sheets, self.file_name, structure, self._known)
            except UserError as error:
                self._found[structure] = error
        if isinstance(found := self._found[structure], UserError):
            raise found
        return found

    def _layout(self, structure: Structure) -> Layout | None:
        with suppress(UserError):
            return self._findings(structure).layout
        return None


def contents(roster: Roster) -> str:
    """'6 physicians, 5 duties, Mon – Fri, 2 shifts a day.'"""
    people, duties = counted(len(roster.physicians), "physician"), counted(len(roster.duties), "duty")
    shifts = counted(len(roster.timetable.shifts), "shift")
    return f"{people}, {duties}, {roster.timetable.period_label()}, {shifts} a day."
