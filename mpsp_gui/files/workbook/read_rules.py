"""The Rules sheet. Its columns, and which of them a kind uses, come from the kinds' declarations."""

import re
from collections.abc import Iterator
from dataclasses import replace

from mpsp_gui.files.dates import parse_day
from mpsp_gui.files.sheet import Value
from mpsp_gui.files.workbook import name_lists
from mpsp_gui.files.workbook.entries import ROW_NAME, Entry, entries, table_entries
from mpsp_gui.files.workbook.read_lists import known_physicians
from mpsp_gui.files.workbook.source import Known, Source
from mpsp_gui.files.workbook.typed_days import TypedDays, weekdays
from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.rule import HOLIDAY, MOST_RULES, NOTHING, WEEKDAY, WEEKEND, Importance, Per, Rule
from mpsp_gui.roster.timetable import WEEKDAYS, Day
from mpsp_gui.roster.words import listed, nearest
from mpsp_gui.rules.kind import SELECTORS, Field
from mpsp_gui.rules.registry import WRITTEN
from mpsp_gui.rules.validate import MOST_NUMBER, MOST_WEIGHT, choices, problems, with_items

_NOUNS = {
    "who": "a physician on the Ideal sheet or a group on the Physicians sheet",
    "duties": "a duty on the Duties sheet",
    "days": "a day",
    "shifts": "a shift on the Ideal sheet",
}
_DAY_WORDS = {"weekdays": WEEKDAY, "weekends": WEEKEND, "holidays": HOLIDAY, "public holiday": HOLIDAY}


def read_rules(
    source: Source | None, balances: Source | None, roster: Roster, days: TypedDays
) -> tuple[Rule, ...]:
    rows = list(entries(source))
    if len(rows) > MOST_RULES:
        rows[MOST_RULES].problem(
            "Rule", f"there are {len(rows):,} rules, and a roster can have {MOST_RULES:,}."
        )
        return ()
    carried, reader = _balances(rows, balances, roster), _RuleReader(roster, days)
    rules = ((reader.rule(entry), carried.get(entry.text("Balances"), {})) for entry in rows)
    return tuple(replace(rule, balances=owed) for rule, owed in rules if rule)


def _balances(rules: list[Entry], source: Source | None, roster: Roster) -> dict[str, dict[str, float]]:
    """By the label that a rule's own row gives its column, so that the rules may be sorted."""
    owners: dict[str, Entry] = {}
    for entry in rules:
        if (label := entry.text("Balances")) and owners.setdefault(label, entry) is not entry:
            message = (
                f"the balances “{label}” already belong to row {owners[label].row + 1}. Empty one of the two."
            )
            entry.problem("Balances", message)
    advice = "If its rule is gone, delete this column."
    labels, rows = table_entries(source, Known(owners, "in the column Balances of the Rules sheet", advice))
    for label, entry in owners.items():
        if label not in labels:
            entry.warn("Balances", f"the Balances sheet has no column “{label}”, so everyone starts level.")
    people = known_physicians(physician.name for physician in roster.physicians)
    table: dict[str, dict[str, float]] = {label: {} for label in labels}
    for entry in rows:
        name = entry.choice(ROW_NAME, people)
        for label in labels:
            if (amount := entry.amount(label)) is not None and name:
                table[label][name] = amount
    return table


class _RuleReader:
    def __init__(self, roster: Roster, days: TypedDays) -> None:
        self._roster, self._days = roster, days
        self._kinds = Known(WRITTEN, "a kind of rule", f"The kinds are {listed(WRITTEN, len(WRITTEN))}.")
        self._pers = Known(Per, listed(Per, joiner="or"), aliases={"daily": Per.DAY, "weekly": Per.WEEK})
        self._importances = Known(Importance, listed(Importance, joiner="or"))
        named = {physician.name: [at] for at, physician in enumerate(roster.physicians)}
        groups = roster.groups.items()
        self._two_meanings = {name for name, members in groups if named.get(name, members) != members}
        self._known = {
            field: Known(
                [*choices(roster, field), NOTHING], _NOUNS[part], aliases=_DAY_WORDS if part == "days" else {}
            )
            for field, (_, part) in SELECTORS.items()
        }

    def rule(self, entry: Entry) -> Rule | None:
        name = self._kinds.get(re.sub("[-_]", " ", entry.text("Rule"))) or entry.choice("Rule", self._kinds)
        if name is None:
            return None
        kind = WRITTEN[name]
        rule = Rule(
            name,
            importance=Importance(entry.choice("Importance", self._importances) or kind.importances[0]),
            weight=entry.number("Weight", MOST_WEIGHT, empty=1),
            note=entry.free_text("Note"),
            enabled=entry.yes("Active", empty=True),
            row=entry.row + 1,
        )
        for field in Field:
            if self._is_empty(entry, field):
                continue
            if field in kind.fields:
                rule = self._with_field(rule, entry, field)
            elif (field, entry.text(field)) != (Field.PER, Per.PERIOD):
                entry.warn(field, f"the rule “{name}” has no use for {field}, so this was not read.")
        for heading, problem in problems(self._roster, rule):
            entry.problem(heading, problem[0].lower() + problem[1:])
        return rule

    def _is_empty(self, entry: Entry, field: Field) -> bool:
        if field in SELECTORS:
            return not entry.text(field) or entry.means_all(field, self._known[field])
        return entry.is_blank(field)

    def _with_field(self, rule: Rule, entry: Entry, field: Field) -> Rule:
        if field is Field.NUMBER:
            return replace(rule, number=entry.number(field, MOST_NUMBER))
        if field is Field.PER:
            return replace(rule, per=Per(entry.choice(field, self._pers) or rule.per))
        if SELECTORS[field][1] != "days":
            chosen = entry.choices(field, self._known[field])
            for name in chosen if SELECTORS[field][1] == "who" else ():
                if name in self._two_meanings:
                    entry.warn(field, f"“{name}” is a physician and also a group, and the rule takes both.")
            return with_items(rule, field, chosen)
        days = entry.dated(field, self._days, lambda value: tuple(dict.fromkeys(self._days_in(value))))
        return with_items(rule, field, days or ())

    def _days_in(self, value: Value) -> Iterator[str]:
        if not isinstance(value, str):
            yield from self._dates(value)
            return
        items = name_lists.split(value)
        if not items:
            raise UserError(f"“{value}” names no day. To mean every day, leave the cell empty.")
        for text, _ in items:
            for part in name_lists.at_commas(text, self._is_days) if not self._is_days(text) else [text]:
                yield from self._words(part) or self._dates(part)

    def _words(self, text: str) -> list[str]:
        word = self._known[Field.DAYS].get(text)
        return [word] if word else [WEEKDAYS[weekday] for weekday in weekdays(text) or ()]

    def _is_days(self, text: str) -> bool:
        """Whether it is one item, such as 'March 8, 2027', and no list."""
        day = parse_day(text)
        return bool(self._words(text) or (day and day.month and not day.rest))

    def _dates(self, value: Value) -> list[str]:
        if isinstance(value, str) and not re.search(r"\d", value):
            hint = nearest(value, choices(self._roster, Field.DAYS))
            raise UserError(f"“{value}” is not a weekday, a date, {WEEKDAY}, {WEEKEND} or {HOLIDAY}.{hint}")
        if not self._roster.timetable.dated and (day := parse_day(value)) and (date := day.date()):
            # The roster may have had its dates taken off since the rule was made.
            self._days.assumed.append(f"{date} selects no day, since those on the Ideal sheet have no dates.")
            return [date.isoformat()]
        first, last = self._days.span(value)
        if first.date is None:
            raise UserError(f"“{value}” needs a roster with dates. Without them, a rule takes only weekdays.")
        return [Day(ordinal).key for ordinal in range(first.ordinal, last.ordinal + 1)]
