"""Writing a roster in whichever format a file's ending asks for."""

from pathlib import Path

from mpsp_gui.files.atomic import check_folder, write_atomically
from mpsp_gui.files.saved import save_roster
from mpsp_gui.files.text_cells import csv_bytes
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.rules.check import Report
from mpsp_gui.views.catalogue import text_rows
from mpsp_gui.views.options import PageOptions, View

__all__: list[str] = []

ENDINGS = (".mpsp", ".xlsx", ".pdf", ".csv", ".ics", ".zip")

_USUAL = PageOptions()


def check_ending(path: Path) -> None:
    if path.suffix.lower() not in ENDINGS and not path.is_dir():
        raise UserError(
            f"{path}: the ending must be one of {', '.join(ENDINGS)}. An existing folder gets a calendar "
            "for each physician."
        )
    check_folder(path)


def can_choose_physicians(path: Path, view: View) -> bool:
    """Whether the file would hold only those in `PageOptions.physicians`."""
    ending = path.suffix.lower()
    if ending in (".pdf", ".csv"):
        return view in (View.PERSONAL, View.CHANGES)
    return ending not in (".mpsp", ".xlsx")


def export(roster: Roster, path: Path, options: PageOptions = _USUAL) -> list[str]:
    """Returns what had to be assumed, to tell the user. Each format's library is loaded only for it."""
    check_ending(path)
    ending = path.suffix.lower()
    if ending == ".mpsp":
        save_roster(roster, path)
    elif ending == ".xlsx":
        from mpsp_gui.files.workbook.write_export import write_workbook

        write_workbook(Report(roster), path, options.paper)
    elif ending == ".pdf":
        from mpsp_gui.report.pages import missing_letters, pdf_bytes

        write_atomically(path, pdf_bytes(Report(roster), options))
        return missing_letters(roster)
    elif ending == ".csv":
        write_atomically(path, csv_bytes(text_rows(Report(roster), options)))
    else:
        from mpsp_gui.files.calendars import Calendars

        calendars = Calendars(roster, options.start)
        write = {".ics": calendars.write_file, ".zip": calendars.write_zip}.get(
            ending, calendars.write_folder
        )
        write(path, options.chosen(roster))
        return calendars.notes
    return []
