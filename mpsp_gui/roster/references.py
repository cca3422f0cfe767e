"""Keeping all that names a physician, a group, a duty or a shift in step when it is renamed or removed."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, Literal, TypeVar

from mpsp_gui.roster.model import DUTY_TALLY, PART_TALLY, Physician, Roster, Row
from mpsp_gui.roster.rule import NOTHING, Rule, Selector

Renames = Mapping[str, str | None]
"""Each old name to its new one, or to None if it is gone."""

_Item = TypeVar("_Item")


def rekeyed(table: Mapping[str, _Item], renames: Renames) -> dict[str, _Item]:
    return {new: value for key, value in table.items() if (new := renames.get(key, key)) is not None}


def people_renamed(roster: Roster, renames: Renames) -> Roster:
    """Of physicians or groups. A colleague who has left is still the one who was covered for."""

    def covering(physician: Physician) -> Physician:
        cells = physician.covering.items()
        renamed = {s: replace(c, colleague=renames.get(c.colleague) or c.colleague) for s, c in cells}
        return physician if renamed == physician.covering else replace(physician, covering=renamed)

    rules = (replace(rule, balances=rekeyed(rule.balances, renames)) for rule in roster.rules)
    physicians = tuple(map(covering, roster.physicians))
    return replace(roster, physicians=physicians, rules=_selecting(roster, rules, "who", renames))


def duties_renamed(roster: Roster, renames: Renames) -> Roster:
    prefixes = (DUTY_TALLY, PART_TALLY + DUTY_TALLY)
    tallies = {prefix + old: new and prefix + new for old, new in renames.items() for prefix in prefixes}

    def recode(row: Row) -> Row:
        return tuple(code and renames.get(code, code) for code in row)

    def recoded(physician: Physician) -> Physician:
        cells = physician.covering.items()
        return replace(
            physician.with_rows(recode),
            workload=rekeyed(physician.workload, renames),
            covering={s: replace(c, duty=new) for s, c in cells if (new := renames.get(c.duty, c.duty))},
            recent=_naming(physician.recent, "duty", renames),
            earlier=rekeyed(physician.earlier, tallies),
        )

    return replace(
        roster,
        physicians=tuple(map(recoded, roster.physicians)),
        cover=rekeyed(roster.cover, renames),
        rules=_selecting(roster, roster.rules, "duties", renames),
        hours=_naming(roster.hours, "duty", renames),
    )


def shifts_renamed(roster: Roster, renames: Renames) -> Roster:
    def renamed(physician: Physician) -> Physician:
        spells = (replace(leave, shifts=_listing(leave.shifts, renames)) for leave in physician.leave)
        leave = tuple(spell for spell in spells if spell.shifts != (NOTHING,))
        return replace(physician, leave=leave, recent=_naming(physician.recent, "shift", renames))

    return replace(
        roster,
        physicians=tuple(map(renamed, roster.physicians)),
        rules=_selecting(roster, roster.rules, "shifts", renames),
        hours=_naming(roster.hours, "shift", renames),
    )


def _listing(names: tuple[str, ...], renames: Renames) -> tuple[str, ...]:
    """An empty list would mean all, so one that loses its last name says NOTHING."""
    kept = tuple(dict.fromkeys(new for name in names if (new := renames.get(name, name)) is not None))
    return kept or ((NOTHING,) if names else ())


def _selecting(
    roster: Roster, rules: Iterable[Rule], part: Literal["who", "duties", "shifts"], renames: Renames
) -> tuple[Rule, ...]:
    def selector(old: Selector) -> Selector:
        return replace(old, **{part: _listing(getattr(old, part), renames)})

    renamed = tuple(replace(rule, cells=selector(rule.cells), other=selector(rule.other)) for rule in rules)
    # The checker tells by identity that the rules are as they were.
    return roster.rules if renamed == roster.rules else renamed


def _naming(entries: tuple[Any, ...], field: str, renames: Renames) -> tuple[Any, ...]:
    """Entries that name a thing that is gone go with it."""
    named = ((entry, getattr(entry, field)) for entry in entries)
    kept = ((entry, name) for entry, name in named if name is None or renames.get(name, name))
    return tuple(replace(entry, **{field: renames.get(name, name)}) for entry, name in kept)
