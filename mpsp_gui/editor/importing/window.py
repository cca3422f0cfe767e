"""Importing a spreadsheet into the open roster, as one undo step."""

from pathlib import Path

from PySide6.QtWidgets import QDialog, QWidget

from mpsp_gui.editor.document import Document
from mpsp_gui.editor.importing.dialog import ImportDialog
from mpsp_gui.editor.prompts import ask, show_problems, wait_for
from mpsp_gui.files.layouts.choices import Target
from mpsp_gui.files.layouts.importer import Importer, contents
from mpsp_gui.files.layouts.merge import merged
from mpsp_gui.files.sheet import Sheet
from mpsp_gui.files.sheets import read_sheets
from mpsp_gui.files.template import is_template, read_template
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster

_Imported = tuple[Roster, list[str]] | None
"""The new roster and what to say of it; None if the user cancelled."""


def import_spreadsheet(parent: QWidget, document: Document, path: Path) -> bool:
    """Whether it was imported. If not, the roster is as it was."""
    try:
        sheets = wait_for(parent, f"Reading {path.name}…", lambda: read_sheets(path))
        read = _template if is_template(sheets) else _own_layout
        imported = read(parent, sheets, path.name, document.roster)
    except UserError as error:
        show_problems(parent, f"“{path.name}” could not be imported.", error.problems)
        return False
    if imported is None:
        return False
    roster, notes = imported
    news = f"Imported {path.name}. The roster has {contents(roster)}"
    if roster == document.roster:
        news = f"The roster already has all that is in {path.name}."
    document.apply(f"Import {path.name}", roster)
    document.notice.emit("\n".join([news, *notes]))
    return True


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
    dialog = ImportDialog(parent, importer, wait_for(parent, "Looking for the rota…", importer.recall))
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    if not accepted or dialog.outcome is None:
        return None
    try:
        importer.remember(dialog.choices)
    except UserError as error:
        return dialog.outcome.roster, [f"Your choices could not be remembered. {error}"]
    return dialog.outcome.roster, []
