"""From a spreadsheet's path to the roster that it gives, asking whatever must be asked."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QDialog, QWidget

from mpsp_gui.editor.importing.attempt import attempt
from mpsp_gui.editor.importing.dialog import ImportDialog
from mpsp_gui.editor.prompts import ask, show_problems, wait_for
from mpsp_gui.files.sheet import Sheet
from mpsp_gui.files.sheet_reader import read_sheets
from mpsp_gui.files.template import is_template, read_template
from mpsp_gui.filling.examples import keep_example
from mpsp_gui.importer.choices import Choices, Target
from mpsp_gui.importer.importer import Importer
from mpsp_gui.importer.merge import merged
from mpsp_gui.importer.outcome import Outcome, contents
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster

_Imported = tuple[Roster, list[str]] | None
"""The new roster and what to say of it; None if the user cancelled."""


def import_spreadsheet(parent: QWidget, current: Roster, path: Path) -> tuple[Roster, str] | None:
    """What the spreadsheet makes of `current`, and what to say of it; None if nothing is imported."""
    try:
        sheets = wait_for(parent, f"Reading {path.name}…", lambda: read_sheets(path))
        read = _template if is_template(sheets) else _own_layout
        imported = read(parent, sheets, path.name, current)
    except UserError as error:
        show_problems(parent, f"“{path.name}” could not be imported.", error.problems)
        return None
    if imported is None:
        return None
    roster, notes = imported
    news = f"Imported {path.name}. The roster has {contents(roster).rstrip('.')}."
    if roster == current:
        news = f"The roster already has all that is in {path.name}."
    return roster, "\n".join([news, *notes])


def _template(parent: QWidget, sheets: list[Sheet], name: str, current: Roster) -> _Imported:
    opened = wait_for(parent, f"Reading {name}…", lambda: read_template(sheets, name))
    detail = "Merging takes only its physicians, duties and ideal schedules. Either can be undone."
    question = f"Should “{name}” replace the open roster, or merge into it?"
    answer = ask(parent, question, detail, ["Replace", "Merge"]) if current.physicians else "Replace"
    if answer is None:
        return None
    roster, notes = merged(current, opened.roster, Target.IDEAL) if answer == "Merge" else (opened.roster, [])
    return roster, [*opened.warnings, *notes]


def _own_layout(parent: QWidget, sheets: list[Sheet], name: str, current: Roster) -> _Imported:
    if not any(sheet.rows for sheet in sheets):
        raise UserError("There is nothing in it.")
    importer = Importer(sheets, name, current)
    recalled = wait_for(parent, "Looking for the rota…", importer.recall)
    first = wait_for(
        parent, "Reading the rota…", lambda: attempt(importer, recalled or Choices(), not recalled)
    )
    dialog = ImportDialog(parent, importer, first, recalled is not None)
    accepted, last = dialog.exec() == QDialog.DialogCode.Accepted, dialog.attempt
    dialog.deleteLater()
    if not accepted or last.outcome is None:
        return None
    try:
        wait_for(
            parent, "Remembering your answers…", partial(_remember, importer, last.choices, last.outcome)
        )
    except UserError as error:
        return last.outcome.roster, [f"Your answers could not be remembered. {error}"]
    return last.outcome.roster, []


def _remember(importer: Importer, choices: Choices, outcome: Outcome) -> None:
    keep_example(importer.sheets, outcome)
    importer.remember(choices)
