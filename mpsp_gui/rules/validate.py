"""Whether a department's rule makes sense in its roster."""

import datetime as dt
import math
from collections.abc import Iterator
from dataclasses import replace

from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.rule import HOLIDAY, LEAVE, MOST_RULES, NOTHING, WEEKDAY, WEEKEND, Rule
from mpsp_gui.roster.timetable import WEEKDAYS
from mpsp_gui.roster.words import nearest
from mpsp_gui.rules.kind import SELECTORS, Field
from mpsp_gui.rules.registry import WRITTEN

MOST_NUMBER = MOST_WEIGHT = 10_000

_NOUNS = {"who": "a physician or a group", "duties": "a duty", "days": "a day", "shifts": "a shift"}


def items(rule: Rule, field: Field) -> tuple[str, ...]:
    """What a field that is a list holds."""
    selector, part = SELECTORS[field]
    return tuple(getattr(getattr(rule, selector), part))


def with_items(rule: Rule, field: Field, chosen: tuple[str, ...]) -> Rule:
    selector, part = SELECTORS[field]
    return replace(rule, **{selector: replace(getattr(rule, selector), **{part: chosen})})


def choices(roster: Roster, field: Field) -> list[str]:
    """What a field that is a list may hold, apart from NOTHING and, for days, ISO dates."""
    match SELECTORS[field][1]:
        case "who":
            return [*roster.groups, *(physician.name for physician in roster.physicians)]
        case "duties":
            return [*roster.duty, *[LEAVE] * (field is Field.OTHER_DUTY)]
        case "days":
            return [WEEKDAY, WEEKEND, HOLIDAY, *WEEKDAYS]
    return [shift.name for shift in roster.timetable.shifts]


def problems(roster: Roster, rule: Rule) -> Iterator[tuple[str, str]]:
    """Each fault, as its column on the Rules sheet and a sentence."""
    if (kind := WRITTEN.get(rule.kind)) is None:
        yield "Rule", f"“{rule.kind}” is not a kind of rule.{nearest(rule.kind, WRITTEN)}"
        return
    for field, (_, part) in SELECTORS.items():
        known = choices(roster, field) if items(rule, field) else []
        for item in items(rule, field):
            if item != NOTHING and item not in known and not (part == "days" and _is_date(item)):
                yield field, f"“{item}” is not {_NOUNS[part]}.{nearest(item, known)}"
    if Field.NUMBER in kind.fields and rule.number is None:
        yield Field.NUMBER, f"The rule “{rule.kind}” needs a Number."
    if not 0 <= (rule.number or 0) <= MOST_NUMBER:
        yield Field.NUMBER, f"The Number must be from 0 to {MOST_NUMBER:,}."
    if rule.importance not in kind.importances:
        yield (
            "Importance",
            f"The rule “{rule.kind}” cannot be a {rule.importance}. Make it a {kind.importances[0]}.",
        )
    if not all(map(math.isfinite, rule.balances.values())):
        yield "Rule", "A balance from earlier periods is not a number."
    if not 0 <= rule.weight <= MOST_WEIGHT:
        yield "Weight", f"The Weight must be from 0 to {MOST_WEIGHT:,}."


def validate_rules(roster: Roster) -> None:
    """Raise a UserError that lists every fault of every rule."""
    if len(roster.rules) > MOST_RULES:
        raise UserError(f"There are {len(roster.rules):,} rules, and a roster can have {MOST_RULES:,}.")
    rules = enumerate(roster.rules, 1)
    if found := [f"Rule {number}: {text}" for number, rule in rules for _, text in problems(roster, rule)]:
        raise UserError(*found)


def _is_date(text: str) -> bool:
    try:
        return dt.date.fromisoformat(text).isoformat() == text
    except ValueError:
        return False
