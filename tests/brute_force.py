"""Every schedule of a tiny roster, from the rules alone: what the solvers are held to."""

from collections import Counter
from dataclasses import replace
from itertools import product

from mpsp_gui.roster.model import OFF
from mpsp_gui.solve.options import Goal


def _legal_rows(roster, physician):
    timetable = roster.timetable
    owed = roster.owed(physician)
    heavy = {duty.code for duty in roster.duties if duty.heavy and roster.model.rest_rule}
    cells = [
        [pin] if pin else [None] if wish == OFF else [None, *owed[week]]
        for wish, pin, week in zip(physician.ideal, physician.pins, timetable.week_of, strict=True)
    ]
    for row in product(*cells):
        done = [Counter(filter(None, row[week.start : week.stop])) for week in timetable.weeks]
        pairs = [{row[slot - 1], row[slot]} for slot, follows in enumerate(timetable.follows) if follows]
        if all(d <= o for d, o in zip(done, owed, strict=True)) and all(len(p & heavy) < 2 for p in pairs):
            yield row


def all_schedules(roster):
    """Every legal schedule under the roster's model."""
    rows = [list(_legal_rows(roster, physician)) for physician in roster.physicians]

    def extend(schedule, used):
        if len(schedule) == len(rows):
            yield schedule
            return
        for row in rows[len(schedule)]:
            now = used.copy()
            for slot, code in enumerate(row):
                if code and (duty := roster.duty[code]).resource:
                    now[duty.resource, slot] += duty.units
            if all(units <= roster.capacity[resource][slot] for (resource, slot), units in now.items()):
                yield from extend((*schedule, row), now)

    return extend((), Counter())


def _losses(roster, physician, row):
    unscheduled = non_ideal = 0
    for week in roster.timetable.weeks:
        wished = roster.wished(physician)[roster.timetable.week_of[week.start]]
        for code, owed in roster.owed(physician)[roster.timetable.week_of[week.start]].items():
            slots = [slot for slot in week if row[slot] == code]
            elsewhere = sum(physician.ideal[slot] != code for slot in slots)
            unscheduled += owed - len(slots)
            non_ideal += max(0, elsewhere - (owed - wished[code]))
    return unscheduled, non_ideal, sum(a != b for a, b in zip(row, physician.schedule, strict=True))


def goal_values(roster, options, schedule, cache=None):
    cache = {} if cache is None else cache
    for index, row in enumerate(schedule):
        if (index, row) not in cache:
            cache[index, row] = _losses(roster, roster.physicians[index], row)
    unscheduled, non_ideal, changes = zip(*(cache[key] for key in enumerate(schedule)), strict=True)
    values = {
        Goal.UNCOVERED: sum(
            max(0, wanted - sum(row[slot] == code for row in schedule))
            for code, line in roster.cover.items()
            for slot, wanted in enumerate(line)
            if wanted
        ),
        Goal.UNSCHEDULED: max(sum(unscheduled), options.allowed_unscheduled),
        Goal.CHANGES: sum(changes),
        **dict.fromkeys((Goal.SHOULD, Goal.ASSIGNED, Goal.WISH), 0),
        Goal.NON_IDEAL: sum(non_ideal),
        Goal.WORST_LOSS: max(map(sum, zip(unscheduled, non_ideal, strict=True))),
    }
    return tuple(values[goal] for goal in options.goals)


def best_goals(roster, options):
    """The best values of `options.goals`, in their order."""
    roster, cache = replace(roster, model=options.model), {}
    return min(goal_values(roster, options, schedule, cache) for schedule in all_schedules(roster))
