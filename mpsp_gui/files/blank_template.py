"""The template to send round: empty grids with drop-down lists, and a sheet that says how to fill them."""

from dataclasses import replace
from pathlib import Path

from mpsp_gui.files.workbook import names
from mpsp_gui.roster.model import Physician, Roster

_GUIDE = {
    names.IDEAL: "A row for each physician. In each shift choose the duty wished, or OFF, or leave it empty. "
    "The days in row 1 may be weekday names or dates; add columns for more days or shifts.",
    names.DUTIES: "A row for each duty: its short code, whether it is heavy, the resource (room) "
    "that it needs and how many units of it. Fill this in first: the drop-down lists come from it.",
    names.CAPACITY: "A row for each resource, with its units in each shift; 0 when it is closed.",
    names.WORKLOAD: "Optional. Times a week that a physician owes a duty, if that is more than they wished. "
    "Duty codes go in row 1.",
    names.COVER: "Optional. The fewest physicians wanted on a duty in each shift.",
    names.PINS: "Optional. Duties that must stay exactly where you put them.",
    names.SHIFTS: "Optional. When each shift starts and ends, such as 08:30, for calendars.",
    names.SETTINGS: "Optional. The department's name for printed pages, and its time zone for calendars.",
}


def write_blank_template(path: Path, roster: Roster | None = None) -> None:
    """Given a roster, it has that one's days, names, duties and rules, and no wishes, pins or schedule."""
    roster = roster or Roster()
    empty = (None,) * roster.timetable.slot_count
    people = (
        replace(Physician.wishing(each.name, empty), workload=each.workload) for each in roster.physicians
    )
    write_template(replace(roster, physicians=tuple(people)), path)


def write_template(roster: Roster, path: Path, remark: str = "") -> None:
    """The template filled in with a roster, with room for more. `remark` heads its guide."""
    from mpsp_gui.files.workbook.write_data import DataSheets
    from mpsp_gui.files.workbook.writer import LABEL, PLAIN, TITLE, Cell, Look, SheetWriter, new_workbook
    from mpsp_gui.views.options import Paper

    with new_workbook(path) as book:
        guide = SheetWriter(book, names.READ_ME, [14, 95])
        guide.sheet.sheet_view.showGridLines = False
        guide.set_up_print(Paper.A4, True, 0)
        guide.append([Cell("How to fill in this workbook", TITLE)], 26)
        guide.append([Cell(remark, PLAIN)])
        for sheet, text in _GUIDE.items():
            guide.append_fitted([Cell(sheet, LABEL), Cell(text, Look())])
        DataSheets(book, roster, to_fill_in=True).write()
