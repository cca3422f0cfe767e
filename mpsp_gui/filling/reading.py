"""Finding the table that a roster belongs in. The roster answers what an import would have to ask."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from mpsp_gui.files.sheet import Sheet, text_of
from mpsp_gui.filling.matching import Match
from mpsp_gui.importer.choices import Choices, Layout, Structure, Target
from mpsp_gui.importer.importer import Importer
from mpsp_gui.importer.outcome import Topic
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.words import folded, listed

_IMPORT_FIRST = "Import it once and answer that; the answer is remembered."
_NO_MATTER = {Topic.COLOURS}


def find_table(roster: Roster, sheets: Sequence[Sheet], file_name: str) -> tuple[Match, Choices]:
    """The first reading that is beyond doubt and fits the roster; else why the likeliest does not."""
    importer = Importer(sheets, file_name, roster)
    remembered = replace(importer.recall() or Choices(), target=Target.IDEAL, merge=False)
    refusals = []
    for structure in _structures(roster, sheets, remembered.structure):
        try:
            return _settled(importer, replace(remembered, structure=structure))
        except UserError as error:
            refusals.append(error)
    raise next((each for each in refusals if isinstance(each, _Misfit)), refusals[0])


def read_back(match: Match, choices: Choices, sheets: Sequence[Sheet], file_name: str) -> Match:
    outcome = match.outcome
    structure = replace(choices.structure, sheets=outcome.sheets, layout=outcome.layout)
    importer = Importer(sheets, file_name, match.roster)
    return Match(match.roster, importer.read(replace(choices, structure=structure)))


class _Misfit(UserError):
    """The sheet was read, and is not for this roster."""


def _structures(roster: Roster, sheets: Sequence[Sheet], remembered: Structure) -> Iterator[Structure]:
    yield remembered
    yield replace(remembered, blank=True)
    names = {folded(physician.name) for physician in roster.physicians}
    for sheet in (sheet for sheet in sheets if sheet.rows and not sheet.hidden):
        cells = ((at, column, value) for at, row in enumerate(sheet.rows) for column, value in enumerate(row))
        name_cell = next(((r, c) for r, c, value in cells if value and folded(text_of(value)) in names), None)
        yield Structure((sheet.name,), name_cell=name_cell, skip_hidden=remembered.skip_hidden, blank=True)


def _settled(importer: Importer, choices: Choices) -> tuple[Match, Choices]:
    roster, structure = importer.current, choices.structure
    outcome = importer.read(choices)
    first = roster.timetable.days[0].date
    if first and Topic.FIRST_DAY in outcome.questions:
        answers = [replace(structure, year=first.year), replace(structure, first_day=first)]
    elif first and Topic.DATE_ORDER in outcome.questions:
        answers = [replace(structure, day_first=day_first) for day_first in (True, False)]
    else:
        answers = []
    readings = [(Match(roster, outcome), choices)]
    for answered in (replace(choices, structure=answer) for answer in answers):
        with suppress(UserError):
            readings.append((Match(roster, importer.read(answered)), answered))
    match, choices = min(readings, key=lambda each: (len(_doubts(each[0])), -sum(map(bool, each[0].slots))))
    if doubts := _doubts(match):
        raise UserError(f"its layout is in doubt. {doubts[0]} {_IMPORT_FIRST}")
    _check_fit(match)
    return match, choices


def _doubts(match: Match) -> list[str]:
    return [note.text for topic, note in match.outcome.questions.items() if topic not in _NO_MATTER]


def _check_fit(match: Match) -> None:
    outcome, ours = match.outcome, match.roster.timetable
    if outcome.layout is Layout.LEAVE_LIST:
        raise _Misfit("it is a list of leave, with no cells for a schedule.")
    if not any(match.slots):
        theirs = outcome.sheet_roster.timetable.period_label()
        raise _Misfit(
            f"it is for {theirs}, and the roster is for {ours.period_label()}. "
            "Use a copy with the roster’s dates."
        )
    if match.people and all(index is None for index in match.people.values()):
        raise _Misfit(f"none of its names is in the roster: it has {listed(match.people, 4)}.")
    if not match.boxes:
        raise _Misfit("it has no cells for any of the roster’s physicians or duties.")
