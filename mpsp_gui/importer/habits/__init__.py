"""The rules and cover that an imported sheet obeys throughout, to be offered to the user.

Each finder proposes only what would hardly come about by chance; the checker says whether it holds.
"""

from collections.abc import Iterable
from dataclasses import replace

from mpsp_gui.importer.habits import sequences, staffing
from mpsp_gui.importer.habits.record import Habit, Record
from mpsp_gui.roster.edit_rules import add_rules
from mpsp_gui.roster.model import Roster

__all__ = ["Habit", "adopt", "habits"]

_FINDERS = (
    staffing.reserved,
    staffing.turns,
    sequences.rest,
    sequences.sequels,
    sequences.weekends,
    sequences.longest_spells,
    sequences.whole_days,
    staffing.steady_cover,
    staffing.standing_times,
    staffing.limited_times,
)


def habits(roster: Roster) -> list[Habit]:
    """Those of its schedule, or of its ideal schedules if it has none, that it does not state yet."""
    record = Record(roster)
    found = (habit for finder in _FINDERS for habit in finder(record))
    return [habit for habit in found if adopt(roster, [habit]) != roster]


def adopt(roster: Roster, chosen: Iterable[Habit]) -> Roster:
    for habit in chosen:
        cover = {code: tuple(map(max, row, roster.cover.get(code, row))) for code, row in habit.cover.items()}
        duties = tuple(
            replace(duty, timing=habit.timing.get(duty.code, duty.timing)) for duty in roster.duties
        )
        roster = replace(roster, duties=duties, cover={**roster.cover, **cover})
        roster = add_rules(roster, *(rule for rule in habit.rules if rule not in roster.rules))
    return roster
