"""What a sheet may say by formatting alone. It is not read, so the user is told."""

from mpsp_gui.files.layouts.findings import Findings, Place, Role
from mpsp_gui.files.layouts.grid import Grid
from mpsp_gui.files.sheet import Sheet


def note_formatting(sheet: Sheet, findings: Findings) -> None:
    struck = (Place(sheet.name, *cell) for cell in sheet.struck)
    if used := [place for place in struck if findings.roles.get(place) in (Role.NAME, Role.DUTY)]:
        findings.note("Cells that are struck through were read like the others", used)
    if sheet.coloured and not findings.layout.is_list and (places := _coloured_slots(sheet, findings)):
        findings.note("Cells with a colour but no text were read as empty", places)


def _coloured_slots(sheet: Sheet, findings: Findings) -> list[Place]:
    """Those on a day on which anyone works: a weekend is often shaded from top to bottom."""
    grid = Grid(sheet, findings.layout.days_down)
    way = -1 if grid.turned else 1
    roles = {place[1:][::way]: role for place, role in findings.roles.items() if place.sheet == sheet.name}
    body = Role.NAME if findings.layout.names_in_cells else Role.DUTY
    lanes = {row for (row, _), role in roles.items() if role in (Role.NAME, Role.DUTY)}
    slots = {column for (_, column), role in roles.items() if role is body}
    cells = (cell[::way] for cell in sheet.coloured)
    return [
        grid.place(row, column)
        for row, column in cells
        if row in lanes and column in slots and not grid.text(row, column)
    ]
