"""Rosters that use every field, with the names that files are most likely to get wrong."""

import datetime as dt
import random

from mpsp_gui.roster.model import OFF, Duty, Model, Physician, Roster
from mpsp_gui.roster.timetable import Day, Shift, Timetable

FORMULAS = ("=1+1", "+44 20", "-A1", "@SUM(A1)", '=HYPERLINK("x")', "#N/A", "<b>x</b>", "a &amp; b", "&P")
OTHER_SCRIPTS = ("王小明", "Παπαδοπούλου", "Иванова", "محمد علي", "כהן", "Zoë Ångström", "Dr 🙂")
LOOKALIKES = (
    "Mon",
    "Sun",
    "AM",
    "Name",
    "Physician",
    "Duty",
    "Heavy",
    "Shift",
    "Day",
    "Legend",
    "yes",
    "TRUE",
)
NUMBERS = ("007", "1", "1.0", "1e3", "1/2", "2027-03-01", "08:30")
PUNCTUATION = ("O'Neil", "'q", '"Q"', "a,b;c", "a\\n", "../up", "CON", "_x0041_", "a\x01b", "x\uffff", "A ✓")
LONG = "Dr Wolfeschlegelsteinhausenbergerdorff-Featherstonehaugh, Maria de los Ángeles"
NAMES = (*FORMULAS, *OTHER_SCRIPTS, *LOOKALIKES, *NUMBERS, *PUNCTUATION, LONG)


def awkward_roster(seed):
    draw = random.Random(seed)
    timetable = _timetable(draw)

    def row(choices):
        return tuple(draw.choice(choices) for _ in range(timetable.slot_count))

    capacity = {name: row(range(5)) for name in draw.sample(NAMES, draw.randint(0, 3))}
    codes = draw.sample(NAMES, draw.randint(1, 5))
    duties = (
        Duty(code, draw.random() < 0.5, draw.choice([None, *capacity]), draw.randint(0, 3), _maybe(draw))
        for code in codes
    )
    solved, replanned = draw.random() < 0.8, draw.random() < 0.3
    people = (
        Physician(
            name,
            row([*codes, OFF, None]),
            row([*codes, None] if solved else [None]),
            row([None, *draw.choice([(), codes[:1]])]),
            {code: draw.randint(1, 4) for code in codes if draw.random() < 0.2},
            row(draw.choice([[*codes, None], [None]])) if replanned else None,
        )
        for name in draw.sample(NAMES, draw.randint(1, 5))
    )
    cover = {code: wanted for code in codes if draw.random() < 0.3 and any(wanted := row(range(3)))}
    zone = draw.choice(["", "Asia/Singapore", "Europe/London"])
    settings = _maybe(draw), draw.choice(list(Model)), draw.random() < 0.5, zone
    return Roster(timetable, tuple(duties), tuple(people), capacity, cover, *settings)


def _maybe(draw):
    return draw.choice(["", draw.choice(NAMES)])


def _timetable(draw):
    ordinals = [draw.choice([1, dt.date(2027, 12, 20).toordinal()]) + draw.randrange(7)]
    for _ in range(draw.choice([0, 1, 4, 11])):
        ordinals.append(ordinals[-1] + draw.choice([1, 1, 1, 2, 7, 15]))
    names = draw.choice([("AM", "PM", "Eve", "Night"), ("PM", "AM", "1", "2"), draw.sample(NAMES, 4)])
    times = [None, dt.time(0), dt.time(8, 30), dt.time(21)]
    shifts = (Shift(name, draw.choice(times), draw.choice(times)) for name in names[: draw.randint(1, 4)])
    return Timetable(tuple(map(Day, ordinals)), tuple(shifts))
