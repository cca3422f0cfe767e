"""One reading of the spreadsheet, with all that is slow about showing it done beforehand."""

from dataclasses import dataclass, field, replace

from mpsp_gui.importer.choices import Choices
from mpsp_gui.importer.importer import Importer
from mpsp_gui.importer.outcome import Note, Outcome, Role, Topic
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.rules.check import Report

Roles = dict[tuple[str, int], list[Role | None]]
"""By sheet and row, what each cell was taken for."""


@dataclass(frozen=True)
class Attempt:
    choices: Choices = field(default_factory=Choices)
    outcome: Outcome | None = None
    problem: str = ""
    """Why there is no outcome."""
    roles: Roles = field(default_factory=dict)
    report: Report = field(default_factory=lambda: Report(Roster()))

    @property
    def question(self) -> tuple[Topic, Note] | None:
        """The first that is open. A sheet that gave nothing asks where the rota is."""
        if self.outcome is None:
            return Topic.LAYOUT, Note(self.problem)
        asked = self.outcome.questions
        return next(((topic, asked[topic]) for topic in Topic if topic in asked), None)


def attempt(importer: Importer, choices: Choices, usual_target: bool) -> Attempt:
    """With `usual_target`, the kind of sheet decides what it is imported as."""
    try:
        if usual_target:
            usual = importer.usual_choices(choices.structure)
            choices = replace(choices, target=usual.target, merge=usual.merge)
        outcome = importer.read(choices)
    except UserError as error:
        problem = str(error).removeprefix(f"{importer.file_name}: ")
        return Attempt(choices, problem=problem[:1].upper() + problem[1:])
    return Attempt(choices, outcome, "", _roles(importer, outcome), Report(outcome.sheet_roster))


def _roles(importer: Importer, outcome: Outcome) -> Roles:
    sheets, roles = {sheet.name: sheet for sheet in importer.sheets}, Roles()
    for name, (top, left, bottom, right), role in outcome.regions:
        sheet = sheets[name]
        end = min(right + 1, sheet.width)
        for row in range(top, min(bottom + 1, sheet.height)):
            if (name, row) not in roles:
                roles[name, row] = [None] * sheet.width
            roles[name, row][left:end] = [role] * (end - left)
    return roles
