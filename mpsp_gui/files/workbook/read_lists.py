"""The lists of duties, workloads and shifts."""

from mpsp_gui.files.sheet import address
from mpsp_gui.files.workbook.entries import entries
from mpsp_gui.files.workbook.read_header import PEOPLE
from mpsp_gui.files.workbook.source import Known, Source, key_of
from mpsp_gui.roster.model import OFF, Duty, Roster, Timing
from mpsp_gui.roster.timetable import Shift
from mpsp_gui.roster.validate import MOST_TIMES_A_WEEK, MOST_UNITS, no_workload
from mpsp_gui.roster.words import listed

DUTY_COLUMNS = {
    "Duty": ("code", "duty code", "duties"),
    "Heavy": ("heavy duty",),
    "Resource": ("room", "resources"),
    "Units": ("unit", "units per duty"),
    "Name": ("full name", "duty name", "description"),
    "Timing": (),
    "Stand-in": ("stand in", "standin", "stand-ins"),
}
SHIFT_COLUMNS = {
    "Shift": (),
    "Start": ("from", "starts"),
    "End": ("to", "ends"),
    "On call": ("on-call", "oncall"),
}


def read_duties(source: Source, resources: Known | None, has_capacity: bool) -> tuple[Duty, ...] | None:
    """`resources` is None if the Capacity sheet could not be read, which has been reported."""
    if source.headings(DUTY_COLUMNS) is None:
        return None
    timings = Known(Timing, listed(Timing, joiner="or"), aliases={"moveable": Timing.MOVABLE})
    needed = ("Heavy", "Resource", "Units") if has_capacity else ("Heavy",)
    duties = []
    for entry in entries(source, DUTY_COLUMNS, needed, unique=True):
        if key_of(code := entry.text("Duty")) == key_of(OFF):
            entry.problem("Duty", f"“{code}” means time off, so it cannot be a duty.")
            continue
        duty = Duty(
            code,
            entry.yes("Heavy"),
            entry.choice("Resource", resources) if resources else None,
            entry.number("Units", MOST_UNITS, empty=1),
            entry.free_text("Name"),
            Timing(entry.choice("Timing", timings) or Timing.MOVABLE),
            entry.yes("Stand-in"),
        )
        duties.append(duty)
    return tuple(duties)


def read_workloads(
    source: Source, physicians: Known, duties: Known, roster: Roster
) -> dict[str, dict[str, int]]:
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
        for code, count in counts.items():
            if count and (refusal := no_workload(roster.duty[code])):
                source.problem(refusal, row, columns[code])
        if name:
            workloads[name] = {code: count for code, count in counts.items() if count}
    return workloads


def read_shifts(source: Source | None) -> list[Shift]:
    return [
        Shift(entry.text("Shift"), entry.time("Start"), entry.time("End"), entry.yes("On call"))
        for entry in entries(source, SHIFT_COLUMNS, unique=True)
    ]
