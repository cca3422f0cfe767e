"""Edits to the list of a department's rules. `mpsp_gui.rules.validate` says whether a rule is sound."""

from collections.abc import Collection
from dataclasses import replace

from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import Roster
from mpsp_gui.roster.rule import MOST_RULES, Rule


def add_rules(roster: Roster, *rules: Rule) -> Roster:
    if len(roster.rules) + len(rules) > MOST_RULES:
        raise UserError(f"A roster can have at most {MOST_RULES:,} rules.")
    return replace(roster, rules=(*roster.rules, *rules))


def change_rule(roster: Roster, index: int, rule: Rule) -> Roster:
    return replace(roster, rules=tuple(rule if at == index else old for at, old in enumerate(roster.rules)))


def remove_rules(roster: Roster, indices: Collection[int]) -> Roster:
    return replace(roster, rules=tuple(rule for at, rule in enumerate(roster.rules) if at not in indices))
