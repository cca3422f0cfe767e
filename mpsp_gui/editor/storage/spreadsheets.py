"""Importing into the open roster, or into none, so that a sample lends nothing to a real department."""

from pathlib import Path

from mpsp_gui.editor.context import Context
from mpsp_gui.editor.document import Document
from mpsp_gui.editor.prompts import wait_for
from mpsp_gui.files.sheet import text_of
from mpsp_gui.files.sheets import read_sheets
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.words import folded


def import_into(context: Context, document: Document, path: Path) -> bool:
    from mpsp_gui.editor.importing.window import import_spreadsheet

    context.files.protected.add(path)
    return import_spreadsheet(context.window, document, path)


def import_alone(context: Context, path: Path) -> tuple[Roster, str] | None:
    """The spreadsheet as a roster of its own, and what there is to say of it."""
    scratch = Document(Roster())
    said: list[str] = []
    scratch.notice.connect(lambda text: said.append(text))
    return (scratch.roster, "\n".join(said)) if import_into(context, scratch, path) else None


def names_a_physician(context: Context, path: Path) -> bool:
    """Whether the spreadsheet is about the open roster, as a leave list is."""
    names = {folded(physician.name) for physician in context.document.roster.physicians}

    def look() -> bool:
        values = (value for sheet in read_sheets(path) for row in sheet.rows for value in row if value)
        return any(folded(text_of(value)) in names for value in values)

    try:
        return bool(names) and wait_for(context.window, f"Reading {path.name}…", look)
    except UserError:
        return False  # The import itself says what is wrong.
