"""Adding, renaming, reordering and removing physicians, duties and resources.

Each returns a new roster in which all that referred to the item is in step, or raises a UserError.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import TypeVar

from mpsp_gui.roster.errors import UserError
from mpsp_gui.roster.model import OFF, Duty, Physician, Roster, Row
from mpsp_gui.roster.words import folded

_Item = TypeVar("_Item")


def add_physician(roster: Roster, name: str, at: int | None = None) -> Roster:
    name = _fresh("physician", name, (physician.name for physician in roster.physicians))
    physicians = list(roster.physicians)
    newcomer = Physician.wishing(name, (None,) * roster.timetable.slot_count)
    if any(physician.previous is not None for physician in physicians):
        newcomer = replace(newcomer, previous=newcomer.schedule)
    physicians.insert(len(physicians) if at is None else at, newcomer)
    return replace(roster, physicians=tuple(physicians))


def rename_physician(roster: Roster, index: int, name: str) -> Roster:
    physicians = list(roster.physicians)
    others = (physician.name for at, physician in enumerate(physicians) if at != index)
    physicians[index] = replace(physicians[index], name=_fresh("physician", name, others))
    return replace(roster, physicians=tuple(physicians))


def move_physician(roster: Roster, index: int, to: int) -> Roster:
    return replace(roster, physicians=_moved(roster.physicians, index, to))


def remove_physicians(roster: Roster, indices: Collection[int]) -> Roster:
    kept = (physician for index, physician in enumerate(roster.physicians) if index not in indices)
    return replace(roster, physicians=tuple(kept))


def add_duty(roster: Roster, duty: Duty) -> Roster:
    duty = replace(duty, code=_fresh_code(duty.code, roster.duty))
    roster, duty = _with_resource_of(roster, duty)
    return replace(roster, duties=(*roster.duties, duty))


def change_duty(roster: Roster, code: str, duty: Duty) -> Roster:
    """Put `duty` in the place of the one with this code; its code may differ."""
    duty = replace(duty, code=_fresh_code(duty.code, roster.duty.keys() - {code}))
    roster, duty = _with_resource_of(roster, duty)
    roster = replace(roster, duties=tuple(duty if each.code == code else each for each in roster.duties))
    return roster if duty.code == code else _recoded(roster, code, duty.code)


def move_duty(roster: Roster, index: int, to: int) -> Roster:
    return replace(roster, duties=_moved(roster.duties, index, to))


def remove_duty(roster: Roster, code: str) -> Roster:
    roster = replace(roster, duties=tuple(duty for duty in roster.duties if duty.code != code))
    return _recoded(roster, code, None)


def add_resource(roster: Roster, name: str, units: int = 1) -> Roster:
    name = _fresh("resource", name, roster.capacity)
    return replace(roster, capacity={**roster.capacity, name: (units,) * roster.timetable.slot_count})


def rename_resource(roster: Roster, old: str, name: str) -> Roster:
    return _rehoused(roster, old, _fresh("resource", name, roster.capacity.keys() - {old}))


def move_resource(roster: Roster, index: int, to: int) -> Roster:
    return replace(roster, capacity=dict(_moved(list(roster.capacity.items()), index, to)))


def remove_resource(roster: Roster, name: str) -> Roster:
    """The duties that needed it become unlimited."""
    return _rehoused(roster, name, None)


def _fresh(kind: str, name: str, taken: Iterable[str]) -> str:
    name = " ".join(name.split())
    if not name:
        raise UserError(f"A {kind} needs a name.")
    if folded(name) in map(folded, taken):
        raise UserError(f"There is already a {kind} called “{name}”.")
    return name


def _fresh_code(code: str, taken: Iterable[str]) -> str:
    if folded(code) == folded(OFF):
        raise UserError(f"“{code.strip()}” means time off, so it cannot be a duty.")
    return _fresh("duty", code, taken)


def _with_resource_of(roster: Roster, duty: Duty) -> tuple[Roster, Duty]:
    """Spell the duty's resource as the roster does; a new one gets room for one such duty a slot."""
    if not duty.resource or not duty.resource.strip():
        return roster, replace(duty, resource=None)
    key = folded(duty.resource)
    if key not in map(folded, roster.capacity):
        roster = add_resource(roster, duty.resource, duty.units)
    return roster, replace(duty, resource=next(name for name in roster.capacity if folded(name) == key))


def _moved(items: Sequence[_Item], index: int, to: int) -> tuple[_Item, ...]:
    order = list(items)
    order.insert(to, order.pop(index))
    return tuple(order)


def _rekeyed(table: Iterable[tuple[str, _Item]], old: str, new: str | None) -> dict[str, _Item]:
    return {renamed: value for key, value in table if (renamed := new if key == old else key) is not None}


def _rehoused(roster: Roster, old: str, new: str | None) -> Roster:
    duties = tuple(replace(duty, resource=new) if duty.resource == old else duty for duty in roster.duties)
    return replace(roster, duties=duties, capacity=_rekeyed(roster.capacity.items(), old, new))


def _recoded(roster: Roster, old: str, new: str | None) -> Roster:
    def recode(row: Row) -> Row:
        return tuple(new if code == old else code for code in row)

    physicians = tuple(
        replace(physician.with_rows(recode), workload=_rekeyed(physician.workload.items(), old, new))
        for physician in roster.physicians
    )
    return replace(roster, physicians=physicians, cover=_rekeyed(roster.cover.items(), old, new))
