"""The parts of a rule's sentence."""

import datetime as dt
from collections.abc import Iterable

from mpsp_gui.roster.rule import HOLIDAY, NOTHING, WEEKDAY, WEEKEND, Per, Selector
from mpsp_gui.roster.timetable import MONTHS
from mpsp_gui.roster.words import listed

_DAYS = {WEEKDAY: "weekdays", WEEKEND: "weekends", HOLIDAY: "holidays"}
_PER = {Per.DAY: "a day", Per.WEEK: "a week", Per.PERIOD: "in this roster"}


def either(items: Iterable[str]) -> str:
    return listed(items, joiner="or")


def who(selector: Selector, everyone: str = "Everyone") -> str:
    return "(nobody)" if selector.who == (NOTHING,) else listed(selector.who) or everyone


def duties(selector: Selector, any_duty: str = "any duty") -> str:
    return either(selector.duties) or any_duty


def when(selector: Selector) -> str:
    """' on weekends in AM', to follow a duty; nothing if the selector takes every slot."""
    days, shifts = either(map(_day, selector.days)), either(selector.shifts)
    return (f" on {days}" if days else "") + (f" in {shifts}" if shifts else "")


def what(selector: Selector, any_duty: str = "any duty") -> str:
    return duties(selector, any_duty) + when(selector)


def per(window: Per) -> str:
    return _PER[window]


def _day(word: str) -> str:
    if not word[:1].isdigit():
        return _DAYS.get(word, word)
    date = dt.date.fromisoformat(word)
    return f"{date.day} {MONTHS[date.month - 1]}"
