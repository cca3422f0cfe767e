"""The Settings sheet: a row for each setting."""

from dataclasses import replace

from mpsp_gui.files.limits import MOST_WEEKS
from mpsp_gui.files.workbook import name_lists, names
from mpsp_gui.files.workbook.entries import Entry, entries
from mpsp_gui.files.workbook.source import Known, Source, key_of
from mpsp_gui.files.workbook.typed_days import weekdays
from mpsp_gui.roster.model import Model, Roster
from mpsp_gui.roster.rule import NOTHING
from mpsp_gui.roster.validate import MOST_UNITS
from mpsp_gui.roster.words import nearest

_SETTING, _VALUE = "Setting", "Value"


def read_settings(source: Source | None) -> Roster:
    """An empty roster with the sheet's settings."""
    roster = Roster()
    known = Known(names.ALL_SETTINGS, "a setting", aliases={"week start": names.WEEK_STARTS})
    for entry in entries(source, {_SETTING: (), _VALUE: ()}, unique=True):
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
            return replace(roster, timetable=replace(roster.timetable, weekend=frozenset(_weekdays(entry))))
        case names.WEEK_STARTS:
            days = _weekdays(entry)
            if len(days) > 1:
                entry.problem(_VALUE, "a week can start on only one day.")
            return replace(roster, timetable=replace(roster.timetable, week_start=min(days, default=0)))
    if (version := entry.number(_VALUE, MOST_UNITS)) > names.VERSION:
        entry.problem(
            _VALUE,
            f"a newer version of this program wrote it, in format version {version}. "
            f"This one reads up to version {names.VERSION}: update the program.",
        )
    return roster


def _weekdays(entry: Entry) -> list[int]:
    found: list[int] = []
    for item in name_lists.split(entry.free_text(_VALUE)):
        for text in name_lists.at_commas(item.text, weekdays):
            if not weekdays(text) and key_of(text) not in (NOTHING, "none"):
                entry.problem(_VALUE, f"“{text}” is not a day of the week, such as Mon.")
            found += weekdays(text) or []
    return found
