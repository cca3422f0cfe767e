"""The rule that keeps weekday duties off weekends. It comes with the weekend, and follows the duties."""

from dataclasses import replace

from mpsp_gui.roster.edit_rules import add_rules, change_rule
from mpsp_gui.roster.model import Roster, Timing
from mpsp_gui.roster.rule import NOTHING, WEEKEND, Rule, Selector

NOTE = "Weekday duties: follows the Duties tab"
"""Only with this note does the rule let go of a duty by itself, once that is asked for at a weekend."""


def weekday_rule(roster: Roster) -> Rule:
    return Rule(
        "at most", Selector((), tuple(_weekday_duties(roster)) or (NOTHING,), (WEEKEND,)), 0, note=NOTE
    )


def starting_rules(roster: Roster) -> tuple[Rule, ...]:
    return (weekday_rule(roster),) if _weekend(roster) else ()


def with_weekday_rule(before: Roster, after: Roster) -> Roster:
    """`after`, with the rule brought up to date after an edit. What the user has changed in it stays."""
    at = next((at for at, rule in enumerate(after.rules) if rule.note == NOTE), None)
    at = _without_its_note(before, after) if at is None else at
    if at is None:
        gained = after.timetable is not before.timetable and _weekend(after) and not _weekend(before)
        return add_rules(after, weekday_rule(after)) if gained else after
    if _asks(before) == _asks(after):
        return after
    was, now, rule = _weekday_duties(before), _weekday_duties(after), after.rules[at]
    # The rule has a renamed duty already, or has been told to leave it out.
    renamed = after.duty.keys() - before.duty.keys() if len(after.duties) == len(before.duties) else set()
    freed = set(was) - set(now) if rule.note == NOTE else set()
    kept = (code for code in rule.cells.duties if code != NOTHING and code not in freed)
    duties = tuple(dict.fromkeys([*kept, *(code for code in now if code not in {*was, *renamed})]))
    if not rule.cells.duties or (duties or (NOTHING,)) == rule.cells.duties:
        return after
    return change_rule(after, at, replace(rule, cells=replace(rule.cells, duties=duties or (NOTHING,))))


def _without_its_note(before: Roster, after: Roster) -> int | None:
    """A rule that says the same is the same, whoever wrote it."""
    if len(before.rules) != len(after.rules) or after.duties is before.duties:
        return None
    usual = weekday_rule(before)

    def gist(rule: Rule) -> object:
        return rule.kind, rule.number, set(rule.cells.duties), replace(rule.cells, duties=())

    return next((at for at, rule in enumerate(before.rules) if gist(rule) == gist(usual)), None)


def _asks(roster: Roster) -> object:
    """All that `_weekday_duties` reads. Most edits share it, so it compares quickly."""
    return roster.timetable, roster.duties, roster.cover, [(p.ideal, p.pins) for p in roster.physicians]


def _weekend(roster: Roster) -> list[int]:
    timetable = roster.timetable
    days = (at for at, day in enumerate(timetable.days) if day.weekday in timetable.weekend)
    return [slot for day in days for slot in timetable.slots_of(day)]


def _weekday_duties(roster: Roster) -> list[str]:
    """All but rota duties and those that are wished, pinned or wanted at a weekend."""
    slots = _weekend(roster)
    asked = {row[slot] for each in roster.physicians for row in (each.ideal, each.pins) for slot in slots}
    asked |= {code for code, row in roster.cover.items() if any(row[slot] for slot in slots)}
    return [duty.code for duty in roster.duties if duty.timing is not Timing.ROTA and duty.code not in asked]
