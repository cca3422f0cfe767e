"""The sheets that are lists under one header row: Duties, Workload, Shifts and Settings."""

import datetime as dt
import re
from dataclasses import replace

from mpsp_gui.files.sheet import address
from mpsp_gui.files.workbook import names
from mpsp_gui.files.workbook.read_header import PEOPLE
from mpsp_gui.files.workbook.source import Known, Source, key_of
from mpsp_gui.roster.model import OFF, Duty, Model, Roster
from mpsp_gui.roster.timetable import Shift
from mpsp_gui.roster.validate import MOST_TIMES_A_WEEK, MOST_UNITS

_DUTY_COLUMNS = {
    "Duty": ("code", "duty code", "duties"),
    "Heavy": ("heavy duty",),
    "Resource": ("room", "resources"),
    "Units": ("unit", "units per duty"),
    "Name": ("full name", "duty name", "description"),
}


def read_duties(source: Source, resources: Known | None, has_capacity: bool) -> tuple[Duty, ...] | None:
    """`resources` is None if the Capacity sheet could not be read, which has been reported."""
    found = source.headings(_DUTY_COLUMNS)
    if found is None:
        return None
    header, columns = found
    for heading in ("Heavy", "Resource", "Units") if has_capacity else ("Heavy",):
        if heading not in columns:
            source.problem(f"the header has no column “{heading}”.", header, source.sheet.width)
    source.warn_of_unread(header, columns.values())
    duties = []
    for row, code in source.named_rows(header, header + 1, columns["Duty"], columns.values()).items():
        if key_of(code) == key_of(OFF):
            source.problem(f"“{code}” means time off, so it cannot be a duty.", row, columns["Duty"])
            continue
        heavy = source.yes(row, columns.get("Heavy"))
        resource = (
            source.choice(row, columns["Resource"], resources)
            if resources and "Resource" in columns
            else None
        )
        units = source.number(row, columns.get("Units"), MOST_UNITS, empty=1)
        duties.append(Duty(code, heavy, resource, units, _free_text(source, row, columns.get("Name"))))
    return tuple(duties)


def _free_text(source: Source, row: int, column: int | None) -> str:
    value = None if column is None else source.sheet.value(row, column)
    return value.strip() if isinstance(value, str) else source.text(row, column) or ""


def read_workloads(source: Source, physicians: Known, duties: Known) -> dict[str, dict[str, int]]:
    found = source.headings({"Physician": PEOPLE})
    if found is None:
        return {}
    header, name_column = found[0], found[1]["Physician"]
    headed = [at for at in range(source.sheet.width) if at != name_column and source.text(header, at)]
    columns: dict[str, int] = {}
    for column in headed:
        if (code := source.choice(header, column, duties)) and columns.setdefault(code, column) != column:
            source.problem(f"“{code}” is already in {address(header, columns[code])}.", header, column)
    source.warn_of_unread(header, [name_column, *headed])
    workloads = {}
    for row in source.named_rows(header, header + 1, name_column, headed):
        name = source.choice(row, name_column, physicians)
        counts = {code: source.number(row, column, MOST_TIMES_A_WEEK) for code, column in columns.items()}
        if name:
            workloads[name] = {code: count for code, count in counts.items() if count}
    return workloads


def read_shifts(source: Source) -> list[Shift]:
    found = source.headings({"Shift": (), "Start": ("from", "starts"), "End": ("to", "ends")})
    if found is None:
        return []
    header, columns = found
    return [
        Shift(name, _time(source, row, columns.get("Start")), _time(source, row, columns.get("End")))
        for row, name in source.named_rows(header, header + 1, columns["Shift"], columns.values()).items()
    ]


def _time(source: Source, row: int, column: int | None) -> dt.time | None:
    if column is None or not (text := source.text(row, column)):
        return None
    value = source.sheet.value(row, column)
    if isinstance(value, dt.time | dt.datetime):
        return value if isinstance(value, dt.time) else value.time()
    parts = re.fullmatch(r"([01]?\d|2[0-4])(?:[:.h]([0-5]\d))?(?::([0-5]\d))? ?([ap]m)?", text.lower())
    if parts is None or isinstance(value, float):
        source.problem(f"“{text}” is not a time of day such as 08:30.", row, column)
        return None
    hour = int(parts[1]) % 12 + 12 * (parts[4] == "pm") if parts[4] else int(parts[1]) % 24
    return dt.time(hour, int(parts[2] or 0), int(parts[3] or 0))


def read_settings(source: Source) -> Roster:
    """An empty roster with the sheet's settings."""
    roster = Roster()
    found = source.headings({"Setting": (), "Value": ()})
    if found is None:
        return roster
    header, left = found[0], found[1]["Setting"]
    right = found[1].get("Value", left + 1)
    for row, name in source.named_rows(header, header + 1, left, [right]).items():
        key = key_of(name)
        if key == key_of(names.DEPARTMENT):
            roster = replace(roster, title=_free_text(source, row, right))
        elif key == key_of(names.TIME_ZONE):
            roster = replace(roster, time_zone=source.text(row, right) or "")
        elif key == key_of(names.FAIRNESS):
            roster = replace(roster, fair=source.yes(row, right, roster.fair))
        elif key == key_of(names.MODEL):
            model = source.choice(row, right, Known(Model, f"one of the models {', '.join(Model)}"))
            roster = replace(roster, model=Model(model or roster.model))
        elif key != key_of(names.FORMAT_VERSION):
            source.warn(f"“{name}” is not a setting, so it was not read.", row, left)
        elif (version := source.number(row, right, MOST_UNITS)) > names.VERSION:
            message = (
                f"a newer version of this program wrote it, in format version {version}. "
                f"This one reads up to version {names.VERSION}: update the program."
            )
            source.problem(message, row, right)
    return roster
