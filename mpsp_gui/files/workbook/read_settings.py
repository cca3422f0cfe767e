"""The Settings sheet: a row for each setting."""

import datetime as dt
from dataclasses import replace

from mpsp_gui.files.dates import typed_date
from mpsp_gui.files.limits import MOST_WEEKS
from mpsp_gui.files.workbook import name_lists, names
from mpsp_gui.files.workbook.entries import Entry, entries
from mpsp_gui.files.workbook.source import Known, Source, key_of
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Model, Roster
from mpsp_gui.roster.rule import NOTHING
from mpsp_gui.roster.validate import MOST_UNITS
from mpsp_gui.roster.words import nearest

_SETTING, _VALUE = "Setting", "Value"
_OTHER_NAMES = {
    **dict.fromkeys(("week start", "week starts on"), names.WEEK_STARTS),
    **dict.fromkeys(("weekends", "weekend days"), names.WEEKEND),
}


def read_settings(source: Source | None) -> Roster:
    """An empty roster with the sheet's settings."""
    roster = Roster()
    known = Known(names.ALL_SETTINGS, "a setting", aliases=_OTHER_NAMES)
    for entry in entries(source, unique=True):
        entry = replace(entry, columns={_VALUE: entry.columns[_SETTING] + 1, **entry.columns})
        typed = entry.text(_SETTING)
        if (name := known.get(typed.rstrip(":"))) is None:
            hint = nearest(typed, names.ALL_SETTINGS)
            entry.warn(_SETTING, f"“{typed}” is not a setting, so it was not read.{hint}")
        elif entry.text(_VALUE):
            roster = _with_setting(roster, name, entry)
    return roster


def _with_setting(roster: Roster, name: str, entry: Entry) -> Roster:
    match name:
        case names.DEPARTMENT:
            return replace(roster, title=entry.free_text(_VALUE))
        case names.TIME_ZONE:
            return replace(roster, time_zone=entry.text(_VALUE))
        case names.FAIRNESS:
            return replace(roster, fair=entry.yes(_VALUE))
        case names.MODEL:
            model = entry.choice(_VALUE, Known(Model, f"one of the models {', '.join(Model)}"))
            return replace(roster, model=Model(model or roster.model))
        case names.PATTERN_WEEKS:
            return replace(roster, pattern_weeks=entry.number(_VALUE, MOST_WEEKS) or None)
        case names.WEEKEND:
            days = [] if key_of(entry.text(_VALUE)) in (NOTHING, "none") else entry.weekdays(_VALUE)
            return replace(roster, timetable=replace(roster.timetable, weekend=frozenset(days)))
        case names.PERIODS:
            periods = entry.choice(_VALUE, Known((names.MONTHS, names.WEEKS), "months or weeks"))
            return replace(roster, by_month=periods == names.MONTHS)
        case names.ISSUED_ON:
            return replace(roster, issue_dates=_issue_dates(entry))
        case names.WEEK_STARTS:
            days = entry.weekdays(_VALUE)
            if len(days) > 1:
                entry.problem(_VALUE, "a week can start on only one day.")
            return replace(roster, timetable=replace(roster.timetable, week_start=min(days, default=0)))
    version = entry.source.findings.version = entry.number(_VALUE, MOST_UNITS)
    if version > names.VERSION:
        entry.problem(
            _VALUE,
            f"a newer version of this program wrote it, in format version {version}. "
            f"This one reads up to version {names.VERSION}: update the program.",
        )
    return roster


def _issue_dates(entry: Entry) -> tuple[dt.date, ...]:
    try:
        return tuple(typed_date(item.text) for item in name_lists.split(entry.text(_VALUE)))
    except UserError as error:
        entry.problem(_VALUE, str(error))
        return ()
