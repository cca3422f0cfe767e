"""One spreadsheet on its way into a roster: the one way in for the editor and the command line."""

from collections.abc import Sequence
from typing import Any

from mpsp_gui.files.layouts import choices as old
from mpsp_gui.files.layouts import importer as layouts
from mpsp_gui.files.sheet import Area, Sheet
from mpsp_gui.importer.choices import Choices, Layout, Structure, Target
from mpsp_gui.importer.outcome import Note, Outcome, Region, Role, Topic
from mpsp_gui.roster.model import Roster


class Importer:
    def __init__(self, sheets: Sequence[Sheet], file_name: str, current: Roster) -> None:
        self.sheets, self.file_name, self.current = sheets, file_name, current
        self._layouts = layouts.Importer(sheets, file_name, current)

    def usual_choices(self, structure: Structure) -> Choices:
        """Leave is laid over the open roster; anything else takes its place."""
        usual = self._layouts.usual_choices(_structure(structure))
        return Choices(structure, target=Target(usual.target), merge=usual.merge)

    def recall(self) -> Choices | None:
        return None

    def remember(self, choices: Choices) -> None:
        """Nothing yet."""

    def read(self, choices: Choices) -> Outcome:
        """Raises UserError if no rota is found."""
        codes = {
            key: old.CodeChoice(old.Meaning(c.meaning), c.heavy, c.room, c.same_as)
            for key, c in choices.codes.items()
        }
        where, target = _structure(choices.structure), old.Target(choices.target)
        read: Any = self._layouts.read(
            old.Choices(where, choices.spellings, codes, choices.capacities, target, choices.merge)
        )
        roles = read.findings.roles.items()
        return Outcome(
            read.roster,
            read.sheet.roster,
            Layout(read.findings.layout),
            tuple(read.findings.sheets),
            {Topic(topic.value): Note(note.text, note.places) for topic, note in read.questions.items()},
            tuple(Note(note.text, note.places) for note in read.notes),
            tuple(Region(sheet, Area(r, c, r, c), Role(role.value)) for (sheet, r, c), role in roles),
            read.sheet.spellings,
            read.sheet.codes,
            read.sheet.busiest,
            {},
            " / ",
            tuple,
        )


def _structure(new: Structure) -> old.Structure:
    layout = old.Layout(new.layout) if new.layout else None
    return old.Structure(new.sheets, layout, None, None, None, new.day_first, new.first_day, new.skip_hidden)
