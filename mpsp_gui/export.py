"""Writing a roster in whichever format a file's ending asks for."""

from pathlib import Path

from mpsp_gui.files.atomic import check_folder, write_atomically
from mpsp_gui.files.csv_text import csv_bytes
from mpsp_gui.files.saved import save_roster
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.rules.check import Report
from mpsp_gui.views.on_call import NO_ROTA, on_call_duties
from mpsp_gui.views.options import PageOptions, View
from mpsp_gui.views.plain import plain_rows

ENDINGS = (".mpsp", ".xlsx", ".pdf", ".csv", ".html", ".ics", ".zip")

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
    return ending not in (".mpsp", ".xlsx", ".html")


def export(roster: Roster, path: Path, options: PageOptions = _USUAL) -> list[str]:
    """Returns what had to be assumed, to tell the user. Each format's library is loaded only for it."""
    check_ending(path)
    ending = path.suffix.lower()
    if ending in (".xlsx", ".pdf", ".csv"):
        notes = _write_view(Report(roster), path, options)
        empty = options.view is View.ON_CALL and not on_call_duties(roster)
        return [*notes, NO_ROTA] if empty else notes
    if ending == ".mpsp":
        save_roster(roster, path)
    elif ending == ".html":
        from mpsp_gui.report.web_page import web_page

        write_atomically(path, web_page(roster, options.notes))
    else:
        from mpsp_gui.files.calendars import Calendars

        calendars = Calendars(roster, options.start)
        write = {".ics": calendars.write_file, ".zip": calendars.write_zip}.get(
            ending, calendars.write_folder
        )
        write(path, options.chosen(roster))
        return calendars.notes
    return []


def _write_view(report: Report, path: Path, options: PageOptions) -> list[str]:
    ending = path.suffix.lower()
    if ending == ".pdf":
        from mpsp_gui.report.pages import missing_letters, pdf_bytes

        write_atomically(path, pdf_bytes(report, options))
        return missing_letters(report.roster)
    if ending == ".csv":
        write_atomically(path, csv_bytes(plain_rows(report, options)))
    elif options.view.for_wall:
        from mpsp_gui.files.workbook.write_wall import write_wall_workbook

        write_wall_workbook(report, path, options)
    else:
        from mpsp_gui.files.workbook.write_export import write_workbook

        write_workbook(report, path, options.paper)
    return []
