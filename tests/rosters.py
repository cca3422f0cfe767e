"""Small rosters for tests: written out by hand, or drawn from a seed."""

import random
from dataclasses import replace

from mpsp_gui.roster.edit_cells import set_cells, with_schedule
from mpsp_gui.roster.model import OFF, Duty, Physician, Roster
from mpsp_gui.roster.rule import Rule, Selector
from mpsp_gui.roster.timetable import Day, Shift, Timetable
from mpsp_gui.rules.check import Report

DUTIES = (
    Duty("OT", True, "Theatre", 2),
    Duty("SCOPE", True, "Endoscopy", 1),
    Duty("CALL", True),
    Duty("MINOR", False, "Theatre", 1),
    Duty("ADMIN"),
)


def row(text):
    """'OT - OFF' as a row of three slots."""
    return tuple(None if word == "-" else word for word in text.split())


def rule(kind, who="", duty="", days="", shifts="", other=None, **fields):
    """Each list is words with spaces between."""
    cells = Selector(*(tuple(text.split()) for text in (who, duty, days, shifts)))
    others = Selector(**{part: tuple(text.split()) for part, text in (other or {}).items()})
    return Rule(kind, cells, other=others, **fields)


def make_roster(ideal, schedule=None, pins=None, workload=None, capacity=None, **fields):
    """Rows by physician's name, as text. Two shifts a day from Monday, unless a timetable is given."""
    slots = len(row(next(iter(ideal.values()))))
    fields.setdefault("timetable", Timetable(tuple(Day.undated(day) for day in range(slots // 2))))
    blank = "- " * slots
    physicians = tuple(
        Physician(
            name,
            row(wishes),
            row((schedule or {}).get(name, blank)),
            row((pins or {}).get(name, blank)),
            (workload or {}).get(name, {}),
        )
        for name, wishes in ideal.items()
    )
    units = {"Theatre": 2, "Endoscopy": 1, **(capacity or {})}
    units = {name: (value,) * slots if isinstance(value, int) else value for name, value in units.items()}
    return Roster(duties=DUTIES, physicians=physicians, capacity=units, **fields)


def random_roster(seed, physicians=3, days=2, shifts=2):
    """A roster with a random mix of every rule. Its pins are legal; its schedule need not be."""
    draw = random.Random(seed)
    ordinals = [draw.choice([1, 1, 5, 6, 7])]
    while len(ordinals) < days:
        ordinals.append(ordinals[-1] + draw.choice([1, 1, 1, 2]))
    timetable = Timetable(tuple(map(Day, ordinals)), tuple(map(Shift, ("AM", "PM", "Eve", "Night")[:shifts])))
    slots = range(timetable.slot_count)
    codes = [duty.code for duty in DUTIES]
    held, loaded = draw.random() < 0.7, draw.random() < 0.5
    people = []
    for number in range(physicians):
        ideal = tuple(draw.choice([*codes, "OT", "SCOPE", OFF, None]) for _ in slots)
        person = Physician.wishing(f"Physician {number + 1:02}", ideal)
        if held:
            person = replace(person, schedule=tuple(draw.choice([*codes, None]) for _ in slots))
        if loaded and draw.random() < 0.6:
            person = replace(person, workload={draw.choice(codes): draw.randint(1, 3)})
        people.append(person)
    capacity = {
        "Theatre": tuple(draw.randint(0, physicians + 1) for _ in slots),
        "Endoscopy": tuple(draw.randint(0, (physicians + 1) // 2) for _ in slots),
    }
    covered = draw.sample(codes, draw.randint(0, 2))
    cover = {code: tuple(draw.choice([0, 0, 1, 2]) for _ in slots) for code in covered}
    roster = Roster(timetable, DUTIES, tuple(people), capacity, {c: r for c, r in cover.items() if any(r)})
    return _with_some_pins(roster, draw)


def _with_some_pins(roster, draw):
    for _ in range(draw.choice([0, len(roster.physicians)])):
        index, slot = draw.randrange(len(roster.physicians)), draw.randrange(roster.timetable.slot_count)
        pinned = set_cells(roster, "pins", {(index, slot): draw.choice(DUTIES).code})
        if not Report(with_schedule(pinned, tuple(each.pins for each in pinned.physicians))).breaches:
            roster = pinned
    return roster
